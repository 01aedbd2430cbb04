// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_RIVAL_MESSAGES_H
#define MINMAX_RIVAL_MESSAGES_H

// The messages of SMF, MPL and ODMRP. They have the codes from 96 to 127.

#include "ns3/minmax-message.h"

#include <algorithm>

namespace ns3::minmax
{

/// \return the hop count of the next frame; the greatest stands for more too
inline uint8_t
AddHop(uint8_t hops)
{
    return static_cast<uint8_t>(std::min(hops + 1, UINT8_MAX));
}

/// Stands before a packet. The session and the sequence number identify it.
struct SmfData
{
    static constexpr MessageType TYPE{96, "data"};

    uint32_t sequence;
    uint8_t hops; ///< With this frame.

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, hops);
    }
};

/// Its payload lists links, each as a node (3 bytes), a status and that node's router priority.
struct SmfHello
{
    static constexpr MessageType TYPE{97, "smf-hello"};
    static constexpr uint32_t LINK_BYTES = 5;

    uint8_t priority;

    template <class Io>
    void Fields(Io& io)
    {
        io(priority);
    }
};

/// The MPL option. The session stands for the seed.
struct MplData
{
    static constexpr MessageType TYPE{104, "data"};

    uint32_t sequence;
    uint8_t hops;  ///< With this frame.
    bool isNewest; ///< The flag M: the sender has no later packet of this seed.

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, hops, isNewest);
    }
};

/// What a forwarder has buffered of one seed.
struct MplSeedInfo
{
    uint16_t session;
    uint32_t minSequence;
    uint32_t buffered; ///< Bit i stands for minSequence + i.

    template <class Io>
    void Fields(Io& io)
    {
        io(session, minSequence, buffered);
    }
};

/// All of its sender's seeds within a range of sessions, which is whole unless they are too many.
struct MplControl
{
    static constexpr MessageType TYPE{105, "mpl-control"};
    static constexpr std::size_t MOST_SEEDS = 7;

    uint16_t firstSession;
    uint16_t lastSession;
    std::vector<MplSeedInfo> seeds;

    template <class Io>
    void Fields(Io& io)
    {
        io(firstSession, lastSession, seeds);
    }
};

/// Stands before a packet that only the group's forwarders pass on.
struct OdmrpData
{
    static constexpr MessageType TYPE{112, "data"};

    uint32_t sequence;
    uint8_t hops; ///< With this frame.
    uint32_t group;

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, hops, group);
    }
};

/// Stands before a packet that every node passes on, and learns its way to the source from.
struct JoinQuery : OdmrpData
{
    static constexpr MessageType TYPE{113, "join-query"};
};

/// Makes the next hop towards the session's source a forwarder.
struct JoinReply
{
    static constexpr MessageType TYPE{114, "join-reply"};

    uint32_t group;
    uint32_t query; ///< The sequence number of the query that it answers.
    NodeId nextHop;
    bool wantsAck;    ///< The flag R.
    bool isForwarder; ///< The flag F, which acknowledges the replies that named the sender.

    template <class Io>
    void Fields(Io& io)
    {
        io(group, query, nextHop, wantsAck, isForwarder);
    }
};

/// The active acknowledgement of replies, from a node that has no reply of its own left to send.
struct JoinAck
{
    static constexpr MessageType TYPE{115, "join-ack"};

    uint32_t group;
    uint32_t query;

    template <class Io>
    void Fields(Io& io)
    {
        io(group, query);
    }
};

/// The sender's next hop does not answer, so its neighbours are to become forwarders.
struct NoNextHop : JoinAck
{
    static constexpr MessageType TYPE{116, "no-next-hop"};
};

} // namespace ns3::minmax

#endif // MINMAX_RIVAL_MESSAGES_H
