// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-repair-runner.h"

#include "ns3/minmax-log.h"

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxRepair);

RepairRunner::RepairRunner(const NodeContext& context,
                           Neighbourhood& neighbourhood,
                           Forwarder& forwarder,
                           uint32_t session,
                           const TreeRepair::Role& role,
                           std::function<void()> onGiveUp)
    : m_context(context),
      m_neighbourhood(neighbourhood),
      m_forwarder(forwarder),
      m_session(session),
      m_onGiveUp(std::move(onGiveUp)),
      m_repair(role, *this)
{
}

TreeRepair&
RepairRunner::GetRepair()
{
    return m_repair;
}

void
RepairRunner::AllowForProof(const Time& until)
{
    m_proofAllowance = until;
}

std::vector<Link>
RepairRunner::GetLinks() const
{
    const NeighbourTable& table = m_neighbourhood.GetTable();
    std::vector<Link> links;
    table.ForEachLinked(
        [&](const Neighbour& neighbour) { links.push_back(table.GetLink(neighbour)); });
    return links;
}

void
RepairRunner::Send(uint32_t tree, const Message& message, const std::vector<NodeId>& to)
{
    std::vector<Addressee> addressees;
    for (const NodeId node : to)
    {
        if (const Neighbour* neighbour = m_neighbourhood.GetTable().Find(node))
        {
            addressees.push_back({neighbour, Charge::NONE});
        }
    }
    m_neighbourhood.Send(Outgoing(message, m_session, tree), addressees);
}

void
RepairRunner::SetTimer(Timer timer, double hops)
{
    const Medium& medium = m_context.medium;
    const Time interval = m_neighbourhood.GetBaseInterval();
    // A hop takes the jitter of a radio, and on any lossy link a share of a retransmission's wait.
    const double intervals = (medium.isContended ? 0.4 : 0) +
                             12 * m_neighbourhood.GetLossRate() *
                                 (medium.isContended && !m_neighbourhood.IsFading() ? 0 : 1);
    Time delay((medium.latency.GetDouble() + interval.GetDouble() * intervals) * hops);
    delay += medium.isContended ? Time(m_context.GetWakeUpTime().GetDouble() * hops) : Time();
    if (timer == Timer::PROOF)
    {
        // Under loss, a dead relay's parent may notice its death long before its orphans do.
        delay += medium.isLossy ? m_neighbourhood.GetLongestSilence() : Time();
        delay = Max(delay, m_proofAllowance - Simulator::Now());
    }
    m_alarms.try_emplace(timer, [this, timer] { m_repair.OnTimeout(timer); })
        .first->second.Set(delay);
}

void
RepairRunner::OnPlaceChanged(const TreePlace& place)
{
    NS_ASSERT_MSG(place.isOnTree || (!place.parent && place.children.empty()),
                  "only a node with a rank has a parent or children");
    const NeighbourTable& table = m_neighbourhood.GetTable();
    std::vector<Branch> branches;
    for (const NodeId child : place.children)
    {
        if (const Neighbour* neighbour = table.Find(child); neighbour && neighbour->out)
        {
            branches.push_back(table.GetBranch(*neighbour));
        }
    }
    MINMAX_LOG(MinMaxRepair,
               INFO,
               "node " << m_context.id
                       << (!place.isOnTree ? " leaves the tree"
                           : place.parent  ? " is below node " + std::to_string(*place.parent)
                                           : " has no parent")
                       << " of session " << m_session << ", with " << branches.size()
                       << " children");
    if (place.isOnTree)
    {
        m_forwarder.SetTree(place.tree, {place.parent, branches, std::nullopt, true}, false);
    }
    else
    {
        m_forwarder.LeaveTree(place.tree);
    }
    m_context.traces.place(m_session, {m_context.id, place.tree, place.parent, branches});
}

void
RepairRunner::RequestRebuild([[maybe_unused]] const char* reason)
{
    MINMAX_LOG(MinMaxRepair,
               INFO,
               "node " << m_context.id << " asks for a rebuild of session " << m_session << ": "
                       << reason);
    m_onGiveUp();
}

} // namespace ns3::minmax
