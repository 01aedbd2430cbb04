// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-battery.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(Battery);

TypeId
Battery::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::minmax::Battery")
                                  .SetParent<compat::energy::EnergySource>()
                                  .SetGroupName("MinMaxTree");
    return tid;
}

Battery::Battery(double joules)
    : m_initialJ(joules),
      m_remainingJ(joules),
      m_lastUpdate(Simulator::Now())
{
    if (!std::isfinite(joules) || joules < 0)
    {
        throw std::invalid_argument("a battery holds a finite number of joules, not below 0");
    }
}

void
Battery::DoDispose()
{
    BreakDeviceEnergyModelRefCycle();
}

double
Battery::GetSupplyVoltage() const
{
    return 3;
}

double
Battery::GetInitialEnergy() const
{
    return m_initialJ;
}

double
Battery::GetRemainingEnergy()
{
    UpdateEnergySource();
    return m_remainingJ;
}

double
Battery::GetEnergyFraction()
{
    return m_initialJ > 0 ? GetRemainingEnergy() / m_initialJ : 0;
}

void
Battery::UpdateEnergySource()
{
    const Time now = Simulator::Now();
    if (now <= m_lastUpdate)
    {
        return;
    }
    const double seconds = ToExactSeconds(now - m_lastUpdate);
    m_lastUpdate = now;
    const double drawnJ = CalculateTotalCurrent() * GetSupplyVoltage() * seconds;
    m_remainingJ = std::clamp(m_remainingJ - drawnJ, 0.0, m_initialJ);
    if (m_remainingJ == 0 && !std::exchange(m_isDrained, true))
    {
        NotifyEnergyDrained();
    }
}

double
Battery::Take(double joules)
{
    UpdateEnergySource();
    const double takenJ = std::min(joules, m_remainingJ);
    m_remainingJ -= takenJ;
    return takenJ;
}

} // namespace ns3::minmax
