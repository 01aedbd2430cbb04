// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-flows.h"
#include "minmax-lifetime-result.h"
#include "minmax-simulation.h"
#include "minmax-tree-command.h"

#include "ns3/boolean.h"
#include "ns3/energy-source.h"
#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-engine-names.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-radio-profile.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-timeline-recorder.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// Removes the notes on derived settings that begin with that text.
void
DropNote(Topology& topology, std::string_view start)
{
    std::vector<std::string>& notes = topology.derived;
    const auto isMeant = [start](const std::string& note) { return StartsWith(note, start); };
    notes.erase(std::remove_if(notes.begin(), notes.end(), isMeant), notes.end());
}

class LifetimeCommand : public TreeCommand
{
  protected:
    void DeclareOwn(Options& options) override
    {
        m_simulationOptions.Declare(options);
        options.AddChoice(
            "tree",
            {"min-max", "mip", "mst", "spt", "steiner", "flood", "smf", "mpl", "odmrp"},
            "what carries the data",
            m_setting.study.tree);
        options.AddChoice("baseline-weight",
                          {"power", "lifetime"},
                          "what mip, mst, spt and steiner minimise",
                          m_setting.study.baselineWeight);
        options.AddChoice("energy",
                          {"transmit-only", "first-order", "radio"},
                          "what the batteries pay for",
                          m_setting.energy);
        options.Add("radio",
                    "CHIP",
                    "the currents and levels of " + RadioProfile::ListChips() + ", or your own",
                    m_setting.radio);
        options.AddFlag("sleep", "radios sleep when they have nothing to hear", m_sleeps);
        options.Add({"rebuild",
                     "SECONDS|auto",
                     "the time between rebuilds, 0 for none; with auto the nodes decide",
                     "0",
                     [this](const std::string& text) {
                         m_rebuildsWhenDue = text == "auto";
                         m_rebuildSeconds = m_rebuildsWhenDue ? 0 : ParseOptionNumber(text);
                     }});
        options.AddChoice("stop",
                          {"first-death", "cut-off", "none-left"},
                          "what ends the run",
                          m_setting.study.stop);
        options.Add("until", "SECONDS", "end after this much data at the latest", m_untilSeconds);
        m_setting.study.fastForward = "auto";
        options.AddChoice("fast-forward",
                          {"auto", "on", "off"},
                          "scale steady stretches; auto does so only in a very long run",
                          m_setting.study.fastForward);
        options.AddFlag("bound",
                        "work out how long any schedule of trees could last",
                        m_setting.study.findsBound);
        options.Add("beamwidth",
                    "DEGREES",
                    "each relay's narrowest beam",
                    m_setting.study.beamwidth);
        options.Add("packet-size", "BYTES", "the payload of a data packet", m_packetSize);
        options.Add("interval", "SECONDS", "the time between data packets", m_intervalSeconds);
    }

    void Prepare(TopologyOptions& network) override
    {
        network.defaultPositionWeight = "lifetime";
        RequireSimulatedTime("rebuild", m_rebuildSeconds);
        RequireSimulatedTime("until", m_untilSeconds.value_or(0));
        if (m_intervalSeconds < 1e-6 || m_intervalSeconds > 1e6)
        {
            throw InputError("--interval needs a time from 1e-6 to 1e6 seconds");
        }
        m_setting.study.rebuild =
            m_rebuildSeconds > 0 ? Max(Seconds(m_rebuildSeconds), TimeStep(1)) : Time();
        if (m_rebuildsWhenDue && !IsOneOf(m_setting.study.tree, "min-max mip mst spt steiner"))
        {
            throw InputError("--rebuild=auto does not suit --tree=" + m_setting.study.tree +
                             ", which weighs no arcs");
        }
        if (m_untilSeconds)
        {
            m_setting.study.until = Seconds(*m_untilSeconds);
        }
        if (!m_setting.radio.empty())
        {
            if (GetOptions().WasChanged("energy") && m_setting.energy != "radio")
            {
                throw InputError("--radio implies --energy=radio, not " + m_setting.energy);
            }
            m_setting.energy = "radio";
            m_simulationOptions.network.radio = m_setting.radio;
        }
        m_trace = OpenOutput(m_simulationOptions.tracePath);
    }

