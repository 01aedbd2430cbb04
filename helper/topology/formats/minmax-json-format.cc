// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-json-document.h"
#include "ns3/minmax-listed-links.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// \return a link's end, under its usual name or that of vis.js
const Json&
GetEnd(const Json& link, bool isTail)
{
    const Json& end = GetMember(link, isTail ? "source" : "target");
    return end.is_null() ? GetMember(link, isTail ? "from" : "to") : end;
}

/// Old NetworkX and D3 name a link's ends by their places in the list of nodes.
bool
AreEndsIndices(const Json& nodes, const Json& links, const NodeIndex& declared)
{
    const auto isIndex = [&](const Json& end) {
        return end.is_number_unsigned() && end.get<size_t>() < nodes.size() &&
               !declared.Find(ToNodeId(end));
    };
    const auto hasId = [](const Json& node) { return !GetOwnId(node).is_null(); };
    const auto isNumbered = [](const Json& link) {
        return GetEnd(link, true).is_number_unsigned() && GetEnd(link, false).is_number_unsigned();
    };
    const auto hasIndices = [&](const Json& link) {
        return isIndex(GetEnd(link, true)) && isIndex(GetEnd(link, false));
    };
    return std::all_of(links.begin(), links.end(), hasIndices) ||
           (!nodes.empty() && nodes[0].is_object() &&
            std::none_of(nodes.begin(), nodes.end(), hasId) &&
            std::all_of(links.begin(), links.end(), isNumbered));
}

AttributeSurvey
SurveyJsonLinks(const Json& links)
{
    AttributeSurvey hasNumbers;
    const auto survey = [&hasNumbers](const Json& object) {
        for (auto member = object.begin(); object.is_object() && member != object.end(); ++member)
        {
            if (!IsOneOf(member.key(), "source target from to"))
            {
                hasNumbers[member.key()] |=
                    member->is_number() ||
                    (member->is_string() && ToNumber(member->get_ref<const std::string&>()));
            }
        }
    };
    for (const Json& link : links)
    {
        survey(link);
        survey(GetMember(link, "properties"));
    }
    return hasNumbers;
}

/// \return the names of the weight forwards and backwards, which differ for meshviewer's tq
std::pair<std::string, std::string>
ChooseJsonWeights(const Json& links, TopologyDraft& draft)
{
    AttributeSurvey survey = SurveyJsonLinks(links);
    const bool hasTwoTqs =
        survey.count("source_tq") > 0 && survey.count("target_tq") > 0 && survey.count("tq") == 0;
    if (hasTwoTqs)
    {
        survey["tq"] = true;
        survey["source_tq"] = survey["target_tq"] = false; // Chosen only by name
    }
    const std::string name = ChooseSurveyedWeight(survey, draft);
    if (hasTwoTqs && name == "tq")
    {
        draft.Explain("'source_tq' weighs a link forwards, and 'target_tq' backwards");
        return {"source_tq", "target_tq"};
    }
    if (hasTwoTqs && IsOneOf(name, "source_tq target_tq"))
    {
        draft.Warn(Cite(name) + " was used for both directions; --weight=tq gives each its own");
    }
    return {name, name};
}

std::optional<double>
GetJsonWeight(const Json& link, const std::string& name)
{
    const Json& own = GetMember(link, name);
    return ToJsonNumber(own.is_null() ? GetMember(GetMember(link, "properties"), name) : own, name);
}

/// \return the vertex of each entry
std::vector<Vertex>
ReadJsonNodes(const Json& nodes, TopologyDraft& draft)
{
    std::vector<Vertex> vertices;
    for (const Json& node : nodes)
    {
        const Json& own = node.is_object() ? GetOwnId(node) : node;
        const std::string id = ToNodeId(own.is_null() ? GetMember(node, "name") : own);
        const size_t known = draft.nodes.GetSize();
        vertices.push_back(draft.AddNode(id.empty() ? std::to_string(vertices.size()) : id));
        if (own.is_null() && vertices.back() < known)
        {
            throw InputError("two nodes without an id are both called " + Cite(id));
        }
    }
    return vertices;
}

