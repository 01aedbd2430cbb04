// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-clock-time.h"

#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <ctime>
#include <string>

namespace ns3::minmax
{

namespace
{

constexpr double SECONDS_A_MINUTE = 60;
constexpr double SECONDS_AN_HOUR = 3600;
constexpr double SECONDS_A_DAY = 86400;

std::optional<double>
ReadClock(std::string_view text)
{
    const auto fields = SplitAtAny(text, ":");
    if (fields.size() != 3 && fields.size() != 4)
    {
        return std::nullopt;
    }
    double seconds = 0;
    auto field = fields.rbegin();
    for (const double unit : {1.0, SECONDS_A_MINUTE, SECONDS_AN_HOUR, SECONDS_A_DAY})
    {
        const auto count = field == fields.rend() ? 0.0 : ToNumber(*field++);
        if (!count || *count < 0 || *count > SECONDS_A_DAY)
        {
            return std::nullopt;
        }
        seconds += *count * unit;
    }
    return seconds;
}

} // namespace

std::optional<double>
ToClockSeconds(std::string_view text)
{
    const std::string whole(text);
    std::tm date{};
    const char* rest = strptime(whole.c_str(), "%Y-%m-%d", &date);
    if (rest == nullptr)
    {
        return ReadClock(text);
    }
    if (*rest != 'T' && *rest != ' ')
    {
        return std::nullopt;
    }
    const std::string_view time = rest + 1;
    const size_t zoneStart = std::min(time.find_first_of("Z+-"), time.size());
    const auto clock = ReadClock(Trim(time.substr(0, zoneStart)));
    std::tm zone{};
    const char* end = zoneStart == time.size() ? "" : strptime(&time[zoneStart], "%z", &zone);
    if (!clock || end == nullptr || *end != '\0')
    {
        return std::nullopt;
    }
    return static_cast<double>(timegm(&date) - zone.tm_gmtoff) + *clock;
}

} // namespace ns3::minmax
