// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-position-arcs.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-input-limits.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

std::vector<Arc>
FindArcsWithin(const std::vector<Point>& positions, double range, size_t most)
{
    try
    {
        return FindArcsInRange(positions, range, most);
    }
    catch (const std::length_error&)
    {
        throw InputError(
            (std::isinf(range) ? "no range" : "a range of " + FormatRoughly(range) + " m") +
            " gives more than the limit of " + CountOf(most, "arc") + "; give a shorter --range");
    }
}

DistanceWeight
GetDistanceWeight(const Topology& topology)
{
    PowerBudget budget;
    budget.pathLoss = topology.pathLoss;
    if (topology.weight == "power")
    {
        return [budget](Vertex, double metres) { return budget.GetNeededPowerW(metres); };
    }
    if (topology.weight == "lifetime")
    {
        return [budget, &topology](Vertex tail, double metres) {
            // The absolute value keeps -0 J from giving minus infinity.
            return budget.GetLifetimeWeight(budget.GetNeededPowerW(metres),
                                            std::abs(topology.energies.at(tail)));
        };
    }
    return [](Vertex, double metres) { return metres; };
}

void
WeighDistances(const Topology& topology, std::vector<Arc>& arcs)
{
    const DistanceWeight weight = GetDistanceWeight(topology);
    for (Arc& arc : arcs)
    {
        arc.weight = weight(arc.tail, arc.weight);
    }
    const auto isNoLink = [](const Arc& arc) { return !std::isfinite(arc.weight); };
    arcs.erase(std::remove_if(arcs.begin(), arcs.end(), isNoLink), arcs.end());
}

void
ChangeRange(Topology& topology, double range)
{
    topology.range = range;
    topology.arcs = FindArcsWithin(topology.positions, range, InputLimits().arcs);
    WeighDistances(topology, topology.arcs);
}

} // namespace ns3::minmax