void
ReadJsonLinks(const Json& document, const Json& nodes, const Json& links, TopologyDraft& draft)
{
    const Json& directed = GetMember(document, "directed");
    if (!directed.is_boolean() && !directed.is_null())
    {
        throw InputError("'directed' must be true or false");
    }
    const std::vector<Vertex> listed = ReadJsonNodes(nodes, draft);
    const size_t declared = draft.nodes.GetSize();
    if (links.empty())
    {
        return;
    }
    const bool areIndices = AreEndsIndices(nodes, links, draft.nodes);
    if (areIndices)
    {
        draft.Explain("the ends of links are places in the list of nodes");
    }
    const auto findEnd = [&](const Json& end) {
        if (areIndices && end.get<size_t>() >= listed.size())
        {
            throw InputError("the list of nodes has no place " + end.dump());
        }
        return areIndices ? listed[end.get<size_t>()] : draft.AddNode(ToNodeId(end));
    };
    const auto [forwards, backwards] = ChooseJsonWeights(links, draft);
    // NetJSON's cost is that of going out from the source, but many writers list a pair only once.
    const bool isNetJson = directed.is_null() && forwards == backwards &&
                           GetMember(document, "type") == "NetworkGraph";
    ListedLinks netJsonLinks(draft);
    for (size_t i = 0; i < links.size(); ++i)
    {
        try
        {
            const Vertex tail = findEnd(GetEnd(links[i], true));
            const Vertex head = findEnd(GetEnd(links[i], false));
            const auto weight = GetJsonWeight(links[i], forwards);
            if (isNetJson)
            {
                netJsonLinks.Add(tail, head, weight);
            }
            else if (forwards == backwards)
            {
                draft.AddLink(tail, head, weight, directed == true);
            }
            else
            {
                draft.AddArc(tail, head, weight);
                draft.AddArc(head, tail, GetJsonWeight(links[i], backwards));
            }
        }
        catch (const InputError& error)
        {
            throw InputError("link " + std::to_string(i + 1) + ": " + error.what());
        }
    }
    if (isNetJson)
    {
        netJsonLinks.AddReverses(ListedLinks::Lone::BOTH_WAYS);
    }
    else if (directed.is_null() && forwards == backwards)
    {
        draft.Explain("links go both ways, as the file does not say \"directed\": true");
    }
    draft.WarnOfUndeclaredNodes(declared);
}

void
ReadNodesAndLinks(const Json& document, TopologyDraft& draft)
{
    // A bare list is the one or the other.
    const bool isList = document.is_array() && !document.empty();
    const bool isListOfLinks = isList && !GetEnd(document[0], true).is_null();
    const Json& nodes = isList && !isListOfLinks ? document : GetMember(document, "nodes");
    const Json& links = isListOfLinks
                            ? document
                            : GetMember(document, document.contains("links") ? "links" : "edges");
    if (links.empty() && nodes.is_array() && TryReadJsonPositions(nodes, draft))
    {
        return;
    }
    if (!links.is_array() || !(nodes.is_array() || nodes.is_null()))
    {
        throw InputError("this JSON has neither a list 'links' (or 'edges') nor a list 'nodes' "
                         "with x and y or with latitude and longitude; " +
                         ListReadFormats());
    }
    ReadJsonLinks(document, nodes, links, draft);
}

} // namespace

bool
IsJson(std::string_view head)
{
    head = Trim(head);
    const std::string_view rest = Trim(head.substr(head.empty() ? 0 : 1));
    return (StartsWith(head, "{") && (rest.empty() || rest[0] == '"' || rest[0] == '}')) ||
           (StartsWith(head, "[") && (rest.empty() || IsOneOf(rest.substr(0, 1), "{ [ ]")));
}

void
ReadJson(TextInput& input, TopologyDraft& draft)
{
    Json document = ParseJsonDocument(input, draft);
    const Json& type = GetMember(document, "type");
    if (type.is_string() &&
        IsOneOf(type.get<std::string>(), "FeatureCollection Feature GeometryCollection MultiPoint"))
    {
        ReadGeoJsonDocument(document, draft);
        return;
    }
    const bool hasNodes = document.contains("nodes");
    if (!hasNodes && GetMember(document, "vis").is_array())
    {
        document = ConvertBatmanVis(document["vis"]);
    }
    else if (!hasNodes && GetMember(document, "topology").is_array())
    {
        document = ConvertOlsrTopology(document["topology"]);
    }
    ReadNodesAndLinks(document, draft);
}

} // namespace ns3::minmax
