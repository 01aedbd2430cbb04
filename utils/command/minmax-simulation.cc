// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-simulation.h"

#include "minmax-console.h"

#include "ns3/global-value.h"
#include "ns3/map-scheduler.h"
#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-connectivity.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-paper-bounds.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-text.h"
#include "ns3/priority-queue-scheduler.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// The streams below it draw the topology.
constexpr int64_t FIRST_SIMULATION_STREAM = 16;

void
RequireSymmetricWeights(const Topology& topology, const std::string& protocol)
{
    for (const Arc& arc : topology.arcs)
    {
        const Arc* reverse = FindArcBetween(topology.arcs, arc.head, arc.tail);
        if (!reverse || reverse->weight != arc.weight)
        {
            throw InputError(protocol + " refuses weights that depend on direction: the arc " +
                             topology.names[arc.tail] + " -> " + topology.names[arc.head] +
                             (reverse ? " and its reverse differ" : " has no reverse") +
                             "; try --protocol=probe");
        }
    }
}

/// An attribute that an option sets too would lose without a word.
void
RequireUntouchedAttribute(const std::string& attribute, const std::string& option)
{
    TypeId::AttributeInformation info;
    MinMaxApplication::GetTypeId().LookupAttributeByName(attribute, &info);
    if (info.initialValue->SerializeToString(info.checker) !=
        info.originalInitialValue->SerializeToString(info.checker))
    {
        throw InputError("use --" + option + " instead of the attribute " + attribute);
    }
}

/// All schedulers run the same events in the same order, and this one is the fastest.
void
ChooseScheduler()
{
    TypeIdValue chosen;
    GlobalValue::GetValueByName("SchedulerType", chosen);
    if (chosen.Get() == MapScheduler::GetTypeId())
    {
        ObjectFactory factory;
        factory.SetTypeId(PriorityQueueScheduler::GetTypeId());
        Simulator::SetScheduler(factory);
    }
}

/// Shows how many frames have been sent.
class FrameProgress
{
  public:
    void OnFrame(const FrameRecord& frame)
    {
        constexpr uint64_t framesBetweenLooks = 256;
        if (++m_frames % framesBetweenLooks == 0 && m_progress.IsDue())
        {
            m_progress.Show(CountOf(m_frames, "frame") + " in " +
                            std::to_string(std::lround(frame.time.GetSeconds())) +
                            " simulated seconds, " + std::string(GetPhaseName(frame.phase)) +
                            (frame.round > 0 ? ", round " + std::to_string(frame.round) : ""));
        }
    }

  private:
    Progress m_progress;
    uint64_t m_frames{0};
};

} // namespace

std::optional<double>
ToSeconds(const std::optional<Time>& time)
{
    return time ? std::optional(static_cast<double>(time->GetNanoSeconds()) / 1e9) : std::nullopt;
}

Simulation::Simulation(Topology& topology,
                       const SimulationOptions& options,
                       std::ostream* trace,
                       bool wantsKeepAlives,
                       const Hooks& hooks)
    : m_topology(topology),
      m_options(options),
      m_network(topology, options.network)
{
    ChooseScheduler();
    RequireSimulatedTime("start", options.startSeconds);
    const auto append = [](std::vector<std::string>& to, const std::vector<std::string>& lines) {
        to.insert(to.end(), lines.begin(), lines.end());
    };
    append(topology.derived, m_network.GetDerived());
    append(topology.warnings, m_network.GetWarnings());

    ConfigureAgents(wantsKeepAlives);
    if (hooks.configure)
    {
        hooks.configure(m_helper);
    }
    m_helper.Install(m_network.GetDevices()).Start(Seconds(options.startSeconds));
    const int64_t linkStreams = m_network.AssignStreams(FIRST_SIMULATION_STREAM);
    m_helper.AssignStreams(FIRST_SIMULATION_STREAM + linkStreams);

    const NodeContainer& nodes = m_network.GetNodes();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        m_agents.push_back(MinMaxApplication::Of(*node));
    }
    NodeContainer destinations;
    for (const Vertex destination : topology.destinations)
    {
        destinations.Add(nodes.Get(destination));
    }
    if (hooks.addSession)
    {
        m_session = hooks.addSession(m_helper, nodes, destinations);
    }
    else
    {
        if (topology.weight == "lifetime" && !topology.positions.empty())
        {
            BatteryHelper().Install(nodes, topology);
        }
        m_session = m_helper.AddSession(nodes.Get(topology.source), destinations);
    }
    ScheduleEvents();

    m_counter = std::make_unique<MessageCounter>(nodes);
    if (trace)
    {
        m_counter->StartTrace(*trace, topology.names);
    }
    if (!options.pcapPrefix.empty())
    {
        m_network.EnablePcap(options.pcapPrefix);
    }
}

