// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-stream-log.h"

#include <algorithm>

namespace ns3::minmax
{

StreamLog::StreamLog(Time interval)
    : m_interval(interval)
{
}

// In mid-interval, the energy spent keeps within half a packet of the steady draw of the weights.
Time
StreamLog::GetSendTime(std::size_t sequence) const
{
    return m_interval * static_cast<int64_t>(sequence) + m_interval / 2;
}

void
StreamLog::OnSent(const std::vector<Vertex>& members)
{
    if (members != m_members)
    {
        std::sort(m_members.begin(), m_members.end());
        for (const Vertex member : members)
        {
            if (!std::binary_search(m_members.begin(), m_members.end(), member))
            {
                m_firstExpected[member] = m_receipts.size();
            }
        }
        m_members = members;
    }
    m_receipts.push_back({static_cast<uint32_t>(members.size()), 0});
}

void
StreamLog::OnArrival(Vertex member, uint32_t sequence, Time now)
{
    const auto first = m_firstExpected.find(member);
    if (first != m_firstExpected.end() && first->second <= sequence && sequence < m_receipts.size())
    {
        const Time delay = now - GetSendTime(sequence);
        m_longestDelay = Max(m_longestDelay.value_or(delay), delay);
        m_delaySeconds += delay.GetSeconds();
        ++m_arrivals;
        ++m_receipts[sequence].arrived;
    }
}

void
StreamLog::Scale(uint64_t measured, uint64_t scaled)
{
    m_windows.push_back({m_receipts.size() - measured, measured, scaled});
}

void
StreamLog::Describe(LifetimeReport& report, Time now) const
{
    double expected = 0;
    double arrived = 0;
    const Time horizon = now - m_longestDelay.value_or(Time());
    const auto count = [&](std::size_t sequence, std::size_t end, double times) {
        for (;
             sequence < end && sequence + 1 < m_receipts.size() && GetSendTime(sequence) < horizon;
             ++sequence)
        {
            expected += m_receipts[sequence].expected * times;
            arrived += m_receipts[sequence].arrived * times;
        }
    };
    count(0, m_receipts.size(), 1);
    report.packets = m_receipts.size();
    report.scaledPackets = 0;
    for (const auto& [first, measured, scaled] : m_windows)
    {
        count(first, first + measured, static_cast<double>(scaled) / static_cast<double>(measured));
        report.scaledPackets += scaled;
    }
    if (expected > 0)
    {
        report.deliveryRatio = arrived / expected;
    }
    if (m_arrivals > 0)
    {
        report.meanDelay = Seconds(m_delaySeconds / static_cast<double>(m_arrivals));
    }
    report.longestDelay = m_longestDelay;
}

} // namespace ns3::minmax
