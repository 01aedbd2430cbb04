// SPDX-License-Identifier: GPL-2.0-only

// What each protocol spends on one tree, beside the paper's bounds and probe's targets.

#include "ns3/command-line.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-paper-bounds.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-solve.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/priority-queue-scheduler.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <exception>
#include <map>
#include <stdexcept>

using namespace ns3;
using namespace ns3::minmax;

namespace
{

/// The size for which the targets are set.
constexpr uint64_t TARGET_NODES = 10000;

struct Case
{
    const char* name;
    const char* generator;
    const char* destinations;
    double probeTarget; ///< Frames a node, or 0 for none.
    bool hasRatioTargets;
};

constexpr std::array<Case, 5> CASES{{{"geometric", "geometric", "all", 5, true},
                                     {"gnp", "gnp", "all", 4.5, true},
                                     {"geometric-20", "geometric", "random:20", 9, false},
                                     {"path", "path", "all", 0, false},
                                     {"rising-path", "path", "all", 32, false}}};

struct Settings
{
    uint64_t nodes{0};
    uint64_t seeds{0};
    uint64_t slowSeeds{0};
    std::string link;
    std::vector<std::string> protocols;
};

/// One run. Frames, bytes, c1, c2 and Theorem 7 are per node.
struct Cost
{
    double frames;
    double bytes;
    double busiest;
    double seconds;
    double power; ///< Relative to Prim's tree.
    double rounds;
    double c1;
    double c2;
    double theorem6;
    double theorem7;
};

using Runs = std::vector<Cost>;

double
Mean(const Runs& runs, double Cost::*field, std::size_t count)
{
    double sum = 0;
    for (std::size_t run = 0; run < count; ++run)
    {
        sum += runs[run].*field;
    }
    return sum / static_cast<double>(count);
}

Topology
Draw(const Case& kind, uint64_t nodes)
{
    TopologyOptions options;
    options.generate = kind.generator;
    options.nodes = nodes;
    options.destinations = kind.destinations;
    Topology topology = LoadTopology(options);
    if (kind.name == std::string("rising-path"))
    {
        for (Arc& arc : topology.arcs)
        {
            arc.weight = std::max(arc.tail, arc.head);
        }
    }
    return topology;
}

/// \return the sum over the relays of their heaviest arc, squared if it is a distance
double
SumPower(const Topology& topology, const MulticastTree& tree)
{
    std::vector<double> heaviest(topology.names.size());
    for (const Arc& arc : tree.arcs)
    {
        heaviest[arc.tail] = std::max(heaviest[arc.tail], arc.weight);
    }
    double sum = 0;
    for (const double weight : heaviest)
    {
        sum += topology.positions.empty() ? weight : weight * weight;
    }
    return sum;
}

Cost
Measure(const Topology& topology, const std::string& protocol, const std::string& link)
{
    Simulator::SetScheduler(ObjectFactory(PriorityQueueScheduler::GetTypeId().GetName()));
    NetworkOptions options;
    options.link = link;
    Network network(topology, options);
    MinMaxHelper helper;
    helper.Match(topology, options);
    helper.SetAttribute("Protocol", StringValue(protocol));
    helper.Install(network.GetDevices());
    constexpr int64_t FIRST_STREAM = 16; // The command's, so that it can repeat any run.
    helper.AssignStreams(FIRST_STREAM + network.AssignStreams(FIRST_STREAM));
    const NodeContainer& nodes = network.GetNodes();
    NodeContainer destinations;
    for (const Vertex destination : topology.destinations)
    {
        destinations.Add(nodes.Get(destination));
    }
    const auto session = helper.AddSession(nodes.Get(topology.source), destinations);
    const MessageCounter counter(nodes);
    Simulator::Run();
    const MessageTally tally = counter.GetTally();
    Simulator::Destroy();

    if (session->GetStatus() != Session::Status::OPTIMAL)
    {
        throw std::runtime_error(protocol + " built no optimal tree with RngRun " +
                                 std::to_string(RngSeedManager::GetRun()) + ": " +
                                 session->GetReason());
    }
    const MulticastTree prim = Solve(nodes.GetN(),
                                     session->GetArcs(),
                                     topology.source,
                                     topology.destinations,
                                     topology.objective,
                                     "prim");
    const double n = nodes.GetN();
    const auto m = static_cast<double>(topology.arcs.size());
    const FrameCount& spent = tally.GetPhase(Phase::CONSTRUCTION);
    return {static_cast<double>(spent.frames) / n,
            static_cast<double>(spent.bytes) / n,
            static_cast<double>(tally.GetBusiestNodeFrames()),
            (*session->GetFinishTime() - *session->GetStartTime()).GetSeconds(),
            SumPower(topology, session->GetTree()) / SumPower(topology, prim),
            static_cast<double>(session->GetThresholds().size()),
            static_cast<double>(tally.GetC1()) / n,
            static_cast<double>(tally.GetC2()) / n,
            BoundMeanRounds(n),
            BoundMeanMessages(n, m) / n};
}

void
PrintRow(const Case& kind, const std::string& protocol, const Runs& runs)
{
    const auto mean = [&runs](double Cost::*field) { return Mean(runs, field, runs.size()); };
    const auto [least, most] =
        std::minmax_element(runs.begin(), runs.end(), [](const Cost& one, const Cost& other) {
            return one.frames < other.frames;
        });
    std::printf("%-13s %-12s %5zu %9.2f %9.0f %8.0f %8.2f %6.2f %7.1f  %.2f to %.2f\n",
                kind.name,
                protocol.c_str(),
                runs.size(),
                mean(&Cost::frames),
                mean(&Cost::bytes),
                mean(&Cost::busiest),
                mean(&Cost::seconds),
                mean(&Cost::power),
                mean(&Cost::rounds),
                least->frames,
                most->frames);
    if (protocol == "search-grow")
    {
        std::printf("  Theorem 6: %.1f rounds; c1 %.1f and c2 %.1f a node; Theorem 7: %.1f\n",
                    mean(&Cost::theorem6),
                    mean(&Cost::c1),
                    mean(&Cost::c2),
                    mean(&Cost::theorem7));
    }
    std::fflush(stdout);
}

/// \return whether a figure is within its target, which is 0 if it has none
bool
PrintAgainstTarget(const std::string& what, double figure, double target)
{
    const bool isMet = target == 0 || figure <= target;
    std::printf("  %s: %.4g", what.c_str(), figure);
    if (target > 0)
    {
        std::printf(", target at most %g: %s", target, isMet ? "met" : "MISSED");
    }
    std::printf("\n");
    return isMet;
}

/// \return whether probe met its targets, against each rival on the networks that both ran
bool
CompareProbe(const Case& kind, const Settings& settings, const std::map<std::string, Runs>& results)
{
    const std::map<std::string, double> ratioTargets{{"bisect", 0.5},
                                                     {"relax", 0.5},
                                                     {"ghs", 0.5},
                                                     {"search-grow", 0.02}};
    const bool hasTargets = settings.nodes == TARGET_NODES && settings.link == "ideal";
    const Runs& probe = results.at("probe");
    bool areMet = PrintAgainstTarget("probe's frames a node",
                                     Mean(probe, &Cost::frames, probe.size()),
                                     hasTargets ? kind.probeTarget : 0);
    for (const auto& [rival, runs] : results)
    {
        if (rival != "probe")
        {
            const bool hasTarget = hasTargets && kind.hasRatioTargets && ratioTargets.count(rival);
            const double ratio =
                Mean(probe, &Cost::frames, runs.size()) / Mean(runs, &Cost::frames, runs.size());
            areMet = PrintAgainstTarget("probe's frames over those of " + rival,
                                        ratio,
                                        hasTarget ? ratioTargets.at(rival) : 0) &&
                     areMet;
        }
    }
    return areMet;
}

/// \return whether the protocol needs on the order of n * n frames in this case
bool
IsQuadratic(const Case& kind, const std::string& protocol)
{
    return (protocol == "collect" && kind.generator == std::string("path")) ||
           (protocol == "search-grow" && kind.name == std::string("rising-path"));
}

bool
RunCase(const Case& kind, const Settings& settings)
{
    constexpr uint64_t MOST_NODES_IF_QUADRATIC = 2000;
    std::map<std::string, Runs> results;
    for (const std::string& protocol : settings.protocols)
    {
        if (IsQuadratic(kind, protocol) && settings.nodes > MOST_NODES_IF_QUADRATIC)
        {
            std::printf("%-13s %-12s not run: quadratic\n", kind.name, protocol.c_str());
            continue;
        }
        const bool isSlow = protocol == "search-grow" || protocol == "collect";
        const uint64_t seeds = std::min(settings.seeds, isSlow ? settings.slowSeeds : UINT64_MAX);
        Runs runs;
        for (uint64_t seed = 1; seed <= seeds; ++seed)
        {
            RngSeedManager::SetRun(seed);
            runs.push_back(Measure(Draw(kind, settings.nodes), protocol, settings.link));
        }
        PrintRow(kind, protocol, runs);
        results[protocol] = runs;
    }
    return results.count("probe") == 0 || CompareProbe(kind, settings, results);
}

std::vector<std::string>
SplitAtCommas(const std::string& list)
{
    const std::vector<std::string_view> names = SplitAtAny(list, ",");
    return {names.begin(), names.end()};
}

uint64_t
ParseAtLeast(const std::string& text, const std::string& option, uint64_t least)
{
    const uint64_t count = ParseCount(text, option);
    if (count < least)
    {
        throw InputError(option + " must be at least " + std::to_string(least));
    }
    return count;
}

bool
RunBenchmark(int argc, char* argv[])
{
    std::string nodes = std::to_string(TARGET_NODES);
    std::string seeds = "10";
    std::string slowSeeds = "2";
    std::string link = "ideal";
    std::string protocols = "probe,bisect,relax,ghs,collect,search-grow";
    std::string cases = "geometric,gnp,geometric-20,path,rising-path";
    CommandLine line;
    line.AddValue("nodes", "the size of each network", nodes);
    line.AddValue("seeds", "how many networks, from RngRun 1", seeds);
    line.AddValue("slow-seeds", "how many of them for search-grow and collect", slowSeeds);
    line.AddValue("link", "what carries the frames", link);
    line.AddValue("protocols", "with commas", protocols);
    line.AddValue("cases", "with commas", cases);
    line.Parse(argc, argv);

    const Settings settings{ParseAtLeast(nodes, "--nodes", 2),
                            ParseAtLeast(seeds, "--seeds", 1),
                            ParseAtLeast(slowSeeds, "--slow-seeds", 1),
                            link,
                            SplitAtCommas(protocols)};
    for (const std::string& protocol : settings.protocols)
    {
        if (!FindProtocol(protocol))
        {
            throw InputError("--protocols: there is no protocol '" + protocol + "'");
        }
    }
    std::vector<Case> chosen;
    for (const std::string& name : SplitAtCommas(cases))
    {
        const auto found = std::find_if(CASES.begin(), CASES.end(), [&name](const Case& kind) {
            return kind.name == name;
        });
        if (found == CASES.end())
        {
            throw InputError("--cases: there is no case '" + name + "'");
        }
        chosen.push_back(*found);
    }

    std::printf("Construction on %s with %s nodes: means. Frames and bytes are per node.\n"
                "case          protocol     seeds    frames     bytes  busiest  seconds  power"
                "  rounds  frames of single seeds\n",
                link.c_str(),
                nodes.c_str());
    bool areMet = true;
    for (const Case& kind : chosen)
    {
        areMet = RunCase(kind, settings) && areMet;
    }
    return areMet;
}

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        return RunBenchmark(argc, argv) ? 0 : 1;
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "minmax-benchmark-messages: %s\n", error.what());
        return 1;
    }
}
