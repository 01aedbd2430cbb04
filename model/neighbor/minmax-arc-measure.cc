// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-measure.h"

#include "ns3/minmax-path-loss.h"
#include "ns3/minmax-power-units.h"

#include <cmath>
#include <limits>

namespace ns3::minmax
{

namespace
{

constexpr double UNKNOWN_VALUE = std::numeric_limits<double>::quiet_NaN();

} // namespace

Identity
DescribeSelf(const NodeContext& context, std::size_t neighbours)
{
    return {static_cast<float>(context.GetBaseInterval(neighbours).GetSeconds()),
            static_cast<float>(context.GetOwnSpeed()),
            context.transceiver->GetFullPowerDbm().value_or(UNKNOWN_VALUE),
            context.settings.getEnergyJ().value_or(UNKNOWN_VALUE)};
}

bool
IsOutOfRange(const NodeContext& context, const Signal& signal, double fullPowerDbm)
{
    return context.medium.isContended && signal.lossDb &&
           context.transceiver->GetNeededPowerDbm(*signal.lossDb) > fullPowerDbm;
}

double
GetGreatestLossDb(const NodeContext& context, double fullPowerDbm)
{
    // So far beyond any radio's least power that the need rises with the loss, dB for dB.
    constexpr double FAR_DB = 400;
    return fullPowerDbm - (context.transceiver->GetNeededPowerDbm(FAR_DB) - FAR_DB);
}

std::optional<double>
GetDistance(const NodeContext& context, const Signal& signal)
{
    if (signal.distance || !signal.lossDb)
    {
        return signal.distance;
    }
    return PathLoss{context.settings.pathLossExponent}.GetDistance(*signal.lossDb);
}

std::optional<MeasuredArc>
WeighArc(const NodeContext& context, ArcMeasurement arc, const Signal& signal, double energyJ)
{
    arc.lossDb = signal.lossDb;
    arc.distance = GetDistance(context, signal);
    arc.metric = signal.metric;
    if (!std::isnan(energyJ))
    {
        arc.tailEnergyJ = energyJ;
    }
    double neededDbm = UNKNOWN_VALUE;
    if (arc.lossDb)
    {
        neededDbm = context.transceiver->GetNeededPowerDbm(*arc.lossDb);
        arc.neededPowerW = ToWatts(neededDbm);
    }
    const double weight = context.settings.weight(arc);
    return std::isfinite(weight) ? std::optional(MeasuredArc{weight, neededDbm}) : std::nullopt;
}

} // namespace ns3::minmax
