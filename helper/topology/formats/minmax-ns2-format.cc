// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::minmax
{

namespace
{

constexpr std::string_view NS2_NODE = "$node_(";

/// \return the vertex of a word like $node_(3)
Vertex
AddNs2Node(std::string_view word, TopologyDraft& draft)
{
    if (!StartsWith(word, NS2_NODE) || word.back() != ')')
    {
        throw InputError("expected $node_(N), not " + Cite(word));
    }
    const Vertex vertex =
        draft.AddNode(word.substr(NS2_NODE.size(), word.size() - NS2_NODE.size() - 1));
    constexpr double UNSET = std::numeric_limits<double>::quiet_NaN();
    draft.topology.positions.resize(draft.nodes.GetSize(), {UNSET, UNSET, 0});
    return vertex;
}

void
ReadNs2Coordinate(const std::vector<std::string_view>& words, TopologyDraft& draft)
{
    if (words.size() != 4 || words[1] != "set" || !IsOneOf(words[2], "X_ Y_ Z_"))
    {
        throw InputError("expected '$node_(N) set X_ METRES', or Y_ or Z_");
    }
    const double metres = ParseNumber(words[3], "a coordinate");
    draft.CheckPosition({metres, 0, 0});
    const Vertex vertex = AddNs2Node(words[0], draft);
    Point& point = draft.topology.positions[vertex];
    (words[2] == "X_" ? point.x : words[2] == "Y_" ? point.y : point.z) = metres;
}

void
ReadNs2Move(const std::vector<std::string_view>& words, TopologyDraft& draft)
{
    if (words.size() != 8 || words[1] != "at" || words[4] != "setdest")
    {
        throw InputError(
            "expected '$ns_ at SECONDS \"$node_(N) setdest X Y SPEED\"'; nodes cannot jump");
    }
    const Move move{
        AddNs2Node(words[3], draft),
        ParseNumber(words[2], "a time"),
        {ParseNumber(words[5], "a coordinate"), ParseNumber(words[6], "a coordinate"), 0},
        ParseNumber(words[7], "a speed")};
    draft.CheckPosition(move.target);
    constexpr double LATEST_SECONDS = 1e9; // ns-3's clock ends at nine times this.
    if (move.seconds < 0 || move.seconds > LATEST_SECONDS || move.speed < 0)
    {
        throw InputError("a move needs a time from 0 to 1e9 s and a speed from 0 up");
    }
    draft.topology.moves.push_back(move);
}

} // namespace

bool
IsNs2(std::string_view head)
{
    const auto lines = GetFirstLines(head, 1);
    const auto words = SplitWords(lines.empty() ? "" : lines[0]);
    return words.size() >= 3 &&
           ((StartsWith(words[0], NS2_NODE) && words[1] == "set") ||
            IsOneOf(words[0], "$ns_ $god_") || (words[0] == "set" && words[1] == "god_"));
}

void
ReadNs2(TextInput& input, TopologyDraft& draft)
{
    std::string_view line;
    while (input.NextLine(line))
    {
        std::string command(line.substr(0, line.find('#')));
        const auto isPunctuation = [](char c) { return c == '"' || c == ';' || c == '\\'; };
        std::replace_if(command.begin(), command.end(), isPunctuation, ' ');
        const auto words = SplitWords(command);
        if (words.empty() || command.find("god_") != std::string::npos)
        {
            continue;
        }
        (words[0] == "$ns_" ? ReadNs2Move : ReadNs2Coordinate)(words, draft);
    }
    Topology& topology = draft.topology;
    for (Vertex vertex = 0; vertex < topology.positions.size(); ++vertex)
    {
        if (std::isnan(topology.positions[vertex].x) || std::isnan(topology.positions[vertex].y))
        {
            throw InputError("node " + Cite(draft.nodes.GetNames()[vertex]) +
                             " has no X_ or no Y_ to start from");
        }
    }
    for (Move& move : topology.moves)
    {
        move.target.z = topology.positions[move.node].z;
    }
    std::stable_sort(topology.moves.begin(),
                     topology.moves.end(),
                     [](const Move& a, const Move& b) { return a.seconds < b.seconds; });
}

} // namespace ns3::minmax
