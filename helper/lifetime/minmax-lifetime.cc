// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lifetime.h"

#include "ns3/energy-source.h"
#include "ns3/minmax-lifetime-plan.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-path-watch.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::minmax
{

/// It observes all nodes. All that it ever tells one is to send a packet or to begin a rebuild.
class LifetimeStudy::Run
{
  public:
    Run(Ptr<Node> source, LifetimeOptions options);

    void Observe(Ptr<Session> observed);
    LifetimeReport GetReport() const;

    const Agents agents{FindAllAgents()};
    const LifetimePlanner planner;
    Ptr<Session> session;

  private:
    /// The members that lived when a packet left, and those that have it.
    struct Receipts
    {
        uint32_t expected;
        uint32_t arrived;
    };

    void AwaitFirstTree();
    bool PlanIfSurveyed();
    void OnBuilt(const MulticastTree& tree);
    void OnTree(LifetimePlan plan, uint32_t number);
    void SendPacket();
    void EndInterval();
    void OnPacket(uint32_t id, uint32_t sequence, Ptr<const Packet> packet);
    void OnFailure(uint32_t id, const std::string& reason);
    void OnEmpty(uint32_t node);
    void OnDeath(uint32_t node);
    void Review();
    void End(const std::string& cause);
    Time GetElapsed() const;
    Time GetSendTime(std::size_t sequence) const;

    const LifetimeOptions m_options;
    const Ptr<MinMaxApplication> m_source;
    Time m_interval;
    uint32_t m_packetSize{0};
    LifetimeReport m_report;
    PathWatch m_paths;
    std::optional<uint32_t> m_lastFailedConstruction;
    std::map<Vertex, Time> m_deaths;
    uint32_t m_plannedSurvey{0};
    Time m_nextRebuild;
    std::vector<Receipts> m_receipts; ///< By sequence number.
    double m_delaySeconds{0};
    uint64_t m_arrivals{0};
};

LifetimeStudy::Run::Run(Ptr<Node> source, LifetimeOptions options)
    : planner(agents, source->GetId(), options),
      m_options(std::move(options)),
      m_source(MinMaxApplication::Of(source)),
      m_nextRebuild(m_options.rebuild)
{
    const std::string& stop = m_options.stop;
    if (stop != "first-death" && stop != "cut-off" && stop != "none-left")
    {
        throw std::invalid_argument("a study stops at first-death, cut-off or none-left");
    }
    if (Min(m_options.rebuild, m_options.until.value_or(Time())).IsStrictlyNegative())
    {
        throw std::invalid_argument("the times of a study cannot be negative");
    }
    for (const auto& agent : agents)
    {
        if (!EnergyMeter::Find(agent->GetNode()))
        {
            throw std::invalid_argument("node " + std::to_string(agent->GetNode()->GetId()) +
                                        " has no battery: call BatteryHelper::Install first");
        }
    }
    TimeValue interval;
    UintegerValue size;
    m_source->GetAttribute("PacketInterval", interval);
    m_source->GetAttribute("PacketSize", size);
    m_interval = interval.Get();
    m_packetSize = static_cast<uint32_t>(size.Get());
    if (m_packetSize > m_source->GetMaxPacketSize())
    {
        throw std::invalid_argument("a packet on this link has at most " +
                                    std::to_string(m_source->GetMaxPacketSize()) + " bytes");
    }
    if (m_source->GetStreamDuty() > 1)
    {
        throw std::invalid_argument("a packet takes longer to send than the interval between two");
    }
}

void
LifetimeStudy::Run::Observe(Ptr<Session> observed)
{
    session = observed;
    session->TraceConnectWithoutContext("Built", MakeCallback(&Run::OnBuilt, this));
    for (const auto& agent : agents)
    {
        agent->TraceConnectWithoutContext("Rx", MakeCallback(&Run::OnPacket, this));
        agent->TraceConnectWithoutContext("Death", MakeCallback(&Run::OnDeath, this));
        agent->GetAccess().GetTraces().failure.ConnectWithoutContext(
            MakeCallback(&Run::OnFailure, this));
        EnergyMeter::Find(agent->GetNode())
            ->TraceConnectWithoutContext("Empty", MakeCallback(&Run::OnEmpty, this));
    }
    Simulator::ScheduleNow(&Run::AwaitFirstTree, this);
}

void
LifetimeStudy::Run::AwaitFirstTree()
{
    if (m_report.plan || PlanIfSurveyed())
    {
        return;
    }
    const bool hasGivenUp =
        session->GetStatus() == Session::Status::FAILED && !session->GetFinishTime();
    if (!m_source->IsAlive() || hasGivenUp || HaveFallenIdle(agents))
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

/// Gives a tree that no protocol builds to each survey, once that has ended.
bool
LifetimeStudy::Run::PlanIfSurveyed()
{
    const NodeAccess& source = m_source->GetAccess();
    if (planner.IsByProtocol() || !source.IsRunning() ||
        source.CountLinkChanges() == m_plannedSurvey)
    {
        return false;
    }
    // Where links keep changing, discovery never ends everywhere at once.
    const bool isRestless = source.CountLinkChanges() - m_plannedSurvey > agents.size() + 1;
    const auto isDiscovering = [](const auto& agent) { return IsDiscovering(*agent); };
    if (!isRestless && std::any_of(agents.begin(), agents.end(), isDiscovering))
    {
        return false;
    }
    m_plannedSurvey = source.CountLinkChanges();
    OnTree(planner.Install(*session, m_plannedSurvey), m_plannedSurvey);
    return true;
}

void
LifetimeStudy::Run::OnBuilt(const MulticastTree& tree)
{
    LifetimePlan plan;
    plan.tree = tree;
    plan.arcs = session->GetArcs();
    plan.started = session->GetStartTime().value_or(Time());
    OnTree(std::move(plan), session->GetConstructions());
}

void
LifetimeStudy::Run::OnTree(LifetimePlan plan, uint32_t number)
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    ++m_report.trees;
    m_paths.SetArcs(plan.arcs);
    if (!m_report.plan)
    {
        planner.Assess(plan, *session, number);
        m_report.plan = std::move(plan);
        m_report.living = {{Time(), static_cast<uint32_t>(agents.size() - m_deaths.size())}};
        if (m_options.onPlan)
        {
            m_options.onPlan(*m_report.plan);
        }
        const Vertex source = m_source->GetNode()->GetId();
        Simulator::ScheduleWithContext(source, GetSendTime(0), &Run::SendPacket, this);
        if (m_options.until)
        {
            Simulator::Schedule(*m_options.until, &Run::End, this, std::string("until"));
        }
    }
    Review();
}

Time
LifetimeStudy::Run::GetElapsed() const
{
    return m_report.plan ? Simulator::Now() - m_report.plan->finished : Time();
}

// In mid-interval, the energy spent keeps within half a packet of the steady draw of the weights.
Time
LifetimeStudy::Run::GetSendTime(std::size_t sequence) const
{
    return m_interval * static_cast<int64_t>(sequence) + m_interval / 2;
}

void
LifetimeStudy::Run::SendPacket()
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    PlanIfSurveyed();
    const std::vector<Vertex>& members = session->GetDestinations();
    const auto living = std::count_if(members.begin(), members.end(), [this](Vertex member) {
        return m_deaths.count(member) == 0;
    });
    m_receipts.push_back({static_cast<uint32_t>(living), 0});
    m_source->Send(session->GetId(), Create<Packet>(m_packetSize));
    Simulator::Schedule(m_interval - m_interval / 2, &Run::EndInterval, this);
}

