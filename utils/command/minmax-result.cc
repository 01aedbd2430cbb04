// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-result.h"

#include "minmax-console.h"

#include "ns3/minmax-battery.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-paper-bounds.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-solver.h"
#include "ns3/minmax-weight-unit.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <iomanip>
#include <ostream>
#include <sstream>

namespace ns3::minmax
{
namespace
{

/// The measures of a tree beside its bottleneck.
struct TreeShape
{
    uint32_t depth{0};
    uint64_t relays{0};    ///< Nodes with a child, the source among them.
    double totalWeight{0}; ///< Of all arcs.
};

TreeShape
MeasureTreeShape(const Topology& topology, const MulticastTree& tree)
{
    TreeShape shape;
    std::vector<uint32_t> depths(topology.names.size());
    std::vector<bool> isRelay(topology.names.size());
    for (const Arc& arc : tree.arcs)
    {
        depths.at(arc.head) = depths.at(arc.tail) + 1;
        shape.depth = std::max(shape.depth, depths[arc.head]);
        shape.relays += isRelay[arc.tail] ? 0 : 1;
        isRelay[arc.tail] = true;
        shape.totalWeight += arc.weight;
    }
    return shape;
}

const char*
GetObjectiveWord(Objective objective)
{
    return objective == Objective::MIN_MAX ? "min-max" : "max-min";
}

std::string
FormatFixed(double number, int decimals)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << number;
    return text.str();
}

std::string
ListFirstNames(const Topology& topology, const std::vector<Vertex>& vertices)
{
    constexpr std::size_t most = 10;
    std::vector<std::string> names;
    for (std::size_t index = 0; index < std::min(most, vertices.size()); ++index)
    {
        names.push_back(topology.names.at(vertices[index]));
    }
    const std::size_t others = vertices.size() - names.size();
    return boost::join(names, ", ") +
           (others > 0 ? " and " + std::to_string(others) + " more" : "");
}

/// Writes `,"key": [...]` in pieces, with `append` called for each item.
template <class Item, class Append>
void
StreamJsonArray(std::ostream& out, const char* key, const std::vector<Item>& items, Append append)
{
    constexpr std::size_t piece = 1 << 16;
    std::string json = std::string(",\n  \"") + key + "\": [";
    for (const Item& item : items)
    {
        json += &item == items.data() ? "" : ", ";
        append(json, item);
        if (json.size() >= piece)
        {
            out << json;
            json.clear();
        }
    }
    out << json << ']';
}

std::string
DescribeProof(const Result& result)
{
    if (result.claim == Result::Claim::FAILED)
    {
        return "failed: " + result.reason;
    }
    if (result.claim == Result::Claim::HEURISTIC)
    {
        return "heuristic: this tree claims no optimality";
    }
    if (result.tree.arcs.empty())
    {
        return result.GetStatus() + ": there is no destination that a path leads to";
    }
    return result.GetStatus() + (result.tree.unreachable.empty() ? "" : ", optimal for the rest") +
           ": no better arc leaves the cut around " + CountOf(result.tree.cut.size(), "node") +
           " (checked)";
}

} // namespace

void
Result::AddLine(const std::string& label, const std::string& text)
{
    lines.emplace_back(label, text);
}

void
Result::AddMessages(const MessageTally& tally, const Topology& topology, bool isSearchGrow)
{
    fields.Add("rounds", tally.GetRounds())
        .Add("messages", DescribeMessages(tally, topology.names));
    picture.frames.clear();
    for (Vertex vertex = 0; vertex < topology.names.size(); ++vertex)
    {
        picture.frames.push_back(tally.GetNode(vertex).GetTotal().frames);
    }

    const auto n = static_cast<double>(topology.names.size());
    const auto m = static_cast<double>(topology.arcs.size());
    std::string rounds = std::to_string(tally.GetRounds());
    if (isSearchGrow && n > 1)
    {
        AddLine("rounds",
                rounds + "; the paper's average is at most " + FormatFixed(BoundMeanRounds(n), 1) +
                    " (Theorem 6)");
        AddLine("messages",
                "c1 + c2 = " + std::to_string(tally.GetC1()) + " + " +
                    std::to_string(tally.GetC2()) + " = " +
                    std::to_string(tally.GetC1() + tally.GetC2()));
        AddLine("",
                "the paper's bounds for one tree: " + FormatFixed(BoundMeanMessages(n, m), 0) +
                    " on average (Theorem 7), " + FormatFixed(BoundWorstMessages(n, m), 0) +
                    " at worst");
        AddLine("", "its averages assume that arcs join in random order, which is rarely so");
    }
    else
    {
        AddLine("rounds", rounds);
    }

    const FrameCount& construction = tally.GetPhase(Phase::CONSTRUCTION);
    AddLine("frames",
            std::to_string(construction.frames) + " construction (" +
                FormatFixed(static_cast<double>(construction.frames) / n, 2) + " a node, " +
                std::to_string(construction.bytes) + " bytes)");
    std::vector<std::string> others;
    for (const Phase phase : {Phase::DISCOVERY, Phase::MAINTENANCE, Phase::DATA})
    {
        others.push_back(std::to_string(tally.GetPhase(phase).frames) + " " +
                         std::string(GetPhaseName(phase)));
    }
    AddLine("", boost::join(others, ", "));
    if (const auto busiest = tally.GetBusiestNode())
    {
        AddLine("busiest",
                "node " + topology.names.at(*busiest) + ", with " +
                    CountOf(tally.GetBusiestNodeFrames(), "construction frame"));
    }
}

std::string
Result::GetStatus() const
{
    if (claim != Claim::OPTIMAL)
    {
        return claim == Claim::FAILED ? "failed" : "heuristic";
    }
    return tree.unreachable.empty() ? "optimal" : "partial";
}

