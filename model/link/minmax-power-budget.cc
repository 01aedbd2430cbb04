// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-power-budget.h"

#include "ns3/minmax-power-units.h"

namespace ns3::minmax
{

double
PowerBudget::GetNeededPowerW(double metres) const
{
    return ToWatts(sensitivityDbm + pathLoss.GetLossDb(metres));
}

double
PowerBudget::GetDataAirtime() const
{
    return 8.0 * (payloadBytes + DATA_HEADER_BYTES) / bitRate;
}

double
PowerBudget::GetLifetimeWeight(double transmitW, double energyJ) const
{
    return transmitW * GetDataAirtime() / packetInterval / energyJ;
}

double
PowerBudget::GetDefaultBatteryJ(double range, double draw) const
{
    return (0.5 + draw) * GetNeededPowerW(range) * GetDataAirtime() * BATTERY_INTERVALS;
}

} // namespace ns3::minmax
