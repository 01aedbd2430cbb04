// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-table.h"

#include "ns3/minmax-id-escape.h"
#include "ns3/minmax-number.h"

#include <algorithm>
#include <ostream>

namespace ns3::minmax
{

void
WriteArcTable(std::ostream& out,
              const std::vector<std::string>& names,
              const std::vector<Arc>& arcs)
{
    std::vector<bool> isFormula(names.size());
    std::transform(names.begin(), names.end(), isFormula.begin(), IsFormula);
    const bool isEscaped = std::any_of(arcs.begin(), arcs.end(), [&isFormula](const Arc& arc) {
        return isFormula.at(arc.tail) || isFormula.at(arc.head);
    });
    std::vector<std::string> cells;
    for (const std::string& name : names)
    {
        cells.push_back(FormatIdField(name, isEscaped));
    }
    out << "source,target,weight" << EndRow(ID_ESCAPE_COLUMN, isEscaped);
    const std::string rowEnd = EndRow(ID_ESCAPE, isEscaped);
    for (const Arc& arc : arcs)
    {
        out << cells.at(arc.tail) << ',' << cells.at(arc.head) << ',' << FormatNumber(arc.weight)
            << rowEnd;
    }
}

} // namespace ns3::minmax
