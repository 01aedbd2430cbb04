// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-survey.h"

#include "ns3/minmax-prefetch.h"

namespace ns3::minmax
{

Survey::Survey(NodeContext& station, uint32_t number, Listener listener)
    : m_station(station),
      m_number(number),
      m_listener(std::move(listener)),
      m_startTime(Simulator::Now()),
      m_outbox(station, number, m_neighbours),
      m_delivery(station, m_neighbours, m_outbox, m_listener.onBroken),
      m_wayFinder(station,
                  m_neighbours,
                  m_outbox,
                  {m_listener.onLinked, [this] { SettleIfIdle(); }}),
      m_discovery(station,
                  m_neighbours,
                  m_outbox,
                  {m_listener.onLinked, [this](const std::vector<NodeId>& silent) {
                       m_wayFinder.Search(silent);
                       SettleIfIdle();
                   }})
{
    if (station.settings.keepAliveInterval.IsStrictlyPositive())
    {
        m_monitor =
            std::make_unique<LinkMonitor>(station, m_neighbours, m_outbox, m_listener.onBroken);
    }
    m_discovery.Start();
}

void
Survey::Receive(const Frame& frame, const Address& from, const Signal& signal)
{
    m_delivery.TakeAcks(frame);
    if (frame.receiver && *frame.receiver != m_station.id)
    {
        return;
    }
    if (frame.route && frame.route->target != m_station.id)
    {
        m_outbox.Relay(frame);
        return;
    }
    if (m_monitor)
    {
        m_monitor->OnFrame(frame);
    }
    if (!m_delivery.Receive(frame))
    {
        return;
    }
    const uint8_t type = frame.message.type;
    if (type >= FIRST_AGENT_CODE || type == Notice::TYPE.code)
    {
        m_listener.onMessage(frame);
    }
    else
    {
        ReceiveDiscovery(frame, from, signal);
    }
}

void
Survey::ReceiveDiscovery(const Frame& frame, const Address& from, const Signal& signal)
{
    if (const auto hello = Unpack<Hello>(frame.message))
    {
        m_discovery.OnHello(frame.sender, from, *hello, signal);
    }
    else if (const auto report = Unpack<LinkReport>(frame.message))
    {
        m_discovery.OnReport(frame.sender, *report);
    }
    else if (Neighbour* sender = m_neighbours.Find(frame.sender); sender && sender->in)
    {
        m_wayFinder.Receive(*sender, frame.message);
    }
}

void
Survey::SettleIfIdle()
{
    if (!m_isSettled && m_discovery.IsIdle() && m_wayFinder.IsIdle())
    {
        m_isSettled = true;
        m_listener.onSettled();
    }
}

void
Survey::PrefetchDiscovery() const
{
    PrefetchStart(&m_neighbours, 7);
    PrefetchStart(&m_discovery, 5);
}

uint32_t
Survey::GetNumber() const
{
    return m_number;
}

Time
Survey::GetStartTime() const
{
    return m_startTime;
}

bool
Survey::IsSettled() const
{
    return m_isSettled;
}

bool
Survey::IsDiscovering() const
{
    return !m_discovery.IsIdle() || !m_wayFinder.IsIdle() ||
           Simulator::Now() < m_station.lastDiscoveryFrame + GetPace() * 2;
}

Time
Survey::GetPace() const
{
    return m_station.GetPace(m_neighbours.GetCount());
}

Time
Survey::GetLongestSilence() const
{
    Time longest;
    if (m_monitor)
    {
        m_neighbours.ForEachLinked([&](const Neighbour& neighbour) {
            longest = Max(longest, m_monitor->GetAllowedSilence(neighbour));
        });
    }
    return longest;
}

std::size_t
Survey::CountLeftOut() const
{
    return m_wayFinder.CountLeftOut();
}

const Neighbours&
Survey::GetNeighbours() const
{
    return m_neighbours;
}

Delivery&
Survey::GetDelivery()
{
    return m_delivery;
}

} // namespace ns3::minmax
