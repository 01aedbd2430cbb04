// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-scene.h"

#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-picture-text.h"
#include "ns3/minmax-weight-unit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <tuple>

namespace ns3::minmax::picture
{
namespace
{

/// More lines than this only paint the page grey, and slow it.
constexpr size_t MOST_LINES = 100000;

void
CheckFit(const Topology& topology, const MulticastTree& tree, const PictureExtras& extras)
{
    const size_t count = topology.names.size();
    for (const size_t size : {topology.positions.size(),
                              extras.joinRounds.size(),
                              extras.frames.size(),
                              extras.energyLeft.size()})
    {
        if (size != 0 && size != count)
        {
            throw std::invalid_argument("a picture of " + std::to_string(count) +
                                        " nodes was given values for " + std::to_string(size));
        }
    }
    const auto check = [count](Vertex vertex) {
        if (vertex >= count)
        {
            throw std::invalid_argument("a picture of " + std::to_string(count) +
                                        " nodes has no vertex " + std::to_string(vertex));
        }
    };
    check(tree.source);
    for (const auto* vertices : {&topology.destinations, &tree.cut, &extras.dead})
    {
        std::for_each(vertices->begin(), vertices->end(), check);
    }
    for (const auto* arcs : {&topology.arcs, &tree.arcs})
    {
        for (const Arc& arc : *arcs)
        {
            check(std::max(arc.tail, arc.head));
        }
    }
}

/// \return the factor that makes smaller weights the better ones
double
GetOrientation(const MulticastTree& tree)
{
    return tree.objective == Objective::MIN_MAX ? 1 : -1;
}

void
AssignRoles(Scene& scene, const Topology& topology, const MulticastTree& tree)
{
    for (const Vertex destination : topology.destinations)
    {
        scene.nodes[destination].role = UNREACHED;
    }
    for (const Arc& arc : tree.arcs)
    {
        Role& role = scene.nodes[arc.head].role;
        role = role == UNREACHED ? DESTINATION : RELAY;
    }
    scene.nodes[tree.source].role = SOURCE;
}

/// Search-and-Grow on the tree alone: a node joins once the threshold admits its whole path.
void
DeriveRounds(Scene& scene, const MulticastTree& tree)
{
    const double sign = GetOrientation(tree);
    std::vector<double> worst(scene.nodes.size(), -std::numeric_limits<double>::infinity());
    std::vector<double> levels;
    for (const Arc& arc : tree.arcs)
    {
        worst[arc.head] = std::max(worst[arc.tail], sign * arc.weight);
        levels.push_back(worst[arc.head]);
    }
    std::sort(levels.begin(), levels.end());
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    for (const Arc& arc : tree.arcs)
    {
        const auto next = std::upper_bound(levels.begin(), levels.end(), worst[arc.head]);
        scene.nodes[arc.head].round = static_cast<int>(next - levels.begin());
    }
    for (const double level : levels)
    {
        scene.thresholds.push_back(sign * level);
    }
    scene.rounds = static_cast<int>(levels.size());
    scene.areRoundsDerived = true;
}

void
CopyRounds(Scene& scene, const MulticastTree& tree, const PictureExtras& extras)
{
    scene.thresholds = extras.thresholds;
    scene.rounds = static_cast<int>(extras.thresholds.size());
    for (size_t vertex = 0; vertex < scene.nodes.size(); ++vertex)
    {
        const int round = static_cast<int>(extras.joinRounds[vertex]);
        scene.nodes[vertex].round = round == 0 ? NEVER : round;
        scene.rounds = std::max(scene.rounds, round);
    }
    // The last round shows the whole tree, even if the run did not record some join.
    for (const Arc& arc : tree.arcs)
    {
        int& round = scene.nodes[arc.head].round;
        round = round == NEVER ? scene.rounds : round;
    }
}

void
KeepBest(Scene& scene, std::vector<Arc>& arcs, double sign, const std::string& what)
{
    if (arcs.size() <= MOST_LINES)
    {
        return;
    }
    scene.notes.push_back("Only the best " + std::to_string(MOST_LINES) + " of " +
                          std::to_string(arcs.size()) + " " + what + " are drawn.");
    std::nth_element(arcs.begin(),
                     arcs.begin() + MOST_LINES,
                     arcs.end(),
                     [sign](const Arc& a, const Arc& b) {
                         return std::make_tuple(sign * a.weight, a.tail, a.head) <
                                std::make_tuple(sign * b.weight, b.tail, b.head);
                     });
    arcs.resize(MOST_LINES);
}

void
AddLinks(Scene& scene, const Topology& topology, const MulticastTree& tree)
{
    const std::vector<Arc>& arcs = topology.arcs;
    for (const Arc& arc : arcs)
    {
        if (arc.tail < arc.head || !FindArcBetween(arcs, arc.head, arc.tail))
        {
            scene.links.push_back(arc);
        }
    }
    KeepBest(scene, scene.links, GetOrientation(tree), "links");
    if (arcs.empty() && !topology.positions.empty() && !topology.range)
    {
        scene.notes.emplace_back(
            "With no range every pair of nodes is linked, so links are not drawn.");
    }
}

void
AddCut(Scene& scene, const Topology& topology, const MulticastTree& tree)
{
    if (tree.cut.empty() || tree.arcs.empty())
    {
        return;
    }
    std::vector<bool> inside(scene.nodes.size());
    for (const Vertex vertex : tree.cut)
    {
        inside[vertex] = true;
    }
    // Often one side is a single node, which shading all the others would hide.
    const bool shadeInside = 2 * tree.cut.size() <= inside.size();
    scene.shadedSide = shadeInside ? "Source's side of the cut" : "Far side of the cut";
    for (size_t vertex = 0; vertex < inside.size(); ++vertex)
    {
        scene.nodes[vertex].isShaded = inside[vertex] == shadeInside;
    }
    for (const Arc& arc : topology.arcs)
    {
        if (inside[arc.tail] && !inside[arc.head])
        {
            scene.crossing.push_back(arc);
        }
    }
    KeepBest(scene, scene.crossing, GetOrientation(tree), "arcs across the cut");
}

template <typename Number>
void
AddMeasure(Scene& scene, const char* label, const std::vector<Number>& values)
{
    if (!values.empty())
    {
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        scene.measures.push_back({label,
                                  std::vector<double>(values.begin(), values.end()),
                                  static_cast<double>(*least),
                                  static_cast<double>(*most)});
    }
}

std::string
Summarise(const Scene& scene, const Topology& topology, bool isOverTime)
{
    const auto reached =
        std::count_if(scene.nodes.begin(), scene.nodes.end(), [](const SceneNode& node) {
            return node.role == DESTINATION;
        });
    const std::string all = std::to_string(topology.destinations.size());
    std::string text = "Nodes: " + std::to_string(scene.nodes.size()) + ". ";
    // Over time what is reached changes, and a mesh delivers with no tree at all.
    text += isOverTime ? "Destinations: " + all + "."
                       : "Destinations reached: " + std::to_string(reached) + " of " + all + ".";
    if (!scene.bottleneck)
    {
        return text + (isOverTime ? "" : " The tree is empty.");
    }
    return text + (isOverTime ? " The first tree's bottleneck: " : " Bottleneck: ") +
           Rounded(scene.bottleneck->weight) + GetWeightUnit(topology) + ", from " +
           topology.names[scene.bottleneck->tail] + " to " +
           topology.names[scene.bottleneck->head] + ".";
}

} // namespace

size_t
Measure::GetLevel(Vertex vertex) const
{
    const double share = (values[vertex] - least) / (most - least);
    return std::isfinite(share)
               ? std::min(RAMP.size() - 1, static_cast<size_t>(share * RAMP.size()))
               : 0;
}

const char*
Scene::GetFill(Vertex vertex) const
{
    return measures.empty() ? ROLE_STYLES[nodes[vertex].role].fill
                            : RAMP[measures.front().GetLevel(vertex)];
}

Scene
MakeScene(const Topology& topology,
          const MulticastTree& tree,
          const PictureExtras& extras,
          const Timeline* timeline)
{
    CheckFit(topology, tree, extras);
    Scene scene;
    scene.title = extras.title.empty() ? "Multicast tree" : extras.title;
    scene.nodes.resize(topology.names.size());
    scene.bottleneck = tree.GetBottleneckArc();
    AssignRoles(scene, topology, tree);
    if (extras.joinRounds.empty())
    {
        DeriveRounds(scene, tree);
    }
    else
    {
        CopyRounds(scene, tree, extras);
    }
    scene.nodes[tree.source].round = 0;
    for (const Vertex vertex : extras.dead)
    {
        scene.nodes[vertex].isDead = true;
    }
    LayOut(scene, topology, tree, timeline);
    AddLinks(scene, topology, tree);
    AddCut(scene, topology, tree);
    if (timeline == nullptr)
    {
        AddMeasure(scene, "Battery left (J)", extras.energyLeft);
    }
    AddMeasure(scene,
               timeline == nullptr ? "Frames sent" : "Frames in the whole run",
               extras.frames);
    scene.summary = Summarise(scene, topology, timeline != nullptr);
    if (scene.bottleneck && GetWeightUnit(topology).empty())
    {
        scene.notes.push_back("Weights and the bottleneck are " +
                              DescribeUnknownWeightUnit(topology) + ".");
    }
    return scene;
}

} // namespace ns3::minmax::picture
