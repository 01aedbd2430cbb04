// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-json-document.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <set>

namespace ns3::minmax
{

namespace
{

/// RFC 7946 has only WGS 84, but GIS programs still write the older member "crs".
bool
AreCoordinatesDegrees(const Json& document, TopologyDraft& draft)
{
    const Json& name = GetMember(GetMember(GetMember(document, "crs"), "properties"), "name");
    // WGS 84, and the European and North American systems that agree with it to a metre or two
    if (name.is_null() || HasWord(ToNodeId(name), "crs84 4326 4979 4258 4269"))
    {
        return true;
    }
    draft.Warn("the coordinates are in the system " + Cite(ToNodeId(name)) +
               ", and were taken for true metres");
    return false;
}

/// Give the nodes the first kind of id that all features have and no two share, if there is one.
void
NameGeoJsonNodes(const std::vector<const Json*>& features, Json& nodes, TopologyDraft& draft)
{
    for (const std::string key : {"", "id", "ID", "node_id", "name", "Name", "NAME", "label"})
    {
        const auto getId = [&key](const Json& feature) {
            return ToNodeId(key.empty() ? GetMember(feature, "id")
                                        : GetMember(GetMember(feature, "properties"), key));
        };
        std::set<std::string> ids{""};
        if (std::all_of(features.begin(), features.end(), [&](const Json* feature) {
                return ids.insert(getId(*feature)).second;
            }))
        {
            for (size_t i = 0; i < features.size(); ++i)
            {
                nodes[i]["id"] = getId(*features[i]);
            }
            draft.Explain("ids from " +
                          (key.empty() ? "the features" : "the property " + Cite(key)));
            return;
        }
    }
    draft.Explain("ids from 0 in the order of the points, as they have no unique id or name");
}

} // namespace

void
ReadGeoJsonDocument(const Json& document, TopologyDraft& draft)
{
    const bool isDegrees = AreCoordinatesDegrees(document, draft);
    Json nodes = Json::array();
    std::vector<const Json*> features; // That of each node
    const auto addPoint = [&](const Json& feature, const Json& point) {
        if (!point.is_array() || point.size() < 2)
        {
            throw InputError("point " + std::to_string(nodes.size() + 1) +
                             " has no longitude and latitude");
        }
        nodes.push_back({{isDegrees ? "lon" : "x", point[0]},
                         {isDegrees ? "lat" : "y", point[1]},
                         {"z", point.size() > 2 ? point[2] : Json()},
                         {"energy", GetMember(GetMember(feature, "properties"), "energy")}});
        features.push_back(&feature);
    };
    size_t skipped = 0;
    const auto addFeature = [&](const Json& feature) {
        const Json& geometry = feature.contains("geometry") ? feature["geometry"] : feature;
        const Json& coordinates = GetMember(geometry, "coordinates");
        if (GetMember(geometry, "type") == "Point")
        {
            addPoint(feature, coordinates);
        }
        else if (GetMember(geometry, "type") == "MultiPoint")
        {
            for (const Json& point : coordinates)
            {
                addPoint(feature, point);
            }
        }
        else
        {
            ++skipped;
        }
    };
    const Json& list =
        GetMember(document, document.contains("features") ? "features" : "geometries");
    if (list.is_array())
    {
        std::for_each(list.begin(), list.end(), addFeature);
    }
    else
    {
        addFeature(document);
    }
    NameGeoJsonNodes(features, nodes, draft);
    if (!TryReadJsonPositions(nodes, draft))
    {
        throw InputError("as GeoJSON, the file has no points, and only points become nodes; " +
                         ListReadFormats());
    }
    if (skipped > 0)
    {
        draft.Warn("skipped " + CountOf(skipped, "feature") +
                   " other than points; links come from the range, not from lines");
    }
}

void
ReadGeoJson(TextInput& input, TopologyDraft& draft)
{
    ReadGeoJsonDocument(ParseJsonDocument(input, draft), draft);
}

} // namespace ns3::minmax
