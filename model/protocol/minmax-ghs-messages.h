// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GHS_MESSAGES_H
#define MINMAX_GHS_MESSAGES_H

// The messages of ghs. Internal.

#include "ns3/minmax-agent-parts.h"

#include <tuple>

namespace ns3::minmax::ghs
{

/// An edge's weight, made unique by its ends. The default is heavier than any edge.
struct EdgeKey
{
    double weight{NO_ARC};
    NodeId low{NO_NODE};
    NodeId high{NO_NODE};

    bool operator<(const EdgeKey& other) const
    {
        return std::tie(weight, low, high) < std::tie(other.weight, other.low, other.high);
    }

    template <class Io>
    void Fields(Io& io)
    {
        io(weight, low, high);
    }
};

/// A part of the spanning tree. Those of one level are disjoint, so a node can name one.
struct Fragment
{
    uint8_t level{0};
    NodeId core{NO_NODE}; ///< The lower end of its core edge.

    template <class Io>
    void Fields(Io& io)
    {
        io(level, core);
    }
};

/// Asks to merge over the lightest edge that leaves the sender's fragment.
struct Connect
{
    static constexpr MessageType TYPE{64, "ghs-connect"};

    uint8_t level{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(level);
    }
};

/// Gives the nodes on the sender's branches their new fragment.
struct Initiate
{
    static constexpr MessageType TYPE{65, "ghs-initiate"};

    Fragment fragment;
    bool isFinding{false}; ///< Whether they are to look for the lightest leaving edge.

    template <class Io>
    void Fields(Io& io)
    {
        io(fragment, isFinding);
    }
};

/// The Initiate that answers a Connect, which must not be mistaken for an overheard one.
struct Absorb : Initiate
{
    static constexpr MessageType TYPE{66, "ghs-absorb"};
};

/// Asks whether an edge leaves the sender's fragment.
struct Test : Fragment
{
    static constexpr MessageType TYPE{67, "ghs-test"};
};

/// Says that it does.
struct Accept : EmptyBody
{
    static constexpr MessageType TYPE{68, "ghs-accept"};
};

/// Says that it does not.
struct Reject : EmptyBody
{
    static constexpr MessageType TYPE{69, "ghs-reject"};
};

/// The destinations on one side of a branch.
struct Reach
{
    bool hasDestination{false};
    double heaviest{-NO_ARC}; ///< Of the branches on the way to any of them.

    template <class Io>
    void Fields(Io& io)
    {
        io(hasDestination, heaviest);
    }
};

/// What lies behind the sender, seen from the core. The last reports also serve for pruning.
struct Report
{
    static constexpr MessageType TYPE{70, "ghs-report"};

    uint8_t level{0};
    EdgeKey lightest;
    bool hasSource{false};
    Reach reach;

    template <class Io>
    void Fields(Io& io)
    {
        io(level, lightest, hasSource, reach);
    }
};

/// Goes from the core to the node that is to send the Connect.
struct ChangeRoot : EmptyBody
{
    static constexpr MessageType TYPE{71, "ghs-change-root"};
};

/// Goes from the last core to the source, and turns the branches on its way round.
struct Root
{
    static constexpr MessageType TYPE{72, "ghs-root"};

    Reach reach; ///< On the sender's side.

    template <class Io>
    void Fields(Io& io)
    {
        io(reach);
    }
};

} // namespace ns3::minmax::ghs

#endif // MINMAX_GHS_MESSAGES_H
