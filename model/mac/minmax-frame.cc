// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-frame.h"

#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-transceiver.h"

#include <algorithm>
#include <array>
#include <zlib.h>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(FrameHeader);

namespace
{

enum FrameFlag : uint16_t
{
    HAS_SESSION = 0x01,
    HAS_RECEIVER = 0x02,
    HAS_ROUTE = 0x04,
    HAS_SEQUENCE = 0x08,
    HAS_ACKS = 0x10,
    IS_RETRANSMISSION = 0x20,
    IS_C1 = 0x40,
    IS_C2 = 0x80,
    HAS_ROLL_CALL = 0x100,
    HAS_ROUND = 0x200,
    HAS_PAYLOAD = 0x400,
    WANTS_POWER_REPORT = 0x800,
    HAS_SLOT = 0x1000,
    KNOWN_FLAGS = 0x1FFF,
};

using WireBytes = std::array<uint8_t, Transceiver::MTU>;

uint32_t
GetFlags(const Frame& frame)
{
    return (frame.session != 0 ? HAS_SESSION : 0) | (frame.receiver ? HAS_RECEIVER : 0) |
           (frame.route ? HAS_ROUTE : 0) | (frame.sequence ? HAS_SEQUENCE : 0) |
           (frame.acks.empty() ? 0 : HAS_ACKS) | (frame.isRetransmission ? IS_RETRANSMISSION : 0) |
           (frame.c1 > 0 ? IS_C1 : 0) | (frame.c2 > 0 ? IS_C2 : 0) |
           (frame.rollCall != 0 ? HAS_ROLL_CALL : 0) | (frame.message.round != 0 ? HAS_ROUND : 0) |
           (frame.payloadBytes ? HAS_PAYLOAD : 0) |
           (frame.wantsPowerReport ? WANTS_POWER_REPORT : 0) | (frame.slot ? HAS_SLOT : 0);
}

uint32_t
EncodeFrame(const Frame& frame, WireBytes& bytes)
{
    NS_ABORT_MSG_IF(frame.GetSize() > bytes.size(), "a frame outgrows 802.15.4");
    uint32_t size = 0;
    const auto put = [&](std::size_t value, unsigned width) {
        while (width-- > 0)
        {
            bytes[size++] = static_cast<uint8_t>(value >> (8 * width));
        }
    };
    put(FrameHeader::VERSION, 1);
    put(frame.message.type, 1);
    put(GetFlags(frame), 2);
    put(frame.sender, 3);
    if (frame.rollCall != 0)
    {
        put(frame.rollCall, 3);
    }
    if (frame.session != 0)
    {
        put(frame.session, 2);
        put(frame.construction, 3);
    }
    if (frame.message.round != 0)
    {
        put(frame.message.round, 3);
    }
    if (frame.receiver)
    {
        put(*frame.receiver, 3);
    }
    if (frame.route)
    {
        put(frame.route->origin, 3);
        put(frame.route->target, 3);
    }
    if (frame.sequence)
    {
        put(frame.sequence->number, 3);
        put(frame.sequence->backlog, 2);
        put(frame.audience.size(), 1);
        for (const NodeId node : frame.audience)
        {
            put(node, 3);
        }
    }
    if (!frame.acks.empty())
    {
        put(frame.acks.size(), 1);
        for (const Acknowledgement& ack : frame.acks)
        {
            put(ack.node, 3);
            put(ack.sequence, 3);
        }
    }
    if (frame.slot)
    {
        put(frame.slot->number, 1);
        put(frame.slot->nextDueUs, 4);
    }
    if (frame.payloadBytes)
    {
        put(*frame.payloadBytes, 2);
    }
    put(frame.message.size, 1);
    std::copy_n(frame.message.body.begin(), frame.message.size, bytes.begin() + size);
    size += frame.message.size;
    put(crc32(0, bytes.data(), size), 4);
    return size;
}

/// \return the bytes that the frame takes, or 0 if they are not a whole frame of ours
uint32_t
DecodeFrame(const WireBytes& bytes, uint32_t available, Frame& frame)
{
    uint32_t next = 0;
    const auto take = [&](unsigned width) {
        uint32_t value = 0;
        if (next + width <= available)
        {
            for (unsigned byte = 0; byte < width; ++byte)
            {
                value = value << 8 | bytes[next + byte];
            }
        }
        next += width;
        return value;
    };
    if (take(1) != FrameHeader::VERSION)
    {
        return 0;
    }
    frame.message.type = static_cast<uint8_t>(take(1));
    const uint32_t flags = take(2);
    frame.isRetransmission = (flags & IS_RETRANSMISSION) != 0;
    frame.wantsPowerReport = (flags & WANTS_POWER_REPORT) != 0;
    frame.c1 = (flags & IS_C1) != 0 ? 1 : 0;
    frame.c2 = (flags & IS_C2) != 0 ? 1 : 0;
    frame.sender = take(3);
    frame.rollCall = (flags & HAS_ROLL_CALL) != 0 ? take(3) : 0;
    if ((flags & HAS_SESSION) != 0)
    {
        frame.session = take(2);
        frame.construction = take(3);
    }
    frame.message.round = (flags & HAS_ROUND) != 0 ? take(3) : 0;
    if ((flags & HAS_RECEIVER) != 0)
    {
        frame.receiver = take(3);
    }
    if ((flags & HAS_ROUTE) != 0)
    {
        frame.route = Frame::Route{take(3), take(3)};
    }
    if ((flags & HAS_SEQUENCE) != 0)
    {
        frame.sequence = Frame::Sequence{take(3), static_cast<uint16_t>(take(2))};
        frame.audience.resize(take(1));
        for (NodeId& node : frame.audience)
        {
            node = take(3);
        }
    }
    if ((flags & HAS_ACKS) != 0)
    {
        frame.acks.resize(take(1));
        for (Acknowledgement& ack : frame.acks)
        {
            ack = {take(3), take(3)};
        }
    }
    if ((flags & HAS_SLOT) != 0)
    {
        frame.slot = Frame::Slot{static_cast<uint8_t>(take(1)), take(4)};
    }
    if ((flags & HAS_PAYLOAD) != 0)
    {
        frame.payloadBytes = static_cast<uint16_t>(take(2));
    }
    const uint32_t size = take(1);
    if (flags > KNOWN_FLAGS || size > Message::CAPACITY || next + size + 4 > available)
    {
        return 0;
    }
    frame.message.size = static_cast<uint8_t>(size);
    std::copy_n(bytes.begin() + next, size, frame.message.body.begin());
    next += size;
    const auto checksum = crc32(0, bytes.data(), next);
    // A flag whose field is empty would give the frame another size than it had on the wire.
    return take(4) == checksum && GetFlags(frame) == flags ? next : 0;
}

} // namespace

