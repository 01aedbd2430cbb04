// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-slot-sender.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// A frame that would wait longer for a slot takes a preamble.
constexpr double LONGEST_WAIT_SECONDS = 2;

} // namespace

Time
GetAirtimeOf(const NodeContext& context, const Outgoing& outgoing)
{
    return context.transceiver->GetAirtime(
        outgoing.frame.GetSize() +
        (outgoing.payload ? Frame::PAYLOAD_LENGTH_BYTES + outgoing.payload->GetSize() : 0));
}

SlotSender::SlotSender(const NodeContext& context,
                       const SleepTiming& timing,
                       double clockRate,
                       const SlotFollower& upstream,
                       Time usualPeriod,
                       Outlet outlet)
    : m_context(context),
      m_timing(timing),
      m_clockRate(clockRate),
      m_upstream(upstream),
      m_outlet(std::move(outlet)),
      m_ownPeriod(usualPeriod),
      m_alarm([this] { SendWaiting(); })
{
}

void
SlotSender::Reintroduce()
{
    m_introducedTree.reset();
}

void
SlotSender::Send(HeldFrame frame, bool isOwn)
{
    Frame& header = frame.outgoing.frame;
    if (header.slot)
    {
        header.slot->number = static_cast<uint8_t>(m_newest.value_or(0) + 1);
    }
    const uint32_t sequence = Slots::Read(header).value().sequence;
    const bool isNewest = header.slot || !m_newest || sequence > *m_newest;
    if (isNewest)
    {
        m_newest = sequence;
        // A child that does not answer may never have heard the schedule.
        m_needsPreamble |=
            std::exchange(m_introducedTree, header.construction) != header.construction ||
            header.wantsPowerReport;
        if (isOwn)
        {
            MeasurePeriod();
        }
        m_waiting.push_back(std::move(frame));
    }
    else if (std::none_of(m_waiting.begin(), m_waiting.end(), [&](const HeldFrame& other) {
                 return other.outgoing.payload == frame.outgoing.payload;
             }))
    {
        // The newest packet goes last, since its announcement sends the receivers back to sleep.
        m_waiting.push_front(std::move(frame));
    }
    const std::optional<Time> slot = FindSlot();
    if (slot && !m_needsPreamble)
    {
        m_alarm.SetNoLaterThan(*slot - Simulator::Now());
        return;
    }
    m_needsPreamble = true;
    m_alarm.SetNoLaterThan(m_context.medium.isContended ? m_context.Draw(m_timing.spread, 0, 1)
                                                        : Time());
}

void
SlotSender::MeasurePeriod()
{
    const Time now = Simulator::Now();
    if (const auto last = std::exchange(m_lastOwn, now))
    {
        m_isRegular = Abs(now - *last - m_ownPeriod) <= m_timing.access;
        m_ownPeriod = m_isRegular ? m_ownPeriod : now - *last;
    }
}

std::optional<Time>
SlotSender::FindSlot() const
{
    const Time now = Simulator::Now();
    for (int64_t ahead = 1; m_slots && ahead <= Slots::VALID; ++ahead)
    {
        if (const Time slot = m_slots->Get(ahead); slot >= now)
        {
            return slot - now <= Seconds(LONGEST_WAIT_SECONDS) ? std::optional(slot) : std::nullopt;
        }
    }
    return std::nullopt;
}

void
SlotSender::SendWaiting()
{
    if (std::exchange(m_needsPreamble, false))
    {
        if (m_newest != m_announced)
        {
            m_slots.reset();
        }
        for (HeldFrame& frame : std::exchange(m_waiting, {}))
        {
            m_outlet.sendWithPreamble(std::move(frame));
        }
        return;
    }
    HeldFrame frame = std::move(m_waiting.front());
    m_waiting.pop_front();
    if (!m_waiting.empty())
    {
        // The ideal link would let frames that leave together overtake each other.
        m_alarm.Set(GetAirtimeOf(m_context, frame.outgoing) +
                    (m_context.medium.isContended ? Time() : m_timing.access));
    }
    Announce(frame.outgoing, m_waiting.empty());
    m_outlet.sendNow(std::move(frame));
}

std::optional<Time>
SlotSender::ChooseNextPeriodStart(uint32_t sequence, const Time& airtime) const
{
    if (m_lastOwn)
    {
        const bool isScheduled = m_isRegular && m_ownPeriod >= m_timing.GetLag(airtime) * 2;
        return isScheduled ? std::optional(*m_lastOwn + m_ownPeriod + m_timing.access +
                                           SleepTiming::GetGuard(m_ownPeriod))
                           : std::nullopt;
    }
    const Slots* parent = m_upstream.FindEarliest(sequence + 1);
    return parent ? std::optional(parent->GetPeriodStart(sequence + 1) + m_timing.GetLag(airtime) +
                                  SleepTiming::GetGuard(parent->GetPeriod()))
                  : std::nullopt;
}

void
SlotSender::Announce(Outgoing& outgoing, bool isLast)
{
    Frame& frame = outgoing.frame;
    Slots::Announcement announcement{Slots::Read(frame).value().sequence, Slots::MORE};
    const uint32_t sequence = announcement.sequence;
    // A packet that comes late leaves the schedule alone.
    if (isLast && (frame.slot || !m_announced || sequence > *m_announced))
    {
        m_announced = sequence;
        m_slots.reset();
        announcement.nextDueUs = Slots::NONE;
        const Time now = Simulator::Now();
        const Time airtime = GetAirtimeOf(m_context, outgoing);
        if (const auto start = ChooseNextPeriodStart(sequence, airtime))
        {
            // A relay that preambles have put far behind its parent catches up over a few packets.
            const Time slot = Max(*start, now + m_timing.GetLag(airtime)) +
                              Slots::GetOffset(m_context.id, sequence + 1, m_timing.spread);
            const double microseconds = (slot - now).GetSeconds() * 1e6 * m_clockRate;
            if (microseconds < UINT32_MAX)
            {
                announcement.nextDueUs = static_cast<uint32_t>(microseconds);
                m_slots.emplace(m_context.id, announcement, now, m_timing.spread, m_clockRate);
            }
        }
    }
    Slots::Write(frame, announcement);
}

} // namespace ns3::minmax
