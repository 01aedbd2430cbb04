// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-monitor.h"

#include "ns3/minmax-discovery.h"

#include <cmath>

namespace ns3::minmax
{

namespace
{

/// The accepted chance, for each link and interval, of taking a living neighbour for dead.
constexpr double FALSE_ALARM_CHANCE = 1e-7;
/// The quality assumed for each hop of a way back, whose hellos this node has not counted.
constexpr double UNSEEN_HOP_QUALITY = 0.6;
/// On a lossy medium a stranger must be heard this often in a row; a poor link never is.
constexpr uint32_t LOSSY_STREAK = 12;

} // namespace

LinkMonitor::LinkMonitor(const NodeContext& station,
                         const Neighbours& neighbours,
                         Outbox& outbox,
                         std::function<void()> onChange)
    : m_station(station),
      m_neighbours(neighbours),
      m_outbox(outbox),
      m_onChange(std::move(onChange)),
      m_alarm([this] { Tick(); })
{
    SetAlarm();
}

void
LinkMonitor::SetAlarm()
{
    const Time pace = m_station.GetPace(m_neighbours.GetCount());
    m_alarm.Set(m_station.Draw(Max(m_station.settings.keepAliveInterval, pace), 0.9, 1.1));
}

Time
LinkMonitor::GetAllowedSilence(const Neighbour& neighbour) const
{
    double missed = 2;
    if (m_station.medium.isLossy)
    {
        // The four extra hellos, counted as lost, allow for a link that was merely lucky.
        const double quality =
            neighbour.in ? neighbour.hellos / (Discovery::GetHelloCount(m_station.medium) + 4.0)
                         : std::pow(UNSEEN_HOP_QUALITY, std::min(neighbour.wayBackHops, 8U));
        missed = std::log(FALSE_ALARM_CHANCE) / std::log1p(-std::min(quality, 0.8));
    }
    const Time pace = Max(m_station.GetPace(m_neighbours.GetCount()), neighbour.pace);
    return Max(m_station.settings.keepAliveInterval, pace) * std::lround(missed + 1) +
           pace * int64_t{neighbour.wayBackHops};
}

void
LinkMonitor::Tick()
{
    Frame frame;
    frame.message = Pack(0, KeepAlive{m_serial++});
    m_outbox.SendFirst(frame);
    bool hasLostLink = false;
    m_neighbours.ForEachLinked([&](const Neighbour& neighbour) {
        hasLostLink |= Simulator::Now() - neighbour.lastHeard > GetAllowedSilence(neighbour);
        if (!neighbour.out)
        {
            m_outbox.AddressTo(frame, neighbour);
            m_outbox.SendFirst(frame);
        }
    });
    SetAlarm();
    if (hasLostLink)
    {
        m_onChange();
    }
}

void
LinkMonitor::OnFrame(const Frame& frame)
{
    Neighbour* neighbour = m_neighbours.Find(frame.GetOrigin());
    if (neighbour)
    {
        neighbour->lastHeard = Simulator::Now();
    }
    const uint32_t hellos = Discovery::GetHelloCount(m_station.medium);
    const auto keepAlive = Unpack<KeepAlive>(frame.message);
    const bool wasSurveyed = neighbour && neighbour->hellos > hellos / 8;
    if (!keepAlive || frame.route || wasSurveyed)
    {
        return;
    }
    Streak& streak = m_strangers[frame.sender];
    streak.length = keepAlive->serial == streak.nextSerial ? streak.length + 1 : 1;
    streak.nextSerial = keepAlive->serial + 1;
    if (streak.length >= (m_station.medium.isLossy ? LOSSY_STREAK : 1))
    {
        m_onChange();
    }
}

} // namespace ns3::minmax
