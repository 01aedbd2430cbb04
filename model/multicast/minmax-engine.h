// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENGINE_H
#define MINMAX_ENGINE_H

#include "ns3/minmax-frame-record.h"
#include "ns3/minmax-message.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/object.h"
#include "ns3/packet.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/// What an engine sends to its neighbours, or has heard from one.
struct EngineFrame
{
    uint32_t session{0}; ///< From 1, or 0 for a frame that serves no single session.
    Message message;     ///< Of a type that the engine lists. Its round is not sent.
    /// A packet of the session's stream, the rest of a long control message, or null.
    Ptr<const Packet> payload;
    std::optional<NodeId> receiver; ///< Nothing for a broadcast. Other nodes do not get it.
    NodeId sender{0};               ///< Filled in on reception.
    bool isTimed{false}; ///< The engine has chosen the moment itself, so the node adds no wait.
    uint32_t construction{0}; ///< Below 2^24: which of the session's trees it belongs to, if any.
};

/// What a node does for its engine. Every frame that it sends is counted and charged.
class EngineHost
{
  public:
    virtual ~EngineHost() = default;

    /// \return the node's address in frames, which is its ns-3 node id
    virtual NodeId GetId() const = 0;

    /// \return the node's kind of link
    virtual Medium GetMedium() const = 0;

    /// \return how long a frame with this many bytes of message and payload is on the air
    virtual Time GetAirtime(uint32_t bytes) const = 0;

    /// \return the most bytes of message and payload that one frame of a session carries
    virtual uint32_t GetMaxPayloadBytes() const = 0;

    /// \return a uniform draw from the node's own random stream
    virtual double Draw(double least, double most) = 0;

    /// \return the group that this node's own session sends to; by default the session's number
    virtual uint32_t GetGroup(uint32_t session) const = 0;

    /// \return whether this node wants the packets of a session
    virtual bool IsMember(uint32_t session) const = 0;

    /**
     * Sends a frame at full power, without acknowledgement. Where frames can collide, it first
     * waits for a short random time. On a link without broadcast it goes to each peer.
     * \param frame what to send
     * \param phase what it is counted as; by default data if it has a payload, and else maintenance
     */
    virtual void Send(const EngineFrame& frame, std::optional<Phase> phase = std::nullopt) = 0;

    /**
     * Hands a packet to this node's user, if it is a member. Call it once for each packet.
     * \param session the packet's session
     * \param sequence its number, as the source's engine was given it
     * \param packet its bytes
     * \param hops how many frames it has taken from the source
     */
    virtual void Deliver(uint32_t session,
                         uint32_t sequence,
                         Ptr<const Packet> packet,
                         uint32_t hops) = 0;
};

/**
 * One node's part in a multicast routing protocol. A session is one source and its members. The
 * attribute Engine of MinMaxApplication names the subclass that each node runs.
 */
class Engine : public Object
{
  public:
    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    /// \return the types of its messages; an engine outside the module uses codes from 128 on
    virtual const std::vector<MessageType>& GetMessageTypes() const = 0;

    /// Gives it the node that it runs on, and starts it.
    void Attach(EngineHost& host);

    /// The node is the source of a session, and has this packet for its members.
    virtual void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) = 0;

    /// A neighbour's frame has arrived.
    virtual void Receive(const EngineFrame& frame) = 0;

    /// The node has become a member, or is one as it starts.
    virtual void Join(uint32_t session);

    /// The node is no longer a member.
    virtual void Leave(uint32_t session);

    /// \return how long after its start it can carry packets; a lifetime study waits for that
    virtual Time GetWarmUpTime() const;

    /// \return the longest period of the frames that recur; fast-forward measures whole periods
    virtual Time GetLongestPeriod() const;

  protected:
    /// The node has started. When it stops or dies, DoDispose must cancel the engine's timers.
    virtual void Start();

    /// \return the node that it runs on
    EngineHost& GetHost() const;

  private:
    EngineHost* m_host{nullptr};
};

} // namespace ns3::minmax

#endif // MINMAX_ENGINE_H
