// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WEIGHT_H
#define MINMAX_WEIGHT_H

#include "ns3/callback.h"

#include <cstdint>
#include <optional>

namespace ns3::minmax
{

/// What the head of an arc has learnt from the hellos of its tail.
struct ArcMeasurement
{
    uint32_t tail{0};                   ///< The sender's node id.
    uint32_t head{0};                   ///< The receiver's node id.
    double quality{1};                  ///< The share of the hellos that arrived.
    std::optional<double> lossDb;       ///< Their mean path loss.
    std::optional<double> distance;     ///< Metres: exact on the ideal link, else from the loss.
    std::optional<double> neededPowerW; ///< The least transmit power that crosses the arc.
    std::optional<double> metric;       ///< The link's own weight: a table's, or a bit rate.
    std::optional<double> tailEnergyJ;  ///< What was left in the tail's battery.
};

/// Gives an arc its weight. An arc whose weight is not finite is left out.
using WeightCallback = Callback<double, const ArcMeasurement&>;

} // namespace ns3::minmax

#endif // MINMAX_WEIGHT_H
