// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-session.h"

#include "ns3/minmax-agents.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-solve.h"
#include "ns3/node-list.h"
#include "ns3/simulation-singleton.h"
#include "ns3/trace-source-accessor.h"

#include <algorithm>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(Session);

namespace
{

/// Numbers the sessions of one simulation, whichever helper adds them.
struct SessionNumbers
{
    uint32_t last{0};
};

void
TellMembership(Ptr<MinMaxApplication> agent, uint32_t session, bool isMember)
{
    if (agent->IsAlive())
    {
        agent->GetAccess().ChangeMembership(session, isMember);
    }
}

void
TellBeginning(Ptr<MinMaxApplication> source,
              uint32_t session,
              const std::vector<Vertex>& destinations)
{
    if (source->IsAlive())
    {
        source->GetAccess().BeginSession(session, destinations);
    }
}

void
TellRebuild(Ptr<MinMaxApplication> source)
{
    source->GetAccess().Rebuild();
}

} // namespace

TypeId
Session::GetTypeId()
{
    static TypeId tid = TypeId("ns3::minmax::Session")
                            .SetParent<Object>()
                            .SetGroupName("MinMaxTree")
                            .AddTraceSource("Built",
                                            "A tree is finished, and proved optimal.",
                                            MakeTraceSourceAccessor(&Session::m_builtTrace),
                                            "ns3::minmax::Session::BuiltTracedCallback");
    return tid;
}

void
Session::Open(Ptr<Node> source, const NodeContainer& destinations)
{
    m_source = MinMaxApplication::Of(source);
    m_id = ++SimulationSingleton<SessionNumbers>::Get()->last;
    if (m_id >= Frame::SESSION_LIMIT)
    {
        throw std::invalid_argument("a simulation has room for 65535 sessions");
    }
    m_tree.source = source->GetId();
    std::vector<bool> isListed(NodeList::GetNNodes());
    isListed[m_tree.source] = true;
    for (auto node = destinations.Begin(); node != destinations.End(); ++node)
    {
        if (!isListed[(*node)->GetId()])
        {
            isListed[(*node)->GetId()] = true;
            MinMaxApplication::Of(*node)->GetAccess().PresetMembership(m_id, true);
            m_destinations.push_back((*node)->GetId());
        }
    }

    const Ptr<Session> self(this);
    NodeTraces& atSource = m_source->GetAccess().GetTraces();
    atSource.outdated.ConnectWithoutContext(MakeCallback(&Session::OnOutdated, self));
    atSource.construction.ConnectWithoutContext(MakeCallback(&Session::OnConstruction, self));
    atSource.round.ConnectWithoutContext(MakeCallback(&Session::OnRound, self));
    const auto onCommit = MakeCallback(&Session::OnCommit, self);
    const auto onFailure = MakeCallback(&Session::OnFailure, self);
    const auto onDeath = MakeCallback(&Session::OnDeath, self);
    m_agents = FindAllAgents();
    for (const auto& agent : m_agents)
    {
        NodeTraces& traces = agent->GetAccess().GetTraces();
        traces.commit.ConnectWithoutContext(onCommit);
        traces.failure.ConnectWithoutContext(onFailure);
        traces.death.ConnectWithoutContext(onDeath);
    }
    if (!m_source->IsAlive())
    {
        OnDeath(m_tree.source);
    }
}

void
Session::DoDispose()
{
    m_agents.clear();
    m_source = nullptr;
    Object::DoDispose();
}

void
Session::Begin()
{
    m_isPlanned = false;
    Simulator::ScheduleWithContext(m_tree.source,
                                   Time(),
                                   &TellBeginning,
                                   m_source,
                                   m_id,
                                   m_destinations);
}

void
Session::BeginAfterDiscovery(std::size_t firstBusy)
{
    // Looking at the agent that was busy last time first keeps most looks short.
    const bool hasLookedAtAll = firstBusy == 0;
    while (firstBusy < m_agents.size() && !IsDiscovering(*m_agents[firstBusy]))
    {
        ++firstBusy;
    }
    // Where links keep changing, discovery never ends everywhere at once.
    const bool isRestless = m_source->GetAccess().CountLinkChanges() >
                            m_agents.size() + m_source->GetAccess().GetSettings().maxRestarts;
    if (firstBusy < m_agents.size() && !isRestless)
    {
        TimeValue start;
        m_agents[firstBusy]->GetAttribute("StartTime", start);
        Simulator::Schedule(Max(MilliSeconds(10), start.Get() - Simulator::Now()),
                            &Session::BeginAfterDiscovery,
                            Ptr<Session>(this),
                            firstBusy);
    }
    else if (hasLookedAtAll || isRestless)
    {
        Begin();
    }
    else
    {
        BeginAfterDiscovery(0);
    }
}

void
Session::Join(Ptr<Node> node)
{
    ChangeMembership(node, true);
}

void
Session::Leave(Ptr<Node> node)
{
    ChangeMembership(node, false);
}

