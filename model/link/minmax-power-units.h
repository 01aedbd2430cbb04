// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POWER_UNITS_H
#define MINMAX_POWER_UNITS_H

#include <cmath>

namespace ns3::minmax
{

// ns-3's own DbmToW and WToDbm belong to its Wi-Fi module.

inline double
ToWatts(double powerDbm)
{
    return std::pow(10, (powerDbm - 30) / 10);
}

inline double
ToDbm(double watts)
{
    return 10 * std::log10(watts) + 30;
}

} // namespace ns3::minmax

#endif // MINMAX_POWER_UNITS_H