Simulation::~Simulation()
{
    // After an exception the simulator may be stopped in the middle of an event.
    if (std::uncaught_exceptions() == 0)
    {
        Simulator::Destroy();
    }
}

void
Simulation::ConfigureAgents(bool wantsKeepAlives)
{
    RequireUntouchedAttribute("Protocol", "protocol");
    RequireUntouchedAttribute("Weight", "weight");
    RequireUntouchedAttribute("Objective", "objective");
    RequireUntouchedAttribute("PathLossExponent", "exponent");
    if (FindProtocol(m_options.protocol)->needsSymmetricWeights)
    {
        RequireSymmetricWeights(m_topology, m_options.protocol);
    }
    m_helper.Match(m_topology, m_options.network);
    m_helper.SetAttribute("Protocol", StringValue(m_options.protocol));

    TimeValue interval;
    CreateObject<MinMaxApplication>()->GetAttribute("KeepAliveInterval", interval);
    const bool hasFailure =
        std::any_of(m_options.events.begin(), m_options.events.end(), [](const auto& event) {
            return event.kind == SimulationOptions::Event::FAIL;
        });
    if (interval.Get().IsZero() && (wantsKeepAlives || hasFailure || !m_topology.moves.empty()))
    {
        interval.Set(Seconds(1));
        m_helper.SetAttribute("KeepAliveInterval", interval);
        m_topology.derived.emplace_back("a keep-alive each second, since links can break");
    }
    m_keepAliveInterval = interval.Get();
}

void
Simulation::ScheduleEvents()
{
    using Event = SimulationOptions::Event;
    const std::vector<std::string>& names = m_topology.names;
    for (const Event& event : m_options.events)
    {
        RequireSimulatedTime(event.option, event.seconds);
        const auto found = std::find(names.begin(), names.end(), event.node);
        if (found == names.end())
        {
            throw InputError("--" + event.option + ": there is no node '" + event.node + "'");
        }
        const auto vertex = static_cast<Vertex>(found - names.begin());
        const Time time = Seconds(event.seconds);
        if (event.kind == Event::FAIL)
        {
            Simulator::ScheduleWithContext(vertex,
                                           time,
                                           &MinMaxApplication::Fail,
                                           m_agents[vertex]);
        }
        else if (vertex == m_topology.source)
        {
            throw InputError("--" + event.option + ": '" + event.node + "' is the source");
        }
        else
        {
            Simulator::Schedule(time,
                                event.kind == Event::JOIN ? &Session::Join : &Session::Leave,
                                m_session,
                                m_agents[vertex]->GetNode());
        }
    }
}

double
Simulation::StopWhenSettled(double seconds)
{
    for (const SimulationOptions::Event& event : m_options.events)
    {
        seconds = std::max(seconds, event.seconds);
    }
    if (m_keepAliveInterval.IsZero())
    {
        return 0;
    }
    seconds = std::max(seconds, m_options.startSeconds);
    m_helper.StopWhenSettled(Seconds(seconds));
    return (seconds - m_options.startSeconds) / m_keepAliveInterval.GetSeconds() *
           static_cast<double>(m_agents.size());
}

void
Simulation::Run()
{
    FrameProgress progress;
    const auto onFrame = MakeCallback(&FrameProgress::OnFrame, &progress);
    for (const auto& agent : m_agents)
    {
        agent->TraceConnectWithoutContext("Tx", onFrame);
    }
    Simulator::Run();
    m_counter->FinishTrace();
}

Result
Simulation::Conclude()
{
    return Conclude({m_session->GetTree(),
                     m_session->GetArcs(),
                     m_session->GetReason(),
                     m_session->GetStartTime(),
                     m_session->GetFinishTime(),
                     false,
                     {}});
}

