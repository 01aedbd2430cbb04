// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-slots.h"

#include "ns3/minmax-node-messages.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// A CC2420 takes 192 us from rest until it receives; the remainder covers rounding.
constexpr int64_t TURN_ON_US = 200;
/// Turning on, and listening for longer than the gap between two wake-up frames.
constexpr int64_t CHECK_US = 500;
constexpr int64_t LEAST_SPREAD_MS = 50;

} // namespace

SleepTiming::SleepTiming(const Transceiver& transceiver, Time checkInterval, uint32_t mtu)
    : checkInterval(checkInterval),
      check(checkInterval.IsZero() ? Time() : MicroSeconds(CHECK_US)),
      preamble(GetPreamble(checkInterval)),
      spread(MilliSeconds(LEAST_SPREAD_MS))
{
    const Medium medium = transceiver.GetMedium();
    access = medium.latency - transceiver.GetAirtime(Transceiver::MTU);
    // A few base intervals, within which most answers and acknowledgements come.
    hold = Max(checkInterval * 8, medium.latency * (medium.isContended ? 128 : 12));
    if (medium.isContended)
    {
        // The sender may find the channel busy twice. A radio that has locked on to a frame stays
        // on until its end anyway.
        access += medium.latency;
        patience = access + medium.latency * 2;
        spread = Max(spread, medium.latency * 16);
    }
    else
    {
        patience = access + transceiver.GetAirtime(std::max(mtu, Transceiver::MTU));
    }
}

Time
SleepTiming::GetPreamble(const Time& checkInterval)
{
    return checkInterval.IsZero() ? Time() : checkInterval + MicroSeconds(CHECK_US);
}

Time
SleepTiming::GetGuard(const Time& sinceAnnounced)
{
    return MicroSeconds(TURN_ON_US) + Time(sinceAnnounced.GetDouble() * 2 * DRIFT);
}

Time
SleepTiming::GetLag(const Time& airtime) const
{
    return spread + access + airtime * 2;
}

std::optional<Slots::Announcement>
Slots::Read(const Frame& frame)
{
    if (frame.slot)
    {
        return Announcement{frame.slot->number, frame.slot->nextDueUs};
    }
    const auto data = UnpackData(frame.message);
    return data ? std::optional(Announcement{data->sequence, data->nextDueUs}) : std::nullopt;
}

void
Slots::Write(Frame& frame, const Announcement& announcement)
{
    if (frame.slot)
    {
        frame.slot = {static_cast<uint8_t>(announcement.sequence), announcement.nextDueUs};
        return;
    }
    const uint8_t code = frame.message.type;
    Data data = UnpackData(frame.message).value();
    data.nextDueUs = announcement.nextDueUs;
    frame.message = Pack(0, data);
    frame.message.type = code;
}

Slots::Slots(NodeId sender,
             const Announcement& announcement,
             const Time& sent,
             const Time& spread,
             double clockRate)
    : m_sender(sender),
      m_sequence(announcement.sequence),
      m_announced(sent),
      m_spread(spread),
      m_start(sent - GetOffset(sender, m_sequence, spread))
{
    const Time next = sent + Time(MicroSeconds(announcement.nextDueUs).GetDouble() / clockRate);
    m_period = next - GetOffset(sender, m_sequence + 1, spread) - m_start;
}

// The finaliser of SplitMix64, by Sebastiano Vigna. A keep-alive carries one byte of its number.
Time
Slots::GetOffset(NodeId sender, uint32_t sequence, const Time& spread)
{
    uint64_t bits = (uint64_t{sender} << 8 | (sequence & UINT8_MAX)) + 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return TimeStep((bits ^ bits >> 31) % static_cast<uint64_t>(spread.GetTimeStep()));
}

Time
Slots::Get(int64_t ahead) const
{
    return m_start + m_period * ahead +
           GetOffset(m_sender, m_sequence + static_cast<uint32_t>(ahead), m_spread);
}

Time
Slots::GetPeriodStart(uint32_t sequence) const
{
    return m_start + m_period * int64_t{static_cast<int32_t>(sequence - m_sequence)};
}

Time
Slots::GetPeriod() const
{
    return m_period;
}

Time
Slots::GetAnnounced() const
{
    return m_announced;
}

} // namespace ns3::minmax
