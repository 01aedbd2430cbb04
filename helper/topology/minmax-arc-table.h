// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_TABLE_H
#define MINMAX_ARC_TABLE_H

#include "ns3/minmax-arc.h"

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// \return the text as one CSV cell, in quotes unless every reader takes it literally without
std::string ToCsvCell(std::string_view text);

/**
 * Write the table `source,target,weight`. Its ids and weights read back exactly.
 *
 * \param out where to write
 * \param names the id of each vertex
 * \param arcs the rows
 */
void WriteArcTable(std::ostream& out,
                   const std::vector<std::string>& names,
                   const std::vector<Arc>& arcs);

} // namespace ns3::minmax

#endif // MINMAX_ARC_TABLE_H
