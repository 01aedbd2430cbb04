// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-delivery.h"

#include "ns3/minmax-node-messages.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// How long an acknowledgement may wait for company, in paces of the node that owes it.
constexpr double FIRST_ACK_PACES = 4;
/// Once a frame had to be repeated, time matters more than company.
constexpr double LATER_ACK_PACES = 1;
/// Back-off stops growing at this multiple, so that a dead link is given up in good time.
constexpr double LONGEST_BACK_OFF = 4;

void
AddCharge(Frame& frame, Charge charge)
{
    frame.c1 += charge == Charge::C1 ? 1 : 0;
    frame.c2 += charge == Charge::C2 ? 1 : 0;
}

} // namespace

Delivery::Delivery(const NodeContext& station,
                   const Neighbours& neighbours,
                   Outbox& outbox,
                   std::function<void()> onGiveUp)
    : m_station(station),
      m_neighbours(neighbours),
      m_outbox(outbox),
      m_onGiveUp(std::move(onGiveUp)),
      m_retryAlarm([this] { RepeatOverdue(); }),
      m_ackAlarm([this] { SendOverdueAcks(); })
{
    if (station.medium.isLossy)
    {
        outbox.SetLastLook([this](Frame& frame) { return Complete(frame); });
    }
}

void
Delivery::Send(const Frame& frame, const std::vector<Addressee>& addressees)
{
    const auto sharesBroadcast = [this](const Addressee& addressee) {
        return m_station.medium.isBroadcast && addressee.neighbour->out;
    };
    Frame shared = frame;
    std::vector<const Neighbour*> sharers;
    for (const Addressee& addressee : addressees)
    {
        if (sharesBroadcast(addressee))
        {
            AddCharge(shared, addressee.charge);
            sharers.push_back(addressee.neighbour);
        }
    }
    if (!sharers.empty())
    {
        Post(std::move(shared), std::move(sharers));
    }
    for (const Addressee& addressee : addressees)
    {
        if (!sharesBroadcast(addressee))
        {
            Frame own = frame;
            AddCharge(own, addressee.charge);
            Post(std::move(own), {addressee.neighbour});
        }
    }
}

void
Delivery::Post(Frame frame, std::vector<const Neighbour*> addressees)
{
    if (addressees.size() == 1)
    {
        m_outbox.AddressTo(frame, *addressees.front());
    }
    if (m_station.medium.isLossy)
    {
        if (m_nextSequence == Frame::NUMBER_LIMIT)
        {
            m_onGiveUp(); // A new survey numbers its frames from 0.
            return;
        }
        frame.sequence = Frame::Sequence{m_nextSequence, 0};
        m_open[m_nextSequence++] = {frame, std::move(addressees), 0, std::nullopt};
    }
    m_outbox.Send(std::move(frame), m_crowd);
}

void
Delivery::AwaitDelivery(std::function<void(Time)> callback)
{
    if (!m_station.medium.isLossy)
    {
        m_outbox.AfterQueued([this, callback] { callback(m_station.medium.latency); });
    }
    else if (m_open.empty())
    {
        callback(Time());
    }
    else
    {
        m_awaiting.emplace(m_nextSequence, std::move(callback));
    }
}

uint32_t
Delivery::GetOldestOpen() const
{
    return m_open.empty() ? m_nextSequence : m_open.begin()->first;
}

bool
Delivery::Complete(Frame& frame)
{
    if (frame.route && frame.route->origin != m_station.id)
    {
        return true;
    }
    if (frame.sequence)
    {
        const auto found = m_open.find(frame.sequence->number);
        if (found == m_open.end())
        {
            return false;
        }
        Open& open = found->second;
        frame.sequence->oldestOpen = GetOldestOpen();
        NameAddressees(frame, open);
        const Time patience = GetPatience(open);
        open.deadline = Simulator::Now() + patience;
        m_retryAlarm.SetNoLaterThan(patience);
    }
    AttachAcks(frame);
    return true;
}

void
Delivery::NameAddressees(Frame& frame, const Open& open) const
{
    if (open.waitingFor.size() == 1)
    {
        m_outbox.AddressTo(frame, *open.waitingFor.front());
        return;
    }
    std::size_t reachable = 0;
    m_neighbours.ForEachLinked([&](const Neighbour& each) { reachable += each.out ? 1 : 0; });
    const std::size_t room = (Transceiver::MTU - frame.GetSize()) / Frame::ID_BYTES;
    if (open.waitingFor.size() < reachable && open.waitingFor.size() <= room)
    {
        for (const Neighbour* neighbour : open.waitingFor)
        {
            frame.audience.push_back(neighbour->id);
        }
    }
}

void
Delivery::AttachAcks(Frame& frame)
{
    // A repeated frame keeps the MAC's own retries, which a broadcast would cost it.
    const bool mayBeOverheard =
        !frame.receiver || (m_station.medium.isBroadcast && !frame.isRetransmission);
    const auto attach = [&](const OwedAck& owed) {
        const NodeId node = owed.ack.node;
        const bool getsThere = frame.route      ? frame.route->target == node
                               : mayBeOverheard ? m_neighbours.Find(node)->out.has_value()
                                                : frame.receiver == node;
        const uint32_t countByte = frame.acks.empty() ? 1 : 0;
        if (!getsThere || frame.GetSize() + countByte + Frame::ACK_BYTES > Transceiver::MTU)
        {
            return false;
        }
        frame.acks.push_back(owed.ack);
        return true;
    };
    m_owed.erase(std::remove_if(m_owed.begin(), m_owed.end(), attach), m_owed.end());
}

