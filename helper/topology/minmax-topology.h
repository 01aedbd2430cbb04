// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TOPOLOGY_H
#define MINMAX_TOPOLOGY_H

#include "ns3/minmax-arc.h"
#include "ns3/minmax-path-loss.h"

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// From this time on, a node heads for a point in a straight line.
struct Move
{
    Vertex node;    ///< Who moves.
    double seconds; ///< When it sets out.
    Point target;   ///< Where it stops.
    double speed;   ///< Metres a second; infinite for a jump.
};

/// When a node takes part, as a vehicle does while it is on the road.
struct Presence
{
    double entrySeconds{0};                                      ///< When it begins to.
    double exitSeconds{std::numeric_limits<double>::infinity()}; ///< When it stops.
};

/// Random waypoint movement without pauses, in the rectangle from the origin to (width, height).
struct Roaming
{
    double width;  ///< In metres.
    double height; ///< In metres.
    double speed;  ///< Metres a second, above zero.
};

/// A network and a multicast request on it, read from a file or generated.
struct Topology
{
    std::vector<std::string> names; ///< The id of each vertex, as given.
    /// Without self-loops or parallel arcs, ordered by tail and then head. For positions they are
    /// those within the range, and there are none if there is no range.
    std::vector<Arc> arcs;
    std::vector<Point> positions; ///< Empty unless the weights come from positions.
    std::vector<Move> moves;      ///< In order of time.
    /// Joules: those of the battery option, else the file's, else the default for positions on the
    /// ideal link. That default needs a range or the weight "lifetime"; without any, it is empty.
    std::vector<double> energies;
    bool hasDefaultEnergies{false}; ///< Nobody chose the energies: another radio may rescale them.
    std::vector<double> batteryDraws; ///< Each node's uniform draw from (0, 1) for its battery.
    std::optional<double> range;      ///< The longest link between positions, in metres.
    PathLoss pathLoss;                ///< What turns a distance into a loss.

    std::string weight;    ///< "distance", "power" or "lifetime" for positions, else the file's.
    bool isDecibel{false}; ///< The weights are gains or signal strengths in dB.
    Objective objective{Objective::MIN_MAX}; ///< Whether lighter or heavier arcs are better.
    Vertex source{0};                        ///< The root of the tree.
    std::vector<Vertex> destinations;        ///< Without the source.

    std::vector<std::string> derived;  ///< The defaults that were worked out, for a person.
    std::vector<std::string> warnings; ///< What was skipped or is doubtful, for a person.

    /// If set, `moves` holds one move for each node, at time zero, and from its target the node
    /// roams on for ever. Its waypoints depend on RngSeed, RngRun and its vertex alone.
    std::optional<Roaming> roaming;

    /// For each vertex, or empty if all are there throughout. The position of a node that enters
    /// late is that of its entry. If it is not empty, neither is `moves`.
    std::vector<Presence> presence;
};

} // namespace ns3::minmax

#endif // MINMAX_TOPOLOGY_H
