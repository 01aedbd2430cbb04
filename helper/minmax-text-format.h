// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TEXT_FORMAT_H
#define MINMAX_TEXT_FORMAT_H

#include <array>
#include <charconv>
#include <string>
#include <string_view>

namespace ns3::minmax
{

/// Appends an integer, or the shortest decimal that reads back as exactly this double.
template <class Number>
void
AppendNumber(std::string& text, Number number)
{
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

/// \return a CSV field that reads back as this text, quoted where a reader could take it otherwise
inline std::string
QuoteCsvField(std::string_view text)
{
    if (text.find_first_of("\",;#%= \t\r\n") == std::string_view::npos)
    {
        return std::string(text);
    }
    std::string field = "\"";
    for (const char letter : text)
    {
        field.append(letter == '"' ? 2 : 1, letter);
    }
    return field + '"';
}

} // namespace ns3::minmax

#endif // MINMAX_TEXT_FORMAT_H
