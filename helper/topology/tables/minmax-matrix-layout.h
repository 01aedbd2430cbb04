// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MATRIX_LAYOUT_H
#define MINMAX_MATRIX_LAYOUT_H

#include "ns3/minmax-table-sample.h"
#include "ns3/minmax-topology-draft.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// How a matrix is laid out. Its rows are the tails of arcs, and its columns the heads. Internal.
struct MatrixLayout
{
    char delimiter{','};
    size_t skippedLines{0};          ///< A title, and the labels of the columns.
    size_t size{0};                  ///< The number of nodes.
    std::vector<std::string> labels; ///< Of the columns; empty if they have none.
    bool hasRowLabels{false};
    bool hasOtherHeader{false};  ///< The columns have labels, but not those of the rows.
    std::vector<SampleRow> rows; ///< The first ones, without their labels.
};

/// \return whether a matrix's cell is empty, or holds a word such as "inf"
bool MeansNoLink(std::string_view cell);

/**
 * \param head the start of the file
 * \param isWhole the head is all of the file
 * \param draft the options and the limits
 * \return the layout, or nothing if the file is another kind of table
 * \throws InputError if it can be either, or is no matrix although --input says so
 */
std::optional<MatrixLayout> FindMatrixLayout(const std::string& head,
                                             bool isWhole,
                                             const TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_MATRIX_LAYOUT_H
