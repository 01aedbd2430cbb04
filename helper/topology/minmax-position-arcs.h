// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POSITION_ARCS_H
#define MINMAX_POSITION_ARCS_H

#include "ns3/minmax-positions.h"
#include "ns3/minmax-topology.h"

#include <vector>

/// \file
/// From a topology's positions to its arcs. Internal.

namespace ns3::minmax
{

/**
 * \return the arcs within a range, weighted by distance
 * \throws InputError if there are more than the most
 */
std::vector<Arc> FindArcsWithin(const std::vector<Point>& positions, double range, size_t most);

/// \return the weight that the topology names; it refers to the topology
DistanceWeight GetDistanceWeight(const Topology& topology);

/// Replace each arc's distance by that weight. The arcs of a node without energy are left out.
void WeighDistances(const Topology& topology, std::vector<Arc>& arcs);

/// Gives positions another range, and the arcs within it. \throws InputError for too many
void ChangeRange(Topology& topology, double range);

} // namespace ns3::minmax

#endif // MINMAX_POSITION_ARCS_H
