// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REFRESH_MESSAGES_H
#define MINMAX_REFRESH_MESSAGES_H

// The messages that keep a tree up to date among moving nodes. Internal. See doc/movement.rst.

#include "ns3/minmax-message.h"

namespace ns3::minmax::refresh
{

/// Flooded by a node that moves, or that sees movement break a tree.
struct Movement
{
    static constexpr MessageType TYPE{90, "movement"};

    float speed{0};        ///< Metres a second.
    bool needsTree{false}; ///< The sources should send a wave even if no data flow.

    template <class Io>
    void Fields(Io& io)
    {
        io(speed, needsTree);
    }
};

/// The heaviest arc of a path, or the source's threshold if that is heavier.
struct Level
{
    float weight{0}; ///< Lighter is better.
    float metres{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(weight, metres);
    }
};

/// Passed on once by every node, unacknowledged. It is also everybody's hello.
struct Wave
{
    static constexpr MessageType TYPE{91, "refresh"};

    // From the source:
    float speed{0};       ///< The fastest that any link's length changes, in metres a second.
    float seconds{0};     ///< For how long this wave's tree must hold.
    uint8_t depthHint{0}; ///< Only a deeper member need say how deep it is.
    // Of the sender's path:
    uint8_t hops{0};
    uint8_t riskyHops{0}; ///< Those that may outgrow the range in that time.
    Level level;
    // Of the sender:
    float ownSpeed{0};
    float fullPowerDbm{0};
    float energyJ{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(speed, seconds, depthHint, hops, riskyHops, level, ownSpeed, fullPowerDbm, energyJ);
    }
};

/// What a subtree tells the source for its next wave: of each field the greatest.
struct Findings
{
    Level level;
    float speed{0};
    uint8_t depth{0};

    template <class Io>
    void Fields(Io& io)
    {
        io(level, speed, depth);
    }
};

/// Goes from the members up the paths by which a wave came, and so makes the tree.
struct Reply
{
    static constexpr MessageType TYPE{92, "refresh-reply"};

    bool wantsData{false};   ///< Without it the reply only brings findings.
    bool isBroadcast{false}; ///< Unicast has failed the member, so the relays avoid it too.
    double weight{0};        ///< Of the arc to the sender.
    float powerDbm{0};       ///< What reaches the sender until the next wave; NaN if unknown.
    Findings findings;

    template <class Io>
    void Fields(Io& io)
    {
        io(wantsData, isBroadcast, weight, powerDbm, findings);
    }
};

} // namespace ns3::minmax::refresh

#endif // MINMAX_REFRESH_MESSAGES_H
