// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-geodesy.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-json-document.h"
#include "ns3/minmax-text.h"

namespace ns3::minmax
{

namespace
{

/// \return the member with one of some names, whatever its case and punctuation; or null
const Json&
FindMemberAmong(const Json& object, std::string_view names)
{
    static const Json null;
    for (auto member = object.begin(); object.is_object() && member != object.end(); ++member)
    {
        if (!member->is_null() && IsOneOf(SimplifyName(member.key()), names))
        {
            return *member;
        }
    }
    return null;
}

struct JsonPlace
{
    Point point;
    bool isDegrees{false};
};

std::optional<JsonPlace>
MakePlace(const Json& east, const Json& north, const Json& up, bool isDegrees)
{
    const auto x = ToJsonNumber(east, isDegrees ? "longitude" : "x");
    const auto y = ToJsonNumber(north, isDegrees ? "latitude" : "y");
    if (!x || !y)
    {
        return std::nullopt;
    }
    return JsonPlace{{*x, *y, ToJsonNumber(up, "z").value_or(0)}, isDegrees};
}

/// Beside latitude and longitude, x and y are more likely those of a drawing.
std::optional<JsonPlace>
FindPlace(const Json& node)
{
    const Json& up = FindMemberAmong(node, "z alt altitude elevation");
    if (const auto place = MakePlace(FindMemberAmong(node, "lon lng long longitude"),
                                     FindMemberAmong(node, "lat latitude"),
                                     up,
                                     true))
    {
        return place;
    }
    if (const auto place = MakePlace(FindMemberAmong(node, "x posx xpos"),
                                     FindMemberAmong(node, "y posy ypos"),
                                     up,
                                     false))
    {
        return place;
    }
    const Json& inner = FindMemberAmong(node, "pos position location coordinates coords");
    if (inner.is_array() && (inner.size() == 2 || inner.size() == 3))
    {
        return MakePlace(inner[0], inner[1], inner.size() == 3 ? inner[2] : Json(), false);
    }
    const Json& nested = inner.is_object() ? inner : GetMember(node, "properties");
    return nested.is_object() ? FindPlace(nested) : std::nullopt;
}

void
AddJsonPosition(const Json& node, size_t index, const JsonPlace& place, TopologyDraft& draft)
{
    if (place.isDegrees)
    {
        CheckDegrees(place.point);
    }
    const Json& own = GetOwnId(node);
    const std::string id = ToNodeId(own.is_null() ? GetMember(node, "name") : own);
    draft.AddPosition(id.empty() ? std::to_string(index) : id, place.point);
    if (const auto joules = ToJsonNumber(FindMemberAmong(node, "energy"), "energy"))
    {
        draft.AddEnergy(*joules);
    }
}

} // namespace

bool
TryReadJsonPositions(const Json& nodes, TopologyDraft& draft)
{
    std::optional<bool> isDegrees;
    for (size_t i = 0; i < nodes.size(); ++i)
    {
        try
        {
            if (const auto place = FindPlace(nodes[i]))
            {
                if (isDegrees.value_or(place->isDegrees) != place->isDegrees)
                {
                    throw InputError("some nodes have x and y, and others latitude and longitude");
                }
                isDegrees = place->isDegrees;
                AddJsonPosition(nodes[i], i, *place, draft);
            }
        }
        catch (const InputError& error)
        {
            throw InputError("node " + std::to_string(i + 1) + ": " + error.what());
        }
    }
    if (!isDegrees)
    {
        return false;
    }
    Topology& topology = draft.topology;
    if (const size_t skipped = nodes.size() - topology.positions.size(); skipped > 0)
    {
        draft.Warn("skipped " + CountOf(skipped, "node") + " without a position");
    }
    if (!topology.energies.empty() && topology.energies.size() < topology.positions.size())
    {
        draft.Warn("no energies were read, as only some nodes have one");
        topology.energies.clear();
    }
    BringIntoMetres(topology.positions, *isDegrees, draft);
    return true;
}

} // namespace ns3::minmax
