// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_TABLE_H
#define MINMAX_ARC_TABLE_H

#include "ns3/minmax-arc.h"

#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::minmax
{

/**
 * Write the table `source,target,weight`. Its ids and weights read back exactly.
 *
 * If a spreadsheet could take an id for a formula, the table gets a fourth column, `id_escape`, and
 * such ids get an apostrophe in front, as do those that begin with one.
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
