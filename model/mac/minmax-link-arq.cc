// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-arq.h"

#include "ns3/minmax-log.h"

#include <algorithm>
#include <set>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxLinkArq);

namespace
{

/// How long an acknowledgement may wait for a frame to carry it, in its node's base intervals.
constexpr double FIRST_ACK_INTERVALS = 4;
/// Once a frame had to be repeated, time matters more than frames.
constexpr double LATER_ACK_INTERVALS = 0.7;
/// Back-off stops growing at this multiple, so that a dead link is given up in good time.
constexpr double LONGEST_BACK_OFF = 4;
/// After this many repeats it is worth asking whether the neighbour is still there.
constexpr uint32_t SUSPICIOUS_RETRIES = 6;

void
AddCharge(Frame& frame, Charge charge)
{
    frame.c1 += charge == Charge::C1 ? 1 : 0;
    frame.c2 += charge == Charge::C2 ? 1 : 0;
}

/// \return the number nearest to `near` that ends in the three bytes on the wire
uint64_t
Unwrap(uint32_t onWire, uint64_t near)
{
    const uint64_t ahead = (onWire - near) % Frame::NUMBER_LIMIT;
    const bool isBehind = ahead > Frame::NUMBER_LIMIT / 2 && near + ahead >= Frame::NUMBER_LIMIT;
    return near + ahead - (isBehind ? Frame::NUMBER_LIMIT : 0);
}

} // namespace

LinkArq::LinkArq(const NodeContext& context,
                 const LinkDirectory& links,
                 TransmitQueue& queue,
                 Listener listener)
    : m_context(context),
      m_links(links),
      m_queue(queue),
      m_listener(std::move(listener)),
      m_retryAlarm([this] { RepeatOverdue(); }),
      m_ackAlarm([this] { SendOverdueAcks(); })
{
    if (context.medium.isLossy)
    {
        queue.SetDequeueHook([this](Outgoing& outgoing) { return Complete(outgoing); });
    }
}

void
LinkArq::Send(const Outgoing& outgoing, const std::vector<Addressee>& addressees)
{
    const auto sharesBroadcast = [this](const Addressee& addressee) {
        return m_context.medium.isBroadcast && addressee.neighbour->out;
    };
    Outgoing shared = outgoing;
    std::vector<const NeighbourLink*> sharers;
    for (const Addressee& addressee : addressees)
    {
        if (sharesBroadcast(addressee))
        {
            AddCharge(shared.frame, addressee.charge);
            sharers.push_back(addressee.neighbour);
        }
    }
    if (!sharers.empty())
    {
        Enqueue(std::move(shared), std::move(sharers));
    }
    for (const Addressee& addressee : addressees)
    {
        if (!sharesBroadcast(addressee) && addressee.neighbour->IsLinked())
        {
            Outgoing own = outgoing;
            AddCharge(own.frame, addressee.charge);
            Enqueue(std::move(own), {addressee.neighbour});
        }
    }
}

bool
LinkArq::IsOverheard(const Outgoing& outgoing, const NeighbourLink& addressee) const
{
    return outgoing.isForAll && m_context.medium.isBroadcast && addressee.out;
}

void
LinkArq::Enqueue(Outgoing outgoing, std::vector<const NeighbourLink*> addressees)
{
    if (addressees.size() == 1 && !IsOverheard(outgoing, *addressees.front()))
    {
        m_queue.AddressTo(outgoing.frame, *addressees.front());
    }
    else if (!outgoing.isForAll)
    {
        m_queue.LimitReceivers(outgoing, addressees);
    }
    if (m_context.medium.isLossy)
    {
        const auto number = static_cast<uint32_t>(m_nextSequence % Frame::NUMBER_LIMIT);
        outgoing.frame.sequence = Frame::Sequence{number, 0};
        m_pending[m_nextSequence++] = {outgoing, std::move(addressees), 0, std::nullopt};
    }
    m_queue.Send(std::move(outgoing), m_contenders);
}

void
LinkArq::AwaitDelivery(std::function<void(Time)> callback)
{
    if (!m_context.medium.isLossy)
    {
        m_queue.AfterQueued([this, callback] { callback(m_context.medium.latency); });
    }
    else if (m_pending.empty())
    {
        callback(Time());
    }
    else
    {
        m_awaiting.emplace(m_nextSequence, std::move(callback));
    }
}

bool
LinkArq::IsIdle() const
{
    return m_pending.empty();
}

uint64_t
LinkArq::GetOldestPending() const
{
    return m_pending.empty() ? m_nextSequence : m_pending.begin()->first;
}

