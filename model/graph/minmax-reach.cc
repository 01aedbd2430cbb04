// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-reach.h"

#include "ns3/minmax-algorithms.h"

#include <boost/graph/strong_components.hpp>
#include <cmath>
#include <utility>

namespace ns3::minmax
{

std::vector<Arc>
Reach(const Digraph& graph, const Request& request, double threshold)
{
    std::vector<Arc> tree;
    std::vector<bool> isInside(boost::num_vertices(graph));
    isInside[request.GetSource()] = true;
    for (std::size_t i = 0; i <= tree.size(); ++i)
    {
        for (const auto edge : OutArcs(graph, i == 0 ? request.GetSource() : tree[i - 1].head))
        {
            const Arc arc = GetArc(graph, edge);
            if (!isInside[arc.head] && request.GetCost(arc.weight) <= threshold)
            {
                isInside[arc.head] = true;
                tree.push_back(arc);
            }
        }
    }
    return tree;
}

std::vector<Vertex>
LabelStrongComponents(const Digraph& graph)
{
    std::vector<Vertex> component(boost::num_vertices(graph));
    boost::strong_components(
        graph,
        boost::make_iterator_property_map(component.begin(),
                                          boost::get(boost::vertex_index, graph)));
    return component;
}

std::vector<Vertex>
DrawCut(const Digraph& graph, const MulticastTree& tree)
{
    const Request request(boost::num_vertices(graph), tree.source, {}, tree.objective);
    std::vector<bool> isInside(boost::num_vertices(graph));
    isInside[tree.source] = true;
    if (!tree.arcs.empty())
    {
        const double justBelow = std::nextafter(request.GetCost(tree.GetBottleneck()), -NO_LIMIT);
        for (const Arc& arc : Reach(graph, request, justBelow))
        {
            isInside[arc.head] = true;
        }
    }
    std::vector<Vertex> cut;
    for (Vertex vertex = 0; vertex < isInside.size(); ++vertex)
    {
        if (isInside[vertex])
        {
            cut.push_back(vertex);
        }
    }
    return cut;
}

MulticastTree
Certify(const Digraph& graph, const Request& request, std::vector<Arc> arcs)
{
    MulticastTree tree = request.Prune(std::move(arcs));
    tree.cut = DrawCut(graph, tree);
    return tree;
}

} // namespace ns3::minmax
