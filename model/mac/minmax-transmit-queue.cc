// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-transmit-queue.h"

#include "ns3/minmax-duty-cycle.h"
#include "ns3/minmax-log.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxTransmitQueue);

TransmitQueue::TransmitQueue(NodeContext& context, const LinkDirectory& links)
    : m_context(context),
      m_links(links),
      m_alarm([this] { Advance(); }),
      m_dataAlarm([this] { SendDueData(); })
{
}

void
TransmitQueue::SetDequeueHook(DequeueHook hook)
{
    m_dequeueHook = std::move(hook);
}

void
TransmitQueue::AddressTo(Frame& frame, const NeighbourLink& neighbour) const
{
    NS_ASSERT_MSG(neighbour.IsLinked(), "no frame can reach a neighbour that is not linked");
    frame.receiver = neighbour.id;
    frame.route.reset();
    if (!neighbour.out)
    {
        frame.route = Frame::Route{m_context.id, neighbour.id};
        frame.receiver = m_nextHops.at({m_context.id, neighbour.id}).node;
    }
}

template <class Visitor>
void
TransmitQueue::ForEachCopy(Outgoing outgoing, Visitor visit) const
{
    if (outgoing.frame.receiver || m_context.medium.isBroadcast)
    {
        visit(std::move(outgoing));
        return;
    }
    for (const auto& [peer, address] : m_context.peers)
    {
        outgoing.frame.receiver = peer;
        visit(Outgoing(outgoing));
    }
}

void
TransmitQueue::Send(Outgoing outgoing, std::size_t contenders)
{
    ForEachCopy(std::move(outgoing), [&](Outgoing&& copy) {
        m_ordinary.push_back({std::move(copy), contenders, nullptr});
    });
    Advance();
}

void
TransmitQueue::SendFirst(Outgoing outgoing)
{
    ForEachCopy(std::move(outgoing), [&](Outgoing&& copy) {
        m_urgent.push_back({std::move(copy), 0, nullptr});
    });
    Advance();
}

// Siblings hear a packet at the same instant, and often cannot hear each other.
Time
TransmitQueue::GetDataJitter() const
{
    return m_context.medium.isContended ? m_context.medium.latency * 8 : Time();
}

void
TransmitQueue::SendData(Outgoing outgoing, bool isTimed)
{
    ForEachCopy(std::move(outgoing), [&](Outgoing&& copy) {
        if (!m_context.medium.isContended || isTimed ||
            (m_context.dutyCycle && m_context.dutyCycle->HasSlotFor(copy)))
        {
            Transmit(std::move(copy));
            return;
        }
        if (m_data.size() == DATA_CAPACITY)
        {
            MINMAX_LOG(MinMaxTransmitQueue,
                       WARN,
                       "node " << m_context.id << " drops a data frame: its queue is full");
            return;
        }
        const Time now = Simulator::Now();
        Time due = now + m_context.Draw(GetDataJitter(), 0, 1);
        if (!m_data.empty())
        {
            // Along a chain only every third node can send without a collision.
            const auto& [lastDue, last] = m_data.back();
            const uint32_t bytes =
                last.frame.GetSize() + (last.payload ? last.payload->GetSize() : 0);
            due = Max(due, lastDue + m_context.transceiver->GetAirtime(bytes) * 3);
        }
        m_data.emplace_back(due, std::move(copy));
        m_dataAlarm.SetNoLaterThan(due - now);
    });
}

bool
TransmitQueue::IsWaiting(const Ptr<const Packet>& payload) const
{
    return std::any_of(m_data.begin(), m_data.end(), [&](const auto& waiting) {
        return waiting.second.payload == payload;
    });
}

void
TransmitQueue::SendDueData()
{
    Outgoing first = std::move(m_data.front().second);
    m_data.pop_front();
    if (!m_data.empty())
    {
        m_dataAlarm.Set(m_data.front().first - Simulator::Now());
    }
    Transmit(std::move(first));
}