uint32_t
Frame::GetSize() const
{
    // Version, type, flags, sender, the length of the body, and the checksum.
    constexpr std::size_t FIXED_BYTES = 1 + 1 + 2 + ID_BYTES + 1 + 4;
    return static_cast<uint32_t>(FIXED_BYTES + (rollCall != 0 ? 3 : 0) + (session != 0 ? 5 : 0) +
                                 (message.round != 0 ? 3 : 0) +
                                 (payloadBytes ? PAYLOAD_LENGTH_BYTES : 0) + (slot ? 5 : 0) +
                                 (receiver ? ID_BYTES : 0) + (route ? 2 * ID_BYTES : 0) +
                                 (sequence ? 6 + ID_BYTES * audience.size() : 0) +
                                 (acks.empty() ? 0 : 1 + ACK_BYTES * acks.size()) + message.size);
}

TypeId
FrameHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::minmax::FrameHeader")
                            .SetParent<Header>()
                            .SetGroupName("MinMaxTree")
                            .AddConstructor<FrameHeader>();
    return tid;
}

FrameHeader::FrameHeader(Frame frame)
    : m_frame(std::move(frame))
{
}

std::shared_ptr<const Frame>
FrameHeader::Peek(const Packet& packet)
{
    // The receivers of a broadcast come one after another, and equal bytes decode equally.
    struct Decoded
    {
        WireBytes bytes{};
        uint32_t size{0};
        std::shared_ptr<const Frame> frame;
    };

    thread_local Decoded last;
    WireBytes bytes;
    const uint32_t size = packet.CopyData(bytes.data(), bytes.size());
    if (size != last.size || !std::equal(bytes.begin(), bytes.begin() + size, last.bytes.begin()))
    {
        auto frame = std::make_shared<Frame>();
        last.frame = DecodeFrame(bytes, size, *frame) != 0 ? std::move(frame) : nullptr;
        std::copy_n(bytes.begin(), size, last.bytes.begin());
        last.size = size;
    }
    return last.frame;
}

// With CreateFragment the copies would go on writing to one record of their headers, which fails an
// assert of ns-3.35 and 3.37 in a script that has turned on packet printing.
Ptr<Packet>
FrameHeader::CopyPayload(const Packet& packet, const Frame& frame)
{
    struct AlreadyDecoded : FrameHeader
    {
        uint32_t Deserialize(Buffer::Iterator /* start */) override
        {
            return size;
        }

        uint32_t size{0};
    };

    AlreadyDecoded header;
    header.size = frame.GetSize();
    const Ptr<Packet> payload = packet.Copy();
    payload->RemoveHeader(header);
    payload->RemoveAtEnd(payload->GetSize() - frame.payloadBytes.value_or(0));
    return payload;
}

const Frame&
FrameHeader::GetFrame() const
{
    return m_frame;
}

TypeId
FrameHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
FrameHeader::GetSerializedSize() const
{
    return m_frame.GetSize();
}

void
FrameHeader::Serialize(Buffer::Iterator start) const
{
    WireBytes bytes;
    start.Write(bytes.data(), EncodeFrame(m_frame, bytes));
}

uint32_t
FrameHeader::Deserialize(Buffer::Iterator start)
{
    WireBytes bytes;
    const uint32_t available = std::min<uint32_t>(start.GetRemainingSize(), bytes.size());
    start.Read(bytes.data(), available);
    m_frame = {};
    return DecodeFrame(bytes, available, m_frame);
}

void
FrameHeader::Print(std::ostream& os) const
{
    const uint8_t code = m_frame.message.type;
    const MessageType* type = nullptr;
    for (const Protocol& protocol : GetProtocols())
    {
        type = type ? type : FindMessageType(protocol, code);
    }
    os << (type ? type->name : "type " + std::to_string(code)) << " from " << m_frame.GetOrigin();
    if (m_frame.receiver)
    {
        os << " to " << (m_frame.route ? m_frame.route->target : *m_frame.receiver);
    }
    if (m_frame.session != 0)
    {
        os << " session " << m_frame.session << " round " << m_frame.message.round;
    }
    os << (m_frame.isRetransmission ? " again" : "");
}

} // namespace ns3::minmax
