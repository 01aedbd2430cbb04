// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-json.h"

#include "minmax-options.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::minmax
{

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
        json += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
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

void
AppendJson(std::string& json, const JsonObject& object)
{
    json += '{' + JoinWords(object.GetFields(), ", ") + '}';
}

void
AppendJson(std::string& json, std::nullopt_t)
{
    json += "null";
}

} // namespace ns3::minmax
