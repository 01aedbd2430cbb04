// SPDX-License-Identifier: GPL-2.0-only

// How a node keeps its place in the tree. minmax-graft-search.cc has the search for a new one.

#include "ns3/minmax-tree-repair.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// Most orphans are back within the first few rings of their search.
constexpr double HOLD_HOPS = 40;
/// Each refusal means that another repair came between; so many are no accident.
constexpr uint8_t MOST_REFUSALS = 32;

} // namespace

TreeRepair::TreeRepair(const Role& role, RepairHost& host)
    : m_role(role),
      m_host(host)
{
}

void
TreeRepair::OnCommit(const Commitment& commitment, bool isMember)
{
    if (IsOnTree())
    {
        GiveUp("a graft has crossed the construction");
        return;
    }
    m_role.isMember = isMember;
    m_tree = commitment.tree;
    m_parent = commitment.parent;
    m_attachSerial = 0;
    m_ring.reset();
    for (const NodeId child : commitment.children)
    {
        m_children[child].isChild = true;
    }
    const Standing standing = commitment.standing.value_or(Standing{{}, 0, -NO_ARC, false});
    m_isCertified = commitment.standing.has_value();
    m_rank = standing.rank;
    m_bottleneck = standing.bottleneck;
    m_isBehindCut = standing.isBehindCut;
    Review();
}

void
TreeRepair::SetMember(bool isMember)
{
    const bool leaves = m_role.isMember && !isMember;
    m_role.isMember = isMember;
    m_wantsPlace = isMember;
    if (leaves && IsOnTree() && !m_isCertified)
    {
        GiveUp("a member has left");
    }
    else if (leaves && m_isBehindCut && !m_role.isWatched)
    {
        PassDoubt();
    }
    Review();
}

void
TreeRepair::OnLinkWorse(NodeId neighbour)
{
    const Link link = FindLink(neighbour);
    const auto child = m_children.find(neighbour);
    if (child != m_children.end() && child->second.isChild &&
        link.out.value_or(NO_ARC) > m_bottleneck)
    {
        if (!m_isCertified || !m_role.isWatched)
        {
            GiveUp("an arc of the tree is lost");
            return;
        }
        m_isHolding = true;
        m_holdsBehindCut |= child->second.leadsBehindCut;
        m_host.SetTimer(RepairHost::Timer::HOLD, HOLD_HOPS);
        Refuse(neighbour);
    }
    if (m_parent == neighbour && link.in.value_or(NO_ARC) > m_bottleneck)
    {
        LeaveParent();
    }
    m_hasMoved |= child != m_children.end() && child->second.isChild; // It needs another power.
    Review();
}

void
TreeRepair::OnMessage(NodeId from, uint32_t tree, const Message& message)
{
    if (m_hasGivenUp || !m_isCertified || (tree != m_tree && tree != 0 && m_tree != 0))
    {
        return;
    }
    if (const auto request = Unpack<repair::GraftRequest>(message))
    {
        OnRequest(from, *request);
    }
    else if (const auto offer = Unpack<repair::GraftOffer>(message))
    {
        OnOffer(from, *offer);
    }
    else if (const auto graft = Unpack<repair::Graft>(message))
    {
        OnGraft(from, *graft);
    }
    else if (const auto prune = Unpack<repair::GraftPrune>(message))
    {
        OnPrune(from, *prune);
    }
    else if (const auto refusal = Unpack<repair::GraftRefusal>(message))
    {
        OnRefusal(from, *refusal);
    }
    else if (Unpack<repair::CutDoubt>(message) && !(m_isBehindCut && m_role.isMember))
    {
        PassDoubt();
    }
    Review();
}

void
TreeRepair::OnGraft(NodeId from, const repair::Graft& graft)
{
    Child& child = m_children[from];
    if (graft.serial <= child.serial)
    {
        return;
    }
    child.serial = graft.serial;
    const bool hasArc = FindLink(from).out.value_or(NO_ARC) <= m_bottleneck && m_tree != 0;
    const auto trail = m_trails.find(graft.seeker);
    const bool hasOffer = trail != m_trails.end() && trail->second.via != NO_NODE &&
                          trail->second.via != from && !m_role.isSource;
    if (!hasArc || !(m_rank < graft.rank ||
                     (hasOffer && Attach(trail->second.via, trail->second.offer, graft.rank))))
    {
        Refuse(from);
        return;
    }
    m_hasMoved |= !child.isChild;
    child.isChild = true;
    child.leadsBehindCut = graft.leadsBehindCut;
    // Attach has just taken a parent, which has not been told yet.
    if (m_attachSerial > m_serial)
    {
        trail->second.via = NO_NODE; // Trails of different rings could otherwise lead in a circle.
        TellParent();
    }
}

void
TreeRepair::OnPrune(NodeId from, const repair::GraftPrune& prune)
{
    if (Child& child = m_children[from]; prune.serial > child.serial)
    {
        m_hasMoved |= child.isChild;
        child = {prune.serial, false, false};
    }
}

void
TreeRepair::OnRefusal(NodeId from, const repair::GraftRefusal& refusal)
{
    if (m_parent != from || refusal.serial < m_attachSerial)
    {
        return;
    }
    LeaveParent();
    if (++m_refusals > MOST_REFUSALS)
    {
        GiveUp("repairs keep crossing each other");
    }
}

