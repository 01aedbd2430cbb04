// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POSITIONS_H
#define MINMAX_POSITIONS_H

#include "ns3/minmax-multicast-tree.h"

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

/**
 * \file
 * Networks given by positions, in O(n) memory beside the result. Vertex v is at points[v]. A
 * coordinate that is not finite, or beyond 1e150, throws std::invalid_argument.
 */

namespace ns3::minmax
{

/// \return sqrt(dx * dx + dy * dy + dz * dz); all code uses this one, so that weights agree exactly
double Distance(const Point& a, const Point& b);

/**
 * \return an arc each way between points at most the range apart, weighted by their distance and
 *         ordered by tail and then head
 * \throws std::length_error as soon as there are more than maxArcs
 */
std::vector<Arc> FindArcsInRange(const std::vector<Point>& points,
                                 double range,
                                 std::size_t maxArcs = std::numeric_limits<std::size_t>::max());

/// \return the least range at which FindArcsInRange connects the points; 0 for fewer than two
double FindConnectingRange(const std::vector<Point>& points);

/// The weight of an arc of some length. It must not fall as the length rises. An arc of weight
/// +infinity is no arc under MIN_MAX; no other weight may be infinite.
using DistanceWeight = std::function<double(Vertex tail, double distance)>;

/// \return an optimal pruned tree, with its cut, where every point can reach every other
MulticastTree SolvePositions(const std::vector<Point>& points,
                             const DistanceWeight& weight,
                             Vertex source,
                             const std::vector<Vertex>& destinations,
                             Objective objective = Objective::MIN_MAX);

/// Verify, where every point can reach every other. \return what is wrong, or nothing
std::optional<std::string> VerifyPositions(const std::vector<Point>& points,
                                           const DistanceWeight& weight,
                                           const std::vector<Vertex>& destinations,
                                           const MulticastTree& tree);

} // namespace ns3::minmax

#endif // MINMAX_POSITIONS_H