Result
Simulation::Conclude(Outcome outcome)
{
    Result result;
    result.tree = std::move(outcome.tree);
    result.claim = outcome.isBaseline ? Result::Claim::HEURISTIC : Result::Claim::OPTIMAL;
    std::vector<Arc> used = std::move(outcome.arcs);
    if (!outcome.reason.empty())
    {
        result.claim = Result::Claim::FAILED;
        result.reason = outcome.reason;
        result.tree = {m_topology.source, m_topology.objective, {}, {}, {}};
        used.clear();
        for (const auto& agent : m_agents)
        {
            const std::vector<Arc> arcs = agent->GetArcs();
            used.insert(used.end(), arcs.begin(), arcs.end());
        }
    }
    const auto protocol = outcome.isBaseline ? std::nullopt : std::optional(m_options.protocol);
    result.fields.Add("protocol", protocol).Add("link", m_options.network.link);
    result.AddLine("protocol",
                   protocol.value_or("none; the data go") + " over " + m_options.network.link);
    DescribeLinks(result, used, outcome.diedSince);
    m_topology.arcs = std::move(used);
    m_topology.destinations = m_session->GetDestinations();

    // A round without a threshold is printed as null, unless no round has one.
    std::vector<double> thresholds;
    for (const std::optional<double>& threshold : m_session->GetThresholds())
    {
        thresholds.push_back(threshold.value_or(std::nan("")));
    }
    if (std::all_of(thresholds.begin(), thresholds.end(), [](double t) { return std::isnan(t); }))
    {
        thresholds.clear();
    }
    const auto started = ToSeconds(outcome.started);
    const auto finished = ToSeconds(outcome.finished);
    result.fields.Add("constructions", m_session->GetConstructions())
        .Add("started_s", started)
        .Add("finished_s", finished)
        .Add("build_s", finished ? ToSeconds(*outcome.finished - *outcome.started) : std::nullopt)
        .Add("thresholds", thresholds);
    if (finished)
    {
        result.AddLine("built",
                       "from " + FormatNumber(*started) + " s to " + FormatNumber(*finished) +
                           " s");
    }
    if (m_session->GetConstructions() > 1)
    {
        result.AddLine("",
                       "the counts cover all " + std::to_string(m_session->GetConstructions()) +
                           " constructions");
    }
    result.AddMessages(m_counter->GetTally(), m_topology, protocol == "search-grow");
    return result;
}

void
Simulation::DescribeLinks(Result& result,
                          const std::vector<Arc>& used,
                          const std::set<Vertex>& diedSince)
{
    const auto n = static_cast<Vertex>(m_agents.size());
    uint64_t withoutWayBack = 0;
    uint64_t macRetries = 0;
    uint64_t macDrops = 0;
    uint64_t dropped = 0;
    std::vector<std::string> dead;
    for (Vertex vertex = 0; vertex < n; ++vertex)
    {
        const MinMaxApplication& agent = *m_agents[vertex];
        withoutWayBack += agent.CountArcsWithoutWayBack();
        macRetries += agent.GetMacRetries();
        macDrops += agent.GetMacDrops();
        dropped += agent.GetDroppedFrames();
        if (!agent.IsAlive())
        {
            dead.push_back(m_topology.names[vertex]);
            result.picture.dead.push_back(vertex);
        }
    }

    // Where nodes move, the topology's arcs are only those of the first moment.
    std::optional<uint64_t> existing;
    std::optional<uint64_t> discovered;
    if (m_topology.moves.empty())
    {
        const auto wasAlive = [&](Vertex vertex) {
            return m_agents[vertex]->IsAlive() || diedSince.count(vertex) > 0;
        };
        existing = 0;
        discovered = 0;
        for (const Arc& arc : m_topology.arcs)
        {
            if (wasAlive(arc.tail) && wasAlive(arc.head))
            {
                ++*existing;
                *discovered += FindArcBetween(used, arc.tail, arc.head) ? 1 : 0;
            }
        }
        const std::string share = std::to_string(*discovered) + " of the topology's " +
                                  CountOf(*existing, "arc") +
                                  (dead.size() == diedSince.size() ? "" : " among the living");
        result.AddLine("discovered", share);
        if (*discovered < *existing && result.claim == Result::Claim::OPTIMAL)
        {
            m_topology.warnings.push_back(
                "the result is optimal for the arcs that were discovered: " + share + "; " +
                std::to_string(withoutWayBack) + " were heard, but no way back was found");
        }
    }
    const auto oneWay = std::count_if(used.begin(), used.end(), [&](const Arc& arc) {
        return !FindArcBetween(used, arc.head, arc.tail);
    });
    std::optional<uint32_t> rho;
    std::optional<double> bound;
    if (oneWay > 0)
    {
        rho = GetHopDiameter(n, used, m_topology.source);
        bound = BoundMeanOneWayMessages(n, static_cast<double>(used.size()), *rho);
        result.AddLine("one-way",
                       CountOf(oneWay, "arc") + " used; rho = " + std::to_string(*rho) +
                           ", so the paper's average c1 + c2 is at most " +
                           std::to_string(std::llround(*bound)) + " (equation 41)");
    }
    result.fields.Add("topology_arcs", existing)
        .Add("discovered_arcs", discovered)
        .Add("one_way_arcs", oneWay)
        .Add("arcs_without_way_back", withoutWayBack)
        .Add("rho", rho)
        .Add("one_way_bound", bound)
        .Add("mac_retries", macRetries)
        .Add("mac_drops", macDrops)
        .Add("dropped_frames", dropped)
        .Add("dead", dead);
    if (macRetries + macDrops + dropped > 0)
    {
        result.AddLine("radio",
                       std::to_string(macRetries) + " MAC retries, " +
                           CountOf(macDrops, "MAC drop") + ", " + CountOf(dropped, "bad frame"));
    }
    if (!dead.empty())
    {
        result.AddLine("dead", CountOf(dead.size(), "node"));
    }
}

} // namespace ns3::minmax
