// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lifetime-run.h"

#include "ns3/minmax-engine-plan.h"
#include "ns3/minmax-node-access.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

constexpr double LAST_SECONDS = 4e9; // Half of what ns-3's clock can count.

template <class Value>
auto
GetAttributeOf(const MinMaxApplication& agent, const std::string& name)
{
    Value value;
    agent.GetAttribute(name, value);
    return value.Get();
}

} // namespace

LifetimeStudy::Run::Run(Ptr<Node> source, LifetimeOptions options)
    : planner(agents, source->GetId(), options),
      m_options(std::move(options)),
      m_source(MinMaxApplication::Of(source)),
      m_interval(GetAttributeOf<TimeValue>(*m_source, "PacketInterval")),
      m_packetSize(static_cast<uint32_t>(GetAttributeOf<UintegerValue>(*m_source, "PacketSize"))),
      m_audit(agents),
      m_stream(m_interval),
      m_nextRebuild(m_options.rebuild)
{
    if (m_packetSize > m_source->GetMaxPacketSize())
    {
        throw std::invalid_argument("a packet on this link has at most " +
                                    std::to_string(m_source->GetMaxPacketSize()) + " bytes");
    }
    if (m_source->GetStreamDuty() > 1)
    {
        throw std::invalid_argument("a packet takes longer to send than the interval between two");
    }
    if (m_options.findsBound && CanAnyMove(agents))
    {
        throw std::invalid_argument("the bound on schedules needs nodes that stand still");
    }
    if (m_options.fastForward == "on" && !FastForward::IsPossible(agents))
    {
        throw std::invalid_argument(
            "fast-forward needs nodes that stand still, and the module's own batteries");
    }
}

void
LifetimeStudy::Run::Observe(Ptr<Session> observed)
{
    session = observed;
    session->TraceConnectWithoutContext("Built", MakeCallback(&Run::OnBuilt, this));
    session->TraceConnectWithoutContext("Refreshed", MakeCallback(&Run::OnBuilt, this));
    for (const auto& agent : agents)
    {
        agent->TraceConnectWithoutContext(
            "Rx",
            MakeBoundCallback(&Run::OnPacket, this, agent->GetNode()->GetId()));
        agent->TraceConnectWithoutContext("Death", MakeCallback(&Run::OnDeath, this));
        agent->GetAccess().GetTraces().failure.ConnectWithoutContext(
            MakeCallback(&Run::OnFailure, this));
        EnergyMeter::Find(agent->GetNode())
            ->TraceConnectWithoutContext("Empty", MakeCallback(&Run::OnEmpty, this));
    }
    Simulator::ScheduleNow(&Run::AwaitFirstTree, this);
}

void
LifetimeStudy::Run::Schedule(Time time, std::function<void()> action)
{
    ++m_pendingActions;
    m_clock.Schedule(time, [this, action = std::move(action)] {
        --m_pendingActions;
        if (m_report.endedBy.empty())
        {
            action();
            if (m_fastForward)
            {
                m_fastForward->Restart();
            }
            Simulator::ScheduleNow(&Run::Review, this);
        }
    });
}

void
LifetimeStudy::Run::AwaitFirstTree()
{
    if (m_report.plan || PlanIfChanged())
    {
        return;
    }
    if (planner.IsByEngine() && IsEngineWarm(*m_source))
    {
        OnTree(PlanForEngine(agents, *session, m_options.links), 0);
        return;
    }
    const bool hasGivenUp =
        session->GetStatus() == Session::Status::FAILED && !session->GetFinishTime();
    if (!m_source->IsAlive() || hasGivenUp || (!planner.IsByEngine() && HaveFallenIdle(agents)))
    {
        m_report.failure = session->GetReason();
        if (m_report.emptyBeforeStream > 0)
        {
            m_report.failure += "; batteries ran out before the first tree stood";
        }
        End("failure");
        return;
    }
    Simulator::Schedule(Max(MilliSeconds(50), Simulator::Now() / 100), &Run::AwaitFirstTree, this);
}