void
Session::ChangeMembership(Ptr<Node> node, bool isMember)
{
    const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(node);
    const Vertex id = node->GetId();
    const auto found = std::find(m_destinations.begin(), m_destinations.end(), id);
    if (id == m_tree.source || isMember == (found != m_destinations.end()))
    {
        return;
    }
    if (isMember)
    {
        m_destinations.push_back(id);
    }
    else
    {
        m_destinations.erase(found);
    }
    if (m_isPlanned)
    {
        agent->GetAccess().PresetMembership(m_id, isMember);
        return;
    }
    Simulator::ScheduleWithContext(id, Time(), &TellMembership, agent, m_id, isMember);
    if (m_status == Status::OPTIMAL || m_status == Status::PARTIAL)
    {
        Judge(Status::UNFINISHED, "the members have changed");
    }
}

void
Session::Rebuild()
{
    Simulator::ScheduleWithContext(m_tree.source, Time(), &TellRebuild, m_source);
}

void
Session::OnOutdated(uint32_t session)
{
    if (session == m_id)
    {
        m_isBuilding = false;
        Doubt(Status::UNFINISHED, "the source has yet to begin the rebuild");
    }
}

void
Session::OnConstruction(uint32_t session, uint32_t number, uint32_t /* source */)
{
    if (session == m_id)
    {
        m_constructions = number;
        m_isBuilding = true;
        m_committedArcs.clear();
        m_committedNodes = 0;
        m_startTime = Simulator::Now();
        m_finishTime.reset();
        Doubt(Status::UNFINISHED, "the construction has not ended");
    }
}

void
Session::OnRound(uint32_t session, std::optional<double> threshold)
{
    if (session == m_id)
    {
        m_thresholds.push_back(threshold);
    }
}

void
Session::OnCommit(uint32_t session,
                  uint32_t number,
                  uint32_t node,
                  const std::vector<Branch>& branches)
{
    if (session != m_id || number != m_constructions || !m_isBuilding)
    {
        return;
    }
    for (const Branch& branch : branches)
    {
        m_committedArcs.push_back({node, branch.child, branch.weight});
    }
    if (++m_committedNodes == m_committedArcs.size() + 1)
    {
        Finish();
    }
}

void
Session::OnFailure(uint32_t session, const std::string& reason)
{
    if (session == m_id)
    {
        m_isBuilding = false;
        Doubt(Status::FAILED, reason);
    }
}

void
Session::OnDeath(uint32_t node)
{
    if (node == m_tree.source)
    {
        OnFailure(m_id, "the source died");
    }
    else if (m_status == Status::OPTIMAL || m_status == Status::PARTIAL)
    {
        Judge(Status::UNFINISHED, "a node has died");
    }
}

void
Session::Finish()
{
    m_isBuilding = false;
    m_finishTime = Simulator::Now();
    m_tree.objective = m_source->GetAccess().GetSettings().objective;
    m_tree.arcs = std::move(m_committedArcs);
    m_arcs.clear();
    for (const auto& agent : m_agents)
    {
        const std::vector<Arc> arcs = agent->GetArcs();
        m_arcs.insert(m_arcs.end(), arcs.begin(), arcs.end());
    }
    Judge(Status::FAILED, "the finished tree is not optimal for the links of the living nodes");
    if (m_status != Status::FAILED)
    {
        m_builtTrace(m_tree);
    }
}

void
Session::Judge(Status ifWrong, const std::string& cause)
{
    const Vertex nVertices = NodeList::GetNNodes();
    std::vector<bool> isDead(nVertices);
    for (const auto& agent : m_agents)
    {
        isDead[agent->GetNode()->GetId()] = !agent->IsAlive();
    }
    std::vector<Arc> living;
    living.reserve(m_arcs.size());
    std::copy_if(m_arcs.begin(), m_arcs.end(), std::back_inserter(living), [&](const Arc& arc) {
        return !isDead[arc.tail] && !isDead[arc.head];
    });

    std::vector<bool> isInTree(nVertices);
    for (const Arc& arc : m_tree.arcs)
    {
        isInTree[arc.head] = true;
    }
    m_tree.unreachable.clear();
    std::copy_if(m_destinations.begin(),
                 m_destinations.end(),
                 std::back_inserter(m_tree.unreachable),
                 [&](Vertex destination) { return !isInTree[destination]; });
    m_tree.cut = DrawCut(nVertices, living, m_tree);

    if (const auto complaint = Verify(nVertices, living, m_destinations, m_tree))
    {
        Doubt(ifWrong, cause + " (by ns-3 node id, " + *complaint + ")");
        return;
    }
    m_arcs = std::move(living);
    m_status = m_tree.unreachable.empty() ? Status::OPTIMAL : Status::PARTIAL;
    m_reason.clear();
}

void
Session::Doubt(Status status, const std::string& reason)
{
    m_status = status;
    m_reason = reason;
    m_tree.cut.clear();
}

uint32_t
Session::GetId() const
{
    return m_id;
}

Session::Status
Session::GetStatus() const
{
    return m_status;
}

const std::string&
Session::GetReason() const
{
    return m_reason;
}

const MulticastTree&
Session::GetTree() const
{
    return m_tree;
}

const std::vector<Arc>&
Session::GetArcs() const
{
    return m_arcs;
}

const std::vector<Vertex>&
Session::GetDestinations() const
{
    return m_destinations;
}

const std::vector<std::optional<double>>&
Session::GetThresholds() const
{
    return m_thresholds;
}

uint32_t
Session::GetConstructions() const
{
    return m_constructions;
}

std::optional<Time>
Session::GetStartTime() const
{
    return m_startTime;
}

std::optional<Time>
Session::GetFinishTime() const
{
    return m_finishTime;
}

} // namespace ns3::minmax
