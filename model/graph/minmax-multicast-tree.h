// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MULTICAST_TREE_H
#define MINMAX_MULTICAST_TREE_H

#include "ns3/minmax-arc.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/// A pruned multicast tree, with the cut that proves it optimal if it claims to be.
struct MulticastTree
{
    Vertex source{0};                        ///< The root.
    Objective objective{Objective::MIN_MAX}; ///< Whether lighter or heavier arcs are better.
    std::vector<Arc> arcs;                   ///< Each arc comes after the arc into its tail.
    std::vector<Vertex> cut;                 ///< The source's side; empty for a heuristic tree.
    std::vector<Vertex> unreachable;         ///< Destinations that no path reaches.

    /// \return the worst arc under the objective, or nothing for an empty tree
    std::optional<Arc> GetBottleneckArc() const;

    /// \return the weight of the worst arc, or NaN for an empty tree
    double GetBottleneck() const;
};

} // namespace ns3::minmax

#endif // MINMAX_MULTICAST_TREE_H
