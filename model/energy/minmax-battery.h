// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_BATTERY_H
#define MINMAX_BATTERY_H

#include "ns3/energy-source.h"
#include "ns3/minmax-compat.h"
#include "ns3/nstime.h"

namespace ns3::minmax
{

/// Batteries and meters must turn a time into seconds alike, or their sums would differ.
inline double
ToExactSeconds(const Time& time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e9;
}

/**
 * An ideal battery. Unlike ns-3's BasicEnergySource it gives all its energy, does not round to
 * nanojoules, cannot be overdrawn and has no periodic event.
 */
class Battery : public compat::energy::EnergySource
{
  public:
    static TypeId GetTypeId();

    /// \throws std::invalid_argument unless the energy is finite and not negative
    explicit Battery(double joules);

    double GetSupplyVoltage() const override;
    double GetInitialEnergy() const override;
    double GetRemainingEnergy() override;
    double GetEnergyFraction() override;
    void UpdateEnergySource() override;

    /// Takes energy at once: for a stretch that is not simulated, or for the instant of a death,
    /// which lies between two ticks of the clock. \return the joules that it could give
    double Take(double joules);

  private:
    void DoDispose() override;

    double m_initialJ;
    double m_remainingJ;
    bool m_isDrained{false};
    Time m_lastUpdate;
};

} // namespace ns3::minmax

#endif // MINMAX_BATTERY_H
