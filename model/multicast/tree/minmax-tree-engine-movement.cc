// SPDX-License-Identifier: GPL-2.0-only

// How a node learns that the network moves, and changes over to refresh waves.

#include "ns3/minmax-tree-engine.h"

namespace ns3::minmax
{

namespace
{

/// Nothing acknowledges the news of a movement, so it is spread a few times.
constexpr uint32_t MOVEMENT_ANNOUNCEMENTS = 3;
/// One flood of that news serves all who have the same for this many base intervals.
constexpr int64_t MOVEMENT_QUIET_INTERVALS = 40;

} // namespace

TreeEngine::Motion::Motion(TreeEngine& engine, const NodeContext& context)
    : forecast(context),
      alarm([&engine] { engine.AnnounceOwnMovement(); })
{
}

TreeEngine::Motion&
TreeEngine::GetMotion()
{
    if (!m_motion)
    {
        m_motion = std::make_unique<Motion>(*this, m_context);
    }
    return *m_motion;
}

LinkForecast&
TreeEngine::GetForecast()
{
    return GetMotion().forecast;
}

std::vector<Arc>
TreeEngine::ListRefreshedArcs(const Time& since) const
{
    return m_motion ? m_motion->forecast.ListArcs(since) : std::vector<Arc>();
}

void
TreeEngine::OnCourseChange(Ptr<const MobilityModel> model)
{
    // Some models report a change of course when they start, or set a position to what it was.
    const Vector position = model->GetPosition();
    if (m_context.GetOwnSpeed() == 0 && CalculateDistance(position, m_position) == 0)
    {
        return;
    }
    m_position = position;
    Motion& motion = GetMotion();
    motion.hasMoved = true;
    motion.announcements = MOVEMENT_ANNOUNCEMENTS;
    // Nodes that set off together should not all send at that instant.
    motion.alarm.SetNoLaterThan(m_context.Draw(m_neighbourhood.GetBaseInterval(), 0, 1));
}

void
TreeEngine::OnCommitted()
{
    if (m_mobility && ((m_motion && m_motion->hasMoved) || m_context.GetOwnSpeed() > 0))
    {
        Motion& motion = GetMotion();
        motion.announcements = MOVEMENT_ANNOUNCEMENTS;
        motion.alarm.Set(m_context.Draw(m_neighbourhood.GetBaseInterval(), 0, 4));
    }
}

void
TreeEngine::AnnounceOwnMovement()
{
    // A construction that is under way may still end; if this node is in its tree, it speaks then.
    bool matters = m_neighbourhood.IsSuspended();
    ForEachSession([&](TreeSession& session) { matters |= session.IsAffectedByMovement(); });
    if (!matters || IsAnyRefreshed() || m_motion->announcements == 0)
    {
        return;
    }
    SpreadMovement({static_cast<float>(m_context.GetOwnSpeed()), false});
    --m_motion->announcements;
    m_motion->alarm.Set(
        m_context.Draw(m_neighbourhood.GetBaseInterval() * MOVEMENT_QUIET_INTERVALS, 1.5, 2));
}

void
TreeEngine::SpreadMovement(const refresh::Movement& movement)
{
    Motion& motion = GetMotion();
    const Time now = Simulator::Now();
    if (now < motion.quietUntil && (motion.hasAskedForTree || !movement.needsTree))
    {
        return;
    }
    motion.quietUntil = now + m_neighbourhood.GetBaseInterval() * MOVEMENT_QUIET_INTERVALS;
    motion.hasAskedForTree = movement.needsTree;
    Outgoing outgoing(Pack(0, movement));
    outgoing.frame.rollCall = m_neighbourhood.GetRollCaller().GetNumber();
    m_neighbourhood.GetQueue().Send(std::move(outgoing), m_neighbourhood.GetTable().GetCount());
    ForEachSession(
        [&](TreeSession& session) { session.OnMovement(movement.speed, movement.needsTree); });
}

void
TreeEngine::OnStaleNeighbour(uint32_t rollCall)
{
    m_neighbourhood.Suspend(rollCall);
    if (!IsAnyRefreshed())
    {
        SpreadMovement({static_cast<float>(m_context.GetOwnSpeed()), true});
    }
}

bool
TreeEngine::IsAnyRefreshed()
{
    bool isRefreshed = false;
    ForEachSession([&](TreeSession& session) { isRefreshed |= session.IsRefreshed(); });
    return isRefreshed && m_neighbourhood.IsSuspended();
}

void
TreeEngine::BeginRefreshing(uint32_t rollCall)
{
    const bool wasSuspended = m_neighbourhood.IsSuspended();
    m_neighbourhood.Suspend(rollCall);
    if (wasSuspended)
    {
        return;
    }
    m_early.clear();
    ForEachSession([](TreeSession& session) {
        session.Abandon();
        session.OnMovement(0, session.LacksTree());
    });
}

bool
TreeEngine::ReceiveRefresh(const Frame& frame, const Address& from, const Signal& signal)
{
    // What was sent before the links were found anew is past.
    const bool isCurrent = frame.rollCall >= m_neighbourhood.GetLastRediscovery();
    if (const auto movement = Unpack<refresh::Movement>(frame.message))
    {
        if (isCurrent)
        {
            SpreadMovement(*movement);
        }
    }
    else if (const auto wave = Unpack<refresh::Wave>(frame.message))
    {
        if (isCurrent)
        {
            BeginRefreshing(frame.rollCall);
            GetSession(frame.session).GetWaveRelay().OnWave(frame, *wave, from, signal);
        }
    }
    else if (const auto reply = Unpack<refresh::Reply>(frame.message))
    {
        if (isCurrent && frame.receiver == m_context.id)
        {
            GetSession(frame.session).GetWaveRelay().OnReply(frame, *reply);
        }
    }
    else
    {
        return false;
    }
    return true;
}

} // namespace ns3::minmax
