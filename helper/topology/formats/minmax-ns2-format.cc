// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-tracks.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ns3::minmax
{

namespace
{

constexpr std::string_view NS2_NODE = "$node_(";
constexpr double NS2_UNSET = std::numeric_limits<double>::quiet_NaN();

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
    draft.topology.positions.resize(draft.nodes.GetSize(), {NS2_UNSET, NS2_UNSET, 0});
    return vertex;
}

/// Read "$node_(N) set X_ METRES" into one coordinate of a point.
void
ReadNs2Coordinate(const std::vector<std::string_view>& words, Point& point, TopologyDraft& draft)
{
    if (words.size() != 4 || words[1] != "set" || !IsOneOf(words[2], "X_ Y_ Z_"))
    {
        throw InputError("expected '$node_(N) set X_ METRES', or Y_ or Z_");
    }
    const double metres = ParseNumber(words[3], "a coordinate");
    draft.CheckPosition({metres, 0, 0});
    (words[2] == "X_" ? point.x : words[2] == "Y_" ? point.y : point.z) = metres;
}

/// \return a move or a jump, in whose target the coordinates that the line lacks are unset
Move
ReadNs2Move(const std::vector<std::string_view>& words, TopologyDraft& draft)
{
    const bool isJump = words.size() == 7 && words[4] == "set";
    if (!(isJump || (words.size() == 8 && words[4] == "setdest")) || words[1] != "at")
    {
        throw InputError("expected '$ns_ at SECONDS \"$node_(N) setdest X Y SPEED\"', or 'set X_ "
                         "METRES' in place of setdest");
    }
    Move move{AddNs2Node(words[3], draft),
              ParseNumber(words[2], "a time"),
              {NS2_UNSET, NS2_UNSET, NS2_UNSET},
              isJump ? std::numeric_limits<double>::infinity() : ParseNumber(words[7], "a speed")};
    if (isJump)
    {
        ReadNs2Coordinate({words.begin() + 3, words.end()}, move.target, draft);
    }
    else
    {
        move.target.x = ParseNumber(words[5], "a coordinate");
        move.target.y = ParseNumber(words[6], "a coordinate");
        draft.CheckPosition({move.target.x, move.target.y, 0});
    }
    if (move.seconds < 0 || move.seconds > draft.limits.seconds || move.speed < 0)
    {
        throw InputError("a move needs a time from 0 to 1e9 s and a speed from 0 up");
    }
    return move;
}

/// Fill in the coordinates that moves lack from where their nodes are by then.
void
CompleteNs2Moves(Topology& topology)
{
    std::vector<Point> starts = topology.positions;
    std::vector<std::optional<Move>> current(starts.size());
    std::vector<Move> moves;
    for (Move move : topology.moves)
    {
        Point& here = starts[move.node];
        if (const auto& before = current[move.node])
        {
            here = FollowMove(here, *before, move.seconds);
        }
        for (const auto axis : {&Point::x, &Point::y, &Point::z})
        {
            move.target.*axis = std::isnan(move.target.*axis) ? here.*axis : move.target.*axis;
        }
        current[move.node] = move;
        if (std::isinf(move.speed) && move.seconds == 0)
        {
            topology.positions[move.node] = move.target; // Some files place their nodes so.
        }
        else
        {
            moves.push_back(std::isinf(move.speed) ? MakeJump(move.node, move.seconds, move.target)
                                                   : move);
        }
    }
    SortByTime(moves);
    topology.moves = std::move(moves);
}

/**
 * SUMO's traceExporter writes a move for each vehicle in each step while it is on the road, and the
 * first of them leads to where the vehicle stands. A pause in a file of setdest can look like that
 * move, but such a file has no steps, and it declares all nodes before any moves.
 */
bool
IsTraceOfVehicles(const Topology& topology, bool declaresLate)
{
    std::vector<std::optional<double>> latest(topology.positions.size());
    std::vector<double> steps;
    for (const Move& move : topology.moves)
    {
        const Point& start = topology.positions[move.node];
        if (const auto before = std::exchange(latest[move.node], move.seconds))
        {
            steps.push_back(move.seconds - *before);
        }
        else if (move.target.x != start.x || move.target.y != start.y)
        {
            return false;
        }
    }
    if (steps.empty())
    {
        return false;
    }
    const double step = *std::min_element(steps.begin(), steps.end());
    const size_t regular = std::count_if(steps.begin(), steps.end(), [step](double seconds) {
        return seconds < 1.01 * step;
    });
    return 10 * regular >= 9 * steps.size() &&
           steps.size() >= (declaresLate ? 1 : 3) * latest.size();
}

} // namespace

bool
IsNs2(std::string_view head)
{
    const auto words = SplitWords(GetFirstLine(head));
    return words.size() >= 3 &&
           ((StartsWith(words[0], NS2_NODE) && words[1] == "set") ||
            IsOneOf(words[0], "$ns_ $god_") || (words[0] == "set" && words[1] == "god_"));
}

void
ReadNs2(TextInput& input, TopologyDraft& draft)
{
    Topology& topology = draft.topology;
    bool declaresLate = false;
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
        if (words[0] == "$ns_")
        {
            CheckRoomForMove(topology.moves, draft.limits);
            topology.moves.push_back(ReadNs2Move(words, draft));
        }
        else
        {
            const Vertex vertex = AddNs2Node(words[0], draft);
            ReadNs2Coordinate(words, topology.positions[vertex], draft);
            declaresLate |= !topology.moves.empty();
        }
    }
    SortByTime(topology.moves);
    if (IsTraceOfVehicles(topology, declaresLate))
    {
        DerivePresence(topology.moves, {}, true, draft);
    }
    CompleteNs2Moves(topology);
    for (Vertex vertex = 0; vertex < topology.positions.size(); ++vertex)
    {
        if (std::isnan(topology.positions[vertex].x) || std::isnan(topology.positions[vertex].y))
        {
            throw InputError("node " + Cite(draft.nodes.GetNames()[vertex]) +
                             " has no X_ or no Y_ to start from");
        }
    }
}

} // namespace ns3::minmax