bool
LinkArq::Complete(Outgoing& outgoing)
{
    Frame& frame = outgoing.frame;
    if (frame.route && frame.route->origin != m_context.id)
    {
        return true;
    }
    if (frame.sequence)
    {
        const auto found = m_pending.find(Unwrap(frame.sequence->number, m_nextSequence));
        if (found == m_pending.end())
        {
            return false;
        }
        PendingFrame& pending = found->second;
        frame.sequence->backlog = static_cast<uint16_t>(
            std::min<uint64_t>(found->first - GetOldestPending(), UINT16_MAX));
        NameAddressees(frame, pending);
        const Time timeout = DrawRetryTimeout(pending);
        pending.deadline = Simulator::Now() + timeout;
        m_retryAlarm.SetNoLaterThan(timeout);
    }
    AttachAcks(frame);
    return true;
}

void
LinkArq::NameAddressees(Frame& frame, const PendingFrame& pending) const
{
    if (pending.waitingFor.size() == 1 &&
        (frame.isRetransmission || !IsOverheard(pending.outgoing, *pending.waitingFor.front())))
    {
        m_queue.AddressTo(frame, *pending.waitingFor.front());
        return;
    }
    const std::size_t room = (Transceiver::MTU - frame.GetSize()) / Frame::ID_BYTES;
    if (pending.waitingFor.size() < m_links.CountArcsOut() && pending.waitingFor.size() <= room)
    {
        for (const NeighbourLink* neighbour : pending.waitingFor)
        {
            frame.audience.push_back(neighbour->id);
        }
    }
}

