// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-weigher.h"

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-remaining-energy.h"

#include <stdexcept>

namespace ns3::minmax
{

ArcWeigher::ArcWeigher(const NodeContext& context, double duty)
    : m_context(context),
      m_duty(duty)
{
}

double
ArcWeigher::Weigh(const ArcMeasurement& arc) const
{
    if (!arc.lossDb || !arc.tailEnergyJ)
    {
        throw std::invalid_argument("the weight 'lifetime' needs a link with path loss, and an "
                                    "energy source on every node");
    }
    const Ptr<EnergyMeter> meter = EnergyMeter::Find(m_context.node);
    const double neededDbm = m_context.transceiver->GetNeededPowerDbm(*arc.lossDb);
    const double powerDbm = m_context.GetDataPowerDbm(neededDbm).value_or(neededDbm);
    return (meter ? meter->GetPowerDraw() : PowerDraw{}).GetRelayW({powerDbm}, m_duty) /
           *arc.tailEnergyJ;
}

std::optional<double>
ArcWeigher::GetReferenceEnergyJ()
{
    if (!m_referenceJ)
    {
        m_referenceJ = GetRemainingEnergyJ(m_context.node);
    }
    return m_referenceJ;
}

Reweighing
ArcWeigher::Reweigh()
{
    const double leftJ = GetRemainingEnergyJ(m_context.node).value_or(0);
    return {leftJ > 0 ? GetReferenceEnergyJ().value_or(leftJ) / leftJ : 1, 0};
}

} // namespace ns3::minmax
