// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-simulation.h"

#include "minmax-attributes.h"
#include "minmax-console.h"

#include "ns3/boolean.h"
#include "ns3/global-value.h"
#include "ns3/map-scheduler.h"
#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-position-arcs.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-text.h"
#include "ns3/priority-queue-scheduler.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <exception>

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

/// The option would silently override the attribute.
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

/// A topology's lifetime weights are those of the default stream on the default ideal link.
bool
IsStreamChanged()
{
    const auto names = {"MinMaxApplication::PacketSize",
                        "MinMaxApplication::PacketInterval",
                        "MinMaxApplication::PowerMargin",
                        "IdealChannel::BitRate"};
    return std::any_of(names.begin(), names.end(), WasAttributeGiven);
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

/// ns-3.35 cannot schedule a lambda.
void
Invoke(const std::function<void()>& action)
{
    action();
}

void
ScheduleOnSimulator(Time time, const std::function<void()>& action)
{
    Simulator::Schedule(time, &Invoke, action);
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

    if (const std::optional<double> reach = m_network.GetReach())
    {
        ChangeRange(topology, *reach);
    }

    ConfigureAgents(wantsKeepAlives, hooks);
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
        if (IsPresentAtSessionStart(topology, destination, options.startSeconds))
        {
            destinations.Add(nodes.Get(destination));
        }
    }
    if (hooks.addSession)
    {
        m_session = hooks.addSession(m_helper, nodes, destinations);
    }
    else
    {
        if (HasDerivedLifetimeWeights(topology))
        {
            BatteryHelper().Install(nodes, topology);
        }
        m_session = m_helper.AddSession(nodes.Get(topology.source), destinations);
    }
    m_session->SetAttribute("PrintWarning", BooleanValue(false)); // The result has the warning.
    const ActionScheduler schedule =
        hooks.schedule ? hooks.schedule : ActionScheduler(ScheduleOnSimulator);
    ScheduleEvents(schedule);
    FollowPresence(topology, options.startSeconds, m_agents, m_session, schedule);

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
Simulation::ConfigureAgents(bool wantsKeepAlives, const Hooks& hooks)
{
    const Time keepAliveInterval = hooks.keepAliveInterval.value_or(Seconds(1));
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
    if (HasDerivedLifetimeWeights(m_topology) && IsStreamChanged())
    {
        m_helper.SetAttribute("Weight", StringValue("lifetime"));
    }

    TimeValue interval;
    CreateObject<MinMaxApplication>()->GetAttribute("KeepAliveInterval", interval);
    const bool hasFailure =
        std::any_of(m_options.events.begin(), m_options.events.end(), [](const auto& event) {
            return event.kind == SimulationOptions::Event::FAIL;
        });
    const bool lacksKeepAlives = !hooks.ignoresLinks && interval.Get().IsZero() &&
                                 (wantsKeepAlives || hasFailure || !m_topology.moves.empty());
    if (lacksKeepAlives && WasAttributeGiven("MinMaxApplication::KeepAliveInterval"))
    {
        m_topology.warnings.emplace_back("keep-alives are off, so a broken link can go unnoticed");
    }
    else if (lacksKeepAlives)
    {
        interval.Set(keepAliveInterval);
        m_helper.SetAttribute("KeepAliveInterval", interval);
        const double seconds = keepAliveInterval.GetSeconds();
        m_topology.derived.push_back("a keep-alive each " +
                                     (seconds == 1 ? "second" : FormatRoughly(seconds) + " s") +
                                     ", since links can break");
    }
    m_keepAliveInterval = interval.Get();
}

void
Simulation::ScheduleEvents(const ActionScheduler& schedule)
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
        if (event.kind != Event::FAIL && vertex == m_topology.source)
        {
            throw InputError("--" + event.option + ": '" + event.node + "' is the source");
        }
        schedule(Seconds(event.seconds), [this, vertex, kind = event.kind] {
            const Ptr<MinMaxApplication> agent = m_agents[vertex];
            switch (kind)
            {
            case Event::FAIL:
                Simulator::ScheduleWithContext(vertex, Time(), &MinMaxApplication::Fail, agent);
                break;
            case Event::JOIN:
                m_session->Join(agent->GetNode());
                break;
            case Event::LEAVE:
                m_session->Leave(agent->GetNode());
                break;
            }
        });
    }
}

void
Simulation::NoteFastForward(Time span)
{
    m_counter->NoteFastForward(span);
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
    seconds = std::max(seconds, GetSessionStartSeconds(m_topology, m_options.startSeconds));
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
    WarnOfAbsentNodes(m_topology);
}

} // namespace ns3::minmax
