// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture-text.h"
#include "ns3/minmax-picture.h"
#include "ns3/minmax-scene.h"
#include "ns3/minmax-weight-unit.h"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

namespace ns3::minmax
{

void
WriteDot(std::ostream& os,
         const Topology& topology,
         const MulticastTree& tree,
         const PictureExtras& extras)
{
    using namespace picture;
    const Scene scene = MakeScene(topology, tree, extras);
    const double points = std::max(500.0, 90 * std::sqrt(static_cast<double>(scene.nodes.size())));

    // The nop layout keeps our places; Graphviz's own would take hours on a large network.
    os << "digraph tree {\n  graph [layout=nop, outputorder=edgesfirst, fontname=\"sans-serif\", "
       << "labelloc=t, label=" << QuoteDot(scene.title + ". " + scene.summary) << "];\n"
       << "  node [style=filled, fixedsize=shape, fontname=\"sans-serif\", fontsize=9];\n";
    // Ids go in labels, because DOT cannot spell every text as a node's name.
    for (Vertex vertex = 0; vertex < scene.nodes.size(); ++vertex)
    {
        const SceneNode& node = scene.nodes[vertex];
        const RoleStyle& style = ROLE_STYLES[node.role];
        const std::string inches = Rounded(0.3 * style.size);
        const bool isDark = scene.measures.empty()
                                ? node.role == SOURCE
                                : scene.measures.front().GetLevel(vertex) >= RAMP.size() / 2;
        os << "  n" << std::to_string(vertex) << " [label=" << QuoteDot(topology.names[vertex])
           << ", pos=\"" << Rounded(points * node.x) << ','
           << Rounded(points * (scene.height - node.y)) << "\", shape=" << style.shape
           << ", width=" << inches << ", height=" << inches << ", fillcolor=\""
           << scene.GetFill(vertex) << '"' << (isDark ? ", fontcolor=\"#cccccc\"" : "")
           << (node.isDead ? ", xlabel=dead" : "");
        if (node.isShaded)
        {
            os << ", class=side, penwidth=3, color=\"" << CUT_COLOUR << '"';
        }
        os << "];\n";
    }

    const auto writeArcs = [&os, unit = GetWeightUnit(topology)](const std::vector<Arc>& arcs,
                                                                 const char* colour,
                                                                 const std::string& style) {
        os << "  {\n    edge [color=\"" << colour << "\", " << style << "];\n";
        for (const Arc& arc : arcs)
        {
            os << "    n" << std::to_string(arc.tail) << " -> n" << std::to_string(arc.head)
               << " [tooltip=\"" << Exact(arc.weight) << unit << "\"];\n";
        }
        os << "  }\n";
    };
    // Graphviz bends parallel edges apart, so each pair of nodes gets only its foremost line.
    std::vector<std::pair<Vertex, Vertex>> drawn;
    const auto notYetDrawn = [&drawn](const std::vector<Arc>& arcs) {
        std::vector<Arc> fresh;
        for (const Arc& arc : arcs)
        {
            const std::pair<Vertex, Vertex> ends = std::minmax(arc.tail, arc.head);
            if (!std::binary_search(drawn.begin(), drawn.end(), ends))
            {
                fresh.push_back(arc);
            }
        }
        for (const Arc& arc : fresh)
        {
            drawn.emplace_back(std::minmax(arc.tail, arc.head));
        }
        std::sort(drawn.begin(), drawn.end());
        return fresh;
    };
    const std::vector<Arc> bottleneck =
        notYetDrawn(scene.bottleneck ? std::vector<Arc>{*scene.bottleneck} : std::vector<Arc>{});
    const std::vector<Arc> branches = notYetDrawn(tree.arcs);
    const std::vector<Arc> crossing = notYetDrawn(scene.crossing);
    writeArcs(notYetDrawn(scene.links), LINK_COLOUR, "class=link, dir=none");
    writeArcs(crossing, CUT_COLOUR, "class=cut, style=dashed, dir=none");
    writeArcs(branches, TREE_COLOUR, "class=tree, penwidth=2, arrowsize=0.6");
    writeArcs(bottleneck, BOTTLENECK_COLOUR, "class=bottleneck, penwidth=5, arrowsize=0.6");
    os << "}\n";
}

} // namespace ns3::minmax
