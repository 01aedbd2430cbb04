// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-agent-parts.h"

#include <algorithm>

namespace ns3::minmax
{

// No node knows the scale of the weights, so both waits measure an arc against the node's own.

double
WaitForLighterArc(const std::vector<Link>& links, double weight)
{
    constexpr double HOPS_PER_LIGHTER_ARC = 0.5;
    constexpr double MOST_HOPS = 16;
    const auto lighter = std::count_if(links.begin(), links.end(), [weight](const Link& link) {
        return link.in && *link.in < weight;
    });
    return std::min(MOST_HOPS, HOPS_PER_LIGHTER_ARC * static_cast<double>(lighter));
}

double
WaitForLowerCost(const std::vector<Link>& links, double weight, double cost)
{
    constexpr double HOPS_PER_SPAN = 200; // Time enough to get round a hole in a sparse network.
    if (weight <= cost)
    {
        return 0;
    }
    double lightest = weight;
    double heaviest = weight;
    for (const Link& link : links)
    {
        lightest = std::min(lightest, link.in.value_or(weight));
        heaviest = std::max(heaviest, link.in.value_or(weight));
    }
    // Halved, so that no difference overflows.
    const double rise = weight / 2 - std::max(cost, lightest) / 2;
    const double span = heaviest / 2 - lightest / 2;
    return rise > 0 ? HOPS_PER_SPAN * (rise / span) : 0;
}

} // namespace ns3::minmax
