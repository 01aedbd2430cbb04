// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TOPOLOGY_LOADER_H
#define MINMAX_TOPOLOGY_LOADER_H

#include "ns3/minmax-topology.h"

#include <cstdint>
#include <optional>
#include <string>

namespace ns3::minmax
{

/// Which network to read or generate. Most fields are the command's option of that name, and
/// an empty one asks for the default.
struct TopologyOptions
{
    std::string topology; ///< The path of a file.
    std::string input;    ///< Its format, by a name that the manual lists, such as "arcs".
    std::string columns;  ///< The names of a table's columns in order, such as "id,x,y,energy".
    std::string decimal;  ///< A table's decimal mark: "point" or "comma".
    std::string encoding; ///< The file's character set, by a name that iconv knows.

    std::string generate;          ///< Instead of a file: geometric, gnp, grid, path or complete.
    std::optional<uint64_t> nodes; ///< How many nodes to generate.
    std::optional<double> side;    ///< Metres: the square of a geometric network or a grid.

    std::string source;       ///< A node's id.
    std::string destinations; ///< "all", "random:K", or ids with commas, quoted as in CSV.
    std::string objective;    ///< "min-max" or "max-min".
    std::string weight;       ///< A column or attribute; for positions distance, power or lifetime.
    std::optional<double> noLink;   ///< Links with this weight are left out.
    bool undirected{false};         ///< Each arc also stands for its reverse.
    std::optional<double> range;    ///< The longest link between positions, in metres.
    std::optional<double> exponent; ///< Of the path loss.
    std::string battery;            ///< "JOULES" or "MIN:MAX"; also "27kJ" or "2500mAh@3V".

    /// Without a range, a file of positions gets 1.5 times the least range that connects it. If
    /// this is false it gets no range and no arcs, which only SolveTopology can work with.
    bool needsRange{true};
    std::string defaultPositionWeight{"distance"}; ///< For positions when no weight is named.

    std::optional<double> height; ///< Metres: makes the square a rectangle whose width is `side`.
    std::optional<double> speed;  ///< Metres a second at which generated nodes roam.
};

/**
 * Read or generate a network. What is random depends on RngSeed and RngRun alone: streams 0 to 3
 * draw the network, the destinations, the batteries and the first waypoints.
 *
 * \throws InputError for a bad file or option, and for a file that can be read in two ways
 */
Topology LoadTopology(const TopologyOptions& options);

} // namespace ns3::minmax

#endif // MINMAX_TOPOLOGY_LOADER_H