void
LifetimeStudy::Run::EndInterval()
{
    constexpr double LAST_SECONDS = 4e9; // Half of what ns-3's clock can count.
    if (Simulator::Now().GetSeconds() > LAST_SECONDS)
    {
        End("until");
        return;
    }
    Simulator::Schedule(m_interval / 2, &Run::SendPacket, this);
    const NodeAccess& source = m_source->GetAccess();
    if (m_options.rebuild.IsZero() || GetElapsed() < m_nextRebuild || !source.IsRunning())
    {
        return;
    }
    const bool isBuilding = planner.IsByProtocol()
                                ? session->GetStatus() == Session::Status::UNFINISHED
                                : source.CountLinkChanges() != m_plannedSurvey;
    // Without keep-alives a death leaves the session unfinished, with nobody building.
    if (!isBuilding || HaveFallenIdle(agents))
    {
        m_nextRebuild = Max(m_nextRebuild + m_options.rebuild, GetElapsed());
        session->Rebuild();
    }
}

void
LifetimeStudy::Run::OnPacket(uint32_t id, uint32_t sequence, Ptr<const Packet> /* packet */)
{
    if (id == session->GetId() && sequence < m_receipts.size() && m_report.endedBy.empty())
    {
        const Time delay = GetElapsed() - GetSendTime(sequence);
        m_report.longestDelay = Max(m_report.longestDelay.value_or(delay), delay);
        m_delaySeconds += delay.GetSeconds();
        ++m_arrivals;
        ++m_receipts[sequence].arrived;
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

void
LifetimeStudy::Run::OnEmpty(uint32_t node)
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    m_report.emptyBeforeStream += m_report.plan ? 0 : 1;
    if (!m_report.firstDeath)
    {
        m_report.firstDeath = GetElapsed();
        m_report.firstDead = node;
    }
}

void
LifetimeStudy::Run::OnDeath(uint32_t node)
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    m_deaths.emplace(node, GetElapsed());
    if (m_report.plan)
    {
        if (m_report.living.back().time != GetElapsed())
        {
            m_report.living.push_back({GetElapsed(), 0});
        }
        m_report.living.back().nodes = static_cast<uint32_t>(agents.size() - m_deaths.size());
        // By then the meter has said whether it was the battery, and all of this instant have died.
        Simulator::ScheduleNow(&Run::Review, this);
    }
}

