// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POWER_TOLERANCE_H
#define MINMAX_POWER_TOLERANCE_H

#include <cmath>
#include <sstream>
#include <stdexcept>

namespace ns3::minmax
{

/// Powers this close, in dB, count as equal: far above rounding errors, far below any real effect.
constexpr double POWER_TOLERANCE_DB = 1e-9;

/// A full power has been raised by that tolerance, and must still count as a chip's level.
constexpr double LEVEL_TOLERANCE_DB = 10 * POWER_TOLERANCE_DB;

/// \throws std::invalid_argument unless a transmit power lies within a radio's limits
inline void
CheckPower(double powerDbm, double leastDbm, double fullDbm)
{
    if (!std::isfinite(powerDbm) || powerDbm < leastDbm - POWER_TOLERANCE_DB ||
        powerDbm > fullDbm + POWER_TOLERANCE_DB)
    {
        std::ostringstream text;
        text << "a transmit power of " << powerDbm << " dBm is outside the radio's " << leastDbm
             << " to " << fullDbm << " dBm";
        throw std::invalid_argument(text.str());
    }
}

} // namespace ns3::minmax

#endif // MINMAX_POWER_TOLERANCE_H
