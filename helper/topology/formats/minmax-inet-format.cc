// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

namespace ns3::minmax
{

bool
IsInet(std::string_view head)
{
    const auto lines = GetFirstLines(head, 4);
    const auto counts = SplitWords(lines.empty() ? "" : lines[0]);
    if (lines.size() < 2 || counts.size() != 2 || !IsDigits(counts[0]) || !IsDigits(counts[1]))
    {
        return false;
    }
    for (size_t node = 0; node + 1 < lines.size() && counts[0] != std::to_string(node); ++node)
    {
        const auto words = SplitWords(lines[node + 1]);
        if (words.size() != 3 || words[0] != std::to_string(node))
        {
            return false;
        }
    }
    return counts[0] != "0";
}

void
ReadInet(TextInput& input, TopologyDraft& draft)
{
    ChooseWeight({{"weight", true}}, draft);
    std::vector<std::string_view> words;
    const auto expect = [&](size_t count, const std::string& form) {
        if (!NextWords(input, words))
        {
            throw InputError("as an Inet topology, the file has fewer lines than its first line "
                             "declares; " +
                             ListReadFormats());
        }
        if (words.size() != count)
        {
            throw InputError("an Inet topology has '" + form + "' here");
        }
    };
    expect(2, "NODES LINKS");
    const uint64_t nodes = ParseCount(words[0], "the number of nodes");
    const uint64_t links = ParseCount(words[1], "the number of links");
    draft.CheckNodeCount(nodes);
    for (uint64_t i = 0; i < nodes; ++i)
    {
        expect(3, "NODE X Y");
        if (draft.AddNode(words[0]) != i)
        {
            throw InputError("as an Inet topology, the file lists node " + Cite(words[0]) +
                             " twice; " + ListReadFormats());
        }
    }
    for (uint64_t i = 0; i < links; ++i)
    {
        expect(3, "NODE NODE WEIGHT");
        const auto one = draft.nodes.Find(words[0]);
        const auto other = draft.nodes.Find(words[1]);
        if (!one || !other)
        {
            throw InputError("node " + Cite(words[one ? 1 : 0]) + " is not among those listed");
        }
        draft.AddEdge(*one, *other, ParseNumber(words[2], "a weight"));
    }
    if (NextWords(input, words))
    {
        throw InputError("more links than the " + std::to_string(links) +
                         " that the first line declares");
    }
}

} // namespace ns3::minmax