    Result Build(Topology& topology) override
    {
        if (m_setting.study.beamwidth && topology.positions.empty())
        {
            throw InputError("--beamwidth needs positions");
        }
        if (m_sleeps && m_setting.energy == "transmit-only")
        {
            topology.warnings.emplace_back("--sleep saves nothing where listening is free; give "
                                           "--radio, --energy=radio or --energy=first-order");
        }
        NoteDefaultBatteries(topology);
        const bool isRival = IsRivalName(m_setting.study.tree);
        const bool hasNoTree = isRival || m_setting.study.tree == "flood";
        MulticastStatistics statistics;
        std::optional<LifetimeStudy> study;
        std::optional<TimelineRecorder> recorder;
        std::optional<Simulation> simulation;
        m_setting.study.onPlan = [&](const LifetimePlan& plan) { CheckLength(topology, plan); };
        m_setting.study.onFastForward = [&](Time span) {
            m_hasFastForwarded = true;
            simulation.value().NoteFastForward(span);
        };
        m_setting.study.onTree = [&](const MulticastTree& tree) {
            if (recorder)
            {
                // A flood's tree is only its paths of fewest hops, which it does not depend on.
                recorder->OnTree(hasNoTree ? MulticastTree() : tree);
            }
        };
        Simulation::Hooks hooks{};
        hooks.configure = [&](MinMaxHelper& minmax) { Configure(minmax, topology); };
        hooks.addSession =
            [&](MinMaxHelper& minmax, const NodeContainer& nodes, const NodeContainer& members) {
                const Ptr<Node> source = nodes.Get(topology.source);
                m_setting.hasTransmitPower =
                    MinMaxApplication::Of(source)->GetTransceiver()->GetFullPowerDbm().has_value();
                BatteryHelper(m_setting.radio.empty() ? m_setting.energy : m_setting.radio)
                    .Install(nodes, topology);
                if (isRival && topology.moves.empty())
                {
                    m_setting.study.links = topology.arcs;
                }
                study.emplace(minmax, source, members, m_setting.study);
                statistics.Watch(study->GetSession());
                if (GetOptions().WasChanged("report"))
                {
                    recorder.emplace(*study);
                }
                return study->GetSession();
            };
        hooks.schedule = [&](Time time, std::function<void()> action) {
            study.value().Schedule(time, std::move(action));
        };
        hooks.keepAliveInterval = ChooseKeepAliveInterval(topology);
        const bool outlastsDeath = m_setting.study.stop != "first-death" && !hasNoTree;
        hooks.ignoresLinks = hasNoTree;
        simulation.emplace(topology, m_simulationOptions, m_trace, outlastsDeath, hooks).Run();

        const LifetimeReport report = study.value().GetReport();
        Result result = simulation->Conclude(MakeOutcome(report, *study->GetSession()));
        if (report.plan)
        {
            topology.destinations = report.plan->destinations;
        }
        result.timeline = recorder ? recorder->Finish() : std::nullopt;
        WarnOfLateEvents(topology, report);
        DescribeLifetime(result, topology, m_setting, report);
        DescribeFlows(result, topology, statistics);
        return result;
    }

  private:
    bool IsBaseline() const
    {
        return m_setting.study.tree != "min-max" || m_setting.study.beamwidth;
    }

    void NoteDefaultBatteries(Topology& topology) const
    {
        // The loader's note on default batteries knows only one link, model and stream.
        DropNote(topology, "batteries from");
        if (HasDefaultBatteries(topology))
        {
            topology.derived.emplace_back(
                "batteries of 0.5 to 1.5 times what a relay at full power "
                "spends in 500 packet intervals" +
                std::string(m_setting.energy == "transmit-only"
                                ? ""
                                : ", or more if the network is costly to start"));
        }
    }

