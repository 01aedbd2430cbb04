// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-listed-links.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

bool
IsOlsr(std::string_view head)
{
    // The plugin's HTTP header may come first.
    const auto lines = GetFirstLines(head, 10);
    return std::any_of(lines.begin(), lines.end(), [](std::string_view line) {
        const auto words = SplitWords(line);
        return words.size() == 2 && words[0] == "Table:" &&
               IsOneOf(words[1], "Links Neighbors Topology");
    });
}

void
ReadOlsr(TextInput& input, TopologyDraft& draft)
{
    constexpr size_t FIRST_VALUE = 2;
    // The cost is the default, so the others count as candidates only when a weight is named.
    const bool isAsked = !draft.options.weight.empty();
    const size_t weight =
        FIRST_VALUE + ChooseWeight({{"LQ", isAsked}, {"NLQ", isAsked}, {"Cost", true}}, draft);
    ListedLinks links(draft);
    bool isInTopology = false;
    bool isAtHeader = false;
    std::vector<std::string_view> words;
    while (NextWords(input, words))
    {
        if (words[0] == "Table:")
        {
            isInTopology = words.back() == "Topology";
            isAtHeader = true;
        }
        else if (isInTopology && !std::exchange(isAtHeader, false))
        {
            if (words.size() < FIRST_VALUE + 3)
            {
                throw InputError("expected 'DESTINATION LAST_HOP LQ NLQ COST'");
            }
            const Vertex tail = draft.AddNode(words[1]);
            links.Add(tail,
                      draft.AddNode(words[0]),
                      words[weight] == "INFINITE"
                          ? std::nullopt
                          : std::optional(ParseNumber(words[weight], "a link's value")));
        }
    }
    if (draft.nodes.GetSize() == 0)
    {
        throw InputError("this output of olsrd has no rows under 'Table: Topology'");
    }
    links.AddReverses(ListedLinks::Lone::BOTH_WAYS);
}

} // namespace ns3::minmax
