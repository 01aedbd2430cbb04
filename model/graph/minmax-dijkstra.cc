// SPDX-License-Identifier: GPL-2.0-only

// O(m log n). Theorem 4: Dijkstra's algorithm with the relaxation of equation 14. Every path of
// this tree is optimal for its own end, not only the worst one.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-best-first.h"

#include <algorithm>

namespace ns3::minmax
{

MulticastTree
SolveDijkstra(const Digraph& graph,
              Vertex source,
              const std::vector<Vertex>& destinations,
              Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    const auto relax = [](double label, double cost) { return std::max(label, cost); };
    return Certify(graph, request, SearchBestFirst(graph, request, -NO_LIMIT, relax));
}

} // namespace ns3::minmax
