// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_COLLECT_MESSAGES_H
#define MINMAX_COLLECT_MESSAGES_H

// The messages of collect. Internal.

#include "ns3/minmax-agent-parts.h"

#include <vector>

namespace ns3::minmax::collect
{

/// An arc into the node that reports it.
struct ArcRecord
{
    static constexpr uint8_t HAS_EQUAL_REVERSE = 1;
    static constexpr uint8_t ENTERS_DESTINATION = 2;
    static constexpr std::size_t PER_FRAME = 4;

    NodeId tail{0};
    NodeId head{0};
    double weight{0};
    uint8_t flags{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(tail, head, weight, flags);
    }
};

/// A node in a list of a subtree in preorder.
struct TreeRecord
{
    static constexpr std::size_t PER_FRAME = 7;

    NodeId node{0};
    uint32_t descendants{0};
    bool isBehindCut{false};

    template <class Io>
    void Fields(Io& io)
    {
        // A count never needs the top bit, and a byte more would cost a record in each frame.
        constexpr uint32_t FLAG = 1U << 31;
        uint32_t word = descendants | (isBehindCut ? FLAG : 0);
        io(node, word);
        descendants = word & ~FLAG;
        isBehindCut = (word & FLAG) != 0;
    }
};

/// Floods the network, to give each node a path to the source.
struct Request
{
    static constexpr MessageType TYPE{80, "collect-request"};

    NodeId parent{NO_NODE};

    template <class Io>
    void Fields(Io& io)
    {
        io(parent);
    }
};

/// A full frame of arcs on its way to the source.
struct Arcs
{
    static constexpr MessageType TYPE{81, "collect-arcs"};

    std::vector<ArcRecord> arcs;

    template <class Io>
    void Fields(Io& io)
    {
        io(arcs);
    }
};

/// The rest of a subtree's arcs.
struct LastArcs
{
    static constexpr MessageType TYPE{82, "collect-last-arcs"};

    uint32_t fullFrames{0}; ///< How many the sender has sent; this one may overtake them.
    std::vector<ArcRecord> arcs;

    template <class Io>
    void Fields(Io& io)
    {
        io(fullFrames, arcs);
    }
};

/// A slice of the list of the recipient's descendants in the final tree.
struct Tree
{
    static constexpr MessageType TYPE{83, "collect-tree"};

    uint32_t total{0};
    uint32_t offset{0};
    double bottleneck{0};
    bool isBehindCut{false}; ///< Whether the recipient is.
    std::vector<TreeRecord> nodes;

    template <class Io>
    void Fields(Io& io)
    {
        io(total, offset, bottleneck, isBehindCut, nodes);
    }
};

} // namespace ns3::minmax::collect

#endif // MINMAX_COLLECT_MESSAGES_H
