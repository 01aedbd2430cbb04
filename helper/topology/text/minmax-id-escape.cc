// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-id-escape.h"

#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

namespace ns3::minmax
{

bool
IsFormula(std::string_view id)
{
    // Some spreadsheets drop the white space in front before they look.
    const std::string_view text = Trim(id);
    return !text.empty() && Contains("=+-@", text.substr(0, 1)) && !ToNumber(text);
}

std::string
FormatIdField(std::string_view id, bool isEscaped)
{
    const bool needsMark = isEscaped && (IsFormula(id) || StartsWith(id, "'"));
    return needsMark ? QuoteCsvField("'" + std::string(id)) : QuoteCsvField(id);
}

std::string
EndRow(std::string_view cell, bool isEscaped)
{
    return isEscaped ? ',' + std::string(cell) + '\n' : "\n";
}

std::string_view
UnescapeId(std::string_view cell)
{
    return cell.substr(StartsWith(cell, "'") ? 1 : 0);
}

} // namespace ns3::minmax
