// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FLOWS_H
#define MINMAX_FLOWS_H

#include "minmax-result.h"

#include "ns3/minmax-multicast-statistics.h"

namespace ns3::minmax
{

/// Adds each member's figures to a result, and their means over all packets that arrived.
void DescribeFlows(Result& result, const Topology& topology, const MulticastStatistics& statistics);

} // namespace ns3::minmax

#endif // MINMAX_FLOWS_H
