// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-delivery-watch.h"

#include "ns3/minmax-duplicate-cache.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::minmax
{

void
DeliveryWatch::OnSent(uint32_t sequence, uint32_t members)
{
    m_first = m_recent.empty() ? sequence : m_first;
    m_recent.push_back({Simulator::Now(), members, 0});
    if (m_recent.size() > 2 * DuplicateCache::WINDOW)
    {
        m_expected += m_recent.front().expected;
        m_arrived += m_recent.front().arrived;
        m_recent.pop_front();
        ++m_first;
    }
}

void
DeliveryWatch::OnArrival(uint32_t sequence)
{
    if (sequence >= m_first && sequence - m_first < m_recent.size())
    {
        Receipts& receipts = m_recent[sequence - m_first];
        receipts.arrived = std::min(receipts.arrived + 1, receipts.expected);
        // The cap keeps a packet that waited for the first tree, or was sent again, from excusing
        // the loss of recent ones.
        m_longestDelay = Max(m_longestDelay, Min(Simulator::Now() - receipts.sent, Seconds(1)));
    }
}

std::optional<double>
DeliveryWatch::GetRatio(const Time& now) const
{
    uint64_t expected = m_expected;
    uint64_t arrived = m_arrived;
    for (const Receipts& receipts : m_recent)
    {
        const Time grace = &receipts == &m_recent.back() ? Seconds(1) : m_longestDelay;
        if (receipts.sent + grace < now || receipts.arrived == receipts.expected)
        {
            expected += receipts.expected;
            arrived += receipts.arrived;
        }
    }
    return expected == 0
               ? std::nullopt
               : std::optional(static_cast<double>(arrived) / static_cast<double>(expected));
}

} // namespace ns3::minmax
