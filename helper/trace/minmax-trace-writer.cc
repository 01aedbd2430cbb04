// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-trace-writer.h"

#include "ns3/minmax-id-escape.h"
#include "ns3/minmax-message-tally.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <ostream>

namespace ns3::minmax
{

TraceWriter::TraceWriter(std::ostream& out, const std::vector<std::string>& names)
    : m_out(out),
      m_isEscaped(std::any_of(names.begin(), names.end(), IsFormula)),
      m_rowEnd(EndRow(ID_ESCAPE, m_isEscaped)),
      m_stepsPerSecond(std::max<int64_t>(1, Seconds(1).GetTimeStep()))
{
    m_fields.reserve(names.size());
    for (const std::string& name : names)
    {
        m_fields.push_back(FormatIdField(name, m_isEscaped));
    }
    m_out << HEADER << EndRow(ID_ESCAPE_COLUMN, m_isEscaped);
}

void
TraceWriter::Write(const FrameRecord& frame)
{
    WriteSkipsBefore(frame.time);
    m_lastStep = frame.time.GetTimeStep() + m_skippedSteps;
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
    m_row += m_rowEnd;
    m_out << m_row;
}

void
TraceWriter::NoteFastForward(Time moment, Time span)
{
    m_skips.emplace_back(moment, span);
}

void
TraceWriter::Finish()
{
    WriteSkipsBefore(Time::Max());
    WriteMark(END_TYPE);
    m_out << std::flush;
}

void
TraceWriter::WriteSkipsBefore(const Time& time)
{
    for (; !m_skips.empty() && m_skips.front().first < time; m_skips.pop_front())
    {
        const auto& [moment, span] = m_skips.front();
        m_lastStep = moment.GetTimeStep() + m_skippedSteps;
        WriteMark(SKIP_TYPE);
        m_skippedSteps += span.GetTimeStep();
        m_lastStep += span.GetTimeStep();
        WriteMark(RESUME_TYPE);
    }
}

void
TraceWriter::WriteMark(std::string_view type)
{
    StartRow();
    // Zeros, not blanks: sums stay right, and pandas keeps these columns as integers.
    m_out << m_row << "0,,0," << type << ",,,0,,0,0" << m_rowEnd;
}

void
TraceWriter::StartRow()
{
    m_row.clear();
    AppendNumber(m_row, m_isEscaped ? ESCAPED_VERSION : FORMAT_VERSION);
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