Time
Delivery::GetPatience(const Open& open) const
{
    Time pace = m_station.GetPace(m_neighbours.GetCount());
    uint32_t hops = 0;
    for (const Neighbour* neighbour : open.waitingFor)
    {
        pace = Max(pace, neighbour->pace);
        hops = std::max(hops, neighbour->wayBackHops);
    }
    const double answer = (open.retries == 0 ? FIRST_ACK_PACES : LATER_ACK_PACES) + 1 + hops;
    const double backOff = std::min(1 + open.retries / 4.0, LONGEST_BACK_OFF);
    return m_station.Draw(pace, answer * backOff, answer * backOff + 1);
}

void
Delivery::RepeatOverdue()
{
    const Time now = Simulator::Now();
    std::vector<Frame> overdue;
    for (auto& [sequence, open] : m_open)
    {
        if (open.deadline && *open.deadline > now)
        {
            m_retryAlarm.SetNoLaterThan(*open.deadline - now);
        }
        else if (open.deadline)
        {
            if (open.retries++ == m_station.settings.maxRetries)
            {
                m_onGiveUp();
                return;
            }
            open.deadline.reset();
            overdue.push_back(open.frame);
        }
    }
    for (Frame& frame : overdue)
    {
        frame.isRetransmission = true;
        frame.c1 = 0;
        frame.c2 = 0;
        m_outbox.Send(std::move(frame), 1);
    }
}

void
Delivery::TakeAcks(const Frame& frame)
{
    for (const Acknowledgement& ack : frame.acks)
    {
        if (ack.node == m_station.id)
        {
            OnAck(frame.GetOrigin(), ack.sequence);
        }
    }
}

bool
Delivery::Receive(const Frame& frame)
{
    if (!frame.sequence)
    {
        return true;
    }
    const NodeId origin = frame.GetOrigin();
    const Neighbour* neighbour = m_neighbours.Find(origin);
    if (!neighbour || !neighbour->IsLinked())
    {
        return false; // It will be repeated, and by then the link may stand at this end too.
    }
    const std::vector<NodeId>& audience = frame.audience;
    if (audience.empty() || std::count(audience.begin(), audience.end(), m_station.id) > 0)
    {
        Owe(frame);
    }
    Window& window = m_windows[origin];
    window.oldestOpen = std::max(window.oldestOpen, frame.sequence->oldestOpen);
    window.seen.erase(window.seen.begin(), window.seen.lower_bound(window.oldestOpen));
    const uint32_t number = frame.sequence->number;
    if (number < window.oldestOpen || !window.seen.insert(number).second)
    {
        return false;
    }
    m_crowd = frame.receiver ? 1 : audience.empty() ? m_neighbours.GetCount() : audience.size();
    return true;
}

void
Delivery::OnAck(NodeId from, uint32_t sequence)
{
    const auto found = m_open.find(sequence);
    if (found == m_open.end())
    {
        return;
    }
    std::vector<const Neighbour*>& waiting = found->second.waitingFor;
    waiting.erase(std::remove(waiting.begin(), waiting.end(), m_neighbours.Find(from)),
                  waiting.end());
    if (waiting.empty())
    {
        m_open.erase(found);
    }
    while (!m_awaiting.empty() && m_awaiting.begin()->first <= GetOldestOpen())
    {
        m_awaiting.extract(m_awaiting.begin()).mapped()(Time());
    }
}

void
Delivery::Owe(const Frame& frame)
{
    const double paces = frame.isRetransmission ? LATER_ACK_PACES : FIRST_ACK_PACES;
    const Time delay = m_station.Draw(m_station.GetPace(m_neighbours.GetCount()), paces / 2, paces);
    m_owed.push_back({{frame.GetOrigin(), frame.sequence->number},
                      frame.session,
                      frame.construction,
                      Simulator::Now() + delay});
    m_ackAlarm.SetNoLaterThan(delay);
}

void
Delivery::SendOverdueAcks()
{
    while (!m_owed.empty())
    {
        const OwedAck first =
            *std::min_element(m_owed.begin(), m_owed.end(), [](const OwedAck& a, const OwedAck& b) {
                return a.due < b.due;
            });
        if (first.due > Simulator::Now())
        {
            m_ackAlarm.SetNoLaterThan(first.due - Simulator::Now());
            return;
        }
        Frame frame;
        frame.session = first.session;
        frame.construction = first.construction;
        frame.message = Pack(0, Ack{});
        const Neighbour& neighbour = *m_neighbours.Find(first.ack.node);
        const bool isOwedAll = std::all_of(m_owed.begin(), m_owed.end(), [&](const OwedAck& owed) {
            return owed.ack.node == neighbour.id;
        });
        if (isOwedAll || !neighbour.out || !m_station.medium.isBroadcast)
        {
            m_outbox.AddressTo(frame, neighbour);
        }
        AttachAcks(frame);
        m_outbox.SendFirst(std::move(frame));
    }
}

} // namespace ns3::minmax
