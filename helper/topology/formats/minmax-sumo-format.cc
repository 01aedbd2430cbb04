// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-clock-time.h"
#include "ns3/minmax-formats.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-tracks.h"
#include "ns3/minmax-xml-document.h"

namespace ns3::minmax
{

namespace
{

/// SUMO copies its options into a comment, and nothing else says that x and y are degrees.
bool
WasWrittenInDegrees(std::string_view head)
{
    return Contains(head, "<fcd-output.geo value=\"true\"");
}

void
ReadSumoSteps(pugi::xml_node root, pugi::xml_node& current, bool isDegrees, TopologyDraft& draft)
{
    Tracks::Meaning meaning;
    meaning.entersLate = true;
    meaning.leaves = true;
    meaning.isDegrees = isDegrees;
    Tracks tracks(draft, meaning);
    size_t skipped = 0;
    for (const pugi::xml_node& step : root.children("timestep"))
    {
        current = step;
        const std::string_view time = GetAttributeText(step, "time");
        const auto clock = ToClockSeconds(time); // As --human-readable-time writes it
        const double seconds = clock ? *clock : ParseNumber(time, "a time");
        tracks.AddMoment(seconds);
        for (const pugi::xml_node& element : step.children())
        {
            current = element;
            if (GetLocalName(element) != "vehicle")
            {
                skipped += element.type() == pugi::node_element ? 1 : 0;
                continue;
            }
            const auto read = [&element](const char* axis) {
                return ParseNumber(GetAttributeText(element, axis), Cite(axis));
            };
            tracks.Add(GetAttributeText(element, "id"),
                       seconds,
                       {read("x"), read("y"), element.attribute("z").empty() ? 0 : read("z")});
        }
    }
    current = {};
    if (skipped > 0)
    {
        draft.Warn("skipped " + CountOf(skipped, "position") +
                   " of persons and containers; only vehicles are nodes");
    }
    tracks.Finish();
}

} // namespace

bool
IsSumo(std::string_view head)
{
    return IsXmlWith(head, "fcd-export");
}

void
ReadSumo(TextInput& input, TopologyDraft& draft)
{
    const bool isDegrees = WasWrittenInDegrees(input.PeekHead());
    ReadXml(input, draft, "fcd-export", [&](pugi::xml_node root, pugi::xml_node& current) {
        ReadSumoSteps(root, current, isDegrees, draft);
    });
}

} // namespace ns3::minmax
