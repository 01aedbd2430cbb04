// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FRAME_H
#define MINMAX_FRAME_H

#include "ns3/header.h"
#include "ns3/minmax-message.h"
#include "ns3/packet.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// Says that one numbered frame of one node has arrived.
struct Acknowledgement
{
    NodeId node;
    uint32_t sequence;
};

/// A message, and all that travels with it over one hop.
struct Frame
{
    /// Node ids and counters have three bytes on the wire.
    static constexpr uint32_t NUMBER_LIMIT = 1U << 24;
    static constexpr uint32_t SESSION_LIMIT = 1U << 16;
    static constexpr uint32_t ID_BYTES = 3;
    static constexpr uint32_t ACK_BYTES = 6;
    static constexpr uint32_t PAYLOAD_LENGTH_BYTES = 2;

    /// The two ends of a message that follows the reverse path of a one-way arc.
    struct Route
    {
        NodeId origin;
        NodeId target;
    };

    /// Numbers a frame that wants acknowledging.
    struct Sequence
    {
        uint32_t number;
        uint16_t backlog; ///< The origin will never repeat a number that is further below.
    };

    /// Tells sleeping neighbours when the next keep-alive comes.
    struct Slot
    {
        uint8_t number;
        uint32_t nextDueUs;
    };

    NodeId sender{0};
    uint32_t rollCall{0}; ///< The latest roll call that its sender had joined, if it matters.
    uint32_t session{0};  ///< With 0, no construction is sent.
    uint32_t construction{0};
    std::optional<NodeId> receiver;
    std::optional<Route> route;
    std::optional<Sequence> sequence;
    std::vector<NodeId> audience; ///< Who must acknowledge a broadcast; empty for all neighbours.
    std::vector<Acknowledgement> acks;
    bool isRetransmission{false};
    bool wantsPowerReport{false}; ///< The sender's children are to say that they hear it.
    uint32_t c1{0}; ///< One bit on the wire, which is enough for a relay to count its hop.
    uint32_t c2{0}; ///< Likewise.
    std::optional<Slot> slot;
    std::optional<uint16_t> payloadBytes; ///< What follows the checksum; a MAC may pad that.
    Message message;

    /// \return the node whose message this is
    NodeId GetOrigin() const
    {
        return route ? route->origin : sender;
    }

    /// \return the bytes that it takes on the wire
    uint32_t GetSize() const;
};

/// The ns-3 header of every frame. Only data frames have a payload behind it.
class FrameHeader : public Header
{
  public:
    /// The first byte on the wire. Its high half tells our frames from IP and 6LoWPAN.
    static constexpr uint8_t VERSION = 0x32;

    static TypeId GetTypeId();

    FrameHeader() = default;
    explicit FrameHeader(Frame frame);

    /**
     * The receive path, without the virtual calls and byte-wise reads of Packet::PeekHeader.
     * \return null for a truncated, corrupted or foreign frame
     */
    static std::shared_ptr<const Frame> Peek(const Packet& packet);

    /// \return a copy of the payload of a packet, whose frame Peek has given and says it has one
    static Ptr<Packet> CopyPayload(const Packet& packet, const Frame& frame);

    const Frame& GetFrame() const;

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// \return the bytes read, or 0 for a truncated, corrupted or foreign frame
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    Frame m_frame;
};

} // namespace ns3::minmax

#endif // MINMAX_FRAME_H
