// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_BEAMS_H
#define MINMAX_BEAMS_H

#include "ns3/minmax-multicast-tree.h"

#include <vector>

/**
 * \file
 * Directional antennas. Each relay has one steerable beam in the x-y plane, at least leastWidth
 * degrees wide (above 0, at most 360), which must cover all its children. An arc's weight is what
 * it costs with no beam, and cannot be negative. A relay's cost is its heaviest arc to a child
 * times width / 360, and a tree's cost is that of its worst relay. Vertex v is at points[v]; the
 * other conventions are those of minmax-solve.h.
 */

namespace ns3::minmax
{

/// A sector of the plane.
struct Beam
{
    double direction{0}; ///< Of its middle, in degrees from the x axis towards y, -180 to 180.
    double width{360};   ///< In degrees.
};

/// The most vertices that SolveBeamsExactly takes.
constexpr Vertex MAX_EXACT_BEAM_VERTICES = 14;

/**
 * Children may lie exactly on the beam's edges. One at the relay's own x and y is in every beam.
 * \return the narrowest beam that covers the children, centred on them
 */
Beam FindNarrowestBeam(const Point& relay, const std::vector<Point>& children, double leastWidth);

/// \return the cost of the tree's worst relay; 0 for an empty tree
double GetBeamCost(const std::vector<Point>& points, const MulticastTree& tree, double leastWidth);

/// \return a pruned heuristic tree with no cut, which costs no more than Solve's tree would
MulticastTree BuildBeamTree(const std::vector<Point>& points,
                            const std::vector<Arc>& arcs,
                            Vertex source,
                            const std::vector<Vertex>& destinations,
                            double leastWidth);

/// \return a cost that no tree can beat; with lifetime weights, none outlives its reciprocal
double BoundBeamCost(const std::vector<Point>& points,
                     const std::vector<Arc>& arcs,
                     Vertex source,
                     const std::vector<Vertex>& destinations,
                     double leastWidth);

/**
 * \return a pruned tree of the least cost, by exhaustive search, with no cut
 * \throws std::invalid_argument for more than MAX_EXACT_BEAM_VERTICES points
 */
MulticastTree SolveBeamsExactly(const std::vector<Point>& points,
                                const std::vector<Arc>& arcs,
                                Vertex source,
                                const std::vector<Vertex>& destinations,
                                double leastWidth);

} // namespace ns3::minmax

#endif // MINMAX_BEAMS_H
