// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture-text.h"
#include "ns3/minmax-picture.h"
#include "ns3/minmax-scene.h"
#include "ns3/minmax-timeline-json.h"
#include "ns3/minmax-weight-unit.h"

#include <ostream>

namespace ns3::minmax
{
namespace picture
{
namespace
{

constexpr const char* PAGE_STYLE =
#include "minmax-page-style.inc"
    ;

constexpr const char* PAGE_CONTROLS =
#include "minmax-page-controls.inc"
    ;

constexpr const char* PAGE_DRAWING_SCRIPT =
#include "minmax-page-drawing.inc"
    ;

constexpr const char* PAGE_CONTROL_SCRIPT =
#include "minmax-page-script.inc"
    ;

constexpr const char* PAGE_ROUNDS_SCRIPT =
#include "minmax-page-rounds.inc"
    ;

constexpr const char* PAGE_TIMELINE_SCRIPT =
#include "minmax-page-timeline.inc"
    ;

constexpr const char* PAGE_PLOTS_SCRIPT =
#include "minmax-page-plots.inc"
    ;

std::string
JsonEnds(const Arc& arc)
{
    return '[' + std::to_string(arc.tail) + ',' + std::to_string(arc.head) + ']';
}

std::string
JsonArc(const Arc& arc)
{
    return '[' + std::to_string(arc.tail) + ',' + std::to_string(arc.head) + ',' +
           Exact(arc.weight) + ']';
}

std::string
JsonNode(const SceneNode& node)
{
    return '[' + Rounded(node.x, 8) + ',' + Rounded(node.y, 8) + ',' + std::to_string(node.role) +
           ',' + std::to_string(node.round) + (node.isShaded ? ",1" : ",0") +
           (node.isDead ? ",1]" : ",0]");
}

std::string
JsonRole(const RoleStyle& style)
{
    return "{\"label\":" + QuoteJson(style.label) + ",\"shape\":" + QuoteJson(style.shape) +
           ",\"fill\":" + QuoteJson(style.fill) + ",\"size\":" + Exact(style.size) + '}';
}

std::string
JsonMeasure(const Measure& measure)
{
    std::string levels;
    for (Vertex vertex = 0; vertex < measure.values.size(); ++vertex)
    {
        levels += std::to_string(measure.GetLevel(vertex));
    }
    static_assert(RAMP.size() <= 10, "a level is one digit");
    return "{\"label\":" + QuoteJson(measure.label) + ",\"least\":" + Exact(measure.least) +
           ",\"most\":" + Exact(measure.most) + ",\"levels\":" + QuoteJson(levels) +
           ",\"values\":" + JsonArray(measure.values, Exact) + '}';
}

void
WriteData(std::ostream& os,
          const Scene& scene,
          const Topology& topology,
          const MulticastTree& tree,
          const Timeline* timeline)
{
    const auto field = [&os](const char* name, const std::string& json) {
        os << ",\n\"" << name << "\":" << json;
    };
    os << R"({"version":1)";
    field("names", JsonArray(topology.names, QuoteJson));
    field("nodes", JsonArray(scene.nodes, JsonNode));
    field("width", Exact(scene.width));
    field("height", Exact(scene.height));
    field("metres", Exact(scene.metres));
    field("column", Exact(scene.column));
    field("links", JsonArray(scene.links, JsonEnds));
    field("crossing", JsonArray(scene.crossing, JsonEnds));
    field("tree", JsonArray(tree.arcs, JsonArc));
    field("bottleneck", scene.bottleneck ? JsonArc(*scene.bottleneck) : "null");
    field("shadedSide", QuoteJson(scene.shadedSide));
    field("rounds", std::to_string(scene.rounds));
    field("thresholds", JsonArray(scene.thresholds, Exact));
    field("measures", JsonArray(scene.measures, JsonMeasure));
    field("roles", JsonArray(ROLE_STYLES, JsonRole));
    field("ramp", JsonArray(RAMP, QuoteJson));
    field("linkColour", QuoteJson(LINK_COLOUR));
    field("treeColour", QuoteJson(TREE_COLOUR));
    field("bottleneckColour", QuoteJson(BOTTLENECK_COLOUR));
    field("cutColour", QuoteJson(CUT_COLOUR));
    field("sideColour", QuoteJson(SIDE_COLOUR));
    field("unit", QuoteJson(GetWeightUnit(topology)));
    field("timeline", timeline != nullptr ? FormatTimeline(*timeline, scene) : "null");
    os << '}';
}

void
WritePage(std::ostream& os,
          const Topology& topology,
          const MulticastTree& tree,
          const PictureExtras& extras,
          const Timeline* timeline)
{
    const Scene scene = MakeScene(topology, tree, extras, timeline);
    os << R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>)"
       << EscapeXml(scene.title) << "</title>\n<style>" << PAGE_STYLE
       << "</style>\n</head>\n<body>\n<header>\n<h1>" << EscapeXml(scene.title)
       << "</h1>\n<p id=\"summary\">" << EscapeXml(scene.summary) << "</p>\n</header>"
       << PAGE_CONTROLS << "<footer id=\"notes\">\n";
    if (timeline == nullptr && scene.areRoundsDerived && scene.rounds > 0)
    {
        os << "<p>These rounds were not recorded, but derived from the tree's weights: a node "
              "joins once the threshold admits its whole path. A protocol's own number of rounds "
              "may differ.</p>\n";
    }
    for (const std::string& note : scene.notes)
    {
        os << "<p>" << EscapeXml(note) << "</p>\n";
    }
    os << "</footer>\n<script id=\"data\" type=\"application/json\">";
    WriteData(os, scene, topology, tree, timeline);
    os << "</script>\n<script>\n'use strict';" << PAGE_DRAWING_SCRIPT;
    if (timeline != nullptr)
    {
        os << PAGE_TIMELINE_SCRIPT << PAGE_PLOTS_SCRIPT;
    }
    else
    {
        os << PAGE_ROUNDS_SCRIPT;
    }
    os << PAGE_CONTROL_SCRIPT << "</script>\n</body>\n</html>\n";
}

} // namespace
} // namespace picture

void
WriteHtml(std::ostream& os,
          const Topology& topology,
          const MulticastTree& tree,
          const PictureExtras& extras)
{
    picture::WritePage(os, topology, tree, extras, nullptr);
}

void
WriteTimelineHtml(std::ostream& os,
                  const Topology& topology,
                  const MulticastTree& tree,
                  const PictureExtras& extras,
                  const Timeline& timeline)
{
    picture::WritePage(os, topology, tree, extras, &timeline);
}

} // namespace ns3::minmax
