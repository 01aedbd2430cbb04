// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PATH_LOSS_H
#define MINMAX_PATH_LOSS_H

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

/// Log-distance path loss that stays valid below one metre, where real testbeds have nodes.
struct PathLoss
{
    static constexpr double LEAST_DISTANCE = 0.01;       ///< Metres; the loss is flat below it.
    static constexpr double LOSS_AT_ONE_METRE = 46.6777; ///< dB, as in ns-3's default channel.

    /// The loss grows by ten times this many dB for each tenfold distance.
    double exponent{3};

    /// \return the loss over that distance
    double GetLossDb(double metres) const
    {
        return LOSS_AT_ONE_METRE + 10 * exponent * std::log10(std::max(metres, LEAST_DISTANCE));
    }

    /// \return the distance in metres that has that loss
    double GetDistance(double lossDb) const
    {
        return std::pow(10, (lossDb - LOSS_AT_ONE_METRE) / (10 * exponent));
    }
};

} // namespace ns3::minmax

#endif // MINMAX_PATH_LOSS_H
