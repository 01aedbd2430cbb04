// SPDX-License-Identifier: GPL-2.0-only

// How the observer judges a session's tree, and explains its losses.

#include "ns3/minmax-node-access.h"
#include "ns3/minmax-session-observer.h"
#include "ns3/minmax-solve.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <iterator>

namespace ns3::minmax
{

void
Session::Observer::ReviewSoon()
{
    if (!std::exchange(m_isReviewDue, true))
    {
        Simulator::ScheduleNow(
            +[](Ptr<Session> session) { session->m_observer->Review(); },
            Ptr<Session>(&m_session));
    }
}

void
Session::Observer::Review()
{
    m_isReviewDue = false;
    if (m_stage != Stage::STANDING)
    {
        return;
    }
    const bool wasProved = IsProved();
    if (const auto complaint = Prove())
    {
        SetUnproved(Status::UNFINISHED, m_cause + *complaint);
        return;
    }
    finishTime = finishTime.value_or(Simulator::Now());
    Announce(m_isAnnouncementDue || !wasProved);
}

void
Session::Observer::ReviewChange(bool firesBuilt)
{
    Review();
    // Scripts wait for Built after a join, a leave or a noticed death, but not inside that call.
    if (firesBuilt && m_stage == Stage::STANDING)
    {
        m_isAnnouncementDue = true;
        ReviewSoon();
    }
}

std::optional<std::string>
Session::Observer::Prove()
{
    TreeMirror::Walk walk =
        m_mirror.WalkFrom(tree.source, [this](Vertex node) { return IsAlive(node); });
    if (!walk.isWhole)
    {
        return ", and a branch of the tree is broken";
    }
    MulticastTree candidate{tree.source,
                            source->GetAccess().GetSettings().objective,
                            std::move(walk.arcs),
                            {},
                            {}};
    std::vector<Arc> living;
    living.reserve(arcs.size());
    for (const auto& agent : agents)
    {
        const Vertex tail = agent->GetNode()->GetId();
        for (const Branch& arc : agent->GetAccess().ListArcsOut())
        {
            if (IsAlive(arc.child))
            {
                living.push_back({tail, arc.child, arc.weight});
            }
        }
    }
    const Vertex nVertices = NodeList::GetNNodes();
    ListUnreached(candidate);
    candidate.cut = DrawCut(nVertices, living, candidate);
    const auto complaint = Verify(nVertices, living, destinations, candidate);
    if (!complaint || treeNumber != m_mirror.GetTree())
    {
        tree = std::move(candidate);
        arcs = std::move(living);
        treeNumber = m_mirror.GetTree();
    }
    return complaint ? std::optional(" (by ns-3 node id, " + *complaint + ")") : std::nullopt;
}

void
Session::Observer::Announce(bool isNewTree)
{
    status = tree.unreachable.empty() ? Status::OPTIMAL : Status::PARTIAL;
    reason.clear();
    m_hasNetworkChanged = false;
    if (std::exchange(m_isAnnouncementDue, false))
    {
        m_verdictBeforeStops.reset();
    }
    for (const RepairRecord& record : repairs.Close())
    {
        m_session.m_repairedTrace(record);
    }
    if (isNewTree)
    {
        m_session.m_builtTrace(tree);
    }
}

void
Session::Observer::ListUnreached(MulticastTree& candidate) const
{
    std::vector<bool> isInTree(NodeList::GetNNodes());
    for (const Arc& arc : candidate.arcs)
    {
        isInTree[arc.head] = true;
    }
    candidate.unreachable.clear();
    std::copy_if(destinations.begin(),
                 destinations.end(),
                 std::back_inserter(candidate.unreachable),
                 [&](Vertex destination) { return !isInTree[destination]; });
}

void
Session::Observer::SetUnproved(Status newStatus, const std::string& cause)
{
    status = newStatus;
    reason = cause;
    tree.cut.clear();
}

bool
Session::Observer::IsProved() const
{
    return status == Status::OPTIMAL || status == Status::PARTIAL;
}

bool
Session::Observer::IsAlive(Vertex node) const
{
    return node >= m_isDead.size() || !m_isDead[node];
}

std::string
Session::Observer::ExplainLoss() const
{
    const auto cutOff = std::count_if(tree.unreachable.begin(),
                                      tree.unreachable.end(),
                                      [this](Vertex node) { return IsAlive(node); });
    // A death at the very end, which often is what ends a run, explains nothing.
    const Time end = endTime ? *endTime : Simulator::Now();
    const auto isDeath = [&end](const RepairRecord& record) {
        return record.cause == RepairRecord::Cause::DEATH && record.began < end - end / 20;
    };
    const bool hasDeath =
        std::any_of(repairs.GetRecords().begin(), repairs.GetRecords().end(), isDeath);
    if (status == Status::UNFINISHED && hasDeath && !m_hasKeepAlives)
    {
        return "the tree was broken and not mended, which takes a KeepAliveInterval: " + reason;
    }
    if (treeNumber == 0 && status != Status::HEURISTIC)
    {
        return "no tree stood: " + reason;
    }
    if (treeNumber == 0 && refreshes == 0)
    {
        return "some members were out of reach, or frames were lost on the way, or the engine had "
               "yet to learn of its links or of a change in them";
    }
    if (refreshes > 0)
    {
        return "the nodes move, and members were out of reach or their links failed between two "
               "refreshes, which loss and fading make more likely";
    }
    if (cutOff > 0)
    {
        return "no usable path leads to " + std::to_string(cutOff) + " of the living members";
    }
    if (hasDeath)
    {
        return "relays died, and packets were lost until that was noticed; a shorter "
               "KeepAliveInterval notices it sooner";
    }
    return "frames were lost on the way, to fading, collisions, one-way arcs or a stream too fast "
           "for the link";
}

} // namespace ns3::minmax
