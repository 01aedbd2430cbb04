// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_MESSAGES_H
#define MINMAX_NODE_MESSAGES_H

#include "ns3/minmax-agent.h"
#include "ns3/minmax-frame-record.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// What a neighbour must know of a node to weigh the arc from it. What is unknown is NaN.
struct Identity
{
    float baseIntervalSeconds;
    float speed; ///< Its own, in metres a second.
    double fullPowerDbm;
    double energyJ;

    template <class Io>
    void Fields(Io& io)
    {
        io(baseIntervalSeconds, speed, fullPowerDbm, energyJ);
    }
};

/// A few nodes that a frame names.
using ShortNodeList = boost::container::static_vector<NodeId, 6>;

/// Lets the neighbours measure the arcs from its sender.
struct Hello
{
    static constexpr MessageType TYPE{1, "hello"};

    /// Counts the sender's hellos, keep-alives and, where frames get lost, reports.
    uint16_t serial;
    Identity identity;
    double bootSeconds;  ///< Tells a node that was switched on late from one that heard late.
    bool isFreshStart;   ///< The sender has forgotten all links, since nodes have moved.
    bool isProbe;        ///< It measures nothing, and only asks its receiver for a sign of life.
    ShortNodeList asked; ///< Those from whom it wants a hello.
    ShortNodeList lost;  ///< Those that it has lately stopped hearing.

    template <class Io>
    void Fields(Io& io)
    {
        io(serial, identity, bootSeconds, isFreshStart, isProbe, asked, lost);
    }
};

/// A neighbour, with the versions of what the two have told each other. Versions go from 1 to 15.
struct VersionedNode
{
    NodeId node;
    uint8_t ours;   ///< Of the weight that the sender has given the neighbour's arc.
    uint8_t theirs; ///< Of the weight that the sender has from the neighbour; 0 for none.

    template <class Io>
    void Fields(Io& io)
    {
        uint32_t word = uint32_t{ours} << 28 | uint32_t{theirs} << 24 | node;
        io(word);
        *this = {word & 0xFFFFFF,
                 static_cast<uint8_t>(word >> 28),
                 static_cast<uint8_t>(word >> 24 & 0xF)};
    }
};

/// What the head of an arc tells its tail. The head alone decides, so both ends agree.
struct ArcValue
{
    static constexpr std::size_t BYTES = 16;

    VersionedNode tail;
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
    /// The bytes for the two lists.
    static constexpr std::size_t ROOM = Message::CAPACITY - 4;

    /// As in a Hello. On a lossless medium it says how many more reports follow at once.
    uint16_t serial;
    boost::container::static_vector<ArcValue, ROOM / ArcValue::BYTES> arcs;
    boost::container::static_vector<VersionedNode, ROOM / sizeof(NodeId)> confirmed;

    template <class Io>
    void Fields(Io& io)
    {
        io(serial, arcs, confirmed);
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

// The messages Way... find reverse paths. They are named after their types in traces and results.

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
    uint32_t serial; ///< A later path replaces an earlier one, which may be broken.
    ArcValue arc;
    NodeListPart list;

    template <class Io>
    void Fields(Io& io)
    {
        io(head, serial, arc, list);
    }
};

/// The tail tells the head that a reverse path of this length stands.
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

/// Shows that its sender lives. Its lists are empty in most.
struct KeepAlive
{
    static constexpr MessageType TYPE{8, "keep-alive"};

    uint16_t serial; ///< As in a Hello.
    boost::container::static_vector<Identity, 1> identity;
    ShortNodeList lost; ///< As in a Hello.
    /// The sessions whose construction is known to have ended, since the frame's roll call.
    boost::container::static_vector<uint16_t, 20> finished;

    template <class Io>
    void Fields(Io& io)
    {
        io(serial, identity, lost, finished);
    }
};

/// A lower bound on the weights of a tail's longer arcs, whose frames a weak neighbour overhears.
struct WeightFloor
{
    float from;   ///< The weight that discovery gave the arc to that neighbour, rounded down.
    float weight; ///< The least that those arcs weigh now.

