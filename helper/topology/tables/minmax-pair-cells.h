// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PAIR_CELLS_H
#define MINMAX_PAIR_CELLS_H

#include "ns3/minmax-table-layout.h"

#include <string>
#include <string_view>
#include <vector>

/// \file
/// Tables that give two or three numbers as one item, such as (12, 40) or "12.5 40". Internal.

namespace ns3::minmax
{

/**
 * Replace a pair by its numbers. A pair in brackets may have been split over several cells.
 *
 * \return how many numbers it has, or 0 if no pair starts in that column
 */
size_t OpenPair(std::vector<std::string_view>& cells, size_t column);

/**
 * \param head the start of the file
 * \param layout holds the names from --columns, if any; it is filled in on success
 * \param draft the options, and where to say what was worked out
 * \return whether the rows have a pair that stands for a position or a link
 * \throws InputError if they have one whose meaning is in doubt
 */
bool FindPairLayout(const std::string& head, TableLayout& layout, TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_PAIR_CELLS_H
