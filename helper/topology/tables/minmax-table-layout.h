// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TABLE_LAYOUT_H
#define MINMAX_TABLE_LAYOUT_H

#include "ns3/minmax-table-sample.h"
#include "ns3/minmax-topology-draft.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// How many rows decide what the columns hold.
constexpr size_t ROWS_FOR_COLUMNS = 20000;

/// How a table is laid out, as far as its first lines tell. Internal.
struct TableLayout
{
    char delimiter{','};
    size_t skippedLines{0};          ///< The title and the header.
    std::vector<std::string> header; ///< As the file has it; empty if it has none.
    std::vector<std::string> names;  ///< Of the columns: from --columns, the header or the cells.
    std::vector<SampleRow> rows;     ///< The first rows of data.
    /// Where a row has a pair such as (12, 40). The names and the rows count its parts as columns.
    std::optional<size_t> pairColumn;
    bool isCoojaMobility{false};
};

/**
 * \param head the start of the file
 * \param draft the options, and where to say what was worked out
 * \throws InputError if the text is no table, or can be read in two ways
 */
TableLayout FindTableLayout(const std::string& head, TopologyDraft& draft);

/**
 * Tell from its cells whether a table without a usable header lists arcs or positions, and give
 * its columns names.
 *
 * \throws InputError if it can be either, and the options do not say
 */
void NameBareColumns(TableLayout& layout, TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_TABLE_LAYOUT_H
