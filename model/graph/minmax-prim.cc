// SPDX-License-Identifier: GPL-2.0-only

// O(m log n). Theorem 3: always add the cheapest arc that leaves the tree.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-best-first.h"

namespace ns3::minmax
{

MulticastTree
SolvePrim(const Digraph& graph,
          Vertex source,
          const std::vector<Vertex>& destinations,
          Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    const auto relax = [](double, double cost) { return cost; };
    return Certify(graph, request, SearchBestFirst(graph, request, -NO_LIMIT, relax));
}

} // namespace ns3::minmax
