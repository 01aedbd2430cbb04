// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-table.h"

#include "ns3/minmax-number.h"

#include <algorithm>
#include <ostream>

namespace ns3::minmax
{

std::string
ToCsvCell(std::string_view text)
{
    const auto isPlain = [](char c) {
        return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
               c == '_' || c == '.' || c == ':' || c == '-';
    };
    if (std::all_of(text.begin(), text.end(), isPlain))
    {
        return std::string(text);
    }
    std::string cell = "\"";
    for (const char c : text)
    {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

void
WriteArcTable(std::ostream& out,
              const std::vector<std::string>& names,
              const std::vector<Arc>& arcs)
{
    std::vector<std::string> cells(names.size());
    std::transform(names.begin(), names.end(), cells.begin(), ToCsvCell);
    out << "source,target,weight\n";
    for (const Arc& arc : arcs)
    {
        out << cells.at(arc.tail) << ',' << cells.at(arc.head) << ',' << FormatNumber(arc.weight)
            << '\n';
    }
}

} // namespace ns3::minmax
