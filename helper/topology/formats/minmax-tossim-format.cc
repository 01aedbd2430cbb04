// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

namespace ns3::minmax
{

bool
IsTossim(std::string_view head)
{
    const auto words = SplitWords(GetFirstLine(head));
    return words.size() >= 4 && IsOneOf(ToLower(words[0]), "gain noise") && IsDigits(words[1]);
}

void
ReadTossim(TextInput& input, TopologyDraft& draft)
{
    ChooseWeight({{"gain", true}}, draft);
    std::vector<std::string_view> words;
    while (NextWords(input, words))
    {
        const std::string keyword = ToLower(words[0]);
        if (keyword == "gain" && (words.size() == 3 || words.size() == 4))
        {
            const Vertex tail = draft.AddNode(words[1]);
            const Vertex head = draft.AddNode(words[2]);
            draft.AddArc(tail,
                         head,
                         words.size() == 4 ? std::optional(ParseNumber(words[3], "a gain"))
                                           : std::nullopt);
        }
        else if (keyword == "noise" && words.size() > 2)
        {
            draft.AddNode(words[1]);
        }
        else
        {
            throw InputError("expected 'gain SOURCE TARGET DB' or 'noise NODE MEAN DEVIATION'");
        }
    }
}

} // namespace ns3::minmax
