// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CLOCK_TIME_H
#define MINMAX_CLOCK_TIME_H

#include <optional>
#include <string_view>

namespace ns3::minmax
{

/**
 * Read a time that is not a plain number. Internal.
 *
 * \param text an ISO 8601 date and time such as "2024-05-01T10:00:00.5+02:00", in UTC if it has
 *        no offset; or a clock such as "10:00:00.5", perhaps after a count of days and a colon
 * \return the seconds since 1970 or since the clock's zero, or nothing for any other text
 */
std::optional<double> ToClockSeconds(std::string_view text);

} // namespace ns3::minmax

#endif // MINMAX_CLOCK_TIME_H
