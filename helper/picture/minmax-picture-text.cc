// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture-text.h"

#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <cmath>
#include <initializer_list>
#include <nlohmann/json.hpp>
#include <string_view>
#include <utility>

namespace ns3::minmax::picture
{
namespace
{

using Escapes = std::initializer_list<std::pair<char, const char*>>;

std::string
Escape(const std::string& text, Escapes escapes)
{
    using nlohmann::json;
    const std::string valid =
        json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::replace))
            .get<std::string>();
    std::string result;
    for (size_t i = 0; i < valid.size(); ++i)
    {
        const std::string_view next = std::string_view(valid).substr(i, 3);
        const bool isNonCharacter = next == "\xEF\xBF\xBE" || next == "\xEF\xBF\xBF";
        std::string piece(1, valid[i]);
        if (isNonCharacter || static_cast<unsigned char>(valid[i]) < ' ')
        {
            piece = "\xEF\xBF\xBD";
        }
        for (const auto& [character, escape] : escapes)
        {
            if (valid[i] == character)
            {
                piece = escape;
            }
        }
        result += piece;
        i += isNonCharacter ? 2 : 0;
    }
    return result;
}

} // namespace

std::string
EscapeXml(const std::string& text)
{
    return Escape(text, {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}});
}

std::string
QuoteJson(const std::string& text)
{
    return '"' + Escape(text, {{'\\', "\\\\"}, {'"', "\\\""}, {'<', "\\u003c"}}) + '"';
}

std::string
QuoteDot(const std::string& text)
{
    // Graphviz expands entities in plain labels too.
    return '"' + Escape(text, {{'\\', "\\\\"}, {'"', "\\\""}, {'&', "&amp;"}}) + '"';
}

std::string
Rounded(double number, int digits)
{
    return FormatRoughly(number, digits);
}

std::string
Exact(double number)
{
    if (!std::isfinite(number))
    {
        return "null";
    }
    std::string text;
    AppendNumber(text, number);
    return text;
}

} // namespace ns3::minmax::picture
