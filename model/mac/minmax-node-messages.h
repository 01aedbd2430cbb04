// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_MESSAGES_H
#define MINMAX_NODE_MESSAGES_H

#include "ns3/minmax-agent.h"

#include <boost/container/static_vector.hpp>
#include <vector>

namespace ns3::minmax
{

/// Lets the neighbours measure the arcs from its sender. What is unknown is NaN.
struct Hello
{
    static constexpr MessageType TYPE{1, "hello"};

    uint8_t index;
    float paceSeconds;
    double bootSeconds; ///< Tells a node that was switched on late from one that heard late.
    double fullPowerDbm;
    double energyJ;

    template <class Io>
    void Fields(Io& io)
    {
        io(index, paceSeconds, bootSeconds, fullPowerDbm, energyJ);
    }
};

/// What the head of an arc tells its tail. The head alone decides, so both ends agree.
struct ArcValue
{
    static constexpr std::size_t BYTES = 16;

    NodeId tail;
    double weight;
    float neededPowerDbm; ///< Rounded up; NaN on a link without power.

    template <class Io>
    void Fields(Io& io)
    {
        io(tail, weight, neededPowerDbm);
    }
};

/// Some of the arcs into its sender, and the neighbours whose own reports have arrived.
struct LinkReport
{
    static constexpr MessageType TYPE{2, "link-report"};

    boost::container::static_vector<ArcValue, Message::CAPACITY / ArcValue::BYTES> arcs;
    boost::container::static_vector<NodeId, Message::CAPACITY / sizeof(NodeId)> confirmed;

    template <class Io>
    void Fields(Io& io)
    {
        io(arcs, confirmed);
    }
};

/// A slice of a list of nodes that may be too long for one frame.
struct NodeListPart
{
    static constexpr std::size_t MOST_NODES = 16;

    uint32_t total;
    uint32_t offset;
    std::vector<NodeId> nodes;

    template <class Io>
    void Fields(Io& io)
    {
        io(total, offset, nodes);
    }
};

/// Flooded by the head of one-way arcs. The list names their tails, then the relays so far.
struct WaySearch
{
    static constexpr MessageType TYPE{3, "way-search"};

    NodeId head;
    uint32_t serial;
    uint32_t hopLimit;
    uint32_t tailCount;
    NodeListPart list;

    template <class Io>
    void Fields(Io& io)
    {
        io(head, serial, hopLimit, tailCount, list);
    }
};

/// The tail tells the head, over the one-way arc, by which relays its search came.
struct WayFound
{
    static constexpr MessageType TYPE{4, "way-found"};

    NodeListPart list;

    template <class Io>
    void Fields(Io& io)
    {
        io(list);
    }
};

/// Passes along those relays, which learn their next hop, and brings the tail its weight.
struct WaySetup
{
    static constexpr MessageType TYPE{5, "way-setup"};

    NodeId head;
    ArcValue arc;
    NodeListPart list;

    template <class Io>
    void Fields(Io& io)
    {
        io(head, arc, list);
    }
};

/// The tail tells the head that a way back of this length stands.
struct WayConfirm
{
    static constexpr MessageType TYPE{6, "way-confirm"};

    uint32_t hops;

    template <class Io>
    void Fields(Io& io)
    {
        io(hops);
    }
};

/// Carries acknowledgements that found no other frame to travel in.
struct Ack
{
    static constexpr MessageType TYPE{7, "ack"};

    template <class Io>
    void Fields(Io& /* io */)
    {
    }
};

struct KeepAlive
{
    static constexpr MessageType TYPE{8, "keep-alive"};

    uint32_t serial;

    template <class Io>
    void Fields(Io& io)
    {
        io(serial);
    }
};

/**
 * Flooded to make sources build again. In a session's frame it says whether its node is a member
 * now; in any other, that its node gained a link after an agent had been given the old ones.
 */
struct Notice
{
    static constexpr MessageType TYPE{9, "notice"};

    NodeId node;
    uint32_t serial;
    bool isMember;

    template <class Io>
    void Fields(Io& io)
    {
        io(node, serial, isMember);
    }
};

/// Heads a packet of a session's stream, which follows the frame's checksum.
struct Data
{
    static constexpr MessageType TYPE{10, "data"};

    uint32_t sequence;
    uint32_t passed; ///< Bit i: the sender has passed on sequence - 1 - i, and can repeat it.
    uint8_t hops;    ///< How many frames it has taken, with this one; 255 stands for more too.
    /// Microseconds from this frame until the sender's next of the stream; 0 if it cannot tell.
    uint32_t nextDueUs;

    void CountHop()
    {
        hops += hops < UINT8_MAX ? 1 : 0;
    }

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, passed, hops, nextDueUs);
    }
};

/// Asks a relay for packets that its Data has shown to be missing here.
struct RepairRequest
{
    static constexpr MessageType TYPE{11, "repair-request"};

    uint32_t sequence;
    uint32_t missing; ///< Bit i stands for sequence - 1 - i.

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, missing);
    }
};

/// Data that is sent again on request.
constexpr MessageType REPAIR_TYPE{12, "repair"};

/// \return whether a message is the data plane's
constexpr bool
IsDataCode(uint8_t code)
{
    return code >= Data::TYPE.code && code <= REPAIR_TYPE.code;
}

/// Lower codes are the node's own; agents use the others.
constexpr uint8_t FIRST_AGENT_CODE = 16;

/// \return the node's or the protocol's type with this code, or null
inline const MessageType*
FindMessageType(const Protocol& protocol, uint8_t code)
{
    static const std::vector<MessageType> nodeTypes{Hello::TYPE,
                                                    LinkReport::TYPE,
                                                    WaySearch::TYPE,
                                                    WayFound::TYPE,
                                                    WaySetup::TYPE,
                                                    WayConfirm::TYPE,
                                                    Ack::TYPE,
                                                    KeepAlive::TYPE,
                                                    Notice::TYPE,
                                                    Data::TYPE,
                                                    RepairRequest::TYPE,
                                                    REPAIR_TYPE};
    for (const MessageType& type : code < FIRST_AGENT_CODE ? nodeTypes : protocol.messageTypes)
    {
        if (type.code == code)
        {
            return &type;
        }
    }
    return nullptr;
}

} // namespace ns3::minmax

#endif // MINMAX_NODE_MESSAGES_H
