// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-weigher.h"

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-remaining-energy.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

ArcWeigher::ArcWeigher(const NodeContext& context, double duty, Time interval)
    : m_context(context),
      m_duty(duty)
{
    if (const Ptr<EnergyMeter> meter = EnergyMeter::Find(context.node))
    {
        m_watch.emplace(context, meter, duty, interval);
    }
}

void
ArcWeigher::RebuildWhenDue(std::function<void()> requestRebuild)
{
    if (!m_watch)
    {
        throw std::invalid_argument("AutoRebuild needs a BatteryHelper on every node");
    }
    m_trigger.emplace(EnergyMeter::Find(m_context.node), *m_watch, std::move(requestRebuild));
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
    return (meter ? meter->GetRestingDraw() : PowerDraw{}).GetRelayW({powerDbm}, m_duty) /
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
ArcWeigher::Reweigh(const NeighbourTable& neighbours)
{
    Reweighing reweighing;
    const double leftJ = GetRemainingEnergyJ(m_context.node).value_or(0);
    if (leftJ <= 0)
    {
        return reweighing;
    }
    double toBeat = 0;
    for (const auto& [id, said] : neighbours.GetReweighings())
    {
        toBeat = std::max<double>(toBeat, said.strain.empty() ? 0 : said.strain.front().toBeat);
    }
    toBeat = m_trigger ? m_trigger->OnRebuild(toBeat) : toBeat;
    const double scale = GetReferenceEnergyJ().value_or(leftJ) / leftJ;
    const double overhearingW = m_watch ? m_watch->GetOverhearingW() : 0;
    // Where more rebuilds will follow, a battery that has been much used is likely to be needed
    // again, so its joules are priced higher still.
    const double price = m_trigger && overhearingW == 0 ? std::min(scale, 1e9) : 1;
    reweighing.scale = static_cast<float>(scale * price);
    if (const auto drain = m_watch ? m_watch->Measure() : std::nullopt)
    {
        reweighing.offset = static_cast<float>(drain->surplusW / leftJ * price);
        if (overhearingW > 0)
        {
            reweighing.strain.push_back({static_cast<float>(drain->totalW / leftJ),
                                         static_cast<float>((drain->totalW + overhearingW) / leftJ),
                                         static_cast<float>(toBeat)});
            AddFloors(reweighing, neighbours);
        }
    }
    return reweighing;
}

void
ArcWeigher::AddFloors(Reweighing& reweighing, const NeighbourTable& neighbours) const
{
    const std::optional<double> dataDbm = m_watch.value().GetDataPowerDbm();
    std::vector<WeightFloor> floors;
    for (const auto& [id, said] : neighbours.GetReweighings())
    {
        const Neighbour* weak = said.strain.empty() ? nullptr : neighbours.Find(id);
        if (weak && weak->out)
        {
            const bool hearsUs = dataDbm && weak->GetNeededPowerDbm() <= *dataDbm + 1e-4;
            const Strain& strain = said.strain.front();
            floors.push_back({std::nextafter(static_cast<float>(*weak->out), -HUGE_VALF),
                              hearsUs ? strain.now : strain.withOneMore});
        }
    }
    std::stable_sort(floors.begin(), floors.end(), [](const auto& a, const auto& b) {
        return a.weight > b.weight;
    });
    for (const WeightFloor& floor : floors)
    {
        // A floor that changes no weight would only lengthen the frame.
        if (reweighing.floors.size() < reweighing.floors.capacity() &&
            floor.weight > reweighing.Apply(floor.from))
        {
            reweighing.floors.push_back(floor);
        }
    }
}

} // namespace ns3::minmax
