// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

namespace ns3::minmax
{

bool
IsRocketfuel(std::string_view head)
{
    // Routers are called like "San+Jose,+CA4062", so a table's commas would split them.
    const auto words = SplitWords(GetFirstLine(head));
    return words.size() == 3 && words[0].find(",+") != std::string_view::npos && ToNumber(words[2]);
}

void
ReadRocketfuel(TextInput& input, TopologyDraft& draft)
{
    ChooseWeight({{"weight", true}}, draft);
    std::vector<std::string_view> words;
    while (NextWords(input, words))
    {
        if (words.size() != 3)
        {
            throw InputError("expected 'ROUTER ROUTER WEIGHT'");
        }
        const Vertex tail = draft.AddNode(words[0]);
        const Vertex head = draft.AddNode(words[1]);
        draft.AddArc(tail, head, ParseNumber(words[2], "a weight"));
    }
}

} // namespace ns3::minmax
