// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>

namespace ns3::minmax
{

bool
IsCastalia(std::string_view head)
{
    const std::string_view line = GetFirstLine(head);
    const auto parts = SplitAtAny(line, ">: \t");
    return parts.size() >= 3 && IsDigits(parts[0]) && IsDigits(parts[1]) &&
           line.find('>') < line.find(':') && Contains(line, ":");
}

void
ReadCastalia(TextInput& input, TopologyDraft& draft)
{
    ChooseWeight({{"loss", true}}, draft);
    std::string_view line;
    while (input.NextLine(line))
    {
        line = Trim(line.substr(0, line.find('#')));
        if (line.find_first_not_of(",;") == line.npos)
        {
            continue;
        }
        const size_t arrow = line.find('>');
        const auto words = SplitAtAny(line.substr(arrow + 1), ":,; \t");
        const size_t entries = std::count(line.begin() + (arrow + 1), line.end(), ':');
        if (arrow == line.npos || words.size() != 2 * entries)
        {
            throw InputError("expected 'SENDER>RECEIVER:DB,RECEIVER:DB' and so on");
        }
        const Vertex tail = draft.AddNode(Trim(line.substr(0, arrow)));
        for (size_t i = 0; i < words.size(); i += 2)
        {
            draft.AddArc(tail, draft.AddNode(words[i]), ParseNumber(words[i + 1], "a path loss"));
        }
    }
}

} // namespace ns3::minmax