/// Notes who has lost the last path, and stops if the options say so.
void
LifetimeStudy::Run::Review()
{
    if (!m_report.endedBy.empty() || !m_report.plan)
    {
        return;
    }
    const PathWatch::Finding found =
        m_paths.Review(m_report.plan->tree.source, session->GetDestinations(), [this](Vertex node) {
            return m_deaths.count(node) == 0;
        });
    if (found.isAnyCutOff && !m_report.cutOff)
    {
        m_report.cutOff = GetElapsed();
    }
    if (found.isNoneLeft && !m_report.noneLeft)
    {
        m_report.noneLeft = GetElapsed();
    }
    // Nodes that move may meet again. While they are apart no battery drains, hence the time limit.
    const bool mayRecover =
        m_options.until && m_options.stop != "none-left" && !found.isHopeless && CanAnyMove(agents);

    if ((m_options.stop == "first-death" && m_report.firstDeath) ||
        (m_options.stop == "cut-off" && m_report.cutOff))
    {
        End(m_options.stop);
    }
    else if (found.isNoneLeft && !mayRecover)
    {
        End("none-left");
    }
}

void
LifetimeStudy::Run::End(const std::string& cause)
{
    if (m_report.endedBy.empty())
    {
        m_report = GetReport();
        m_report.endedBy = cause;
        Simulator::Stop();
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
    report.packets = m_receipts.size();
    if (report.plan && m_source->IsAlive() && session->GetStatus() == Session::Status::FAILED)
    {
        report.failedRebuilds += m_lastFailedConstruction != session->GetConstructions() ? 1 : 0;
        report.failure = session->GetReason();
    }
    uint64_t expected = 0;
    uint64_t arrived = 0;
    const Time horizon = report.ended - report.longestDelay.value_or(Time());
    for (std::size_t sequence = 0;
         sequence + 1 < m_receipts.size() && GetSendTime(sequence) < horizon;
         ++sequence)
    {
        expected += m_receipts[sequence].expected;
        arrived += m_receipts[sequence].arrived;
    }
    if (expected > 0)
    {
        report.deliveryRatio = static_cast<double>(arrived) / static_cast<double>(expected);
    }
    if (m_arrivals > 0)
    {
        report.meanDelay = Seconds(m_delaySeconds / static_cast<double>(m_arrivals));
    }
    for (const auto& agent : agents)
    {
        const Ptr<EnergyMeter> meter = EnergyMeter::Find(agent->GetNode());
        const auto source = meter->GetEnergySource();
        const uint32_t node = agent->GetNode()->GetId();
        const auto death = m_deaths.find(node);
        report.energy.push_back(
            {node,
             source->GetInitialEnergy(),
             source->GetRemainingEnergy(),
             meter->GetUse(),
             death == m_deaths.end() ? std::nullopt : std::optional(death->second)});
    }
    return report;
}

LifetimeStudy::LifetimeStudy(MinMaxHelper& minmax,
                             Ptr<Node> source,
                             const NodeContainer& destinations,
                             LifetimeOptions options)
    : m_run(std::make_unique<Run>(source, std::move(options)))
{
    m_run->Observe(m_run->planner.IsByProtocol() ? minmax.AddSession(source, destinations)
                                                 : minmax.OpenSession(source, destinations));
}

LifetimeStudy::~LifetimeStudy() = default;

Ptr<Session>
LifetimeStudy::GetSession() const
{
    return m_run->session;
}

LifetimeReport
LifetimeStudy::GetReport() const
{
    return m_run->GetReport();
}

} // namespace ns3::minmax
