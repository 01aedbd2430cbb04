// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NUMBER_H
#define MINMAX_NUMBER_H

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::minmax
{

/// \return the value of a text that is wholly a finite decimal number, whatever the locale
std::optional<double> ToNumber(std::string_view text);

/**
 * \param text a finite decimal number, such as "-2.5" or "1e4"
 * \param what its name in the error, such as "--range"
 * \throws InputError for any other text
 */
double ParseNumber(std::string_view text, std::string_view what);

/**
 * \param text a whole number that is not negative, such as "100", "100.0" or "1e4"
 * \param what its name in the error, such as "--nodes"
 * \throws InputError for any other text, and from 2^53 on
 */
uint64_t ParseCount(std::string_view text, std::string_view what);

/// \return the shortest text that reads back as exactly this value
std::string FormatNumber(double value);

/// Appends an integer, or the shortest decimal that reads back as exactly this double.
template <class Number>
void
AppendNumber(std::string& text, Number number)
{
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

} // namespace ns3::minmax

#endif // MINMAX_NUMBER_H
