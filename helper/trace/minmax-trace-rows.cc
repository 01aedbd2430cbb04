// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-trace-rows.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <cerrno>
#include <cstring>
#include <limits>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// A trace is counted as it streams by, so neither its size nor its density costs memory.
InputLimits
GetTraceLimits()
{
    InputLimits limits;
    limits.fileBytes = std::numeric_limits<uint64_t>::max();
    limits.gzipRatio = std::numeric_limits<uint64_t>::max();
    return limits;
}

} // namespace

TraceRows::TraceRows(std::string path)
    : m_path(std::move(path)),
      m_file(m_path, std::ios::binary),
      m_bytes(m_file, GetTraceLimits())
{
    if (!m_file)
    {
        throw InputError(m_path + ": cannot read: " + std::strerror(errno));
    }
    constexpr std::string_view BYTE_ORDER_MARK = "\xEF\xBB\xBF";
    if (Refill() && StartsWith(m_block, BYTE_ORDER_MARK))
    {
        m_next = BYTE_ORDER_MARK.size();
    }
}

bool
TraceRows::Next()
{
    do
    {
        if (Peek() == END_OF_FILE)
        {
            return false;
        }
        ReadRow();
    } while (m_text.empty());

    m_fields.clear();
    std::size_t start = 0;
    for (const std::size_t end : m_fieldEnds)
    {
        m_fields.emplace_back(m_text.data() + start, end - start);
        start = end;
    }
    return true;
}

const std::vector<std::string_view>&
TraceRows::GetFields() const
{
    return m_fields;
}

bool
TraceRows::IsCutOff() const
{
    return m_isCutOff;
}

void
TraceRows::Fail(const std::string& cause) const
{
    throw InputError(m_path + ":" + std::to_string(m_rowLine) + ": " + cause);
}

inline int
TraceRows::Peek()
{
    return m_next < m_block.size() || Refill() ? static_cast<unsigned char>(m_block[m_next])
                                               : END_OF_FILE;
}

inline void
TraceRows::CheckLength() const
{
    constexpr std::size_t LONGEST_ROW = std::size_t{1} << 20;
    if (m_text.size() + m_fieldEnds.size() > LONGEST_ROW)
    {
        Fail("the row is longer than 1 MiB; this is no trace, or a quote is not closed");
    }
}

bool
TraceRows::Refill()
{
    m_block.clear();
    m_next = 0;
    try
    {
        return m_bytes.AppendTo(m_block);
    }
    catch (const InputError& error)
    {
        if (m_file.bad())
        {
            throw InputError(m_path + ": cannot read: " + std::strerror(errno));
        }
        Fail(error.what());
    }
}

void
TraceRows::ReadRow()
{
    m_rowLine = m_line;
    m_text.clear();
    m_fieldEnds.clear();
    int byte = ',';
    while (byte == ',')
    {
        if (Peek() == '"')
        {
            ReadQuotedField();
        }
        for (byte = Peek(); byte != ',' && byte != '\n' && byte != '\r' && byte != END_OF_FILE;
             byte = Peek())
        {
            m_text += static_cast<char>(byte);
            CheckLength();
            ++m_next;
        }
        m_fieldEnds.push_back(m_text.size());
        CheckLength();
        m_next += byte == END_OF_FILE ? 0 : 1;
    }
    m_isCutOff = byte == END_OF_FILE;
    if (byte == '\r' && Peek() == '\n')
    {
        ++m_next;
    }
    ++m_line;
}

void
TraceRows::ReadQuotedField()
{
    ++m_next;
    for (int byte = Peek(); byte != END_OF_FILE; byte = Peek())
    {
        ++m_next;
        if (byte == '"')
        {
            if (Peek() != '"')
            {
                return;
            }
            ++m_next;
        }
        m_line += byte == '\n' ? 1 : 0;
        m_text += static_cast<char>(byte);
        CheckLength();
    }
    Fail("the trace is truncated inside a quoted field");
}

} // namespace ns3::minmax
