// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-text-input.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

TextInput::TextInput(std::istream& stream, const std::string& encoding, const InputLimits& limits)
    : m_bytes(stream, limits),
      m_decoder(encoding),
      m_limits(limits)
{
}

bool
TextInput::Fill()
{
    if (m_isAtEnd)
    {
        return false;
    }
    const bool isFirst = m_window.empty() && m_lineNumber == 0;
    m_window.erase(0, std::exchange(m_next, 0));
    const size_t linesRead = std::exchange(m_lineNumber, 0); // No line is to blame for a bad gzip.
    m_isAtEnd = !m_bytes.AppendTo(m_undecoded);
    if (const auto fault = m_decoder.Decode(m_undecoded, m_isAtEnd, m_window))
    {
        m_lineNumber = linesRead + 1 + CountLineEnds(m_window);
        m_isBinary = true;
        throw InputError(*fault);
    }
    m_lineNumber = linesRead;
    constexpr std::string_view BYTE_ORDER_MARK = "\xEF\xBB\xBF";
    while (isFirst && StartsWith(std::string_view(m_window).substr(m_next), BYTE_ORDER_MARK))
    {
        m_next += BYTE_ORDER_MARK.size();
    }
    return true;
}

std::string
TextInput::PeekHead()
{
    constexpr size_t HEAD_BYTES = size_t{256} << 10U;
    while (m_window.size() < HEAD_BYTES && Fill())
    {
    }
    std::string head = m_window.substr(m_next);
    // A line that fills half the head is XML or JSON, whose start must stay in view.
    const size_t end = head.find_last_of("\r\n");
    return m_isAtEnd || end < HEAD_BYTES / 2 ? head : head.substr(0, end);
}

bool
TextInput::IsWhollyPeeked() const
{
    return m_isAtEnd;
}

bool
TextInput::NextLine(std::string_view& line)
{
    const auto isLineEnd = [](char c) { return c == '\n' || c == '\r'; };
    std::string_view rest;
    size_t length = 0;
    do
    {
        rest = std::string_view(m_window).substr(m_next);
        length = std::find_if(rest.begin() + length, rest.end(), isLineEnd) - rest.begin();
        if (length > m_limits.rowBytes)
        {
            ++m_lineNumber;
            throw InputError("the line is longer than the limit of " +
                             CountOf(m_limits.rowBytes, "byte"));
        }
        // One more character is needed to tell CR from CR LF.
    } while (length + 1 >= rest.size() && Fill());
    if (rest.empty())
    {
        m_lineNumber = 0;
        return false;
    }
    line = rest.substr(0, length);
    m_lineEnd = rest.substr(length, rest.substr(length, 2) == "\r\n" ? 2 : 1);
    m_next += length + m_lineEnd.size();
    ++m_lineNumber;
    return true;
}

void
TextInput::SkipThroughLine(size_t number)
{
    std::string_view line;
    while (m_lineNumber < number && NextLine(line))
    {
    }
}

std::string_view
TextInput::GetLineEnd() const
{
    return m_lineEnd;
}

std::string
TextInput::ReadAll()
{
    do
    {
        if (m_window.size() > m_limits.documentBytes)
        {
            throw InputError("the document is larger than the limit of " +
                             CountOf(m_limits.documentBytes, "byte") + "; a table may be larger");
        }
    } while (Fill());
    m_window.erase(0, std::exchange(m_next, 0));
    return std::exchange(m_window, {});
}

size_t
TextInput::GetLineNumber() const
{
    return m_lineNumber;
}

void
TextInput::SetLineNumber(size_t number)
{
    m_lineNumber = number;
}

bool
TextInput::IsEncodingGuessed() const
{
    return m_decoder.IsGuess();
}

bool
TextInput::IsBinary() const
{
    return m_isBinary;
}

} // namespace ns3::minmax
