// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-session-observer.h"

#include "ns3/minmax-node-access.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <iterator>
#include <tuple>

namespace ns3::minmax
{

Session::Observer::Observer(Session& session, Ptr<MinMaxApplication> source)
    : source(source),
      m_session(session)
{
    tree.source = source->GetNode()->GetId();
}

template <class... Arguments>
Callback<void, Arguments...>
Session::Observer::Bind(void (Observer::*method)(Arguments...))
{
    // In ns-3.35 a callback cannot hold a lambda that captures.
    const auto call = [](Ptr<Session> session, decltype(method) bound, Arguments... arguments) {
        ((*session->m_observer).*bound)(arguments...);
    };
    return MakeBoundCallback(+call, Ptr<Session>(&m_session), method);
}

void
Session::Observer::Connect()
{
    NodeTraces& atSource = source->GetAccess().GetTraces();
    atSource.outdated.ConnectWithoutContext(Bind(&Observer::OnOutdated));
    atSource.construction.ConnectWithoutContext(Bind(&Observer::OnConstruction));
    atSource.round.ConnectWithoutContext(Bind(&Observer::OnRound));
    atSource.refreshed.ConnectWithoutContext(Bind(&Observer::OnRefreshed));
    atSource.originate.ConnectWithoutContext(Bind(&Observer::OnOriginate));
    const auto onCommit = Bind(&Observer::OnCommit);
    const auto onPlace = Bind(&Observer::OnPlace);
    const auto onLinkChange = Bind(&Observer::OnLinkChange);
    const auto onFailure = Bind(&Observer::OnFailure);
    const auto onDeath = Bind(&Observer::OnDeath);
    const auto onArrival = Bind(&Observer::OnArrival);
    agents = FindAllAgents();
    m_isDead.resize(NodeList::GetNNodes());
    for (const auto& agent : agents)
    {
        NodeTraces& traces = agent->GetAccess().GetTraces();
        traces.commit.ConnectWithoutContext(onCommit);
        traces.place.ConnectWithoutContext(onPlace);
        traces.linkChange.ConnectWithoutContext(onLinkChange);
        traces.failure.ConnectWithoutContext(onFailure);
        traces.death.ConnectWithoutContext(onDeath);
        traces.hops.ConnectWithoutContext(onArrival);
        m_isDead[agent->GetNode()->GetId()] = !agent->IsAlive();
    }
    if (!source->IsAlive())
    {
        OnDeath(tree.source);
    }
}

void
Session::Observer::Release()
{
    agents.clear();
    source = nullptr;
    m_stage = Stage::ENDED;
}

void
Session::Observer::OnOtherEngine()
{
    if (m_stage == Stage::AWAITED)
    {
        m_stage = Stage::ENDED;
        startTime = Simulator::Now();
        finishTime = startTime;
        SetUnproved(Status::HEURISTIC, "");
    }
}

void
Session::Observer::OnOutdated(uint32_t session)
{
    if (session == m_session.GetId())
    {
        m_stage = Stage::AWAITED;
        repairs.Note(RepairRecord::Remedy::REBUILD);
        // The last wave's tree carries the data until the nodes have found their links anew.
        if (status != Status::HEURISTIC)
        {
            SetUnproved(Status::UNFINISHED, "the source has yet to begin the rebuild");
        }
    }
}

void
Session::Observer::OnConstruction(uint32_t session, uint32_t number, uint32_t /* node */)
{
    if (session == m_session.GetId())
    {
        ++constructions;
        m_stage = Stage::BUILDING;
        m_mirror.Begin(number);
        if (status != Status::HEURISTIC)
        {
            finishTime.reset();
            startTime = Simulator::Now();
            SetUnproved(Status::UNFINISHED, "the construction has not ended");
        }
        m_treeStartTime = Simulator::Now();
    }
}

void
Session::Observer::OnRound(uint32_t session, std::optional<double> threshold)
{
    if (session == m_session.GetId())
    {
        thresholds.push_back(threshold);
    }
}

void
Session::Observer::OnCommit(uint32_t session,
                            uint32_t number,
                            uint32_t node,
                            const std::vector<Branch>& branches)
{
    if (session != m_session.GetId() || number != m_mirror.GetTree() ||
        (m_stage != Stage::BUILDING && m_stage != Stage::STANDING))
    {
        return;
    }
    m_isAnnouncementDue = true;
    if (!m_mirror.Commit(node, branches) || m_stage != Stage::BUILDING)
    {
        // A death may have stopped the commit on its way down, and left the rest to grafts.
        if (m_stage == Stage::STANDING)
        {
            ReviewSoon();
        }
        return;
    }
    m_stage = Stage::STANDING;
    startTime = m_treeStartTime;
    finishTime = Simulator::Now();
    if (const auto complaint = Prove())
    {
        // What a change has spoilt, the nodes will mend. Anything else is the protocol's fault.
        m_cause = "the finished tree is not optimal for the links of the living nodes";
        SetUnproved(m_hasNetworkChanged ? Status::UNFINISHED : Status::FAILED,
                    m_cause + *complaint);
        return;
    }
    Announce(true);
}

void
Session::Observer::OnPlace(uint32_t session, const NodePlace& place)
{
    if (session != m_session.GetId() || m_stage == Stage::ENDED)
    {
        return;
    }
    if (place.tree > m_mirror.GetTree())
    {
        m_stage = Stage::REFRESHING;
        m_mirror.Begin(place.tree);
        m_treeStartTime = Simulator::Now();
    }
    if (place.tree != m_mirror.GetTree() || m_stage == Stage::AWAITED)
    {
        return;
    }
    const bool isGrafted = m_mirror.Move(place);
    if (m_stage != Stage::REFRESHING)
    {
        m_stage = Stage::STANDING;
        m_isAnnouncementDue = true;
        repairs.Note(isGrafted ? RepairRecord::Remedy::GRAFT : RepairRecord::Remedy::PRUNE);
        ReviewSoon();
    }
}

void
Session::Observer::OnRefreshed(uint32_t session, uint32_t number)
{
    if (session != m_session.GetId() || m_stage != Stage::REFRESHING)
    {
        return;
    }
    ++refreshes;
    treeNumber = number;
    startTime = m_treeStartTime;
    finishTime = Simulator::Now();
    tree.objective = source->GetAccess().GetSettings().objective;
    tree.arcs = m_mirror.WalkFrom(tree.source, [this](Vertex node) { return IsAlive(node); }).arcs;
    ListUnreached(tree);
    arcs.clear();
    for (const auto& agent : agents)
    {
        const std::vector<Arc> heard = agent->GetAccess().ListRefreshedArcs(m_treeStartTime);
        std::copy_if(heard.begin(), heard.end(), std::back_inserter(arcs), [this](const Arc& arc) {
            return IsAlive(arc.tail);
        });
    }
    // A frame that came twice may have changed an arc since the tree took it. The tree's own arcs
    // go first, so that their weights are the ones kept.
    const auto byEnds = [](const Arc& a, const Arc& b) {
        return std::tie(a.tail, a.head) < std::tie(b.tail, b.head);
    };
    arcs.insert(arcs.begin(), tree.arcs.begin(), tree.arcs.end());
    std::stable_sort(arcs.begin(), arcs.end(), byEnds);
    arcs.erase(std::unique(arcs.begin(),
                           arcs.end(),
                           [&](const Arc& a, const Arc& b) { return !byEnds(a, b); }),
               arcs.end());
    SetUnproved(Status::HEURISTIC, "");
    m_verdictBeforeStops.reset();
    repairs.Note(RepairRecord::Remedy::REFRESH);
    for (const RepairRecord& record : repairs.Close())
    {
        m_session.m_repairedTrace(record);
    }
    repairs.StopCounting();
    m_session.m_refreshedTrace(tree);
}

void
Session::Observer::OnLinkChange(uint32_t node, uint32_t neighbour, bool isWorse)
{
    m_hasNetworkChanged |= constructions > 0;
    if (m_stage != Stage::STANDING)
    {
        return;
    }
    if (isWorse && IsAlive(neighbour) && !repairs.IsOpen())
    {
        const auto broken = std::find_if(tree.arcs.begin(), tree.arcs.end(), [&](const Arc& arc) {
            return std::minmax(arc.tail, arc.head) == std::minmax(node, neighbour);
        });
        if (broken != tree.arcs.end())
        {
            OpenRepair(RepairRecord::Cause::BROKEN_ARC, broken->head, "an arc has broken");
        }
    }
    m_cause = IsProved() ? "the links have changed" : m_cause;
    // The arcs of the dead are left out already.
    if (IsAlive(neighbour))
    {
        ReviewSoon();
    }
}

void
Session::Observer::OnFailure(uint32_t session, const std::string& cause)
{
    // A source that gives up on a construction knows less of the cause than a node that refused it.
    if (session == m_session.GetId() && (status != Status::FAILED || m_stage != Stage::AWAITED))
    {
        m_stage = m_stage == Stage::ENDED ? m_stage : Stage::AWAITED;
        SetUnproved(Status::FAILED, cause);
    }
}

void
Session::Observer::OnDeath(uint32_t node)
{
    const bool hasFailed = MinMaxApplication::Of(NodeList::GetNode(node))->GetAccess().HasFailed();
    if (hasFailed)
    {
        m_verdictBeforeStops.reset();
    }
    else if (!m_verdictBeforeStops && IsProved())
    {
        m_verdictBeforeStops.emplace(status, tree);
    }
    m_isDead[node] = true;
    if (node != tree.source)
    {
        OpenRepair(RepairRecord::Cause::DEATH, node, "a node has died");
        m_hasKeepAlives = source->GetAccess().GetSettings().keepAliveInterval.IsStrictlyPositive();
        ReviewChange(hasFailed && m_hasKeepAlives);
        return;
    }
    m_stage = Stage::ENDED;
    if (m_verdictBeforeStops)
    {
        std::tie(status, tree) = *m_verdictBeforeStops;
        reason.clear();
    }
    else if (hasFailed || status != Status::HEURISTIC)
    {
        SetUnproved(Status::FAILED,
                    hasFailed ? "the source died" : "the source stopped before its tree stood");
    }
}

void
Session::Observer::OnMembership(Vertex node, bool isMember)
{
    m_verdictBeforeStops.reset();
    OpenRepair(isMember ? RepairRecord::Cause::JOIN : RepairRecord::Cause::LEAVE,
               node,
               "the members have changed");
    ReviewChange(true);
}

void
Session::Observer::OpenRepair(RepairRecord::Cause cause,
                              Vertex node,
                              const std::string& description)
{
    m_hasNetworkChanged = true;
    m_cause = description;
    if (treeNumber == 0 || m_stage == Stage::ENDED)
    {
        return;
    }
    repairs.Open(cause, node);
    if (m_stage == Stage::AWAITED || m_stage == Stage::BUILDING)
    {
        repairs.Note(RepairRecord::Remedy::REBUILD);
    }
    if (!std::exchange(m_countsFrames, true))
    {
        const auto onFrame = Bind(&Observer::OnFrame);
        for (const auto& agent : agents)
        {
            agent->GetAccess().GetTraces().tx.ConnectWithoutContext(onFrame);
        }
    }
}

void
Session::Observer::OnFrame(const FrameRecord& frame)
{
    const bool isOurs = frame.session == 0 || frame.session == m_session.GetId();
    if (isOurs && frame.phase != Phase::DATA && frame.type != KeepAlive::TYPE.name)
    {
        repairs.CountFrame();
    }
}

void
Session::Observer::OnOriginate(uint32_t session, uint32_t sequence, Ptr<const Packet> /* packet */)
{
    if (session == m_session.GetId())
    {
        const auto living = std::count_if(destinations.begin(),
                                          destinations.end(),
                                          [this](Vertex node) { return IsAlive(node); });
        delivery.OnSent(sequence, static_cast<uint32_t>(living));
    }
}

void
Session::Observer::OnArrival(uint32_t session, uint32_t sequence, uint32_t /* hops */)
{
    if (session == m_session.GetId())
    {
        delivery.OnArrival(sequence);
    }
}

} // namespace ns3::minmax
