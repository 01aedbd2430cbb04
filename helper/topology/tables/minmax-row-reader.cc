// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-row-reader.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// \return how many characters of a trimmed line make it a comment, with one blank after them
size_t
MeasureCommentMark(std::string_view line)
{
    // The last is the fence around a table that was copied from Markdown.
    if (line.empty() ||
        !(line[0] == '#' || line[0] == '%' || StartsWith(line, "//") || StartsWith(line, "```")))
    {
        return 0;
    }
    const size_t length = std::min(line.find_first_not_of(line[0]), line.size());
    return length + (line.substr(length, 1) == " " ? 1 : 0);
}

} // namespace

RowReader::RowReader(TextInput& input, char delimiter, const InputLimits& limits)
    : m_input(input),
      m_delimiter(delimiter),
      m_limits(limits)
{
}

bool
RowReader::Next()
{
    std::string_view line;
    while (m_input.NextLine(line))
    {
        m_cells.clear();
        const std::string_view trimmed = Trim(line);
        m_commentMark = trimmed.substr(0, MeasureCommentMark(trimmed));
        if (!m_commentMark.empty())
        {
            SplitPlain(trimmed.substr(m_commentMark.size()));
        }
        else if (line.find('"') == std::string_view::npos)
        {
            SplitPlain(line);
        }
        else
        {
            SplitQuoted(line);
        }
        while (!m_cells.empty() && m_cells.back().empty())
        {
            m_cells.pop_back();
        }
        if (m_cells.size() > m_limits.columns && m_commentMark.empty())
        {
            throw InputError("more than the limit of " + CountOf(m_limits.columns, "column"));
        }
        if (!m_cells.empty())
        {
            return true;
        }
    }
    return false;
}

bool
RowReader::NextData()
{
    bool isRow = Next();
    while (isRow && !m_commentMark.empty())
    {
        isRow = Next();
    }
    return isRow;
}

bool
RowReader::IsDelimiter(char c) const
{
    return c == m_delimiter || (c == '\t' && m_delimiter == BLANKS);
}

size_t
RowReader::FindDelimiter(std::string_view text) const
{
    const auto isBlank = [](char c) { return IsBlank(c); }; // Unlike a pointer, this is inlined.
    return m_delimiter == BLANKS ? std::find_if(text.begin(), text.end(), isBlank) - text.begin()
                                 : std::min(text.find(m_delimiter), text.size());
}

void
RowReader::SplitPlain(std::string_view line)
{
    while (!line.empty())
    {
        const size_t length = FindDelimiter(line);
        const std::string_view cell = Trim(line.substr(0, length));
        if (!cell.empty() || m_delimiter != BLANKS)
        {
            m_cells.push_back(cell);
        }
        line.remove_prefix(std::min(length + 1, line.size()));
    }
}

void
RowReader::SplitQuoted(std::string_view line)
{
    m_unquoted.clear();
    m_ends.clear();
    while (!line.empty())
    {
        if (IsBlank(line[0]) && (m_delimiter == BLANKS || !IsDelimiter(line[0])))
        {
            line.remove_prefix(1);
            continue;
        }
        const bool isQuoted = line[0] == '"';
        line = isQuoted ? Unquote(line) : line;
        const size_t length = FindDelimiter(line);
        const std::string_view plain = Trim(line.substr(0, length));
        if (isQuoted && !plain.empty())
        {
            throw InputError(Cite(plain) +
                             " follows a closing quote; inside quotes, write \" twice");
        }
        m_unquoted += plain;
        m_ends.push_back(m_unquoted.size());
        line.remove_prefix(std::min(length + 1, line.size()));
    }
    size_t start = 0;
    for (const size_t end : m_ends)
    {
        m_cells.push_back(std::string_view(m_unquoted).substr(start, end - start));
        start = end;
    }
}

std::string_view
RowReader::Unquote(std::string_view line)
{
    const size_t firstLine = m_input.GetLineNumber();
    line.remove_prefix(1);
    while (true)
    {
        const size_t quote = line.find('"');
        m_unquoted += line.substr(0, quote);
        if (quote == std::string_view::npos)
        {
            m_unquoted += m_input.GetLineEnd();
            if (m_unquoted.size() + m_ends.size() > m_limits.rowBytes || !m_input.NextLine(line))
            {
                m_input.SetLineNumber(firstLine);
                throw InputError("a quote is never closed");
            }
        }
        else if (line.substr(quote + 1, 1) == "\"")
        {
            m_unquoted += '"';
            line.remove_prefix(quote + 2);
        }
        else
        {
            return line.substr(quote + 1);
        }
    }
}

} // namespace ns3::minmax
