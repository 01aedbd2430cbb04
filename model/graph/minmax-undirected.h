// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_UNDIRECTED_H
#define MINMAX_UNDIRECTED_H

#include "ns3/minmax-reach.h"

#include <vector>

/// \file
/// Internal: what the algorithms for undirected graphs share.

namespace ns3::minmax
{

/**
 * O(n + m). Of parallel arcs only the best counts, and self-loops do not.
 * \return one arc for each link, from its lower vertex to its higher, with its cost for a weight
 * \throws ArcError if an arc has no reverse of the same weight
 */
std::vector<Arc> ListUndirectedLinks(const Digraph& graph, const Request& request);

/// O(m log m). \return the links of a minimum spanning forest, by Kruskal's algorithm
std::vector<Arc> FindSpanningForest(Vertex nVertices, std::vector<Arc> links);

/**
 * O(n + m). Directs a forest of those links away from the source, with the graph's weights.
 * \return the source's tree as Request::Prune takes it
 */
std::vector<Arc> RootForest(const Digraph& graph,
                            const Request& request,
                            const std::vector<Arc>& forest);

} // namespace ns3::minmax

#endif // MINMAX_UNDIRECTED_H
