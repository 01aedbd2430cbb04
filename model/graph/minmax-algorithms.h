// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ALGORITHMS_H
#define MINMAX_ALGORITHMS_H

#include "ns3/minmax-digraph.h"
#include "ns3/minmax-solve.h"

#include <optional>
#include <string>
#include <vector>

/**
 * \file
 * The solvers on a Boost graph. Each returns an optimal pruned tree for the destinations that can
 * be reached, with the cut that proves it; minmax-solve.h has the conventions.
 */

namespace ns3::minmax
{

/// The type of every solver below.
using Solver = MulticastTree(const Digraph& graph,
                             Vertex source,
                             const std::vector<Vertex>& destinations,
                             Objective objective);

/// O(m log m) at worst, and about one breadth-first search in practice.
Solver SolveGrow;

/// O(m log n). Prim's algorithm on the directed graph (Theorem 3).
Solver SolvePrim;

/// O(m log n). Dijkstra's algorithm with max in place of the sum (Theorem 4, Georgiadis).
Solver SolveDijkstra;

/// O(m log n). A minimum spanning tree (Corollary 4). \throws ArcError unless undirected
Solver SolveMst;

/// O(m log n). Camerini's bisection of the arcs at their median.
Solver SolveCamerini;

/// O(m log* n). Gabow and Tarjan's search over ever finer groups of arcs.
Solver SolveGabowTarjan;

/// O(m). Bisection that contracts the light half. \throws ArcError unless undirected
Solver SolveContraction;

/// Verify of minmax-solve.h, on a Boost graph.
std::optional<std::string> Verify(const Digraph& graph,
                                  const std::vector<Vertex>& destinations,
                                  const MulticastTree& tree,
                                  const VertexNamer& name = {});

/// DrawCut of minmax-solve.h, on a Boost graph.
std::vector<Vertex> DrawCut(const Digraph& graph, const MulticastTree& tree);

} // namespace ns3::minmax

#endif // MINMAX_ALGORITHMS_H
