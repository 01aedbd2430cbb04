// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-table-rows.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-pair-cells.h"
#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

TableRows::TableRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
    : m_input(input),
      m_layout(layout),
      m_draft(draft),
      m_reader(input, layout.delimiter, draft.limits),
      m_style(draft.options.decimal, layout.pairColumn ? ',' : layout.delimiter),
      m_cells(layout.pairColumn ? &m_opened : &m_reader.GetCells())
{
    input.SkipThroughLine(layout.skippedLines);
}

void
TableRows::ExpectNumbers(size_t column)
{
    for (const SampleRow& row : m_layout.rows)
    {
        m_style.Observe(row.GetCell(column));
    }
}

bool
TableRows::Next()
{
    const size_t width = m_layout.names.size();
    const auto& header = m_layout.header;
    while (m_reader.Next())
    {
        if (!m_reader.GetCommentMark().empty())
        {
            NoteComment();
            continue;
        }
        // Tables that were joined end to end repeat their header.
        if (const auto& cells = m_reader.GetCells();
            std::equal(cells.begin(), cells.end(), header.begin(), header.end()))
        {
            continue;
        }
        if (m_layout.pairColumn)
        {
            OpenPairOfRow(*m_layout.pairColumn);
        }
        if (m_cells->size() > width && !StartsWith(GetText(width), "#"))
        {
            throw InputError("the row has " + CountOf(m_cells->size(), "cell") +
                             ", but there are " + CountOf(width, "column") + " (" +
                             CiteAll(m_layout.names) +
                             "); put an id or a number that holds the delimiter in quotes");
        }
        return true;
    }
    WarnOfDoubts();
    return false;
}

bool
TableRows::SkipTotals()
{
    if (!IsOneOf(SimplifyName(GetText(0)), "total totals grandtotal"))
    {
        return false;
    }
    m_draft.Warn("skipped line " + std::to_string(m_input.GetLineNumber()) + " as a row of totals");
    return true;
}

std::optional<double>
TableRows::GetNumber(size_t column)
{
    return m_style.Read(GetText(column), m_layout.names[column]);
}

void
TableRows::OpenPairOfRow(size_t column)
{
    m_opened = m_reader.GetCells();
    if (OpenPair(m_opened, column) == 0)
    {
        throw InputError("expected a pair of numbers, as in the other rows, not " +
                         Cite(GetText(column)));
    }
}

/// A row whose id begins with # cannot be told from a row that was commented out.
void
TableRows::NoteComment()
{
    const auto& cells = m_reader.GetCells();
    if (m_reader.GetCommentMark().back() != ' ' && cells.size() == m_layout.names.size() &&
        std::any_of(cells.begin(), cells.end(), NumberStyle::IsNumber) && m_rowLikeComments++ == 0)
    {
        m_firstRowLikeComment = m_input.GetLineNumber();
    }
}

void
TableRows::WarnOfDoubts()
{
    if (m_rowLikeComments > 0)
    {
        m_draft.Warn("skipped " + CountOf(m_rowLikeComments, "comment") +
                     " that could be data, from line " + std::to_string(m_firstRowLikeComment) +
                     "; put an id that begins with #, % or // in quotes");
    }
    if (const auto warning = m_style.GetWarning())
    {
        m_draft.Warn(*warning);
    }
}

} // namespace ns3::minmax
