// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-trace-writer.h"

#include "ns3/minmax-message-tally.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <ostream>

namespace ns3::minmax
{

TraceWriter::TraceWriter(std::ostream& out, const std::vector<std::string>& names)
    : m_out(out),
      m_stepsPerSecond(std::max<int64_t>(1, Seconds(1).GetTimeStep()))
{
    m_fields.reserve(names.size());
    for (const std::string& name : names)
    {
        m_fields.push_back(QuoteCsvField(name));
    }
    m_out << HEADER << '\n';
}

void
TraceWriter::Write(const FrameRecord& frame)
{
    m_lastStep = frame.time.GetTimeStep();
    StartRow();
    AppendNumber(m_row, frame.session);
    m_row += ',';
    m_row += GetPhaseName(frame.phase);
    m_row += ',';
    AppendNumber(m_row, frame.round);
    m_row += ',';
    m_row += QuoteCsvField(frame.type);
    m_row += ',';
    AppendNode(frame.sender);
    m_row += ',';
    if (frame.receiver)
    {
        AppendNode(*frame.receiver);
    }
    m_row += ',';
    AppendNumber(m_row, frame.bytes);
    m_row += ',';
    if (frame.powerDbm)
    {
        AppendNumber(m_row, *frame.powerDbm);
    }
    m_row += ',';
    AppendNumber(m_row, frame.c1);
    m_row += ',';
    AppendNumber(m_row, frame.c2);
    m_row += '\n';
    m_out << m_row;
}

void
TraceWriter::Finish()
{
    StartRow();
    // Zeros, not blanks: sums stay right, and pandas keeps these columns as integers.
    m_out << m_row << "0,,0," << END_TYPE << ",,,0,,0,0\n" << std::flush;
}

void
TraceWriter::StartRow()
{
    m_row.clear();
    AppendNumber(m_row, FORMAT_VERSION);
    m_row += ',';
    // Whole steps, since a double loses nanoseconds in a long run.
    AppendNumber(m_row, m_lastStep / m_stepsPerSecond);
    // The added power of ten keeps the leading zeros; the point then replaces its 1.
    const std::size_t point = m_row.size();
    AppendNumber(m_row, m_lastStep % m_stepsPerSecond + m_stepsPerSecond);
    m_row[point] = '.';
    m_row += ',';
}

void
TraceWriter::AppendNode(uint32_t node)
{
    if (node < m_fields.size())
    {
        m_row += m_fields[node];
    }
    else
    {
        AppendNumber(m_row, node);
    }
}

} // namespace ns3::minmax
