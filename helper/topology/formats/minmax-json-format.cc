// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

namespace ns3::minmax
{

namespace
{

using Json = nlohmann::json;

/// Checked on the text, since the parser's own hook for it takes quadratic time on long lists.
void
CheckJsonNesting(std::string_view text, size_t limit)
{
    ptrdiff_t depth = 0;
    bool isInString = false;
    for (size_t i = 0; i < text.size(); ++i)
    {
        const char c = text[i];
        isInString = isInString != (c == '"');
        if (isInString)
        {
            i += c == '\\' ? 1 : 0;
        }
        else if (c == ']' || c == '}')
        {
            --depth;
        }
        else if ((c == '[' || c == '{') && ++depth > static_cast<ptrdiff_t>(limit))
        {
            throw InputError("nested deeper than the limit of " + CountOf(limit, "level"));
        }
    }
}

Json
ParseJsonDocument(TextInput& input, const InputLimits& limits)
{
    const std::string text = input.ReadAll();
    CheckJsonNesting(text, limits.nesting);
    try
    {
        return Json::parse(text);
    }
    catch (const Json::parse_error& error)
    {
        const std::string_view read = std::string_view(text).substr(0, error.byte - 1);
        input.SetLineNumber(1 + CountLineEnds(read));
        const std::string_view line = std::string_view(text).substr(read.size());
        throw InputError(line.empty()
                             ? "the JSON is cut short"
                             : "not valid JSON at " + Cite(line.substr(0, line.find('\n'))));
    }
    catch (const Json::out_of_range&)
    {
        throw InputError("the JSON holds a number that is not finite");
    }
}

/// \return an object's member, or null if it has none or is no object
const Json&
GetMember(const Json& object, const std::string& name)
{
    static const Json null;
    const auto member = object.find(name);
    return member == object.end() ? null : *member;
}

/// 282 and "282" are one node. NetworkX writes a tuple as a list, which keeps its JSON text.
std::string
ToNodeId(const Json& id)
{
    std::string text = id.is_null()           ? ""
                       : id.is_string()       ? id.get<std::string>()
                       : id.is_number_float() ? FormatNumber(id.get<double>())
                                              : id.dump();
    if (text.find('\0') != std::string::npos)
    {
        throw InputError("the id " + Cite(text) + " holds a zero byte");
    }
    return text;
}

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
    const auto hasId = [](const Json& node) { return !GetMember(node, "id").is_null(); };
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

std::string
ChooseJsonWeight(const Json& links, TopologyDraft& draft)
{
    std::map<std::string, bool> hasNumbers;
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
    std::vector<LinkAttribute> attributes;
    attributes.reserve(hasNumbers.size());
    for (const auto& [name, isNumeric] : hasNumbers)
    {
        attributes.push_back({name, isNumeric});
    }
    return attributes[ChooseWeight(attributes, draft)].name;
}

std::optional<double>
GetJsonWeight(const Json& link, const std::string& name)
{
    const Json& own = GetMember(link, name);
    const Json& value = own.is_null() ? GetMember(GetMember(link, "properties"), name) : own;
    if (value.is_number())
    {
        return value.get<double>();
    }
    const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    if (value.is_null() || text.empty())
    {
        return std::nullopt;
    }
    return ParseNumber(text, Cite(name));
}

/// \return the vertex of each entry
std::vector<Vertex>
ReadJsonNodes(const Json& nodes, TopologyDraft& draft)
{
    std::vector<Vertex> vertices;
    for (const Json& node : nodes)
    {
        const Json& own = node.is_object() ? GetMember(node, "id") : node;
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
    const Json document = ParseJsonDocument(input, draft.limits);
    const Json& nodes = GetMember(document, "nodes");
    const Json& links = GetMember(document, document.contains("links") ? "links" : "edges");
    const Json& directed = GetMember(document, "directed");
    if (!links.is_array() || !(nodes.is_array() || nodes.is_null()))
    {
        throw InputError(
            "this JSON has no lists 'nodes' and 'links' (or 'edges'), so it is neither "
            "node-link JSON nor NetJSON; " +
            ListReadFormats());
    }
    if (!directed.is_boolean() && !directed.is_null())
    {
        throw InputError("'directed' must be true or false");
    }
    const std::vector<Vertex> listed = ReadJsonNodes(nodes, draft);
    if (links.empty())
    {
        return;
    }
    const bool areIndices = AreEndsIndices(nodes, links, draft.nodes);
    if (areIndices)
    {
        draft.Derive("the ends of links are places in the list of nodes");
    }
    if (directed.is_null())
    {
        draft.Derive("links go both ways, as the file does not say \"directed\": true");
    }
    const auto findEnd = [&](const Json& end) {
        if (areIndices && end.get<size_t>() >= listed.size())
        {
            throw InputError("the list of nodes has no place " + end.dump());
        }
        return areIndices ? listed[end.get<size_t>()] : draft.AddNode(ToNodeId(end));
    };
    const std::string weight = ChooseJsonWeight(links, draft);
    const auto add = directed == true ? &TopologyDraft::AddArc : &TopologyDraft::AddEdge;
    for (size_t i = 0; i < links.size(); ++i)
    {
        try
        {
            const Vertex tail = findEnd(GetEnd(links[i], true));
            const Vertex head = findEnd(GetEnd(links[i], false));
            (draft.*add)(tail, head, GetJsonWeight(links[i], weight));
        }
        catch (const InputError& error)
        {
            throw InputError("link " + std::to_string(i + 1) + ": " + error.what());
        }
    }
}

} // namespace ns3::minmax
