// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture-text.h"

#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string_view>

namespace ns3::minmax::picture
{
namespace
{

/// \return the text with U+FFFD in place of all that XML does not allow
std::string
ReplaceInvalidCharacters(const std::string& text)
{
    using nlohmann::json;
    constexpr std::string_view REPLACEMENT = "\xEF\xBF\xBD";
    // The JSON library's writer replaces bytes that are not UTF-8.
    const std::string utf8 =
        json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::replace))
            .get<std::string>();
    std::string valid;
    for (const char byte : utf8)
    {
        const bool isControl = static_cast<unsigned char>(byte) < ' ';
        valid += isControl ? REPLACEMENT : std::string_view(&byte, 1);
    }
    for (const char* nonCharacter : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"})
    {
        boost::replace_all(valid, nonCharacter, REPLACEMENT);
    }
    return valid;
}

} // namespace

std::string
EscapeXml(const std::string& text)
{
    std::string escaped = ReplaceInvalidCharacters(text);
    boost::replace_all(escaped, "&", "&amp;");
    boost::replace_all(escaped, "<", "&lt;");
    boost::replace_all(escaped, ">", "&gt;");
    boost::replace_all(escaped, "\"", "&quot;");
    return escaped;
}

std::string
QuoteJson(const std::string& text)
{
    const std::string quoted = nlohmann::json(ReplaceInvalidCharacters(text)).dump();
    return boost::replace_all_copy(quoted, "<", "\\u003c");
}

std::string
QuoteDot(const std::string& text)
{
    // Graphviz expands entities in plain labels too.
    std::ostringstream label;
    label << std::quoted(boost::replace_all_copy(ReplaceInvalidCharacters(text), "&", "&amp;"));
    return label.str();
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
