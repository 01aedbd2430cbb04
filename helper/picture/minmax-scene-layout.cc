// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-scene.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax::picture
{
namespace
{

void
PlaceAtPositions(Scene& scene, const Topology& topology, const Timeline* timeline)
{
    Point low = topology.positions.front();
    Point high = low;
    const auto include = [&low, &high](const std::vector<Point>& points) {
        for (const Point& point : points)
        {
            low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
            high = {std::max(high.x, point.x),
                    std::max(high.y, point.y),
                    std::max(high.z, point.z)};
        }
    };
    include(topology.positions);
    for (size_t i = 0; timeline != nullptr && i < timeline->GetSamples().size(); ++i)
    {
        include(timeline->GetSamples()[i].positions);
    }
    // Halves, since the difference of two finite numbers can overflow.
    const double half = std::max(high.x / 2 - low.x / 2, high.y / 2 - low.y / 2);
    if (half > 0)
    {
        scene.corner = {low.x, high.y, 0};
        scene.halfMetres = half;
        for (size_t vertex = 0; vertex < scene.nodes.size(); ++vertex)
        {
            const Point place = scene.Project(topology.positions[vertex]);
            scene.nodes[vertex].x = place.x;
            scene.nodes[vertex].y = place.y;
        }
        const Point opposite = scene.Project({high.x, low.y, 0});
        scene.width = opposite.x;
        scene.height = opposite.y;
        scene.metres = 2 * half;
    }
    if (high.z > low.z)
    {
        scene.notes.emplace_back("The nodes are at different heights, and are seen from above.");
    }
    if (timeline == nullptr && !topology.moves.empty())
    {
        scene.notes.emplace_back("The nodes move, and are drawn where they started.");
    }
}

/// The multicast tree, extended breadth first until it spans every node.
struct SpanningForest
{
    std::vector<Vertex> parent; ///< A root is its own parent.
    std::vector<Vertex> order;  ///< Parents come first.
};

SpanningForest
SpanAllNodes(const Topology& topology, const MulticastTree& tree)
{
    const size_t count = topology.names.size();
    std::vector<std::vector<Vertex>> neighbours(count);
    for (const Arc& arc : topology.arcs)
    {
        neighbours[arc.tail].push_back(arc.head);
        neighbours[arc.head].push_back(arc.tail);
    }
    SpanningForest forest{std::vector<Vertex>(count), {}};
    std::vector<bool> seen(count);
    const auto attach = [&](Vertex parent, Vertex child) {
        if (!seen[child])
        {
            seen[child] = true;
            forest.parent[child] = parent;
            forest.order.push_back(child);
        }
    };
    attach(tree.source, tree.source);
    for (const Arc& arc : tree.arcs)
    {
        attach(arc.tail, arc.head);
    }
    size_t next = 0;
    for (Vertex root = 0; root < count; ++root)
    {
        for (; next < forest.order.size(); ++next)
        {
            const Vertex parent = forest.order[next];
            for (const Vertex neighbour : neighbours[parent])
            {
                attach(parent, neighbour);
            }
        }
        attach(root, root);
    }
    return forest;
}

/// Each leaf gets a row and each depth a column. That takes linear time, and no tree arcs cross.
void
PlaceByDepth(Scene& scene, const SpanningForest& forest)
{
    const size_t count = scene.nodes.size();
    std::vector<double> leaves(count);
    for (auto vertex = forest.order.rbegin(); vertex != forest.order.rend(); ++vertex)
    {
        leaves[*vertex] = std::max(leaves[*vertex], 1.0);
        if (forest.parent[*vertex] != *vertex)
        {
            leaves[forest.parent[*vertex]] += leaves[*vertex];
        }
    }
    std::vector<double> freeRow(count);
    double rows = 0;
    double lastColumn = 1;
    for (const Vertex vertex : forest.order)
    {
        const Vertex parent = forest.parent[vertex];
        double& row = parent == vertex ? rows : freeRow[parent];
        freeRow[vertex] = row;
        scene.nodes[vertex].x = parent == vertex ? 0 : scene.nodes[parent].x + 1;
        scene.nodes[vertex].y = row + (leaves[vertex] - 1) / 2;
        row += leaves[vertex];
        lastColumn = std::max(lastColumn, scene.nodes[vertex].x);
    }
    scene.column = 1 / lastColumn;
    const double rowHeight = std::min(0.12, 0.7 / rows);
    for (SceneNode& node : scene.nodes)
    {
        node.x /= lastColumn;
        // On a straight line, a chain would hide every arc that skips a node.
        node.y = rows == 1 && count > 2 ? std::pow(node.x - 0.5, 2) : node.y * rowHeight;
    }
    scene.notes.emplace_back(
        "The nodes have no positions: each column is one hop deeper in the tree.");
}

} // namespace

Point
Scene::Project(const Point& position) const
{
    return {(position.x / 2 - corner.x / 2) / halfMetres,
            (corner.y / 2 - position.y / 2) / halfMetres,
            0};
}

void
LayOut(Scene& scene, const Topology& topology, const MulticastTree& tree, const Timeline* timeline)
{
    if (topology.positions.empty())
    {
        PlaceByDepth(scene, SpanAllNodes(topology, tree));
    }
    else
    {
        PlaceAtPositions(scene, topology, timeline);
    }
    for (const SceneNode& node : scene.nodes)
    {
        scene.width = std::max(scene.width, node.x);
        scene.height = std::max(scene.height, node.y);
    }
}

} // namespace ns3::minmax::picture