    /// The result describes the study's first tree, which the session may since have replaced.
    Simulation::Outcome MakeOutcome(const LifetimeReport& report, const Session& session) const
    {
        Simulation::Outcome outcome;
        outcome.isBaseline = IsBaseline();
        outcome.isRefreshed = session.GetRefreshes() > 0;
        outcome.hasDiscovered = !IsRivalName(m_setting.study.tree);
        outcome.deliveryRatio = report.deliveryRatio;
        if (report.plan)
        {
            outcome.tree = report.plan->tree;
            outcome.arcs = report.plan->arcs;
            outcome.arcsWithoutReversePath = report.plan->arcsWithoutWayBack;
            outcome.started = report.plan->started;
            outcome.finished = report.plan->finished;
            outcome.scaled = report.scaled;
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
        return outcome;
    }

    void Configure(MinMaxHelper& minmax, Topology& topology) const
    {
        const bool hasGains =
            topology.isDecibel && topology.positions.empty() && !IsRivalName(m_setting.study.tree);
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
        if (hasGains || HasDerivedLifetimeWeights(topology))
        {
            minmax.SetAttribute("Weight", StringValue("lifetime"));
            const bool wouldRebuild =
                m_rebuildSeconds > 0 || m_rebuildsWhenDue || m_setting.study.stop != "first-death";
            if (wouldRebuild && !IsBaseline() &&
                FindProtocol(m_simulationOptions.protocol)->needsSymmetricWeights)
            {
                throw InputError(m_simulationOptions.protocol +
                                 " cannot rebuild: lifetime weights depend on direction once the "
                                 "batteries differ; try --protocol=probe");
            }
        }
        else if (m_rebuildsWhenDue)
        {
            throw InputError("--rebuild=auto needs lifetime weights, so positions or gains in dB, "
                             "and no other --weight");
        }
        if (m_rebuildsWhenDue)
        {
            minmax.SetAttribute("AutoRebuild", BooleanValue(true));
        }
        if (m_sleeps)
        {
            minmax.SetAttribute("Sleep", BooleanValue(true));
        }
        if (GetOptions().WasChanged("packet-size"))
        {
            minmax.SetAttribute("PacketSize", UintegerValue(m_packetSize));
        }
        if (GetOptions().WasChanged("interval"))
        {
            minmax.SetAttribute("PacketInterval", TimeValue(Seconds(m_intervalSeconds)));
        }
    }

    Time GetInterval() const
    {
        TimeValue interval(Seconds(m_intervalSeconds));
        if (!GetOptions().WasChanged("interval"))
        {
            CreateObject<MinMaxApplication>()->GetAttribute("PacketInterval", interval);
        }
        return interval.Get();
    }

    /// A keep-alive goes at full power and all neighbours pay to hear it, so it costs the network
    /// several packets' energy. It must be rare if it is only to let a run outlast deaths.
    std::optional<Time> ChooseKeepAliveInterval(const Topology& topology) const
    {
        if (!topology.moves.empty())
        {
            return std::nullopt;
        }
        BooleanValue chargesControl;
        CreateObject<EnergyMeter>()->GetAttribute("ChargeControl", chargesControl);
        const bool isFree = m_setting.energy == "transmit-only" && !chargesControl.Get();
        return isFree ? GetInterval() : GetInterval() * 16;
    }

    void WarnOfLateEvents(Topology& topology, const LifetimeReport& report) const
    {
        const Time end = report.plan ? report.plan->finished + report.ended : Simulator::Now();
        for (const SimulationOptions::Event& event : m_simulationOptions.events)
        {
            if (Seconds(event.seconds) > end)
            {
                topology.warnings.push_back(
                    "--" + event.option + "=" + event.node + "@" + FormatNumber(event.seconds) +
                    " had no effect: the run ended at " + ShowFigure(ToSeconds(end), " s"));
            }
        }
    }

    /// Joules that suit a real radio last for centuries if only radiated energy is charged.
    void CheckLength(Topology& topology, const LifetimePlan& plan)
    {
        if (m_untilSeconds || (plan.tree.arcs.empty() && !plan.isByEngine))
        {
            return;
        }
        if (!plan.predictedSeconds)
        {
            throw InputError("no battery would ever run out; give --until");
        }
        const double interval = GetInterval().GetSeconds();
        const double frames =
            *plan.predictedSeconds / interval * static_cast<double>(plan.framesPerPacket);
        const std::string forecast = "the first battery would last " +
                                     ShowDuration(plan.predictedSeconds) + ", or " +
                                     ShowFigure(frames, " data frames") +
                                     "; a smaller --battery or an --until shortens the run";
        const bool mayFastForward = m_setting.study.fastForward != "off" && topology.moves.empty();
        // Fast-forward still simulates a window after each rebuild.
        constexpr double WINDOW_INTERVALS = 128;
        const double share =
            m_rebuildSeconds > 0 ? WINDOW_INTERVALS * interval / m_rebuildSeconds : 0;
        const double simulated = mayFastForward ? frames * std::min(share, 1.0) : frames;
        constexpr double MANY_FRAMES = 5e6;
        constexpr double MOST_FRAMES = 2e8;
        constexpr double MOST_SECONDS = 4e9; // A study ends then, for the sake of ns-3's clock.
        if (simulated > MOST_FRAMES || *plan.predictedSeconds > MOST_SECONDS)
        {
            throw InputError(forecast);
        }
        if (simulated > MANY_FRAMES)
        {
            Warn(topology, forecast);
        }
        if (frames > MOST_FRAMES)
        {
            // The run is feasible only if it soon proves steady enough to fast-forward.
            const Time trial = Max(GetInterval() * 5000, Seconds(100));
            Simulator::Schedule(trial, &LifetimeCommand::RequireFastForward, this, forecast);
        }
    }

    void RequireFastForward(const std::string& forecast) const
    {
        if (!m_hasFastForwarded)
        {
            throw InputError("the network is never steady enough to fast-forward, and " + forecast);
        }
    }

    SimulationOptions m_simulationOptions;
    LifetimeSetting m_setting;
    double m_rebuildSeconds{0};
    bool m_rebuildsWhenDue{false};
    std::optional<double> m_untilSeconds;
    uint16_t m_packetSize{64};
    double m_intervalSeconds{1};
    std::ostream* m_trace{nullptr};
    bool m_sleeps{false};
    bool m_hasFastForwarded{false};
};

const Registration<LifetimeCommand> g_lifetime("lifetime",
                                               "build the tree, send data and drain the batteries",
                                               "--generate=geometric --nodes=100 --rebuild=300");

} // namespace

} // namespace ns3::minmax
