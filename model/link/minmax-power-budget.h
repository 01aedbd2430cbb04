// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POWER_BUDGET_H
#define MINMAX_POWER_BUDGET_H

#include "ns3/minmax-path-loss.h"

#include <cstdint>

namespace ns3::minmax
{

/// What it costs to send the data stream over a distance. The defaults are the ideal link's.
struct PowerBudget
{
    static constexpr double IDEAL_SENSITIVITY_DBM = -82; ///< The weakest signal that is received.
    static constexpr double IDEAL_BIT_RATE = 1e6;        ///< Bits a second.
    static constexpr uint32_t DATA_HEADER_BYTES = 32;    ///< What a data frame adds to its payload.
    static constexpr double BATTERY_INTERVALS = 500;     ///< Packets that a mean battery lasts for.

    PathLoss pathLoss;
    double sensitivityDbm{IDEAL_SENSITIVITY_DBM};
    double bitRate{IDEAL_BIT_RATE};
    uint32_t payloadBytes{64};
    double packetInterval{1}; ///< Seconds.

    /// \return the least transmit power that crosses a distance: the `power` weight
    double GetNeededPowerW(double metres) const;

    /// \return the seconds for which one data frame is on the air
    double GetDataAirtime() const;

    /**
     * \param transmitW the power at which the data frames are sent
     * \param energyJ what the sender has left
     * \return the `lifetime` weight: average radiated power over energy, in 1/s
     */
    double GetLifetimeWeight(double transmitW, double energyJ) const;

    /**
     * \param range the metres that full power reaches
     * \param draw a node's uniform draw from (0, 1)
     * \return from 0.5 to 1.5 times what a relay at full range radiates in 500 packet intervals
     */
    double GetDefaultBatteryJ(double range, double draw) const;
};

} // namespace ns3::minmax

#endif // MINMAX_POWER_BUDGET_H
