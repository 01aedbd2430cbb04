// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// \return the format that a line, in lower case, is a sure sign of
std::string_view
NameFormatOfLine(std::string_view line)
{
    auto words = SplitWords(line);
    const size_t count = words.size();
    words.resize(std::max<size_t>(count, 4));
    const std::initializer_list<std::pair<bool, std::string_view>> signs{
        {StartsWith(line, "%%matrixmarket"), "Matrix Market"},
        {IsOneOf(words[0], "*vertices *network *arcs *edges"), "Pajek"},
        {count == 4 && words[0] == "p" && !IsDigits(words[1]) && IsDigits(words[2]) &&
             IsDigits(words[3]),
         "DIMACS"},
        {IsOneOf(words[0], "digraph graph strict digraph{ graph{") && Contains(line, "{"), "DOT"},
        {IsOneOf(line, "node_coord_section edge_weight_section"), "TSPLIB"},
        {line == "leda.graph", "LEDA"},
        {IsOneOf(line, "@nodes @arcs @edges"), "LEMON"},
        {StartsWith(line, "nodedef>") || StartsWith(line, "edgedef>"), "GDF"},
        {words[0] == "dl" && (count == 1 || words[1] == "n" || StartsWith(words[1], "n=")),
         "UCINET DL"},
        {words[0] == "topology:" && words[1] == "(", "BRITE"},
        {StartsWith(line, "?sndlib"), "SNDlib"},
        {StartsWith(line, "(tlp"), "Tulip"},
        {StartsWith(words[1], "@") && Contains(line, " -> "), "a Rocketfuel map without weights"},
    };
    for (const auto& [isSign, name] : signs)
    {
        if (isSign)
        {
            return name;
        }
    }
    return {};
}

} // namespace

std::string_view
NameForeignFormat(std::string_view head)
{
    const auto lines = GetFirstLines(head, 200);
    if (!lines.empty() && (StartsWith(lines[0], "<?xml") || StartsWith(lines[0], "<gexf") ||
                           StartsWith(lines[0], "<!") || StartsWith(lines[0], "<html")))
    {
        const std::initializer_list<std::pair<std::string_view, std::string_view>> signs{
            {"<gexf", "GEXF"},
            {"<networkStructure", "SNDlib's XML"},
            {"<kml", "KML"},
            {"<gpx", "GPX"},
            {"<osm", "OpenStreetMap's XML"},
            {"<routes", "SUMO's routes, from which sumo --fcd-output makes a trace that is read"},
            {"<net ", "a SUMO road map, on which sumo --fcd-output makes a trace that is read"},
        };
        const auto* sign = std::find_if(signs.begin(), signs.end(), [head](const auto& each) {
            return Contains(head, each.first);
        });
        return sign != signs.end() ? sign->second : "XML of an unknown kind";
    }
    for (const std::string_view line : lines)
    {
        if (const std::string_view name = NameFormatOfLine(ToLower(line)); !name.empty())
        {
            return name;
        }
    }
    return {};
}

} // namespace ns3::minmax
