// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GRAPH_CASES_H
#define MINMAX_GRAPH_CASES_H

#include "ns3/minmax-multicast-tree.h"

#include <functional>
#include <random>
#include <string>
#include <vector>

/// \file
/// What the tests of model/graph share. Nothing here calls the code under test.

namespace ns3::minmax
{

/// A multicast request on a graph.
struct GraphCase
{
    Vertex nVertices{1};
    std::vector<Arc> arcs;
    Vertex source{0};
    std::vector<Vertex> destinations;
};

/// Seeded draws that are the same with every standard library.
class GraphDice
{
  public:
    explicit GraphDice(uint32_t seed);

    /// \return a whole number from 0 to below the limit
    uint32_t Below(std::size_t limit);

    /// \return a number from 0 to below 1
    double Unit();

    /// \return a source, and all, some or one of the vertices for destinations, but no arcs
    GraphCase DrawRequest(Vertex nVertices);

    /// \return a graph of any density, with self-loops, parallel arcs and, in turn, distinct
    ///         weights, ties, zeros of both signs and negative weights
    GraphCase DrawGraph(Vertex maxVertices, bool isUndirected);

  private:
    std::mt19937 m_random;
};

/// \return the hops from a vertex to each, by repeated relaxation; -1 where there is no path
std::vector<int> CountHopsSlowly(const GraphCase& graph, Vertex from);

/// \return the destinations, other than the source, that some path reaches, one bit each
uint32_t GetReachableDestinations(const GraphCase& graph);

/// Visits the arcs that leave each set that holds the source and lacks a reachable destination.
void ForEachCut(const GraphCase& graph, const std::function<void(const std::vector<Arc>&)>& visit);

/// Visits every tree from the source, pruned or not, that holds the reachable destinations.
void ForEachTree(const GraphCase& graph, const std::function<void(const MulticastTree&)>& visit);

/// \return whether the tree is a pruned tree of the graph that holds what can be reached
bool IsPrunedTree(const GraphCase& graph, const MulticastTree& tree);

/// \return the message of the std::logic_error that the call throws, or "" if it throws none
std::string GetRefusal(const std::function<void()>& call);

} // namespace ns3::minmax

#endif // MINMAX_GRAPH_CASES_H
