// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-outbox.h"

#include <algorithm>

namespace ns3::minmax
{

Outbox::Outbox(NodeContext& station, uint32_t survey, const Neighbours& neighbours)
    : m_station(station),
      m_survey(survey),
      m_neighbours(neighbours),
      m_alarm([this] { Advance(); })
{
}

void
Outbox::SetLastLook(LastLook lastLook)
{
    m_lastLook = std::move(lastLook);
}

void
Outbox::AddressTo(Frame& frame, const Neighbour& neighbour) const
{
    frame.receiver = neighbour.id;
    frame.route.reset();
    if (!neighbour.out)
    {
        frame.route = Frame::Route{m_station.id, neighbour.id};
        frame.receiver = m_nextHops.at({m_station.id, neighbour.id}).node;
    }
}

void
Outbox::Send(Frame frame, std::size_t crowd)
{
    Queue(m_ordinary, std::move(frame), crowd);
}

void
Outbox::SendFirst(Frame frame)
{
    Queue(m_urgent, std::move(frame), 0);
}

void
Outbox::Relay(Frame frame)
{
    const auto hop = m_nextHops.find({frame.route->origin, frame.route->target});
    if (hop != m_nextHops.end())
    {
        frame.receiver = hop->second.node;
        Send(std::move(frame), 1);
    }
}

void
Outbox::AfterQueued(std::function<void()> callback)
{
    m_ordinary.push_back({Frame(), 0, std::move(callback)});
    Advance();
}

NextHops&
Outbox::GetNextHops()
{
    return m_nextHops;
}

void
Outbox::Queue(std::list<Item>& queue, Frame frame, std::size_t crowd)
{
    frame.survey = m_survey;
    if (frame.receiver || m_station.medium.isBroadcast)
    {
        queue.push_back({std::move(frame), crowd, nullptr});
    }
    else
    {
        for (const auto& [peer, address] : m_station.peers)
        {
            frame.receiver = peer;
            queue.push_back({frame, crowd, nullptr});
        }
    }
    Advance();
}

void
Outbox::Advance()
{
    if (m_isAdvancing)
    {
        return;
    }
    m_isAdvancing = true;
    const Time now = Simulator::Now();
    while (!m_urgent.empty() || !m_ordinary.empty())
    {
        const bool isUrgent = !m_urgent.empty();
        std::list<Item>& queue = isUrgent ? m_urgent : m_ordinary;
        Item& item = queue.front();
        Time due = item.callback ? now : m_busyUntil;
        if (m_station.medium.isContended && item.crowd > 0)
        {
            if (!m_jitterEnd)
            {
                const double slots = 3.0 * static_cast<double>(item.crowd);
                m_jitterEnd = Max(now, due) + m_station.Draw(m_station.medium.latency, 0, slots);
            }
            due = Max(due, *m_jitterEnd);
        }
        if (due > now)
        {
            m_alarm.SetNoLaterThan(due - now);
            break;
        }
        if (!isUrgent)
        {
            m_jitterEnd.reset();
        }
        if (item.callback)
        {
            item.callback();
        }
        else if (!m_lastLook || m_lastLook(item.frame))
        {
            Transmit(std::move(item.frame));
        }
        queue.pop_front();
    }
    m_isAdvancing = false;
}

void
Outbox::Transmit(Frame frame)
{
    Address to;
    if (!m_station.medium.isBroadcast)
    {
        const auto peer = m_station.peers.find(*frame.receiver);
        if (peer == m_station.peers.end())
        {
            return;
        }
        to = peer->second;
    }
    else if (frame.receiver)
    {
        // A MAC waits for the acknowledgement of a unicast frame, which a one-way arc cannot
        // bring back. There the frame is broadcast, and only its header names the receiver; as
        // also when it carries acknowledgements for others to overhear.
        const bool isForOthersToo =
            !frame.route && std::any_of(frame.acks.begin(), frame.acks.end(), [&](const auto& ack) {
                return ack.node != *frame.receiver;
            });
        const Neighbour* neighbour = m_neighbours.Find(*frame.receiver);
        if (neighbour && neighbour->in && !isForOthersToo)
        {
            to = neighbour->address;
        }
    }
    const Time airtime = m_station.Emit(std::move(frame), to);
    m_busyUntil =
        Simulator::Now() + (m_station.medium.isContended ? m_station.medium.latency : airtime);
}

} // namespace ns3::minmax
