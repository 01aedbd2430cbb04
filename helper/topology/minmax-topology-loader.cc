// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-topology-loader.h"

#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-energy-units.h"
#include "ns3/minmax-formats.h"
#include "ns3/minmax-generators.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-link-doubts.h"
#include "ns3/minmax-membership.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-position-arcs.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-draws.h"
#include "ns3/minmax-tracks.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace ns3::minmax
{

namespace
{

void
CheckPositive(std::optional<double> value, double most, const std::string& option)
{
    if (value && !(*value > 0 && *value <= most))
    {
        throw InputError(option + " must be above 0 and at most " + FormatNumber(most) + ", not " +
                         FormatNumber(*value));
    }
}

void
CheckWord(const std::string& value,
          const std::string& one,
          const std::string& other,
          const std::string& option)
{
    if (!value.empty() && value != one && value != other)
    {
        throw InputError(option + " must be " + one + " or " + other + ", not " + Cite(value));
    }
}

void
CheckTopologyOptions(const TopologyOptions& options, const InputLimits& limits)
{
    if (options.topology.empty() == options.generate.empty())
    {
        throw InputError(
            std::string("give either --topology=FILE or --generate=KIND with --nodes=N") +
            (options.topology.empty() ? "" : ", not both"));
    }
    if (options.nodes && options.generate.empty())
    {
        throw InputError("--nodes goes with --generate; a file has its own nodes");
    }
    constexpr double GREATEST_EXPONENT = 10;
    CheckPositive(options.range, limits.metres, "--range");
    CheckPositive(options.side, limits.metres, "--side");
    CheckPositive(options.height, limits.metres, "the height of --side");
    if (options.height && !options.side)
    {
        throw InputError("a height needs a side, which is the width");
    }
    if (options.speed && !(*options.speed >= 0))
    {
        throw InputError("--speed must be 0 or more, not " + FormatNumber(*options.speed));
    }
    CheckPositive(options.exponent, GREATEST_EXPONENT, "--exponent");
    CheckWord(options.objective, "min-max", "max-min", "--objective");
    CheckWord(options.decimal, "point", "comma", "--decimal");
}

void
ReadNetwork(TopologyDraft& draft)
{
    const std::string& path = draft.options.topology;
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
    {
        throw InputError(path + ": this is a folder, not a file");
    }
    std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        throw InputError(path + ": cannot open it: " + std::generic_category().message(errno));
    }
    ReadTopologyFile(file, path, draft);
}

/// A sweep may hold an option fixed that only some of its networks use, so this is no error.
void
WarnOfUnusedOptions(TopologyDraft& draft)
{
    const TopologyOptions& options = draft.options;
    const bool hasPositions = !draft.topology.positions.empty();
    const bool isGenerated = !options.generate.empty();
    const std::initializer_list<std::pair<const char*, bool>> unused{
        {"--range", options.range && !hasPositions},
        {"--exponent", options.exponent && !hasPositions},
        {"--side", options.side && !(isGenerated && hasPositions)},
        {"--speed", options.speed > 0.0 && !(isGenerated && hasPositions)},
        {"--no-link", options.noLink && hasPositions},
        {"--undirected", options.undirected && hasPositions},
        {"--input", !options.input.empty() && isGenerated},
        {"--encoding", !options.encoding.empty() && isGenerated},
        {"--columns", !options.columns.empty() && !draft.isTable},
        {"--decimal", !options.decimal.empty() && !draft.isTable},
    };
    for (const auto& [option, isUnused] : unused)
    {
        if (isUnused)
        {
            draft.Warn(std::string(option) + " has no effect on this topology");
        }
    }
}

void
ChooseObjective(TopologyDraft& draft)
{
    Topology& topology = draft.topology;
    const std::string& wanted = draft.options.objective;
    const bool isLargerBetter = IsBetterWhenLarger(topology.weight);
    if (wanted.empty() ? isLargerBetter : wanted == "max-min")
    {
        topology.objective = Objective::MAX_MIN;
    }
    if (wanted.empty() && isLargerBetter)
    {
        draft.Explain("objective max-min, as " + Cite(topology.weight) + " is better when larger");
    }
}

/// Draw for every node, and apply --battery if it is given.
void
DrawBatteries(TopologyDraft& draft)
{
    Topology& topology = draft.topology;
    RngStream random = OpenStream(TopologyDraw::BATTERIES);
    topology.batteryDraws.resize(draft.nodes.GetSize());
    std::generate(topology.batteryDraws.begin(), topology.batteryDraws.end(), [&random] {
        return random.RandU01();
    });
    const std::string& wanted = draft.options.battery;
    if (wanted.empty())
    {
        return;
    }
    const auto [least, most] = ParseEnergyRange(wanted, "--battery");
    if (!topology.energies.empty())
    {
        draft.Explain("--battery replaces the file's energies");
    }
    topology.energies.clear();
    for (const double draw : topology.batteryDraws)
    {
        topology.energies.push_back(least + draw * (most - least));
    }
}

void
GiveDefaultBatteries(TopologyDraft& draft, double range)
{
    Topology& topology = draft.topology;
    PowerBudget budget;
    budget.pathLoss = topology.pathLoss;
    topology.hasDefaultEnergies = true;
    for (const double draw : topology.batteryDraws)
    {
        topology.energies.push_back(budget.GetDefaultBatteryJ(range, draw));
    }
    if (topology.weight == "lifetime")
    {
        draft.Explain("batteries from " + FormatRoughly(budget.GetDefaultBatteryJ(range, 0)) +
                      " to " + FormatRoughly(budget.GetDefaultBatteryJ(range, 1)) +
                      " J on the ideal link");
    }
}

/// Vehicles enter at the same few places, so their first positions say nothing of their spacing.
double
FindDefaultRange(const Topology& topology)
{
    const double least = topology.presence.empty()
                             ? FindConnectingRange(topology.positions)
                             : FindConnectingRange(FindBusiestPositions(topology));
    return 1.5 * std::max(least, PathLoss::LEAST_DISTANCE);
}

void
WarnOfCloseNodes(TopologyDraft& draft)
{
    try
    {
        FindArcsInRange(draft.topology.positions, std::nextafter(PathLoss::LEAST_DISTANCE, 0), 0);
    }
    catch (const std::length_error&)
    {
        draft.Warn("some nodes are less than 1 cm apart; their path loss is that of 1 cm");
    }
}

/// Their arcs would weigh infinity, so they are left out, and nodes behind them are unreachable.
void
WarnOfEmptyBatteries(TopologyDraft& draft)
{
    const Topology& topology = draft.topology;
    const DistanceWeight weight = GetDistanceWeight(topology);
    uint64_t empty = 0;
    for (Vertex tail = 0; tail < topology.positions.size(); ++tail)
    {
        empty += std::isfinite(weight(tail, topology.range.value_or(1))) ? 0 : 1;
    }
    if (empty > 0)
    {
        draft.Warn("arcs are left out at " + CountOf(empty, "node") + " with no energy to send");
    }
}

/// A path weakens every signal, so values from 0 up are on another scale or stand for no link.
void
RecogniseDecibels(TopologyDraft& draft)
{
    Topology& topology = draft.topology;
    if (!IsSignalInDecibels(topology.weight))
    {
        return;
    }
    const std::vector<Arc>& arcs = topology.arcs;
    const auto doubtful = static_cast<size_t>(
        std::count_if(arcs.begin(), arcs.end(), [](const Arc& arc) { return arc.weight >= 0; }));
    topology.isDecibel = doubtful == 0 || doubtful < arcs.size();
    if (!topology.isDecibel)
    {
        draft.Explain(Cite(topology.weight) + " is not taken for dB, as none of it is negative");
    }
    else if (doubtful > 0)
    {
        draft.Warn(Cite(topology.weight) + " is 0 dB or more on " + CountOf(doubtful, "arc") +
                   ", which no real path gives; --no-link leaves out a value that means no link");
    }
}

void
LinkPositions(TopologyDraft& draft)
{
    const TopologyOptions& options = draft.options;
    Topology& topology = draft.topology;
    topology.weight = options.weight.empty() ? options.defaultPositionWeight : options.weight;
    if (!IsWeightOfPositions(topology.weight))
    {
        throw InputError("for positions, --weight must be distance, power or lifetime, not " +
                         Cite(topology.weight));
    }
    const bool isLinked = topology.range.has_value(); // A generator has found the arcs already.
    if (!isLinked)
    {
        topology.range = options.range ? options.range : draft.range;
    }
    if (draft.range && !options.range)
    {
        draft.Explain("range " + FormatRoughly(*draft.range) + " m, the file's own");
    }
    if (!topology.range && options.needsRange)
    {
        topology.range = FindDefaultRange(topology);
        draft.Explain("range " + FormatRoughly(*topology.range) +
                      " m, 1.5 times the least that connects the nodes" +
                      (topology.presence.empty() ? "" : " when most of them are present"));
    }
    if (topology.energies.empty() && (topology.range || topology.weight == "lifetime"))
    {
        GiveDefaultBatteries(draft, topology.range ? *topology.range : FindDefaultRange(topology));
    }
    if (topology.range && !isLinked)
    {
        topology.arcs = FindArcsWithin(topology.positions, *topology.range, draft.limits.arcs);
    }
    WeighDistances(topology, topology.arcs);
    if (topology.weight == "lifetime")
    {
        WarnOfEmptyBatteries(draft);
    }
    if ((topology.weight != "distance" || options.needsRange) && topology.presence.empty())
    {
        WarnOfCloseNodes(draft);
    }
}

} // namespace

Topology
LoadTopology(const TopologyOptions& options)
{
    TopologyDraft draft(options, {});
    CheckTopologyOptions(options, draft.limits);
    if (options.generate.empty())
    {
        ReadNetwork(draft);
    }
    else
    {
        GenerateNetwork(draft);
    }
    WarnOfUnusedOptions(draft);
    ChooseObjective(draft);
    ChooseMembers(draft);
    DrawBatteries(draft);
    Topology& topology = draft.topology;
    topology.pathLoss.exponent = options.exponent.value_or(topology.pathLoss.exponent);
    if (topology.positions.empty())
    {
        topology.arcs = OrderArcs(draft.nodes.GetSize(),
                                  std::move(topology.arcs),
                                  topology.objective,
                                  options.undirected);
        RecogniseDecibels(draft);
        WarnOfDoubtfulLinks(draft);
    }
    else
    {
        LinkPositions(draft);
    }
    topology.names = draft.nodes.TakeNames();
    return std::move(topology);
}

} // namespace ns3::minmax