std::optional<double>
ToSeconds(const std::optional<Time>& time)
{
    return time ? std::optional(ToExactSeconds(*time)) : std::nullopt;
}

JsonObject
DescribeMessages(const MessageTally& tally, const std::vector<std::string>& names)
{
    JsonObject messages;
    messages.Add("c1", tally.GetC1()).Add("c2", tally.GetC2());
    for (const Phase phase : PHASES)
    {
        messages.Add(GetPhaseName(phase), tally.GetPhase(phase).frames);
    }
    for (const Phase phase : PHASES)
    {
        messages.Add(std::string(GetPhaseName(phase)) + "_bytes", tally.GetPhase(phase).bytes);
    }
    const auto busiest = tally.GetBusiestNode();
    messages.Add("busiest_node", busiest ? std::optional(names.at(*busiest)) : std::nullopt);
    messages.Add("busiest_node_frames", tally.GetBusiestNodeFrames());
    JsonObject byType;
    for (const auto& [type, count] : tally.GetByType())
    {
        byType.Add(type, count.frames);
    }
    return messages.Add("by_type", byType);
}

void
PrintJsonResult(std::ostream& out, const Topology& topology, const Result& result)
{
    const MulticastTree& tree = result.tree;
    const TreeShape shape = MeasureTreeShape(topology, tree);
    JsonObject head;
    head.Add("version", RESULT_FORMAT_VERSION).Add("status", result.GetStatus());
    if (result.claim == Result::Claim::FAILED)
    {
        head.Add("reason", result.reason);
    }
    head.Add("objective", GetObjectiveWord(topology.objective))
        .Add("weight", topology.weight)
        .Add("nodes", topology.names.size())
        .Add("arcs", CountArcs(topology))
        .Add("range_m", topology.range)
        .Add("source", topology.names.at(topology.source))
        .Add("bottleneck", tree.GetBottleneck())
        .Add("depth", shape.depth)
        .Add("relays", shape.relays)
        .Add("total_weight", shape.totalWeight);
    std::vector<std::string> fields = head.GetFields();
    for (const std::string& field : result.fields.GetFields())
    {
        // A key is plain, so it ends at the first colon. The subcommand's own value wins.
        const std::string key = field.substr(0, field.find(':') + 1);
        const auto same = std::find_if(fields.begin(), fields.end(), [&key](const auto& known) {
            return StartsWith(known, key);
        });
        if (same == fields.end())
        {
            fields.push_back(field);
        }
        else
        {
            *same = field;
        }
    }
    out << "{\n  " << boost::join(fields, ",\n  ");

    const auto appendText = [](std::string& json, const auto& text) { AppendJson(json, text); };
    const auto appendName = [&topology](std::string& json, Vertex vertex) {
        AppendJson(json, topology.names.at(vertex));
    };
    StreamJsonArray(out, "derived", topology.derived, appendText);
    StreamJsonArray(out, "warnings", topology.warnings, appendText);
    StreamJsonArray(out, "destinations", topology.destinations, appendName);
    StreamJsonArray(out, "unreachable", tree.unreachable, appendName);
    StreamJsonArray(out, "tree", tree.arcs, [&appendName](std::string& json, const Arc& arc) {
        json += "{\"parent\": ";
        appendName(json, arc.tail);
        json += ", \"child\": ";
        appendName(json, arc.head);
        json += ", \"weight\": ";
        AppendJson(json, arc.weight);
        json += '}';
    });
    if (result.claim == Result::Claim::OPTIMAL)
    {
        StreamJsonArray(out, "cut", tree.cut, appendName);
    }
    else
    {
        out << ",\n  \"cut\": null";
    }
    out << "\n}\n";
}

void
PrintSummary(std::ostream& out, const Topology& topology, const Result& result)
{
    const auto printLine = [&out](std::string label, const std::string& text) {
        constexpr std::size_t labelWidth = 12;
        label.resize(std::max(labelWidth, label.size()), ' ');
        out << label << ' ' << MakePrintable(text) << '\n';
    };
    const MulticastTree& tree = result.tree;
    printLine("network",
              CountOf(topology.names.size(), "node") + ", " + CountOf(CountArcs(topology), "arc") +
                  "; " + GetObjectiveWord(topology.objective) + " of " +
                  (topology.weight.empty() ? "the weights" : topology.weight));
    for (const std::string& derived : topology.derived)
    {
        printLine(&derived == topology.derived.data() ? "defaults" : "", derived);
    }
    printLine("multicast",
              "from " + topology.names.at(topology.source) + " to " +
                  CountOf(topology.destinations.size(), "destination"));
    if (const auto arc = tree.GetBottleneckArc())
    {
        const TreeShape shape = MeasureTreeShape(topology, tree);
        printLine("tree",
                  CountOf(tree.arcs.size(), "arc") + ", " + CountOf(shape.relays, "relay") +
                      ", depth " + CountOf(shape.depth, "hop"));
        const std::string unit = GetWeightUnit(topology);
        printLine("bottleneck",
                  FormatNumber(arc->weight) + unit + ", on the arc " +
                      topology.names.at(arc->tail) + " -> " + topology.names.at(arc->head) +
                      (unit.empty() ? ", " + DescribeUnknownWeightUnit(topology) : ""));
    }
    else
    {
        printLine("tree", "empty");
    }
    printLine("status", DescribeProof(result));
    if (!tree.unreachable.empty())
    {
        printLine("unreachable", ListFirstNames(topology, tree.unreachable));
    }
    for (const auto& [label, text] : result.lines)
    {
        printLine(label, text);
    }
}

} // namespace ns3::minmax
