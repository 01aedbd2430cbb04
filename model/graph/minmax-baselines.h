// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_BASELINES_H
#define MINMAX_BASELINES_H

#include "ns3/minmax-multicast-tree.h"

#include <string>
#include <vector>

/**
 * \file
 * The trees that a min-max tree is compared with, on arcs weighted by transmit power. The
 * conventions are those of minmax-solve.h.
 */

namespace ns3::minmax
{

/// \return the names that BuildBaseline takes: mip, mst, spt and steiner
std::vector<std::string> GetBaselineNames();

/**
 * - mip: the broadcast incremental power tree, pruned.
 * - mst: Prim's tree, pruned; a minimum spanning tree if weights do not depend on direction.
 * - spt: the paths of least total weight.
 * - steiner: Takahashi and Matsuyama's tree; under the same condition, its total weight is at
 *   most twice the least.
 *
 * Weights may depend on direction, and arcs may lack their reverse.
 * \return a pruned tree for the destinations that can be reached, with no cut
 * \throws ArcError if a weight is negative
 */
MulticastTree BuildBaseline(Vertex nVertices,
                            const std::vector<Arc>& arcs,
                            Vertex source,
                            const std::vector<Vertex>& destinations,
                            const std::string& name);

/// \return the most hops from the source to a vertex of the tree
uint32_t GetDepth(const MulticastTree& tree);

/// \return the sum, over the relays, of the weight of the heaviest arc to a child
double GetTotalPower(const MulticastTree& tree);

} // namespace ns3::minmax

#endif // MINMAX_BASELINES_H