void
TreeRepair::PassDoubt()
{
    if (m_parent)
    {
        m_host.Send(m_tree, Pack(0, repair::CutDoubt{}), {*m_parent});
    }
    else
    {
        GiveUp("the member that set the bottleneck has left");
    }
}

void
TreeRepair::OnTimeout(RepairHost::Timer timer)
{
    if (m_hasGivenUp)
    {
        return;
    }
    if (timer == RepairHost::Timer::HOLD)
    {
        m_isHolding = false;
        m_holdsBehindCut = false;
    }
    else if (timer == RepairHost::Timer::PROOF && m_awaitsProof)
    {
        GiveUp("no member is left behind the cut");
    }
    else if (timer == RepairHost::Timer::SEARCH && m_ring)
    {
        ++*m_ring;
        SendRequest();
    }
    Review();
}

bool
TreeRepair::Attach(NodeId parent, const repair::GraftOffer& offer, double rankLimit)
{
    // Even steps down to the offer's rank leave room for each node on the way.
    const double step = std::min(1.0, (rankLimit - offer.rank) / (offer.hops + 1));
    const double rank = std::min(m_rank, offer.rank + step * offer.hops);
    if (!(offer.rank < rank && rank < rankLimit) ||
        FindLink(parent).in.value_or(NO_ARC) > m_bottleneck)
    {
        return false;
    }
    if (m_parent != parent)
    {
        LeaveParent();
    }
    m_parent = parent;
    m_rank = rank;
    m_seeker = offer.seeker;
    m_attachSerial = m_serial + 1;
    m_ring.reset();
    m_hasMoved = true;
    return true;
}

void
TreeRepair::TellParent()
{
    m_hasToldBehindCut = LeadsBehindCut();
    const repair::Graft graft{++m_serial, m_seeker, m_rank, m_hasToldBehindCut};
    m_host.Send(m_tree, Pack(0, graft), {m_parent.value()});
}

void
TreeRepair::LeaveParent()
{
    if (const auto parent = std::exchange(m_parent, std::nullopt))
    {
        m_host.Send(m_tree, Pack(0, repair::GraftPrune{++m_serial}), {*parent});
        m_hasMoved = true;
    }
}

void
TreeRepair::Refuse(NodeId child)
{
    Child& known = m_children[child];
    m_hasMoved |= known.isChild;
    known = {known.serial, false, false};
    m_host.Send(m_tree, Pack(0, repair::GraftRefusal{known.serial}), {child});
}

void
TreeRepair::Review()
{
    if (!m_hasGivenUp && m_isCertified)
    {
        const bool isNeeded = m_role.isSource || m_role.isMember || HasChildren();
        if (!isNeeded && !(m_isHolding && m_parent))
        {
            LeaveParent();
            m_hasMoved |= IsOnTree();
            m_rank = repair::NO_RANK;
            m_ring.reset();
        }
        else if (m_role.isSource)
        {
            const bool lacksProof =
                m_role.isWatched && IsOnTree() && !LeadsBehindCut() && m_bottleneck > -NO_ARC;
            if (!std::exchange(m_awaitsProof, lacksProof) && lacksProof)
            {
                m_host.SetTimer(RepairHost::Timer::PROOF, LONGEST_SEARCH_HOPS);
            }
        }
        else if (m_parent && m_hasToldBehindCut != LeadsBehindCut())
        {
            TellParent();
        }
        else if (!m_parent && !m_ring && (IsOnTree() || m_wantsPlace))
        {
            m_ring = 0;
            SendRequest();
        }
    }
    if (std::exchange(m_hasMoved, false))
    {
        m_host.OnPlaceChanged(GetPlace());
    }
}

void
TreeRepair::GiveUp(const char* reason)
{
    if (!std::exchange(m_hasGivenUp, true))
    {
        m_host.RequestRebuild(reason);
    }
}

TreePlace
TreeRepair::GetPlace() const
{
    TreePlace place{m_tree, IsOnTree(), m_parent, {}};
    for (const auto& [id, child] : m_children)
    {
        if (child.isChild)
        {
            place.children.push_back(id);
        }
    }
    return place;
}

bool
TreeRepair::IsBusy() const
{
    return !m_hasGivenUp && (m_ring || m_isHolding || m_awaitsProof);
}

bool
TreeRepair::IsParentOf(const TreeRepair& child) const
{
    const auto known = m_children.find(child.m_role.self);
    return child.m_parent == m_role.self && known != m_children.end() && known->second.isChild &&
           known->second.serial >= child.m_attachSerial;
}

bool
TreeRepair::IsOnTree() const
{
    return m_rank < repair::NO_RANK;
}

bool
TreeRepair::HasChildren() const
{
    return std::any_of(m_children.begin(), m_children.end(), [](const auto& known) {
        return known.second.isChild;
    });
}

bool
TreeRepair::LeadsBehindCut() const
{
    const auto leads = [](const auto& known) { return known.second.leadsBehindCut; };
    return m_role.isWatched && ((m_isBehindCut && m_role.isMember) || m_holdsBehindCut ||
                                std::any_of(m_children.begin(), m_children.end(), leads));
}

Link
TreeRepair::FindLink(NodeId neighbour) const
{
    for (const Link& link : m_host.GetLinks())
    {
        if (link.neighbour == neighbour)
        {
            return link;
        }
    }
    return {neighbour, std::nullopt, std::nullopt};
}

} // namespace ns3::minmax