    template <class Io>
    void Fields(Io& io)
    {
        io(from, weight);
    }
};

/// A node's watts for each joule that it has left.
struct Strain
{
    float now;
    float withOneMore; ///< If it overheard one more relay.
    float toBeat;      ///< The highest with which any node is known to have asked for a rebuild.

    template <class Io>
    void Fields(Io& io)
    {
        io(now, withOneMore, toBeat);
    }
};

/// Turns the weights that discovery gave a node's arcs into those of now.
struct Reweighing
{
    float scale{1};
    float offset{0};
    boost::container::static_vector<WeightFloor, 3> floors{};
    /// Only from a node that pays to overhear; its neighbours make their floors from it.
    boost::container::static_vector<Strain, 1> strain{};

    double Apply(double discovered) const
    {
        double weight = discovered * scale + offset;
        for (const WeightFloor& floor : floors)
        {
            weight = discovered >= floor.from ? std::max<double>(weight, floor.weight) : weight;
        }
        return weight;
    }

    template <class Io>
    void Fields(Io& io)
    {
        io(scale, offset, floors, strain);
    }
};

/// Passed on once by every node, before every source builds again. Its number is in the frame.
struct RollCall
{
    static constexpr MessageType TYPE{9, "roll-call"};

    uint16_t attempt;   ///< How many roll calls came before it with no tree finished in between.
    bool hasNewMembers; ///< The sources' lists of destinations are no longer complete.
    boost::container::static_vector<Reweighing, 1> reweighing; ///< Of the sender's arcs.
    /// Only in a roll call that is to find new links too.
    boost::container::static_vector<Identity, 1> identity;

    template <class Io>
    void Fields(Io& io)
    {
        io(attempt, hasNewMembers, reweighing, identity);
    }
};

/// Heads a packet of a session's stream, which follows the frame's checksum.
struct Data
{
    static constexpr MessageType TYPE{10, "data"};

    uint32_t sequence;
    uint32_t passed; ///< Bit i: the sender has passed on sequence - 1 - i, and can repeat it.
    uint8_t hops;    ///< How many frames it has taken, with this one; 255 stands for more too.
    /// Microseconds from this frame until the sender's next of the stream; see Slots.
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

/// A NACK: asks a relay for packets that its Data has shown to be missing here.
struct RepairRequest
{
    static constexpr MessageType TYPE{11, "repair-request"};

    uint32_t sequence;
    uint32_t missing; ///< Bit i stands for sequence - 1 - i.
    /// The link is poor, so the answer should have full power and the MAC's retries.
    bool isUrgent;

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, missing, isUrgent);
    }
};

/// Data that is sent again on a NACK. Its body is that of Data.
constexpr MessageType RETRANSMITTED_DATA_TYPE{12, "repair"};

/// \return the body of a data message, be it the first or a retransmission; else nothing
std::optional<Data> UnpackData(Message message);

/// Flooded by a landmark, through which reverse paths can lead. The list names the relays so far.
struct WayLandmark
{
    static constexpr MessageType TYPE{13, "way-landmark"};

    NodeId landmark;
    NodeListPart list;

    template <class Io>
    void Fields(Io& io)
    {
        io(landmark, list);
    }
};

/// Tells the tail of an arc by which nodes, from the head on, it reaches the landmark.
struct WayUp : WayLandmark
{
    static constexpr MessageType TYPE{14, "way-up"};
};

/// Tells a parent that asked for it which of its data frames the child has heard.
struct PowerReport
{
    static constexpr MessageType TYPE{15, "power-report"};

    uint32_t sequence;

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence);
    }
};

/// Lower codes are the node's own; agents use the others.
constexpr uint8_t FIRST_AGENT_CODE = 16;

/// \return whether a code belongs to local repair or to refresh, and so to no agent
constexpr bool
IsRepairOrRefreshCode(uint8_t code)
{
    return code >= 84 && code < 96;
}

/// \return the node's or the protocol's type with this code, or null
const MessageType* FindMessageType(const Protocol& protocol, uint8_t code);

/// \return what a message of the node or of an agent is counted as
Phase GetPhaseOf(uint8_t code);

} // namespace ns3::minmax

#endif // MINMAX_NODE_MESSAGES_H
