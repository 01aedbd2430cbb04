// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-number.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <array>
#include <charconv>
#include <cmath>

namespace ns3::minmax
{

std::optional<double>
ToNumber(std::string_view text)
{
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
    {
        return std::nullopt;
    }
    return value;
}

double
ParseNumber(std::string_view text, std::string_view what)
{
    if (const auto value = ToNumber(text))
    {
        return *value;
    }
    throw InputError(std::string(what) + " must be a finite number, not " + Cite(text));
}

uint64_t
ParseCount(std::string_view text, std::string_view what)
{
    const auto value = ToNumber(text);
    if (!value || *value < 0 || *value != std::floor(*value))
    {
        throw InputError(std::string(what) + " must be a whole number from 0 up, not " +
                         Cite(text));
    }
    if (*value >= 0x1p53)
    {
        throw InputError(std::string(what) + " is too large: " + Cite(text));
    }
    return static_cast<uint64_t>(*value);
}

std::string
FormatNumber(double value)
{
    std::array<char, 32> text{};
    // People expect 34000000, although 3.4e+07 is shorter.
    const bool isWhole = std::abs(value) < 1e15 && value == std::floor(value);
    char* const last = text.data() + text.size();
    const auto result = isWhole ? std::to_chars(text.data(), last, value, std::chars_format::fixed)
                                : std::to_chars(text.data(), last, value);
    return {text.data(), result.ptr};
}

} // namespace ns3::minmax