void
LinkArq::AttachAcks(Frame& frame)
{
    // A repeated frame keeps the MAC's own retries, which a broadcast would cost it.
    const bool mayBeOverheard =
        !frame.receiver || (m_context.medium.isBroadcast && !frame.isRetransmission);
    const auto attach = [&](const OwedAck& owed) {
        const NodeId node = owed.ack.node;
        const bool getsThere = frame.route      ? frame.route->target == node
                               : mayBeOverheard ? m_links.FindLink(node)->out.has_value()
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
LinkArq::DrawRetryTimeout(const PendingFrame& pending) const
{
    Time interval = m_context.GetBaseInterval(m_links.GetCount());
    uint32_t hops = 0;
    for (const NeighbourLink* neighbour : pending.waitingFor)
    {
        interval = Max(interval, neighbour->baseInterval);
        hops = std::max(hops, neighbour->reverseHops);
    }
    const double slack = 0.7;
    const double answer =
        (pending.retries == 0 ? FIRST_ACK_INTERVALS : LATER_ACK_INTERVALS) + slack + hops;
    const double backOff = std::min(1 + pending.retries / 4.0, LONGEST_BACK_OFF);
    return m_context.Draw(interval, answer * backOff, answer * backOff + slack);
}

void
LinkArq::RepeatOverdue()
{
    const Time now = Simulator::Now();
    std::vector<Outgoing> overdue;
    std::set<NodeId> silent;
    bool hasGivenUp = false;
    for (auto next = m_pending.begin(); next != m_pending.end();)
    {
        const auto here = next++;
        PendingFrame& pending = here->second;
        if (!pending.deadline || *pending.deadline > now)
        {
            if (pending.deadline)
            {
                m_retryAlarm.SetNoLaterThan(*pending.deadline - now);
            }
            continue;
        }
        const bool isLast = pending.retries++ == m_context.settings.maxRetries;
        if (isLast || pending.retries % SUSPICIOUS_RETRIES == 0)
        {
            for (const NeighbourLink* neighbour : pending.waitingFor)
            {
                silent.insert(neighbour->id);
            }
        }
        if (isLast)
        {
            MINMAX_LOG(MinMaxLinkArq,
                       WARN,
                       "node " << m_context.id << " gives up a frame for node "
                               << pending.waitingFor.front()->id);
            hasGivenUp = true;
            m_pending.erase(here);
            continue;
        }
        pending.deadline.reset();
        Outgoing& repeat = overdue.emplace_back(pending.outgoing);
        repeat.frame.isRetransmission = true;
        repeat.frame.c1 = 0;
        repeat.frame.c2 = 0;
        // The link was measured by broadcasts. A unicast may use a rate or width that fails on it.
        repeat.avoidsUnicast = m_context.medium.isContended && pending.retries % 2 == 0;
    }
    for (Outgoing& repeat : overdue)
    {
        m_queue.Send(std::move(repeat), 1);
    }
    for (const NodeId neighbour : silent)
    {
        m_listener.onSilent(neighbour);
    }
    if (hasGivenUp)
    {
        m_awaiting.clear();
        m_listener.onGiveUp();
    }
}

void
LinkArq::TakeAcks(const Frame& frame)
{
    for (const Acknowledgement& ack : frame.acks)
    {
        if (ack.node != m_context.id)
        {
            continue;
        }
        if (const auto pending = m_pending.find(Unwrap(ack.sequence, m_nextSequence));
            pending != m_pending.end())
        {
            StopWaiting(pending, frame.GetOrigin());
            ReportDeliveries();
        }
    }
}

bool
LinkArq::Receive(const Frame& frame)
{
    if (!frame.sequence)
    {
        return true;
    }
    const NodeId origin = frame.GetOrigin();
    const NeighbourLink* neighbour = m_links.FindLink(origin);
    if (!neighbour || !neighbour->IsLinked())
    {
        return false; // It will be repeated, and by then the link may stand at this end too.
    }
    Window& window = m_windows[origin];
    const uint64_t number = Unwrap(frame.sequence->number, window.oldestPending);
    window.oldestPending = std::max(window.oldestPending,
                                    number - std::min<uint64_t>(number, frame.sequence->backlog));
    window.copies.erase(window.copies.begin(), window.copies.lower_bound(window.oldestPending));
    const uint32_t earlierCopies = number < window.oldestPending ? 1 : window.copies[number]++;
    const std::vector<NodeId>& audience = frame.audience;
    if (audience.empty() || std::count(audience.begin(), audience.end(), m_context.id) > 0)
    {
        ScheduleAck(frame, frame.receiver ? earlierCopies : 0);
    }
    if (earlierCopies > 0)
    {
        return false;
    }
    m_contenders = frame.receiver ? 1 : audience.empty() ? m_links.GetCount() : audience.size();
    return true;
}

void
LinkArq::StopWaiting(std::map<uint64_t, PendingFrame>::iterator pending, NodeId neighbour)
{
    std::vector<const NeighbourLink*>& waiting = pending->second.waitingFor;
    waiting.erase(std::remove(waiting.begin(), waiting.end(), m_links.FindLink(neighbour)),
                  waiting.end());
    if (waiting.empty())
    {
        m_pending.erase(pending);
    }
}

void
LinkArq::ReportDeliveries()
{
    while (!m_awaiting.empty() && m_awaiting.begin()->first <= GetOldestPending())
    {
        m_awaiting.extract(m_awaiting.begin()).mapped()(Time());
    }
}

void
LinkArq::Forget(NodeId neighbour)
{
    for (auto next = m_pending.begin(); next != m_pending.end();)
    {
        StopWaiting(next++, neighbour);
    }
    const auto isItsOwn = [neighbour](const OwedAck& owed) { return owed.ack.node == neighbour; };
    m_owed.erase(std::remove_if(m_owed.begin(), m_owed.end(), isItsOwn), m_owed.end());
    ReportDeliveries();
}

void
LinkArq::AbandonAll()
{
    m_pending.clear();
    m_awaiting.clear();
    m_retryAlarm.Cancel();
}

void
LinkArq::ScheduleAck(const Frame& frame, uint32_t lostAcks)
{
    // On a poor link a repeat and its acknowledgement seldom both get through.
    const uint32_t frames = std::clamp(lostAcks, 1U, 4U);
    const double most = frame.isRetransmission ? LATER_ACK_INTERVALS : FIRST_ACK_INTERVALS;
    const Time delay =
        m_context.Draw(m_context.GetBaseInterval(m_links.GetCount()), most / 2, most);
    m_owed.push_back({{frame.GetOrigin(), frame.sequence->number},
                      frame.session,
                      frame.construction,
                      GetPhaseOf(frame.message.type),
                      frame.isRetransmission,
                      frames,
                      Simulator::Now() + delay});
    m_ackAlarm.SetNoLaterThan(delay);
}

void
LinkArq::SendOverdueAcks()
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
        Outgoing outgoing(Pack(0, Ack{}), first.session, first.construction);
        outgoing.phase = first.phase;
        outgoing.avoidsUnicast =
            first.isForRepeat && m_context.medium.isContended && m_context.Draw(0, 1) < 0.5;
        const NeighbourLink& neighbour = *m_links.FindLink(first.ack.node);
        const bool isOwedAll = std::all_of(m_owed.begin(), m_owed.end(), [&](const OwedAck& owed) {
            return owed.ack.node == neighbour.id;
        });
        if (isOwedAll || !neighbour.out || !m_context.medium.isBroadcast)
        {
            m_queue.AddressTo(outgoing.frame, neighbour);
        }
        AttachAcks(outgoing.frame);
        for (uint32_t copy = 0; copy < first.frames; ++copy)
        {
            m_queue.SendFirst(outgoing);
        }
    }
}

} // namespace ns3::minmax
