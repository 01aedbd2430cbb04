// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_BEST_FIRST_H
#define MINMAX_BEST_FIRST_H

#include "ns3/minmax-reach.h"

#include <boost/graph/detail/d_ary_heap.hpp>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/**
 * Internal, O(m log n): what Prim's and Dijkstra's algorithms share. The vertex with the least
 * label joins next, until all destinations have. Boost's own refuse negative weights.
 * \param graph the graph
 * \param request the source and destinations
 * \param sourceLabel the label of the source
 * \param relax gives the label that an arc offers its head, from its tail's label and its cost
 * \return the arcs in joining order
 */
template <typename Relax>
std::vector<Arc>
SearchBestFirst(const Digraph& graph, const Request& request, double sourceLabel, Relax relax)
{
    const std::size_t nVertices = boost::num_vertices(graph);
    std::vector<double> label(nVertices, NO_LIMIT);
    std::vector<std::size_t> place(nVertices, std::numeric_limits<std::size_t>::max());
    std::vector<Arc> offer(nVertices);
    boost::d_ary_heap_indirect<Vertex, 4, std::size_t*, double*, std::less<>> heap(label.data(),
                                                                                   place.data());
    label[request.GetSource()] = sourceLabel;
    heap.push(request.GetSource());

    std::vector<Arc> tree;
    for (std::size_t nWaiting = request.CountDestinations(); nWaiting > 0 && !heap.empty();)
    {
        const Vertex tail = heap.top();
        heap.pop();
        const double tailLabel = std::exchange(label[tail], -NO_LIMIT);
        if (tail != request.GetSource())
        {
            tree.push_back(offer[tail]);
            nWaiting -= request.IsDestination(tail) ? 1 : 0;
        }
        for (const auto edge : OutArcs(graph, tail))
        {
            const Arc arc = GetArc(graph, edge);
            const double offered = relax(tailLabel, request.GetCost(arc.weight));
            if (offered < label[arc.head])
            {
                label[arc.head] = offered;
                offer[arc.head] = arc;
                heap.push_or_update(arc.head);
            }
        }
    }
    return tree;
}

} // namespace ns3::minmax

#endif // MINMAX_BEST_FIRST_H
