// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DIGRAPH_H
#define MINMAX_DIGRAPH_H

#include "ns3/minmax-arc.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <vector>

namespace ns3::minmax
{

/// What a Digraph holds for each arc.
struct ArcProperties
{
    double weight; ///< As in Arc.
};

/// The paper's G(N, A, w), in 12 bytes an arc and 4 a vertex.
using Digraph = boost::compressed_sparse_row_graph<boost::directedS,
                                                   boost::no_property,
                                                   ArcProperties,
                                                   boost::no_property,
                                                   Vertex,
                                                   uint32_t>;

/**
 * O(n + m). The arcs may come in any order; self-loops and parallel arcs are kept and do no harm.
 * \param nVertices the vertices are 0 to nVertices - 1
 * \param arcs the arcs
 * \return the graph
 * \throws std::invalid_argument if an end is no vertex or a weight is not finite
 */
Digraph MakeDigraph(Vertex nVertices, const std::vector<Arc>& arcs);

} // namespace ns3::minmax

#endif // MINMAX_DIGRAPH_H
