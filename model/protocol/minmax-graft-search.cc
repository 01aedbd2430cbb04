// SPDX-License-Identifier: GPL-2.0-only

// How a node without a parent looks for one: in widening rings, against the arcs.

#include "ns3/minmax-tree-repair.h"

#include <algorithm>
#include <array>

namespace ns3::minmax
{

namespace
{

/// Nearly every search ends in one of the first rings, and so stays local.
constexpr std::array<uint8_t, 6> RING_HOPS{1, 2, 4, 8, 16, 64};

/// There and back. An offer that comes later is still taken.
constexpr double
GetRingWait(std::size_t ring)
{
    return 2.0 * RING_HOPS[ring] + 2;
}

constexpr double
SumRingWaits()
{
    double hops = 0;
    for (std::size_t ring = 0; ring < RING_HOPS.size(); ++ring)
    {
        hops += GetRingWait(ring);
    }
    return hops;
}

} // namespace

const double TreeRepair::LONGEST_SEARCH_HOPS = SumRingWaits();

void
TreeRepair::SendRequest()
{
    const std::vector<NodeId> tails = ListTails(m_bottleneck, NO_NODE);
    const std::size_t ring = m_ring.value();
    if (ring == RING_HOPS.size() || tails.empty())
    {
        GiveUpSearch();
        return;
    }
    const repair::GraftRequest request{m_role.self,
                                       ++m_serial,
                                       m_rank,
                                       m_bottleneck,
                                       RING_HOPS[ring]};
    m_host.Send(m_tree, Pack(0, request), tails);
    m_host.SetTimer(RepairHost::Timer::SEARCH, GetRingWait(ring));
}

void
TreeRepair::GiveUpSearch()
{
    m_ring.reset();
    if (m_role.isMember)
    {
        GiveUp("a member has no path within the bottleneck");
        return;
    }
    // The tree can do without this relay, if its children find parents of their own.
    for (const NodeId child : GetPlace().children)
    {
        Refuse(child);
    }
    m_rank = repair::NO_RANK;
    m_hasMoved = true;
}

void
TreeRepair::OnRequest(NodeId from, repair::GraftRequest request)
{
    const double weight = FindLink(from).out.value_or(NO_ARC);
    if (request.seeker == m_role.self || weight == NO_ARC || weight > request.bottleneck)
    {
        return;
    }
    Trail& trail = m_trails[request.seeker];
    const bool isNew = request.serial > trail.serial;
    // A copy that came by a shorter way reaches further than the first did.
    const bool reachesFurther =
        request.serial == trail.serial && request.hopsLeft > trail.hopsLeft && !trail.isAnswered;
    if (!isNew && !reachesFurther)
    {
        return;
    }
    trail.serial = request.serial;
    trail.hopsLeft = request.hopsLeft;
    trail.asker = from;
    trail.isAnswered = m_rank < request.rank;
    if (trail.isAnswered)
    {
        const repair::GraftOffer offer{request.seeker, m_tree, m_rank, m_bottleneck, weight, 1};
        m_host.Send(m_tree, Pack(0, offer), {from});
    }
    else if (--request.hopsLeft > 0)
    {
        m_host.Send(m_tree, Pack(0, request), ListTails(request.bottleneck, from));
    }
}

void
TreeRepair::OnOffer(NodeId from, repair::GraftOffer offer)
{
    const bool knewBottleneck = m_tree != 0;
    m_tree = offer.tree;
    m_bottleneck = offer.bottleneck;
    if (offer.seeker == m_role.self)
    {
        if (m_ring && offer.heaviest <= m_bottleneck && offer.rank < m_rank &&
            Attach(from, offer, repair::NO_RANK))
        {
            TellParent();
        }
        else if (m_ring && !knewBottleneck)
        {
            m_ring.reset(); // It begins again, now within the bottleneck.
        }
        return;
    }
    const auto found = m_trails.find(offer.seeker);
    if (found == m_trails.end() || found->second.isAnswered)
    {
        return;
    }
    Trail& trail = found->second;
    trail.isAnswered = true;
    trail.via = from;
    trail.offer = offer;
    ++offer.hops;
    offer.heaviest = std::max(offer.heaviest, FindLink(trail.asker).out.value_or(NO_ARC));
    m_host.Send(m_tree, Pack(0, offer), {trail.asker});
}

std::vector<NodeId>
TreeRepair::ListTails(double heaviest, NodeId except) const
{
    std::vector<NodeId> tails;
    for (const Link& link : m_host.GetLinks())
    {
        if (link.in && *link.in <= heaviest && link.neighbour != except)
        {
            tails.push_back(link.neighbour);
        }
    }
    return tails;
}

} // namespace ns3::minmax
