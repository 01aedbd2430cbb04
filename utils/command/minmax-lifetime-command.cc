// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-simulation.h"
#include "minmax-tree-command.h"

#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-text.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace ns3::minmax
{

namespace
{

std::string
ShowFigure(const std::optional<double>& number, const std::string& unit)
{
    std::ostringstream text;
    text << number.value_or(0) << unit;
    return number ? text.str() : "none";
}

std::string
ShowShare(double share)
{
    return ShowFigure(std::round(1000 * share) / 10, " %");
}

void
DropNote(Topology& topology, std::string_view start)
{
    std::vector<std::string>& notes = topology.derived;
    const auto isMeant = [start](const std::string& note) { return StartsWith(note, start); };
    notes.erase(std::remove_if(notes.begin(), notes.end(), isMeant), notes.end());
}

bool
HasDefaultBatteries(const Topology& topology)
{
    return topology.energies.empty() || topology.hasDefaultEnergies;
}

JsonObject&
AddUse(JsonObject& object, const EnergyUse& use)
{
    return object.Add("transmit_j", use.transmitJ)
        .Add("receive_j", use.receiveJ)
        .Add("idle_j", use.idleJ)
        .Add("control_j", use.controlJ)
        .Add("spent_j", use.GetTotalJ());
}

class LifetimeCommand : public TreeCommand
{
  protected:
    void DeclareOwn(Options& options) override
    {
        m_simulation.Declare(options);
        options.AddChoice("tree",
                          {"min-max", "mip", "mst", "spt", "steiner", "flood"},
                          "what carries the data",
                          m_study.tree);
        options.AddChoice("energy",
                          {"transmit-only", "first-order", "radio"},
                          "what the batteries pay for",
                          m_energy);
        options.Add("rebuild", "SECONDS", "the time between rebuilds; 0 for none", m_rebuild);
        options.AddChoice("stop",
                          {"first-death", "cut-off", "none-left"},
                          "what ends the run",
                          m_study.stop);
        options.Add("until", "SECONDS", "end after this much data at the latest", m_until);
        options.Add("beamwidth", "DEGREES", "each relay's narrowest beam", m_study.beamwidth);
        options.Add("packet-size", "BYTES", "the payload of a data packet", m_packetSize);
        options.Add("interval", "SECONDS", "the time between data packets", m_interval);
    }

    void Prepare(TopologyOptions& network) override
    {
        network.defaultPositionWeight = "lifetime";
        RequireSimulatedTime("rebuild", m_rebuild);
        RequireSimulatedTime("until", m_until.value_or(0));
        if (m_interval < 1e-6 || m_interval > 1e6)
        {
            throw InputError("--interval needs a time from 1e-6 to 1e6 seconds");
        }
        m_study.rebuild = m_rebuild > 0 ? Max(Seconds(m_rebuild), TimeStep(1)) : Time();
        if (m_until)
        {
            m_study.until = Seconds(*m_until);
        }
        m_trace = OpenOutput(m_simulation.tracePath);
    }

    Result Build(Topology& topology) override
    {
        if (m_study.beamwidth && topology.positions.empty())
        {
            throw InputError("--beamwidth needs positions");
        }
        // The loader's note on default batteries knows only one link, model and stream.
        DropNote(topology, "batteries from");
        if (HasDefaultBatteries(topology))
        {
            topology.derived.emplace_back(
                "batteries of 0.5 to 1.5 times what a relay at full power "
                "spends in 500 packet intervals");
        }
        m_study.onPlan = [&](const LifetimePlan& plan) { CheckLength(topology, plan); };
        std::optional<LifetimeStudy> study;
        Simulation::Hooks hooks;
        hooks.configure = [&](MinMaxHelper& minmax) { Configure(minmax, topology); };
        hooks.addSession = [&](MinMaxHelper& minmax,
                               const NodeContainer& nodes,
                               const NodeContainer& members) {
            BatteryHelper(m_energy).Install(nodes, topology);
            return study.emplace(minmax, nodes.Get(topology.source), members, m_study).GetSession();
        };
        const bool outlastsDeath = m_study.stop != "first-death" && m_study.tree != "flood";
        Simulation simulation(topology, m_simulation, m_trace, outlastsDeath, hooks);
        simulation.Run();

        const LifetimeReport report = study.value().GetReport();
        Simulation::Outcome outcome;
        outcome.isBaseline = IsBaseline();
        if (report.plan)
        {
            outcome.tree = report.plan->tree;
            outcome.arcs = report.plan->arcs;
            outcome.arcsWithoutWayBack = report.plan->arcsWithoutWayBack;
            outcome.started = report.plan->started;
            outcome.finished = report.plan->finished;
            for (const NodeEnergy& node : report.energy)
            {
                if (node.death && node.death->IsStrictlyPositive())
                {
                    outcome.diedSince.insert(node.node);
                }
            }
        }
        else
        {
            outcome.reason = report.failure;
        }
        Result result = simulation.Conclude(std::move(outcome));
        DescribeTree(result, report);
        DescribeStream(result, topology, report);
        DescribeEnergy(result, topology, report);
        return result;
    }

  private:
    bool IsBaseline() const
    {
        return m_study.tree != "min-max" || m_study.beamwidth;
    }

    void Configure(MinMaxHelper& minmax, Topology& topology) const
    {
        const bool hasGains = topology.isDecibel && topology.positions.empty();
        if (hasGains)
        {
            // The strongest links are not the longest-lived ones unless all batteries are equal.
            DropNote(topology, "objective max-min");
            if (GetOptions().WasChanged("objective") && topology.objective == Objective::MAX_MIN)
            {
                topology.warnings.emplace_back(
                    "--objective has no effect: gains become lifetime weights, which are min-max");
            }
            topology.derived.push_back("lifetime weights, with " + topology.weight +
                                       " as the path loss");
            topology.weight = "lifetime";
            topology.objective = Objective::MIN_MAX;
            minmax.SetAttribute("Objective", StringValue("min-max"));
        }
        // The topology's own lifetime weights are those of full batteries and one energy model.
        if (hasGains || (topology.weight == "lifetime" && !topology.positions.empty()))
        {
            minmax.SetAttribute("Weight", StringValue("lifetime"));
            const bool wouldRebuild = m_rebuild > 0 || m_study.stop != "first-death";
            if (wouldRebuild && !IsBaseline() &&
                FindProtocol(m_simulation.protocol)->needsSymmetricWeights)
            {
                throw InputError(m_simulation.protocol +
                                 " cannot rebuild: lifetime weights depend on direction once the "
                                 "batteries differ; try --protocol=probe");
            }
        }
        if (GetOptions().WasChanged("packet-size"))
        {
            minmax.SetAttribute("PacketSize", UintegerValue(m_packetSize));
        }
        if (GetOptions().WasChanged("interval"))
        {
            minmax.SetAttribute("PacketInterval", TimeValue(Seconds(m_interval)));
        }
    }

    /// Joules that suit a real radio last for centuries if only radiated energy is charged.
    void CheckLength(Topology& topology, const LifetimePlan& plan)
    {
        if (m_until || plan.tree.arcs.empty())
        {
            return;
        }
        if (!plan.predictedSeconds)
        {
            throw InputError("no battery would ever run out; give --until");
        }
        const double frames =
            *plan.predictedSeconds / m_interval * static_cast<double>(plan.framesPerPacket);
        const std::string forecast = "the first battery would last " +
                                     ShowFigure(plan.predictedSeconds, " s, or ") +
                                     ShowFigure(frames, " data frames") +
                                     "; a smaller --battery or an --until shortens the run";
        if (frames > 2e8)
        {
            throw InputError(forecast);
        }
        if (frames > 5e6)
        {
            Warn(topology, forecast);
        }
    }

    void DescribeTree(Result& result, const LifetimeReport& report) const
    {
        const LifetimePlan plan = report.plan.value_or(LifetimePlan());
        result.fields.Add("tree_kind", m_study.tree)
            .Add("central", plan.isCentral)
            .Add("trees", report.trees)
            .Add("failed_rebuilds", report.failedRebuilds)
            .Add("total_power_w", plan.totalPowerW)
            .Add("predicted_first_death_s", plan.predictedSeconds);
        result.AddLine("carrier",
                       m_study.tree +
                           (plan.isCentral ? ", computed centrally and installed at no cost" : "") +
                           "; depth " + std::to_string(plan.depth) + ", total power " +
                           ShowFigure(plan.totalPowerW, " W"));
        if (report.trees > 1)
        {
            result.AddLine("", "the tree shown is the first of " + std::to_string(report.trees));
        }
        if (!m_study.beamwidth)
        {
            return;
        }
        const auto getGap = [&](const std::optional<double>& best) {
            // The two are worked out in different ways, so their last digits differ.
            constexpr double steps = 1e9;
            return best && plan.predictedSeconds
                       ? std::optional(
                             std::round(steps * (1 - *plan.predictedSeconds / *best)) / steps + 0.0)
                       : std::nullopt;
        };
        result.fields.Add("beamwidth_deg", m_study.beamwidth)
            .Add("beam_bound_s", plan.beamBoundSeconds)
            .Add("beam_bound_gap", getGap(plan.beamBoundSeconds))
            .Add("beam_optimum_s", plan.beamOptimumSeconds)
            .Add("beam_optimum_gap", getGap(plan.beamOptimumSeconds));
        result.AddLine("beams", "a heuristic, since arc weights do not capture a beam's cost");
        const auto addGap = [&](const std::optional<double>& best, const std::string& name) {
            if (const auto gap = getGap(best))
            {
                result.AddLine("",
                               ShowShare(*gap) + " below " + name + ", " + ShowFigure(best, " s"));
            }
        };
        addGap(plan.beamBoundSeconds, "the upper bound");
        addGap(plan.beamOptimumSeconds, "the best tree by brute force");
    }

    void DescribeStream(Result& result, Topology& topology, const LifetimeReport& report) const
    {
        std::vector<JsonObject> living;
        for (const LivingStep& step : report.living)
        {
            living.emplace_back().Add("time_s", ToSeconds(step.time)).Add("nodes", step.nodes);
        }
        const auto firstDead =
            report.firstDead ? std::optional(topology.names[*report.firstDead]) : std::nullopt;
        result.fields.Add("first_death_s", ToSeconds(report.firstDeath))
            .Add("first_dead", firstDead)
            .Add("cut_off_s", ToSeconds(report.cutOff))
            .Add("none_left_s", ToSeconds(report.noneLeft))
            .Add("ended_s", ToSeconds(report.ended))
            .Add("ended_by", report.endedBy)
            .Add("packets", report.packets)
            .Add("delivery_ratio", report.deliveryRatio)
            .Add("mean_delay_s", ToSeconds(report.meanDelay))
            .Add("max_delay_s", ToSeconds(report.longestDelay))
            .Add("living", living);
        if (!report.plan)
        {
            return;
        }
        result.AddLine(
            "first death",
            ShowFigure(ToSeconds(report.firstDeath), " s after the first tree stood") +
                (firstDead ? ", node " + *firstDead : "") +
                "; predicted for that tree: " + ShowFigure(report.plan->predictedSeconds, " s"));
        if (report.cutOff)
        {
            result.AddLine("cut off", ShowFigure(ToSeconds(report.cutOff), " s"));
        }
        result.AddLine("ended",
                       ShowFigure(ToSeconds(report.ended), " s, by ") + report.endedBy + ", with " +
                           CountOf(report.living.back().nodes, "living node"));
        result.AddLine("data",
                       CountOf(report.packets, "packet") + "; delivery ratio " +
                           ShowFigure(report.deliveryRatio, "") + ", mean delay " +
                           ShowFigure(ToSeconds(report.meanDelay), " s"));
        if (report.emptyBeforeStream > 0)
        {
            topology.warnings.push_back(
                CountOf(report.emptyBeforeStream, "node") +
                " had no energy left when the first tree stood, so the first death is at 0 s");
        }
        if (report.endedBy == "until" && !m_until)
        {
            topology.warnings.emplace_back("the run was cut short at the end of ns-3's clock");
        }
        if (report.failedRebuilds > 0)
        {
            topology.warnings.push_back(CountOf(report.failedRebuilds, "rebuild") +
                                        " failed; the last cause: " + report.failure);
        }
        if (!topology.moves.empty() && (report.cutOff || report.noneLeft))
        {
            topology.warnings.emplace_back("nodes move, so a lost path is dated by the survey that "
                                           "found it, which is later than its loss");
        }
    }

    void DescribeEnergy(Result& result, Topology& topology, const LifetimeReport& report) const
    {
        EnergyUse total;
        double initialJ = 0;
        std::vector<JsonObject> nodes;
        for (const NodeEnergy& node : report.energy)
        {
            JsonObject& object = nodes.emplace_back();
            object.Add("node", topology.names[node.node]).Add("battery_j", node.initialJ);
            AddUse(object, node.use)
                .Add("left_j", node.leftJ)
                .Add("death_s", ToSeconds(node.death));
            total.transmitJ += node.use.transmitJ;
            total.receiveJ += node.use.receiveJ;
            total.idleJ += node.use.idleJ;
            total.controlJ += node.use.controlJ;
            initialJ += node.initialJ;
            result.picture.energyLeft.push_back(node.leftJ);
        }
        std::optional<double> defaultJ;
        if (HasDefaultBatteries(topology))
        {
            defaultJ = report.energy.front().initialJ / (0.5 + topology.batteryDraws.front());
        }
        result.fields.Add("energy_model", m_energy).Add("default_battery_j", defaultJ);
        AddUse(result.fields, total).Add("energy", nodes);
        result.AddLine("energy",
                       m_energy + "; the mean battery held " +
                           ShowFigure(initialJ / static_cast<double>(nodes.size()), " J"));
        result.AddLine("",
                       "all nodes spent " + ShowFigure(total.transmitJ, " J to transmit, ") +
                           ShowFigure(total.receiveJ, " J to receive, ") +
                           ShowFigure(total.idleJ, " J idle, ") +
                           ShowFigure(total.controlJ, " J on control"));
        if (m_energy != "transmit-only")
        {
            result.AddLine("",
                           "the prediction counts only the stream, without control or overhearing");
        }
        if (total.idleJ > total.GetTotalJ() / 2)
        {
            topology.warnings.push_back("idling took " +
                                        ShowShare(total.idleJ / total.GetTotalJ()) +
                                        " of the energy, which hides the tree's effect; "
                                        "--energy=first-order leaves it out");
        }
        if (total.controlJ > total.GetTotalJ() / 2)
        {
            topology.warnings.push_back("control frames took " +
                                        ShowShare(total.controlJ / total.GetTotalJ()) +
                                        " of the energy, which hides the tree's effect");
        }
    }

    SimulationOptions m_simulation;
    LifetimeOptions m_study;
    std::string m_energy{"transmit-only"};
    double m_rebuild{0};
    std::optional<double> m_until;
    uint16_t m_packetSize{64};
    double m_interval{1};
    std::ostream* m_trace{nullptr};
};

const Registration<LifetimeCommand> g_lifetime("lifetime",
                                               "build the tree, send data and drain the batteries",
                                               "--generate=geometric --nodes=100 --rebuild=300");

} // namespace

} // namespace ns3::minmax
