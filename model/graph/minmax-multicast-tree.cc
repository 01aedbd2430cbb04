// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-multicast-tree.h"

#include <algorithm>
#include <limits>

namespace ns3::minmax
{

std::optional<Arc>
MulticastTree::GetBottleneckArc() const
{
    if (arcs.empty())
    {
        return std::nullopt;
    }
    const auto lighter = [](const Arc& a, const Arc& b) { return a.weight < b.weight; };
    return objective == Objective::MIN_MAX ? *std::max_element(arcs.begin(), arcs.end(), lighter)
                                           : *std::min_element(arcs.begin(), arcs.end(), lighter);
}

double
MulticastTree::GetBottleneck() const
{
    const std::optional<Arc> arc = GetBottleneckArc();
    return arc ? arc->weight : std::numeric_limits<double>::quiet_NaN();
}

} // namespace ns3::minmax
