// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENERGY_UNITS_H
#define MINMAX_ENERGY_UNITS_H

#include <string_view>

namespace ns3::minmax
{

/// The joules that batteries are drawn from.
struct EnergyRange
{
    double leastJ;
    double mostJ;
};

/**
 * Reads an amount such as "5", "27kJ", "7.5Wh" or "2500mAh@3V", or two with a colon between them.
 * The first of two may leave its unit or its voltage to the second, as in "2000:2500mAh@3V".
 * \param text what a user wrote
 * \param what its name in the error, such as "--battery"
 * \throws InputError for any other text
 */
EnergyRange ParseEnergyRange(std::string_view text, std::string_view what);

} // namespace ns3::minmax

#endif // MINMAX_ENERGY_UNITS_H
