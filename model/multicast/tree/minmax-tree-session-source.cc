// SPDX-License-Identifier: GPL-2.0-only

// What only a session's source does: when it builds, gives up or changes over to refresh waves.

#include "ns3/minmax-log.h"
#include "ns3/minmax-tree-session.h"

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxTreeSession);

namespace
{

constexpr uint32_t MOST_STALLS = 2;
/// Among moving nodes, packets wait for a proved tree for no more base intervals than this.
constexpr int64_t MOVING_PATIENCE = 100;

} // namespace

TreeSession::Source::Source(TreeSession& session, uint32_t count)
    : destinations(count),
      watchdog([&session] { session.Watch(); })
{
}

void
TreeSession::BeginAsSource(uint32_t destinations)
{
    m_source = std::make_unique<Source>(*this, destinations);
    m_repair.reset();
    if (m_node.GetNeighbourhood().IsSuspended())
    {
        OnMovement(0, true);
    }
    else if (m_node.GetNeighbourhood().IsReady())
    {
        Build();
    }
}

void
TreeSession::Originate(uint32_t sequence, Ptr<const Packet> packet)
{
    Neighbourhood& neighbourhood = m_node.GetNeighbourhood();
    if (m_source && !neighbourhood.IsSuspended() && (m_source->hasTree || m_construction) &&
        neighbourhood.IsNearMovement())
    {
        const Time patience =
            m_isCommitted
                ? Time()
                : Max(m_source->began + neighbourhood.GetBaseInterval() * MOVING_PATIENCE -
                          Simulator::Now(),
                      Time());
        if (patience.IsZero())
        {
            OnMovement(m_node.GetContext().GetOwnSpeed(), !m_isCommitted);
        }
        else
        {
            m_forwarder.UseTree(FLOOD_TREE);
        }
    }
    if (m_source && m_source->waves)
    {
        m_source->waves->OnPacket();
    }
    m_forwarder.Originate(sequence, packet);
}

void
TreeSession::OnRollCall(bool isRequested)
{
    Abandon();
    if (!m_source)
    {
        return;
    }
    if (m_source->waves)
    {
        m_source->waves->Stop();
    }
    const NodeContext& context = m_node.GetContext();
    const uint32_t most = context.settings.maxRestarts;
    const bool wasLast =
        m_source->restarts > 0 && m_node.GetNeighbourhood().GetRollCaller().GetAttempt() > most;
    const bool hasGivenUp = m_source->restarts > most + 1;
    if (hasGivenUp && !isRequested)
    {
        return;
    }
    m_source->restarts = hasGivenUp ? 1 : m_source->restarts + 1;
    if (m_source->restarts > most + (m_source->hasTree ? 1 : 0) || wasLast)
    {
        GiveUp("the source gave up: the links changed or lost a message " +
               std::to_string(most + 1) +
               " times in a row while it built; raise MaxRetries or MaxRestarts, or leave poor "
               "links out with MinLinkQuality");
        return;
    }
    m_source->wantsTree = true;
    context.traces.outdated(m_id);
}

void
TreeSession::GiveUp(const std::string& reason)
{
    m_source->wantsTree = false;
    m_source->restarts = m_node.GetContext().settings.maxRestarts + 2;
    m_node.GetContext().traces.failure(m_id, reason);
}

void
TreeSession::OnReady()
{
    if (m_source && m_source->wantsTree)
    {
        Build();
    }
}

void
TreeSession::Build()
{
    const NodeContext& context = m_node.GetContext();
    m_source->wantsTree = false;
    m_source->began = Simulator::Now();
    m_source->lastProgress = Simulator::Now();
    MINMAX_LOG(MinMaxTreeSession,
               INFO,
               "node " << context.id << " begins construction " << m_latest + 1 << " of session "
                       << m_id);
    context.traces.construction(m_id, m_latest + 1, context.id);
    m_source->watchdog.Set(GetWatchTime());
    Construct(m_latest + 1).Start();
}

// Far longer than any wave of any protocol takes, since a roll call voids the construction.
Time
TreeSession::GetWatchTime() const
{
    if (!m_source || m_isCommitted)
    {
        return {};
    }
    return m_node.GetNeighbourhood().GetBaseInterval() *
           (m_node.GetContext().medium.isContended ? 5000 : 100000);
}

void
TreeSession::Watch()
{
    const Time left = m_source->lastProgress + GetWatchTime() - Simulator::Now();
    if (left.IsStrictlyPositive())
    {
        m_source->watchdog.Set(left);
    }
    else if (m_source->stalls++ < MOST_STALLS)
    {
        m_node.RequestTrees(RollCaller::Cause::CHANGE, true);
    }
    else
    {
        GiveUp("the source gave up: its construction came to a stop three times, though all links "
               "answered");
    }
}

void
TreeSession::OnMovement(double speed, bool needsTree)
{
    // A first construction may still end, and then the tree has its proof for a moment.
    if (!m_source || (!needsTree && !m_source->hasTree && !m_node.GetNeighbourhood().IsSuspended()))
    {
        return;
    }
    if (!m_source->waves)
    {
        const auto beginTree = [this] {
            m_node.BeginRefreshing(0);
            m_source->wantsTree = false;
            m_source->hasTree = true;
            return ++m_latest;
        };
        const auto onRest = [this] { m_node.GetNeighbourhood().Rediscover(); };
        m_source->waves = std::make_unique<WaveSource>(m_node.GetContext(),
                                                       m_node.GetForecast(),
                                                       m_forwarder,
                                                       GetWaveRelay(),
                                                       m_id,
                                                       WaveSource::Listener{beginTree, onRest});
    }
    // A commit should reach the leaves before a wave voids the construction.
    const Time settled = m_source->committed + m_node.GetNeighbourhood().GetBaseInterval() * 12;
    m_source->waves->OnMovement(speed,
                                needsTree,
                                m_isCommitted ? Max(settled - Simulator::Now(), Time()) : Time());
}

bool
TreeSession::LacksTree() const
{
    return m_source && (m_source->wantsTree || m_source->committed < m_source->began);
}

} // namespace ns3::minmax