/// Installs a baseline anew if the links or the members have changed, once discovery has ended.
bool
LifetimeStudy::Run::PlanIfChanged()
{
    const NodeAccess& source = m_source->GetAccess();
    if (planner.IsByProtocol() || planner.IsByEngine() || !source.IsRunning() ||
        (CountLinkChanges(agents) == m_plannedChanges &&
         session->GetDestinations() == m_plannedMembers))
    {
        return false;
    }
    // Where nodes move, the links never settle everywhere at once, and a vehicle that has yet to
    // enter is not waited for.
    const auto isDiscovering = [canMove = CanAnyMove(agents)](const auto& agent) {
        return IsDiscovering(*agent) && (!canMove || agent->GetAccess().IsRunning());
    };
    if (m_plans == 0 ? std::any_of(agents.begin(), agents.end(), isDiscovering)
                     : IsAnyBusy(agents) && !IsAnyMoving(agents))
    {
        return false;
    }
    m_plannedChanges = CountLinkChanges(agents);
    m_plannedMembers = session->GetDestinations();
    ++m_plans;
    OnTree(planner.Install(*session, m_plans), m_plans);
    return true;
}

void
LifetimeStudy::Run::OnBuilt(const MulticastTree& tree)
{
    LifetimePlan plan;
    plan.tree = tree;
    plan.arcs = session->GetArcs();
    plan.started = session->GetStartTime().value_or(Time());
    OnTree(std::move(plan), session->GetTreeNumber());
}

void
LifetimeStudy::Run::OnTree(LifetimePlan plan, uint32_t number)
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    m_report.trees += plan.isByEngine ? 0 : 1;
    m_paths.SetArcs(plan.arcs);
    if (m_options.findsBound && !m_report.firstDeath)
    {
        m_audit.NoteArcs();
    }
    if (!m_report.plan)
    {
        if (!plan.isByEngine)
        {
            planner.Assess(plan, *session, number);
        }
        plan.destinations = session->GetDestinations();
        m_report.plan = plan;
        BeginStream();
    }
    if (m_options.onTree)
    {
        m_options.onTree(plan.tree);
    }
    if (m_fastForward)
    {
        m_fastForward->Restart();
    }
    Review();
}

void
LifetimeStudy::Run::BeginStream()
{
    m_audit.BeginStream();
    m_constantMembers = session->GetDestinations();
    for (const auto& agent : agents)
    {
        const Time start = GetAgentStartTime(*agent);
        if (start > Simulator::Now() && agent->IsAlive())
        {
            const Vertex node = agent->GetNode()->GetId();
            m_absent.insert(node);
            m_clock.Schedule(start, [this, node] { OnLateStart(node); });
        }
    }
    NoteLiving();
    const LifetimePlan& plan = m_report.plan.value();
    if (m_options.onPlan)
    {
        m_options.onPlan(plan);
    }
    const Vertex source = m_source->GetNode()->GetId();
    Simulator::ScheduleWithContext(source, m_stream.GetSendTime(0), &Run::SendPacket, this);
    if (m_options.until)
    {
        m_clock.Schedule(plan.finished + *m_options.until, [this] { End("until"); });
    }
    if (m_options.fastForward != "off" && FastForward::IsPossible(agents))
    {
        // With auto, only a run of more frames than these, which take about a minute, is scaled.
        const double frames = m_source->GetTransceiver()->GetMedium().isContended ? 2e5 : 5e6;
        const double intervals =
            frames / static_cast<double>(std::max<uint64_t>(plan.framesPerPacket, 1));
        m_fastForward.emplace(agents, m_interval, m_options.fastForward == "on" ? 0 : intervals);
    }
}

Time
LifetimeStudy::Run::GetElapsed() const
{
    return m_report.plan ? m_clock.Now() - m_report.plan->finished : Time();
}

void
LifetimeStudy::Run::SendPacket()
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    PlanIfChanged();
    std::vector<Vertex> living = session->GetDestinations();
    const auto isDead = [this](Vertex member) { return m_deaths.count(member) > 0; };
    living.erase(std::remove_if(living.begin(), living.end(), isDead), living.end());
    m_stream.OnSent(living);
    m_source->Send(session->GetId(), Create<Packet>(m_packetSize));
    Simulator::Schedule(m_interval - m_interval / 2, &Run::EndInterval, this);
}

