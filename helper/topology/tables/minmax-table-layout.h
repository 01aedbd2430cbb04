// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TABLE_LAYOUT_H
#define MINMAX_TABLE_LAYOUT_H

#include "ns3/minmax-table-sample.h"
#include "ns3/minmax-topology-draft.h"

#include <string>
#include <vector>

namespace ns3::minmax
{

/// How a table is laid out, as far as its first lines tell. Internal.
struct TableLayout
{
    char delimiter{','};
    size_t skippedLines{0};          ///< The title and the header.
    std::vector<std::string> header; ///< As the file has it; empty if it has none.
    std::vector<std::string> names;  ///< Of the columns: from --columns, the header or the cells.
    std::vector<SampleRow> rows;     ///< The first rows of data.
};

/**
 * \param head the start of the file
 * \param draft the options, and where to say what was worked out
 * \throws InputError if the text is no table, or can be read in two ways
 */
TableLayout FindTableLayout(const std::string& head, TopologyDraft& draft);

/**
 * Tell from its cells whether a table without a usable header lists arcs or positions.
 *
 * \return names for its columns
 * \throws InputError if it can be either, and the options do not say
 */
std::vector<std::string> NameBareColumns(const TableLayout& layout, TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_TABLE_LAYOUT_H
