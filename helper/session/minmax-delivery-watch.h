// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DELIVERY_WATCH_H
#define MINMAX_DELIVERY_WATCH_H

#include "ns3/nstime.h"

#include <deque>
#include <optional>

namespace ns3::minmax
{

/// Follows how much of a session's stream its members get.
class DeliveryWatch
{
  public:
    /// A packet has left the source, for so many living members.
    void OnSent(uint32_t sequence, uint32_t members);

    void OnArrival(uint32_t sequence);

    /// \return arrivals over what was due by then, without the packets that may still be under way
    std::optional<double> GetRatio(const Time& now) const;

  private:
    struct Receipts
    {
        Time sent;
        uint32_t expected;
        uint32_t arrived;
    };

    uint32_t m_first{0};           ///< The sequence number of the oldest in m_recent.
    std::deque<Receipts> m_recent; ///< Older ones are in the two sums.
    uint64_t m_expected{0};
    uint64_t m_arrived{0};
    Time m_longestDelay;
};

} // namespace ns3::minmax

#endif // MINMAX_DELIVERY_WATCH_H
