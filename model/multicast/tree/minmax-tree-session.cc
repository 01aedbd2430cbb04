// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-tree-session.h"

#include <utility>

namespace ns3::minmax
{

namespace
{

/// A member that two trees in a row have left out is unreachable, and stops asking.
constexpr uint8_t MOST_TIMES_LEFT_OUT = 2;

} // namespace

TreeSession::TreeSession(TreeNode& node, uint32_t id)
    : m_id(id),
      m_node(node),
      m_forwarder(node.GetContext(), node.GetNeighbourhood(), node.GetEngineHost(), id)
{
}

void
TreeSession::SetMember(bool isMember, bool isKnownToSource)
{
    m_isMember = isMember;
    if (isKnownToSource)
    {
        m_isKnownToSource = isMember;
        return;
    }
    Neighbourhood& neighbourhood = m_node.GetNeighbourhood();
    if (isMember)
    {
        m_forwarder.NoteJoin();
        m_timesLeftOut = 0;
        if (!m_isKnownToSource)
        {
            neighbourhood.GetRollCaller().NoteNewMember();
        }
    }
    if (neighbourhood.IsSuspended())
    {
        if (isMember && IsRefreshed())
        {
            m_waveRelay->OnJoin();
        }
        else if (isMember)
        {
            m_node.RequestTrees(RollCaller::Cause::CHANGE, true);
        }
    }
    // An agent that takes its node for a destination has the last word, until it commits.
    else if (!(m_construction && !m_isCommitted && m_construction->IsForDestination()) &&
             (neighbourhood.IsReady() || !isMember))
    {
        GetRepair().SetMember(isMember);
    }
    else if (!neighbourhood.IsReady() && !m_isKnownToSource &&
             !neighbourhood.GetRollCaller().HasNewMembers())
    {
        m_node.RequestTrees(RollCaller::Cause::CHANGE, false);
    }
}

void
TreeSession::Abandon()
{
    m_construction.reset();
    m_repair.reset();
    m_leftOutAlarm.reset();
    m_isCommitted = false;
    m_isFinished = false;
    m_finishedRepeats = 0;
    if (m_source)
    {
        m_source->watchdog.Remove();
    }
}

Construction&
TreeSession::Construct(uint32_t number)
{
    Neighbourhood& neighbourhood = m_node.GetNeighbourhood();
    const bool isListOpen = neighbourhood.GetRollCaller().HasNewMembers();
    Knowledge role;
    role.isSource = m_source != nullptr;
    // A source that counts its destinations must not be misled by one that it does not know.
    role.isDestination = m_isMember && !m_source && (m_isKnownToSource || isListOpen);
    role.destinationCount = !m_source    ? 0
                            : isListOpen ? Frame::NUMBER_LIMIT
                                         : m_source->destinations;
    if (neighbourhood.IsNearMovement())
    {
        neighbourhood.Freeze();
    }
    m_latest = number;
    m_construction = std::make_shared<Construction>(
        m_node.GetContext(),
        neighbourhood,
        m_id,
        number,
        role,
        [this](const auto& commitment, const auto& branches) { OnCommit(commitment, branches); });
    return *m_construction;
}

void
TreeSession::OnCommit(const TreeRepair::Commitment& commitment, const std::vector<Branch>& branches)
{
    const NodeContext& context = m_node.GetContext();
    if (!context.isAlive)
    {
        return;
    }
    const bool wasDestination = m_construction->IsForDestination();
    m_isCommitted = true;
    m_timesLeftOut = 0;
    NoteFinished();
    m_forwarder.SetTree(commitment.tree, {commitment.parent, branches, std::nullopt, true}, true);
    TreeRepair& repair = GetRepair();
    if (m_source)
    {
        m_source->watchdog.Remove();
        m_source->restarts = 0;
        m_source->stalls = 0;
        m_source->hasTree = true;
        m_source->committed = Simulator::Now();
        // The construction has been to the farthest member and back at least once.
        m_repair->AllowForProof(Simulator::Now() + (Simulator::Now() - m_source->began) * 2);
        m_forwarder.UseTree(commitment.tree);
    }
    context.traces.commit(m_id, commitment.tree, context.id, branches);
    repair.OnCommit(commitment, wasDestination || m_isMember);
    if (!m_source)
    {
        repair.SetMember(m_isMember);
    }
    // A link that got worse while the commit was on its way has not been acted on.
    if (std::exchange(m_hasDoubtfulLinks, false))
    {
        for (const NodeId child : commitment.children)
        {
            repair.OnLinkWorse(child);
        }
        repair.OnLinkWorse(commitment.parent.value_or(context.id));
    }
    m_node.OnCommitted();
}

TreeRepair&
TreeSession::GetRepair()
{
    if (!m_repair)
    {
        const NodeContext& context = m_node.GetContext();
        const TreeRepair::Role role{context.id,
                                    m_source != nullptr,
                                    m_isMember,
                                    context.settings.HasKeepAlives()};
        m_repair = std::make_unique<RepairRunner>(
            context,
            m_node.GetNeighbourhood(),
            m_forwarder,
            m_id,
            role,
            [this] { m_node.RequestTrees(RollCaller::Cause::CHANGE, true); });
    }
    return m_repair->GetRepair();
}

void
TreeSession::OnLinkChange(NodeId neighbour, LinkChange change)
{
    if (IsConstructing())
    {
        m_node.RequestTrees(RollCaller::Cause::INTERRUPTION, false);
    }
    else if (change == LinkChange::BETTER && IsInvolved())
    {
        m_node.RequestTrees(RollCaller::Cause::CHANGE, false);
    }
    if (change == LinkChange::WORSE)
    {
        m_hasDoubtfulLinks = !m_isCommitted && m_construction;
        if (m_repair)
        {
            m_repair->GetRepair().OnLinkWorse(neighbour);
        }
    }
}

void
TreeSession::OnMessage(const Frame& frame)
{
    if (IsRepairOrRefreshCode(frame.message.type))
    {
        GetRepair().OnMessage(frame.GetOrigin(), frame.construction, frame.message);
    }
    else if (frame.construction == m_latest && m_construction)
    {
        if (m_source)
        {
            m_source->lastProgress = Simulator::Now();
        }
        m_construction->Receive(frame);
    }
    else if (frame.construction > m_latest && !m_source)
    {
        Construct(frame.construction).Receive(frame);
    }
}

void
TreeSession::NoteFinished()
{
    if (std::exchange(m_isFinished, true))
    {
        return;
    }
    const NodeContext& context = m_node.GetContext();
    m_finishedRepeats = context.medium.isLossy ? 6 : 2;
    // A relay that died while it passed on the commit has left its subtree without one.
    if (m_isMember && !m_isCommitted && m_timesLeftOut < MOST_TIMES_LEFT_OUT)
    {
        m_leftOutAlarm = std::make_unique<Alarm>([this] {
            if (m_isMember && !IsOnTree())
            {
                ++m_timesLeftOut;
                GetRepair().SetMember(true);
            }
        });
        m_leftOutAlarm->Set(m_node.GetNeighbourhood().GetLongestSilence());
    }
}

bool
TreeSession::AnnouncesFinished(bool isPeriodic)
{
    if (m_finishedRepeats == 0)
    {
        return m_isFinished && isPeriodic;
    }
    --m_finishedRepeats;
    return true;
}

bool
TreeSession::IsConstructing() const
{
    return m_construction && !m_isFinished;
}

bool
TreeSession::IsInvolved() const
{
    return m_construction || IsOnTree();
}

bool
TreeSession::IsAffectedByMovement() const
{
    return IsOnTree() || (m_isMember && !IsConstructing() && m_node.GetNeighbourhood().IsReady() &&
                          (m_isFinished || m_latest > 0));
}

bool
TreeSession::IsOnTree() const
{
    return m_repair && m_repair->GetRepair().GetPlace().isOnTree;
}

bool
TreeSession::IsBusy() const
{
    return m_repair && m_repair->GetRepair().IsBusy();
}

Forwarder&
TreeSession::GetForwarder()
{
    return m_forwarder;
}

WaveRelay&
TreeSession::GetWaveRelay()
{
    if (!m_waveRelay)
    {
        m_waveRelay = std::make_unique<WaveRelay>(m_node.GetContext(),
                                                  m_node.GetNeighbourhood(),
                                                  m_node.GetForecast(),
                                                  m_forwarder,
                                                  m_node.GetEngineHost(),
                                                  m_id);
    }
    return *m_waveRelay;
}

bool
TreeSession::IsRefreshed() const
{
    return m_waveRelay && m_waveRelay->IsFresh();
}

} // namespace ns3::minmax
