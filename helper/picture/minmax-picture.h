// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PICTURE_H
#define MINMAX_PICTURE_H

#include "ns3/minmax-multicast-tree.h"
#include "ns3/minmax-topology.h"

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// What a run adds to the picture of its tree. A vector by vertex is either empty or whole.
struct PictureExtras
{
    std::string title; ///< The picture's heading.
    /// By vertex, the round in which it joined, from 1; 0 for the source and for nodes that never
    /// did. If empty, rounds and thresholds are derived from the tree's weights.
    std::vector<uint32_t> joinRounds;
    std::vector<double> thresholds; ///< By round; used only with joinRounds.
    std::vector<uint64_t> frames;   ///< By vertex, the frames that it sent.
    std::vector<double> energyLeft; ///< By vertex, in joules.
    std::vector<Vertex> dead;       ///< The nodes that died.
};

/**
 * Write a page that works offline, with a slider that replays the rounds.
 *
 * \param os where to write
 * \param topology the network; its names and destinations are needed, arcs and positions are not
 * \param tree a tree on the topology's vertices
 * \param extras what else to show
 * \throws std::invalid_argument, before anything is written, if the three do not fit together
 */
void WriteHtml(std::ostream& os,
               const Topology& topology,
               const MulticastTree& tree,
               const PictureExtras& extras = {});

/// Write the finished tree as SVG, with a legend. The parameters are those of WriteHtml.
void WriteSvg(std::ostream& os,
              const Topology& topology,
              const MulticastTree& tree,
              const PictureExtras& extras = {});

/// Write the finished tree for Graphviz. The parameters are those of WriteHtml.
void WriteDot(std::ostream& os,
              const Topology& topology,
              const MulticastTree& tree,
              const PictureExtras& extras = {});

} // namespace ns3::minmax

#endif // MINMAX_PICTURE_H
