// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>

namespace ns3::minmax
{

GraphDice::GraphDice(uint32_t seed)
    : m_random(seed)
{
}

uint32_t
GraphDice::Below(std::size_t limit)
{
    return static_cast<uint32_t>(m_random() % limit);
}

double
GraphDice::Unit()
{
    return static_cast<double>(m_random()) / 4294967296.0;
}

GraphCase
GraphDice::DrawRequest(Vertex nVertices)
{
    GraphCase graph{nVertices, {}, Below(nVertices), {Below(nVertices)}};
    const double share = std::array{0.0, 0.03, 0.4, 1.0}[Below(4)];
    for (Vertex vertex = 0; vertex < nVertices; ++vertex)
    {
        if (Unit() < share)
        {
            graph.destinations.push_back(vertex);
        }
    }
    return graph;
}

GraphCase
GraphDice::DrawGraph(Vertex maxVertices, bool isUndirected)
{
    GraphCase graph = DrawRequest(1 + Below(maxVertices));
    const uint32_t kind = Below(4);
    for (uint32_t left = Below(std::size_t{isUndirected ? 4U : 7U} * graph.nVertices); left > 0;
         --left)
    {
        const std::array weights{Unit(),
                                 1.0 + Below(3),
                                 std::array{-0.0, 0.0, 1.0, -1.0}[Below(4)],
                                 std::array{1e-300, 1.0, 1e300}[Below(3)] * (Unit() - 0.5)};
        const Arc arc{Below(graph.nVertices), Below(graph.nVertices), weights[kind]};
        graph.arcs.push_back(arc);
        if (isUndirected)
        {
            graph.arcs.push_back({arc.head, arc.tail, arc.weight == 0 ? -arc.weight : arc.weight});
        }
    }
    return graph;
}

std::vector<int>
CountHopsSlowly(const GraphCase& graph, Vertex from)
{
    std::vector<int> hops(graph.nVertices, -1);
    hops[from] = 0;
    for (int depth = 0; std::count(hops.begin(), hops.end(), depth) > 0; ++depth)
    {
        for (const Arc& arc : graph.arcs)
        {
            if (hops[arc.tail] == depth && hops[arc.head] < 0)
            {
                hops[arc.head] = depth + 1;
            }
        }
    }
    return hops;
}

uint32_t
GetReachableDestinations(const GraphCase& graph)
{
    const std::vector<int> hops = CountHopsSlowly(graph, graph.source);
    uint32_t reachable = 0;
    for (const Vertex vertex : graph.destinations)
    {
        reachable |= hops[vertex] > 0 ? 1U << vertex : 0;
    }
    return reachable;
}

void
ForEachCut(const GraphCase& graph, const std::function<void(const std::vector<Arc>&)>& visit)
{
    const uint32_t reachable = GetReachableDestinations(graph);
    for (uint32_t side = 0; side < 1U << graph.nVertices; ++side)
    {
        const auto holds = [side](Vertex vertex) { return (side >> vertex & 1U) != 0; };
        if (holds(graph.source) && (reachable & ~side) != 0)
        {
            std::vector<Arc> crossing;
            for (const Arc& arc : graph.arcs)
            {
                if (holds(arc.tail) && !holds(arc.head))
                {
                    crossing.push_back(arc);
                }
            }
            visit(crossing);
        }
    }
}

void
ForEachTree(const GraphCase& graph, const std::function<void(const MulticastTree&)>& visit)
{
    const uint32_t reachable = GetReachableDestinations(graph);
    MulticastTree tree;
    tree.source = graph.source;
    std::vector<bool> isBarred(graph.arcs.size());
    // Each tree either has the first arc that could be added, or does not.
    const std::function<void(uint32_t)> extend = [&](uint32_t inside) {
        if ((reachable & ~inside) == 0)
        {
            visit(tree);
            return;
        }
        for (std::size_t i = 0; i < graph.arcs.size(); ++i)
        {
            const Arc& arc = graph.arcs[i];
            if (!isBarred[i] && (inside >> arc.tail & 1U) != 0 && (inside >> arc.head & 1U) == 0)
            {
                tree.arcs.push_back(arc);
                extend(inside | 1U << arc.head);
                tree.arcs.pop_back();
                isBarred[i] = true;
                extend(inside);
                isBarred[i] = false;
                return;
            }
        }
    };
    extend(1U << graph.source);
}

bool
IsPrunedTree(const GraphCase& graph, const MulticastTree& tree)
{
    std::set<Vertex> inside{graph.source};
    std::set<Vertex> leaves;
    for (const Arc& arc : tree.arcs)
    {
        const bool exists = std::any_of(graph.arcs.begin(), graph.arcs.end(), [&](const Arc& a) {
            return a.tail == arc.tail && a.head == arc.head && a.weight == arc.weight;
        });
        if (!exists || inside.count(arc.tail) == 0 || !inside.insert(arc.head).second)
        {
            return false;
        }
        leaves.erase(arc.tail);
        leaves.insert(arc.head);
    }
    const std::vector<int> hops = CountHopsSlowly(graph, graph.source);
    std::set<Vertex> unreachable;
    for (const Vertex vertex : graph.destinations)
    {
        leaves.erase(vertex);
        if (hops[vertex] < 0)
        {
            unreachable.insert(vertex);
        }
        else if (inside.count(vertex) == 0)
        {
            return false;
        }
    }
    return tree.source == graph.source && leaves.empty() &&
           tree.unreachable == std::vector<Vertex>(unreachable.begin(), unreachable.end());
}

std::string
GetRefusal(const std::function<void()>& call)
{
    try
    {
        call();
    }
    catch (const std::logic_error& error)
    {
        return error.what();
    }
    return "";
}

} // namespace ns3::minmax
