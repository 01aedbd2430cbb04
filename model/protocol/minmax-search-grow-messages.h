// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SEARCH_GROW_MESSAGES_H
#define MINMAX_SEARCH_GROW_MESSAGES_H

// The messages of search-grow. Internal.

#include "ns3/minmax-agent-parts.h"

namespace ns3::minmax::searchgrow
{

/// Asks the sender's children to grow, and outside nodes under the threshold to join.
struct GrowRequest
{
    static constexpr MessageType TYPE{17, "grow-request"};

    NodeId parent{NO_NODE}; ///< The sender's, so that the request is its join notice too.
    double threshold{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(parent, threshold);
    }
};

/// Says that the sender is now in the tree.
struct Join
{
    static constexpr MessageType TYPE{18, "join"};

    NodeId parent{NO_NODE};

    template <class Io>
    void Fields(Io& io)
    {
        io(parent);
    }
};

/// Answers a join notice that came over a reverse path, whose arrival no timer can vouch for.
struct JoinHeard : EmptyBody
{
    static constexpr MessageType TYPE{19, "join-heard"};
};

/// Says that growth has ended in the sender's subtree.
struct GrowEcho
{
    static constexpr MessageType TYPE{20, "grow-echo"};

    uint32_t destinations{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(destinations);
    }
};

/// Asks the sender's children for their reports.
struct SearchStart : EmptyBody
{
    static constexpr MessageType TYPE{21, "search-start"};
};

/// The lightest arc that leaves the tree from the sender's subtree (equation 23).
struct SearchReport
{
    static constexpr MessageType TYPE{22, "search-report"};

    double lightest{NO_ARC};

    template <class Io>
    void Fields(Io& io)
    {
        io(lightest);
    }
};

} // namespace ns3::minmax::searchgrow

#endif // MINMAX_SEARCH_GROW_MESSAGES_H
