// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REPAIR_MESSAGES_H
#define MINMAX_REPAIR_MESSAGES_H

// The messages of local repair. Internal. doc/repair.rst explains the rules.

#include "ns3/minmax-agent-parts.h"

namespace ns3::minmax::repair
{

/// The rank of a node outside the tree.
constexpr double NO_RANK = NO_ARC;

/// Travels against the arcs from a node without a parent, to the nodes that outrank it.
struct GraftRequest
{
    static constexpr MessageType TYPE{84, "graft-request"};

    NodeId seeker{0};
    uint32_t serial{0};
    double rank{NO_RANK};      ///< The seeker's.
    double bottleneck{NO_ARC}; ///< No heavier arc is followed. A newcomer may not know it yet.
    uint8_t hopsLeft{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(seeker, serial, rank, bottleneck, hopsLeft);
    }
};

/// Comes back from a node of the tree, along the arcs that the request took.
struct GraftOffer
{
    static constexpr MessageType TYPE{85, "graft-offer"};

    NodeId seeker{0};
    uint32_t tree{0};
    double rank{0}; ///< Of the node that made the offer.
    double bottleneck{0};
    double heaviest{0}; ///< Of the arcs that the offer has taken.
    uint8_t hops{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(seeker, tree, rank, bottleneck, heaviest, hops);
    }
};

/// Says that the sender takes the recipient for its parent, or has news for its parent.
struct Graft
{
    static constexpr MessageType TYPE{86, "graft"};

    uint32_t serial{0};     ///< Orders the sender's Graft and GraftPrune messages.
    NodeId seeker{NO_NODE}; ///< Whose offer to follow, if the recipient does not outrank it.
    double rank{0};
    bool leadsBehindCut{false}; ///< Whether a member in its subtree is behind the cut.

    template <class Io>
    void Fields(Io& io)
    {
        io(serial, seeker, rank, leadsBehindCut);
    }
};

/// Says that the sender is no longer the recipient's child.
struct GraftPrune
{
    static constexpr MessageType TYPE{87, "graft-prune"};

    uint32_t serial{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(serial);
    }
};

/// Says that the sender cannot be the recipient's parent.
struct GraftRefusal
{
    static constexpr MessageType TYPE{88, "graft-refusal"};

    uint32_t serial{0}; ///< The recipient's latest that has arrived.

    template <class Io>
    void Fields(Io& io)
    {
        io(serial);
    }
};

/// Goes up from a member behind the cut that leaves, until another such member stops it.
struct CutDoubt : EmptyBody
{
    static constexpr MessageType TYPE{89, "cut-doubt"};
};

} // namespace ns3::minmax::repair

#endif // MINMAX_REPAIR_MESSAGES_H
