// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-repair-log.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// The last acknowledgements and searches of a repair die down within this time of its end.
constexpr double AFTERMATH_SECONDS = 30;

} // namespace

void
RepairLog::Open(RepairRecord::Cause cause, uint32_t node)
{
    m_records.push_back(
        {cause, node, Simulator::Now(), std::nullopt, RepairRecord::Remedy::NONE, 0});
    m_isCounting = true;
}

void
RepairLog::Note(RepairRecord::Remedy remedy)
{
    for (std::size_t open = m_firstOpen; open < m_records.size(); ++open)
    {
        m_records[open].remedy = std::max(m_records[open].remedy, remedy);
    }
    // A source that cannot be sure of the proof builds again although the tree still holds.
    if (!IsOpen() && m_isCounting && remedy == RepairRecord::Remedy::REBUILD &&
        Simulator::Now() < m_records.back().ended.value_or(Time()) + Seconds(AFTERMATH_SECONDS))
    {
        --m_firstOpen;
        m_records.back().ended.reset();
        m_records.back().remedy = remedy;
    }
}

void
RepairLog::CountFrame()
{
    if (m_isCounting && !IsOpen())
    {
        m_isCounting =
            Simulator::Now() < m_records.back().ended.value_or(Time()) + Seconds(AFTERMATH_SECONDS);
    }
    if (m_isCounting)
    {
        ++m_records.back().frames;
    }
}

void
RepairLog::StopCounting()
{
    m_isCounting = IsOpen();
}

std::vector<RepairRecord>
RepairLog::Close()
{
    std::vector<RepairRecord> ended;
    for (; IsOpen(); ++m_firstOpen)
    {
        m_records[m_firstOpen].ended = Simulator::Now();
        ended.push_back(m_records[m_firstOpen]);
    }
    return ended;
}

bool
RepairLog::IsOpen() const
{
    return m_firstOpen < m_records.size();
}

const std::vector<RepairRecord>&
RepairLog::GetRecords() const
{
    return m_records;
}

} // namespace ns3::minmax
