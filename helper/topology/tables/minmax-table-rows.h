// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TABLE_ROWS_H
#define MINMAX_TABLE_ROWS_H

#include "ns3/minmax-number-style.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-layout.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// The rows of data of a table, one at a time. Internal.
class TableRows
{
  public:
    TableRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft);

    /// Let the first rows of a column settle the decimal mark before any is read.
    void ExpectNumbers(size_t column);

    /// Go to the next row. \return false at the end, after warning of what was doubtful
    bool Next();

    /// \return whether the row is a spreadsheet's line of totals, which then gets a warning
    bool SkipTotals();

    /// \return a cell, or an empty text past the row's end
    std::string_view GetText(size_t column) const
    {
        return column < m_cells->size() ? (*m_cells)[column] : "";
    }

    /// \return a cell's number, or nothing if it is missing
    std::optional<double> GetNumber(size_t column);

  private:
    void OpenPairOfRow(size_t column);
    void NoteComment();
    void WarnOfDoubts();

    TextInput& m_input;
    const TableLayout& m_layout;
    TopologyDraft& m_draft;
    RowReader m_reader;
    NumberStyle m_style;
    std::vector<std::string_view> m_opened;       ///< The row with its pair opened.
    const std::vector<std::string_view>* m_cells; ///< That, or the reader's own cells.
    size_t m_rowLikeComments{0};
    size_t m_firstRowLikeComment{0};
};

/// Read a table whose rows are arcs.
void ReadArcRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft);

/// Read a table whose rows are positions, at one time or at several.
void ReadPositionRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft);

/**
 * Read a table as an adjacency or distance matrix, if it is one or --input says so.
 *
 * \return false, with nothing read, if it is another kind of table
 */
bool TryReadMatrix(TextInput& input, const std::string& head, TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_TABLE_ROWS_H
