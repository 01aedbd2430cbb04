// SPDX-License-Identifier: GPL-2.0-only

// O(m log n). Corollary 4: in an undirected graph, a pruned minimum spanning tree is optimal.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-undirected.h"

namespace ns3::minmax
{

MulticastTree
SolveMst(const Digraph& graph,
         Vertex source,
         const std::vector<Vertex>& destinations,
         Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    const std::vector<Arc> forest =
        FindSpanningForest(boost::num_vertices(graph), ListUndirectedLinks(graph, request));
    return Certify(graph, request, RootForest(graph, request, forest));
}

} // namespace ns3::minmax
