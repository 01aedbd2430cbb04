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

    double exponent{3};

    double GetLossDb(double metres) const
    {
        return LOSS_AT_ONE_METRE + 10 * exponent * std::log10(std::max(metres, LEAST_DISTANCE));
    }

    double GetDistance(double lossDb) const
    {
        return std::pow(10, (lossDb - LOSS_AT_ONE_METRE) / (10 * exponent));
    }
};

} // namespace ns3::minmax

#endif // MINMAX_PATH_LOSS_H