void
LifetimeStudy::Run::EndInterval()
{
    if (m_clock.Now().GetSeconds() > LAST_SECONDS)
    {
        End("until");
        return;
    }
    Simulator::Schedule(m_interval / 2, &Run::SendPacket, this);
    if (!m_options.rebuild.IsZero() && GetElapsed() >= m_nextRebuild &&
        m_source->GetAccess().IsRunning() && !IsBuilding())
    {
        m_nextRebuild = Max(m_nextRebuild + m_options.rebuild, GetElapsed());
        session->RebuildOnKnownLinks();
    }
    if (m_fastForward)
    {
        SkipIfSteady();
    }
}

bool
LifetimeStudy::Run::IsBuilding() const
{
    const bool isUnfinished = planner.IsByProtocol()
                                  ? session->GetStatus() == Session::Status::UNFINISHED
                                  : CountLinkChanges(agents) != m_plannedChanges;
    // Without keep-alives a death leaves the session unfinished, with nobody building.
    return isUnfinished && !HaveFallenIdle(agents);
}

void
LifetimeStudy::Run::SkipIfSteady()
{
    if (IsBuilding())
    {
        m_fastForward->Restart();
        return;
    }
    const Time toEnd = Min(m_options.until.value_or(Time::Max()) - GetElapsed(),
                           Seconds(LAST_SECONDS) - m_clock.Now());
    Time toChange = m_clock.GetNextActionTime() - m_clock.Now();
    if (!m_options.rebuild.IsZero())
    {
        toChange = Min(toChange, m_nextRebuild - GetElapsed());
    }
    if (const auto jump = m_fastForward->EndInterval(toChange, toEnd))
    {
        const Time length = m_interval * static_cast<int64_t>(jump->scaled);
        m_report.scaled.push_back(
            {GetElapsed(), length, m_interval * static_cast<int64_t>(jump->measured)});
        m_stream.Scale(jump->measured, jump->scaled);
        m_clock.Advance(length);
        if (m_options.onFastForward)
        {
            m_options.onFastForward(length);
        }
    }
}

void
LifetimeStudy::Run::OnPacket(Run* run,
                             Vertex member,
                             uint32_t id,
                             uint32_t sequence,
                             Ptr<const Packet> /* packet */)
{
    if (id == run->session->GetId() && run->m_report.endedBy.empty())
    {
        run->m_stream.OnArrival(member, sequence, run->GetElapsed() - run->m_clock.GetScaled());
    }
}

void
LifetimeStudy::Run::OnFailure(uint32_t id, const std::string& reason)
{
    if (id == session->GetId() && m_report.plan && m_report.endedBy.empty())
    {
        // Several nodes may refuse the same construction.
        m_report.failedRebuilds += m_lastFailedConstruction != session->GetConstructions() ? 1 : 0;
        m_lastFailedConstruction = session->GetConstructions();
        m_report.failure = reason;
    }
}

LifetimeReport
LifetimeStudy::Run::GetReport() const
{
    LifetimeReport report = m_report;
    if (!report.endedBy.empty())
    {
        return report;
    }
    report.ended = GetElapsed();
    if (report.plan && m_source->IsAlive() && session->GetStatus() == Session::Status::FAILED)
    {
        report.failedRebuilds += m_lastFailedConstruction != session->GetConstructions() ? 1 : 0;
        report.failure = session->GetReason();
    }
    m_stream.Describe(report, report.ended - m_clock.GetScaled());
    report.energy = m_audit.ListEnergy();
    for (NodeEnergy& node : report.energy)
    {
        if (const auto death = m_deaths.find(node.node); death != m_deaths.end())
        {
            node.death = death->second;
        }
    }
    if (m_options.findsBound && report.plan)
    {
        m_audit.Bound(report, m_source, m_constantMembers, m_failed);
    }
    return report;
}

} // namespace ns3::minmax
