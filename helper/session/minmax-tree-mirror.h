// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TREE_MIRROR_H
#define MINMAX_TREE_MIRROR_H

#include "ns3/minmax-arc.h"
#include "ns3/minmax-node-traces.h"

#include <functional>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// An observer's copy of the places that the nodes hold in a session's newest tree.
class TreeMirror
{
  public:
    /// The tree as the data would travel it.
    struct Walk
    {
        std::vector<Arc> arcs; ///< Each after the one into its tail.
        bool isWhole{true};    ///< No node on it names a child that is dead or has another parent.
    };

    /// Forgets all, for a newer tree.
    void Begin(uint32_t tree);

    uint32_t GetTree() const;

    /// \return whether every node that the construction has named has now committed
    bool Commit(NodeId node, const std::vector<Branch>& branches);

    /// \return whether the node has taken a parent that it did not have
    bool Move(const NodePlace& place);

    Walk WalkFrom(Vertex source, const std::function<bool(Vertex)>& isAlive) const;

  private:
    struct Place
    {
        std::optional<NodeId> parent;
        std::vector<std::pair<NodeId, double>> children;
        bool isHeld{false}; ///< The node itself has reported it, and not only its parent.
    };

    static void SetChildren(Place& place, const std::vector<Branch>& branches);

    uint32_t m_tree{0};
    std::size_t m_committed{0};
    std::size_t m_named{1}; ///< The source, and the children of those that have committed.
    std::unordered_map<NodeId, Place> m_places;
};

} // namespace ns3::minmax

#endif // MINMAX_TREE_MIRROR_H
