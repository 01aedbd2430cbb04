// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-table.h"

#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <ostream>

namespace ns3::minmax
{

void
WriteArcTable(std::ostream& out,
              const std::vector<std::string>& names,
              const std::vector<Arc>& arcs)
{
    std::vector<std::string> cells(names.size());
    std::transform(names.begin(), names.end(), cells.begin(), QuoteCsvField);
    out << "source,target,weight\n";
    for (const Arc& arc : arcs)
    {
        out << cells.at(arc.tail) << ',' << cells.at(arc.head) << ',' << FormatNumber(arc.weight)
            << '\n';
    }
}

} // namespace ns3::minmax
