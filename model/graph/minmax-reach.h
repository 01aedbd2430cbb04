// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REACH_H
#define MINMAX_REACH_H

#include "ns3/minmax-digraph.h"
#include "ns3/minmax-request.h"

#include <boost/range/iterator_range.hpp>
#include <vector>

/// \file
/// Internal: the steps that the solvers share.

namespace ns3::minmax
{

/// \return the arcs that leave a vertex, for a range-based loop
inline auto
OutArcs(const Digraph& graph, Vertex tail)
{
    return boost::make_iterator_range(boost::out_edges(tail, graph));
}

/// \return all arcs, for a range-based loop
inline auto
AllArcs(const Digraph& graph)
{
    return boost::make_iterator_range(boost::edges(graph));
}

/// \return the arc that an edge descriptor stands for
inline Arc
GetArc(const Digraph& graph, const Digraph::edge_descriptor& edge)
{
    return {boost::source(edge, graph), boost::target(edge, graph), graph[edge].weight};
}

/// O(n + m). \return a breadth-first tree over the arcs that cost at most the threshold
std::vector<Arc> Reach(const Digraph& graph, const Request& request, double threshold);

/// O(n + m). \return the number of each vertex's strongly connected component
std::vector<Vertex> LabelStrongComponents(const Digraph& graph);

/// O(n + m). \return an optimal tree, given as Request::Prune takes it, pruned and with its cut
MulticastTree Certify(const Digraph& graph, const Request& request, std::vector<Arc> arcs);

} // namespace ns3::minmax

#endif // MINMAX_REACH_H
