// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

namespace ns3::minmax
{

bool
IsCastalia(std::string_view head)
{
    const auto lines = GetFirstLines(head, 1);
    const auto parts = SplitAtAny(lines.empty() ? "" : lines[0], ">: \t");
    return parts.size() >= 3 && IsDigits(parts[0]) && IsDigits(parts[1]) &&
           lines[0].find('>') < lines[0].find(':') && Contains(lines[0], ":");
}

void
ReadCastalia(TextInput& input, TopologyDraft& draft)
{
    ChooseWeight({{"loss", true}}, draft);
    std::string_view line;
    while (input.NextLine(line))
    {
        line = Trim(line.substr(0, line.find('#')));
        if (line.empty())
        {
            continue;
        }
        const size_t arrow = line.find('>');
        const Vertex tail = draft.AddNode(Trim(line.substr(0, arrow)));
        for (const std::string_view entry : SplitAtAny(line.substr(arrow + 1), ","))
        {
            const auto sides = SplitAtAny(entry, ": \t");
            if (arrow == line.npos || sides.size() != 2)
            {
                throw InputError("expected 'SENDER>RECEIVER:DB,RECEIVER:DB' and so on");
            }
            draft.AddArc(tail, draft.AddNode(sides[0]), ParseNumber(sides[1], "a path loss"));
        }
    }
}

} // namespace ns3::minmax
