// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LIFETIME_RESULT_H
#define MINMAX_LIFETIME_RESULT_H

#include "minmax-result.h"

#include "ns3/minmax-lifetime.h"

#include <optional>
#include <string>

namespace ns3::minmax
{

/// What a run of the subcommand lifetime was asked for.
struct LifetimeSetting
{
    LifetimeOptions study;
    std::string energy{"transmit-only"};
    std::string radio; ///< Empty without a chip.
    bool hasTransmitPower{true};
};

/// \return whether nobody has chosen the batteries
bool HasDefaultBatteries(const Topology& topology);

/// \return a number with its unit, or "none"
std::string ShowFigure(const std::optional<double>& number, const std::string& unit);

/// \return seconds, and from an hour on also hours, days or years; or "none"
std::string ShowDuration(const std::optional<double>& seconds);

/// Adds a study's fields and lines to the result, and its warnings to the topology.
void DescribeLifetime(Result& result,
                      Topology& topology,
                      const LifetimeSetting& setting,
                      const LifetimeReport& report);

} // namespace ns3::minmax

#endif // MINMAX_LIFETIME_RESULT_H
