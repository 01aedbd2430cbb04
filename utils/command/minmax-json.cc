// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-json.h"

#include "ns3/minmax-number.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

std::string
DumpJson(const nlohmann::ordered_json& value)
{
    return value.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

} // namespace

std::vector<std::string>
JsonObject::GetFields() const
{
    std::vector<std::string> fields;
    for (const auto& field : m_object.items())
    {
        fields.push_back(DumpJson(field.key()) + ": " + DumpJson(field.value()));
    }
    return fields;
}

JsonObject::Value
JsonObject::Convert(const JsonObject& object)
{
    return object.m_object;
}

JsonObject::Value
JsonObject::Convert(std::nullopt_t)
{
    return nullptr;
}

void
AppendJson(std::string& json, std::string_view text)
{
    const bool isPlain = std::all_of(text.begin(), text.end(), [](unsigned char letter) {
        return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
    });
    if (isPlain)
    {
        json += '"';
        json += text;
        json += '"';
    }
    else
    {
        json += DumpJson(text);
    }
}

void
AppendJson(std::string& json, double number)
{
    if (!std::isfinite(number))
    {
        json += "null";
        return;
    }
    const std::size_t start = json.size();
    AppendNumber(json, number);
    // Read as an integer, -0 would lose its sign.
    if (json.find_first_of(".e", start) == std::string::npos)
    {
        json += ".0";
    }
}

} // namespace ns3::minmax
