// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-json-document.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

/// Checked on the text, since the parser's own hook for it takes quadratic time on long lists.
void
CheckJsonNesting(std::string_view text, const TopologyDraft& draft)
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
        else if (c == '[' || c == '{')
        {
            draft.CheckNesting(std::max<ptrdiff_t>(++depth, 0));
        }
    }
}

Json
ParseJsonDocument(TextInput& input, const TopologyDraft& draft)
{
    const std::string text = input.ReadAll();
    CheckJsonNesting(text, draft);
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

const Json&
GetMember(const Json& object, const std::string& name)
{
    static const Json null;
    const auto member = object.find(name);
    return member == object.end() ? null : *member;
}

/// NetworkX writes a tuple as a list, which keeps its JSON text.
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

const Json&
GetOwnId(const Json& node)
{
    const Json& id = GetMember(node, "id");
    return id.is_null() ? GetMember(node, "node_id") : id;
}

std::optional<double>
ToJsonNumber(const Json& value, const std::string& name)
{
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

} // namespace ns3::minmax
