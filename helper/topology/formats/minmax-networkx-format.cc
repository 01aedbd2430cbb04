// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-listed-links.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <utility>

namespace ns3::minmax
{

namespace
{

/// One line of write_edgelist: two nodes and a Python dictionary.
struct NetworkXEdge
{
    std::vector<std::string_view> ends;
    std::vector<std::pair<std::string_view, std::string_view>> values;
};

/// \return the trimmed parts between those separators that are outside brackets and quotes
std::vector<std::string_view>
SplitPython(std::string_view text, std::string_view separators, std::string_view quotes)
{
    std::vector<std::string_view> parts;
    size_t start = 0;
    size_t depth = 0;
    char quote = 0;
    const auto endPart = [&](size_t end) {
        if (const std::string_view part = Trim(text.substr(start, end - start)); !part.empty())
        {
            parts.push_back(part);
        }
        start = end + 1;
    };
    for (size_t i = 0; i < text.size(); ++i)
    {
        const std::string_view c = text.substr(i, 1);
        if (quote != 0)
        {
            quote = c[0] == quote ? '\0' : quote;
            i += c == "\\" ? 1 : 0;
        }
        else if (Contains(quotes, c))
        {
            quote = c[0];
        }
        else if (depth == 0 && Contains(separators, c))
        {
            endPart(i);
        }
        depth += quote == 0 && Contains("([{", c) ? 1 : 0;
        depth -= quote == 0 && Contains(")]}", c) && depth > 0 ? 1 : 0;
    }
    endPart(text.size());
    return parts;
}

/// \return a literal without its quotes, or without the np.float64( ) that NumPy 2 puts around it
std::string_view
UnwrapPython(std::string_view literal)
{
    const size_t opening = StartsWith(literal, "np.") ? literal.find('(') : 0;
    const bool isWrapped = opening < literal.size() - 1 &&
                           Contains("'\")", literal.substr(literal.size() - 1)) &&
                           Contains("'\"(", literal.substr(opening, 1));
    return isWrapped ? literal.substr(opening + 1, literal.size() - opening - 2) : literal;
}

std::optional<NetworkXEdge>
ParseNetworkXEdge(std::string_view line)
{
    const size_t brace = line.find('{');
    if (brace == line.npos || line.back() != '}')
    {
        return std::nullopt;
    }
    // The character before the dictionary is the delimiter, perhaps with a blank after it.
    const std::string_view ends = Trim(line.substr(0, brace));
    const std::string_view last = ends.substr(ends.empty() ? 0 : ends.size() - 1);
    const bool hasTabs = brace > 0 && line[brace - 1] == '\t';
    NetworkXEdge edge;
    edge.ends = SplitPython(ends, Contains(",;|", last) ? last : hasTabs ? "\t" : " \t", "");
    for (const auto entry :
         SplitPython(line.substr(brace + 1, line.size() - brace - 2), ",", "'\""))
    {
        const auto sides = SplitPython(entry, ":", "'\"");
        if (sides.size() < 2)
        {
            return std::nullopt;
        }
        edge.values.emplace_back(UnwrapPython(sides[0]), UnwrapPython(sides[1]));
    }
    return edge.ends.size() == 2 ? std::optional(edge) : std::nullopt;
}

/// The lines of the head decide, as a table's first rows do.
std::string
ChooseNetworkXWeight(std::string_view head, TopologyDraft& draft)
{
    AttributeSurvey survey;
    for (const std::string_view line : GetFirstLines(head, head.size()))
    {
        const NetworkXEdge edge = ParseNetworkXEdge(line).value_or(NetworkXEdge());
        for (const auto& [key, value] : edge.values)
        {
            survey[std::string(key)] |= ToNumber(value).has_value();
        }
    }
    return ChooseSurveyedWeight(survey, draft);
}

} // namespace

bool
IsNetworkX(std::string_view head)
{
    return ParseNetworkXEdge(GetFirstLine(head)).has_value();
}

void
ReadNetworkX(TextInput& input, TopologyDraft& draft)
{
    const std::string name = ChooseNetworkXWeight(input.PeekHead(), draft);
    const std::string cited = Cite(name);
    ListedLinks links(draft);
    std::string_view line;
    while (input.NextLine(line))
    {
        line = Trim(line);
        if (line.empty() || line[0] == '#')
        {
            continue;
        }
        const auto edge = ParseNetworkXEdge(line);
        if (!edge)
        {
            throw InputError("expected two nodes and a dictionary, as in a b {'weight': 1.5}");
        }
        std::optional<double> weight;
        for (const auto& [key, value] : edge->values)
        {
            if (key == name && value != "None")
            {
                weight = ParseNumber(value, cited);
            }
        }
        const Vertex tail = draft.AddNode(edge->ends[0]);
        links.Add(tail, draft.AddNode(edge->ends[1]), weight);
    }
    if (draft.options.input != "arcs")
    {
        links.AddReverses(ListedLinks::Lone::BOTH_WAYS_IF_ALL_ARE);
    }
}

} // namespace ns3::minmax
