// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"
#include "ns3/minmax-xml-document.h"

#include <array>

namespace ns3::minmax
{

namespace
{

struct CoojaMote
{
    pugi::xml_node element;
    std::string_view id;
    std::optional<Point> position;
};

/// Older releases write an element for each coordinate, and newer ones the attributes of <pos>.
Point
ReadCoojaPosition(const pugi::xml_node& config)
{
    const auto read = [&config](const char* axis) {
        const pugi::xml_node pos = config.child("pos");
        const std::string_view text =
            pos.empty() ? GetElementText(config.child(axis)) : GetAttributeText(pos, axis);
        return text.empty() ? 0 : ParseNumber(text, Cite(axis));
    };
    return {read("x"), read("y"), read("z")};
}

CoojaMote
ReadCoojaMote(const pugi::xml_node& element)
{
    CoojaMote mote{element, {}, std::nullopt};
    for (const pugi::xml_node& config : element.children("interface_config"))
    {
        if (Contains(GetElementText(config), ".Position"))
        {
            mote.position = ReadCoojaPosition(config);
        }
        else if (Contains(GetElementText(config), "ID"))
        {
            mote.id = GetElementText(config.child("id"));
        }
    }
    return mote;
}

/// Older releases list the motes in the simulation, and newer ones in their types.
std::vector<CoojaMote>
ReadCoojaMotes(const pugi::xml_node& simulation, pugi::xml_node& current)
{
    std::vector<pugi::xml_node> parents{simulation};
    const auto types = simulation.children("motetype");
    parents.insert(parents.end(), types.begin(), types.end());
    std::vector<CoojaMote> motes;
    for (const pugi::xml_node& parent : parents)
    {
        for (const pugi::xml_node& element : parent.children("mote"))
        {
            current = element;
            motes.push_back(ReadCoojaMote(element));
        }
    }
    return motes;
}

/// The directed graph medium lists its links, and ignores the positions.
void
ReadCoojaEdges(const pugi::xml_node& medium, pugi::xml_node& current, TopologyDraft& draft)
{
    // A bare "ratio" would not be known to be better when larger.
    constexpr std::array ELEMENTS{"ratio", "signal", "lqi", "delay"};
    const char* element = ELEMENTS.at(
        ChooseWeight({{"success_ratio", true}, {"signal", true}, {"lqi", true}, {"delay", true}},
                     draft));
    const size_t declared = draft.nodes.GetSize();
    for (const pugi::xml_node& edge : medium.children("edge"))
    {
        current = edge;
        const pugi::xml_node target = edge.child("dest");
        const Vertex tail = draft.AddNode(GetElementText(edge.child("source")));
        const Vertex head = draft.AddNode(GetElementText(target.child("radio")));
        const std::string_view text = GetElementText(target.child(element));
        draft.AddArc(tail,
                     head,
                     text.empty() ? std::nullopt : std::optional(ParseNumber(text, Cite(element))));
    }
    draft.WarnOfUndeclaredNodes(declared);
}

void
ReadCoojaRange(const pugi::xml_node& medium, TopologyDraft& draft)
{
    if (const pugi::xml_node range = medium.child("transmitting_range"); !range.empty())
    {
        const double metres = ParseNumber(GetElementText(range), "the transmitting range");
        if (metres <= 0 || metres > draft.limits.metres)
        {
            throw InputError("the transmitting range must be above 0 and at most " +
                             FormatNumber(draft.limits.metres));
        }
        draft.range = metres;
    }
    for (const char* name : {"success_ratio_tx", "success_ratio_rx"})
    {
        if (ToNumber(GetElementText(medium.child(name))).value_or(1) < 1)
        {
            draft.Warn("the radio medium's " + Cite(name) + " is below 1, and was not read");
        }
    }
}

void
ReadCoojaSimulation(pugi::xml_node root, pugi::xml_node& current, TopologyDraft& draft)
{
    const pugi::xml_node simulation = root.child("simulation");
    const pugi::xml_node medium = simulation.child("radiomedium");
    const bool hasLinks =
        !medium.child("edge").empty() && !IsWeightOfPositions(draft.options.weight);
    for (const CoojaMote& mote : ReadCoojaMotes(simulation, current))
    {
        current = mote.element;
        // A mote without the interface for it has no id, and Cooja counts from 1.
        const std::string id =
            mote.id.empty() ? std::to_string(draft.nodes.GetSize() + 1) : std::string(mote.id);
        if (hasLinks)
        {
            draft.AddNode(id);
        }
        else if (mote.position)
        {
            draft.AddPosition(id, *mote.position);
        }
        else
        {
            throw InputError("mote " + Cite(id) + " has no position");
        }
    }
    current = medium;
    if (hasLinks)
    {
        ReadCoojaEdges(medium, current, draft);
    }
    else
    {
        ReadCoojaRange(medium, draft);
    }
    for (const pugi::xml_node& plugin : root.children("plugin"))
    {
        if (Contains(GetElementText(plugin), "Mobility"))
        {
            draft.Warn("the motes stand still here; to move them, give the file of Cooja's "
                       "mobility plugin as --topology");
        }
    }
}

} // namespace

bool
IsCooja(std::string_view head)
{
    return IsXmlWith(head, "simconf");
}

void
ReadCooja(TextInput& input, TopologyDraft& draft)
{
    if (!StartsWith(Trim(input.PeekHead()), "<"))
    {
        ReadTable(input, draft); // The mobility plugin's file is a table.
        return;
    }
    ReadXml(input, draft, "simconf", [&draft](pugi::xml_node root, pugi::xml_node& current) {
        ReadCoojaSimulation(root, current, draft);
    });
}

} // namespace ns3::minmax
