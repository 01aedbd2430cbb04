// SPDX-License-Identifier: GPL-2.0-only

// O(m log n). Camerini's directed algorithm: try the median of the costs that may still be the
// optimum, and discard half of them.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-reach.h"
#include "ns3/minmax-select.h"

#include <algorithm>
#include <functional>

namespace ns3::minmax
{

MulticastTree
SolveCamerini(const Digraph& graph,
              Vertex source,
              const std::vector<Vertex>& destinations,
              Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    const auto countReached = [&](double threshold) {
        const std::vector<Arc> tree = Reach(graph, request, threshold);
        return std::count_if(tree.begin(), tree.end(), [&](const Arc& arc) {
            return request.IsDestination(arc.head);
        });
    };
    std::vector<double> costs;
    costs.reserve(boost::num_edges(graph));
    for (const auto edge : AllArcs(graph))
    {
        costs.push_back(request.GetCost(graph[edge].weight));
    }

    const auto nReachable = countReached(NO_LIMIT);
    double optimum = NO_LIMIT;
    for (auto first = costs.begin(), last = costs.end(); first != last;)
    {
        const auto median = first + (last - first) / 2;
        SelectNth(first, median, last, std::less<>());
        if (countReached(*median) == nReachable)
        {
            optimum = *median;
            last = median;
        }
        else
        {
            first = median + 1;
        }
    }
    return Certify(graph, request, Reach(graph, request, optimum));
}

} // namespace ns3::minmax