// Among n nodes that all hear each other, a frame from each would otherwise cost n * n receptions.
void
TransmitQueue::LimitReceivers(Outgoing& outgoing,
                              const std::vector<const NeighbourLink*>& concerned) const
{
    constexpr std::size_t MANY_NEIGHBOURS = 48;
    const std::size_t heard = m_links.GetCount();
    const auto hasAddress = [](const NeighbourLink* link) { return !link->address.IsInvalid(); };
    if (!m_context.medium.isLossy && heard > MANY_NEIGHBOURS && concerned.size() * 4 < heard &&
        std::all_of(concerned.begin(), concerned.end(), hasAddress))
    {
        for (const NeighbourLink* link : concerned)
        {
            outgoing.concerned.push_back(link->address);
        }
    }
}

void
TransmitQueue::Relay(Frame frame)
{
    const auto hop = m_nextHops.find({frame.route->origin, frame.route->target});
    if (hop != m_nextHops.end())
    {
        Outgoing outgoing;
        outgoing.frame = std::move(frame);
        outgoing.frame.receiver = hop->second.node;
        // The phase does not travel. The only hello with a route is a probe for a sign of life.
        const uint8_t code = outgoing.frame.message.type;
        if (code == Ack::TYPE.code || code == Hello::TYPE.code)
        {
            outgoing.phase = outgoing.frame.session == 0 ? Phase::MAINTENANCE : Phase::CONSTRUCTION;
        }
        Send(std::move(outgoing), 1);
    }
}

void
TransmitQueue::AfterQueued(std::function<void()> callback)
{
    m_ordinary.push_back({Outgoing(), 0, std::move(callback)});
    Advance();
}

NextHops&
TransmitQueue::GetNextHops()
{
    return m_nextHops;
}

void
TransmitQueue::Advance()
{
    if (std::exchange(m_isAdvancing, true))
    {
        return;
    }
    const Medium& medium = m_context.medium;
    const Time now = Simulator::Now();
    while (!m_urgent.empty() || !m_ordinary.empty())
    {
        const bool isUrgent = !m_urgent.empty();
        std::list<Item>& queue = isUrgent ? m_urgent : m_ordinary;
        Item& item = queue.front();
        Time due = item.callback ? now : m_busyUntil;
        if (medium.isContended && item.contenders > 0)
        {
            if (!m_jitterEnd)
            {
                const double slots = 1.5 * static_cast<double>(item.contenders);
                m_jitterEnd = Max(now, due) + m_context.Draw(medium.latency, 0, slots);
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
        else if (!m_dequeueHook || m_dequeueHook(item.outgoing))
        {
            const Time airtime = Transmit(std::move(item.outgoing));
            m_busyUntil = now + (medium.isContended ? medium.latency : airtime);
        }
        queue.pop_front();
    }
    m_isAdvancing = false;
}

Time
TransmitQueue::Transmit(Outgoing outgoing)
{
    const Frame& frame = outgoing.frame;
    Address to;
    if (!m_context.medium.isBroadcast)
    {
        const auto peer = m_context.peers.find(frame.receiver.value());
        if (peer == m_context.peers.end())
        {
            return {};
        }
        to = peer->second;
    }
    else if (frame.receiver && !outgoing.avoidsUnicast && !m_context.medium.canUnicastBlock)
    {
        // A MAC waits for the acknowledgement of a unicast frame, which a one-way arc cannot
        // bring back. There the frame is broadcast, and only its header names the receiver; as
        // also when it carries acknowledgements for others to overhear.
        const bool isForOthersToo =
            !frame.route && std::any_of(frame.acks.begin(), frame.acks.end(), [&](const auto& ack) {
                return ack.node != *frame.receiver;
            });
        const NeighbourLink* neighbour = m_links.FindLink(*frame.receiver);
        if (!isForOthersToo)
        {
            to = neighbour && neighbour->in ? neighbour->address : outgoing.address;
        }
    }
    return m_context.Emit(std::move(outgoing), to);
}

} // namespace ns3::minmax
