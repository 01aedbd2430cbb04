// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-undirected.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <boost/property_map/vector_property_map.hpp>
#include <utility>

namespace ns3::minmax
{

namespace
{

Digraph
Reverse(const Digraph& graph)
{
    std::vector<Arc> arcs;
    arcs.reserve(boost::num_edges(graph));
    for (const auto edge : AllArcs(graph))
    {
        const Arc arc = GetArc(graph, edge);
        arcs.push_back({arc.head, arc.tail, arc.weight});
    }
    return MakeDigraph(boost::num_vertices(graph), arcs);
}

/// Lowers best[head] to the cost of each arc from the tail.
void
LowerCosts(const Digraph& graph, const Request& request, Vertex tail, std::vector<double>& best)
{
    for (const auto edge : OutArcs(graph, tail))
    {
        const Arc arc = GetArc(graph, edge);
        best[arc.head] = std::min(best[arc.head], request.GetCost(arc.weight));
    }
}

/// Undoes LowerCosts.
void
ClearCosts(const Digraph& graph, Vertex tail, std::vector<double>& best)
{
    for (const auto edge : OutArcs(graph, tail))
    {
        best[boost::target(edge, graph)] = NO_LIMIT;
    }
}

} // namespace

std::vector<Arc>
ListUndirectedLinks(const Digraph& graph, const Request& request)
{
    const Digraph reverse = Reverse(graph);
    std::vector<double> out(boost::num_vertices(graph), NO_LIMIT);
    std::vector<double> back = out;
    std::vector<Arc> links;
    links.reserve(boost::num_edges(graph) / 2);
    for (Vertex tail = 0; tail < out.size(); ++tail)
    {
        LowerCosts(graph, request, tail, out);
        LowerCosts(reverse, request, tail, back);
        for (const auto edge : OutArcs(graph, tail))
        {
            const Vertex head = boost::target(edge, graph);
            const double cost = std::exchange(out[head], NO_LIMIT);
            if (cost < NO_LIMIT && cost != back[head])
            {
                const Arc arc{tail, head, request.GetCost(cost)};
                const std::string other =
                    back[head] < NO_LIMIT
                        ? "its reverse weighs " + FormatWeight(request.GetCost(back[head]))
                        : "it has no reverse";
                throw ArcError(
                    arc,
                    "weighs " + FormatWeight(arc.weight) + " but " + other +
                        "; this algorithm needs weights that do not depend on direction");
            }
            if (cost < NO_LIMIT && tail < head)
            {
                links.push_back({tail, head, cost});
            }
        }
        ClearCosts(reverse, tail, back);
    }
    return links;
}

std::vector<Arc>
FindSpanningForest(Vertex nVertices, std::vector<Arc> links)
{
    // Boost's Kruskal needs an undirected graph type, and leaves the order of ties to the library.
    std::stable_sort(links.begin(), links.end(), [](const Arc& a, const Arc& b) {
        return a.weight < b.weight;
    });
    using Map = boost::vector_property_map<Vertex>;
    boost::disjoint_sets<Map, Map> sets{Map(nVertices), Map(nVertices)};
    for (Vertex vertex = 0; vertex < nVertices; ++vertex)
    {
        sets.make_set(vertex);
    }
    std::vector<Arc> forest;
    for (const Arc& link : links)
    {
        if (sets.find_set(link.tail) != sets.find_set(link.head))
        {
            sets.union_set(link.tail, link.head);
            forest.push_back(link);
        }
    }
    return forest;
}

std::vector<Arc>
RootForest(const Digraph& graph, const Request& request, const std::vector<Arc>& forest)
{
    std::vector<Arc> bothWays = forest;
    for (const Arc& link : forest)
    {
        bothWays.push_back({link.head, link.tail, link.weight});
    }
    const Digraph wanted = MakeDigraph(boost::num_vertices(graph), bothWays);
    std::vector<double> best(boost::num_vertices(graph), NO_LIMIT);
    std::vector<Arc> arcs;
    for (Vertex tail = 0; tail < best.size(); ++tail)
    {
        LowerCosts(graph, request, tail, best);
        for (const auto edge : OutArcs(wanted, tail))
        {
            const Vertex head = boost::target(edge, wanted);
            arcs.push_back({tail, head, request.GetCost(best[head])});
        }
        ClearCosts(graph, tail, best);
    }
    return Reach(MakeDigraph(boost::num_vertices(graph), arcs), request, NO_LIMIT);
}

} // namespace ns3::minmax
