// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-rebuild-trigger.h"

#include "ns3/energy-source.h"
#include "ns3/minmax-log.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxRebuildTrigger);

namespace
{

/// A new tree is first checked after so many packets. The wait doubles up to the second number.
constexpr int64_t FIRST_CHECK_PACKETS = 8;
constexpr int64_t LAST_CHECK_PACKETS = 64;
/// A request has helped if the drain has fallen to this share of what it was.
constexpr double HELPED_SHARE = 0.95;
/// A node objects only to a tree that multiplies its drain by more than this.
constexpr double WORSENED_FACTOR = 1.1;

} // namespace

RebuildTrigger::RebuildTrigger(Ptr<EnergyMeter> meter,
                               DrainWatch& watch,
                               std::function<void()> requestRebuild)
    : m_meter(meter),
      m_watch(watch),
      m_requestRebuild(std::move(requestRebuild)),
      m_checkAlarm([this] { CheckNewTree(); })
{
    Arm();
}

RebuildTrigger::~RebuildTrigger()
{
    m_meter->SetAlarm(0, nullptr);
}

double
RebuildTrigger::GetLeftJ() const
{
    return m_meter->GetEnergySource()->GetRemainingEnergy();
}

double
RebuildTrigger::OnRebuild(double toBeat)
{
    m_listeningJ = m_controlAtRebuildJ ? m_listeningJ : m_watch.GetStartUpListeningJ();
    m_controlAtRebuildJ = m_meter->GetUse().controlJ;
    m_leftAtRebuildJ = GetLeftJ();
    if (toBeat > m_strainToBeat)
    {
        m_strainToBeat = toBeat;
        m_objections = 0;
    }
    if (const auto drain = m_watch.Measure(); drain && m_watch.GetOverhearingW() > 0)
    {
        m_drainAtRebuildW = drain->totalW;
        m_packetsUntilCheck = FIRST_CHECK_PACKETS;
        m_checkAlarm.Set(m_watch.GetPacketInterval() * m_packetsUntilCheck);
    }
    Arm();
    return m_strainToBeat;
}

void
RebuildTrigger::Arm()
{
    // Overhearing makes a tree's effect harder to foresee, so it pays to correct it sooner.
    const double keptShare = m_watch.GetOverhearingW() > 0 ? 0.6 : 0.5;
    m_meter->SetAlarm(keptShare * GetLeftJ(), [this] { OnShareSpent(); });
}

bool
RebuildTrigger::IsWorthAsking(const MeasuredDrain& drain) const
{
    // A new tree seldom takes all of the load away.
    constexpr double LIKELY_SHARE = 0.25;
    // A construction keeps a sleeping radio awake, which costs it far more than the frames do.
    const double costJ = m_controlAtRebuildJ
                             ? m_watch.GetControlJ() - *m_controlAtRebuildJ + m_listeningJ
                             : m_watch.GetStartUpListeningJ();
    return LIKELY_SHARE * GetLeftJ() * drain.avoidableW > std::max(costJ, 0.0) * drain.totalW;
}

void
RebuildTrigger::OnShareSpent()
{
    if (!m_watch.IsSteady())
    {
        Arm();
        return;
    }
    const MeasuredDrain drain = m_watch.Measure().value();
    if (!IsWorthAsking(drain))
    {
        return;
    }
    // Where the last request has not helped, the other nodes get time to use up their batteries.
    if (const auto before = std::exchange(m_drainAtRequestW, std::nullopt);
        before && drain.totalW > HELPED_SHARE * *before)
    {
        Arm();
        return;
    }
    MINMAX_LOG(MinMaxRebuildTrigger,
               INFO,
               "a node with " << GetLeftJ() << " J left draws " << drain.totalW << " W, and asks");
    m_drainAtRequestW = drain.totalW;
    m_strainToBeat = std::max(m_strainToBeat, drain.totalW / GetLeftJ());
    m_objections = 0;
    m_requestRebuild();
}

void
RebuildTrigger::CheckNewTree()
{
    constexpr uint32_t MOST_OBJECTIONS = 2;
    const auto drain = m_watch.IsSteady() ? m_watch.Measure() : std::nullopt;
    if (drain && m_strainToBeat > 0 && m_objections < MOST_OBJECTIONS &&
        drain->totalW >
            std::max(WORSENED_FACTOR * m_drainAtRebuildW, m_strainToBeat * m_leftAtRebuildJ) &&
        IsWorthAsking(*drain))
    {
        MINMAX_LOG(MinMaxRebuildTrigger, INFO, "a node objects to " << drain->totalW << " W");
        ++m_objections;
        m_requestRebuild();
    }
    else if (m_packetsUntilCheck < LAST_CHECK_PACKETS)
    {
        // A node cannot tell when a tree that it has no part in is finished.
        m_packetsUntilCheck *= 2;
        m_checkAlarm.Set(m_watch.GetPacketInterval() * m_packetsUntilCheck);
    }
}

} // namespace ns3::minmax
