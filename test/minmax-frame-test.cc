// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-frame.h"
#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/test.h"

#include <algorithm>
#include <random>
#include <sstream>

namespace ns3::minmax
{

namespace
{

/// \return a frame with any mixture of the optional parts
Frame
DrawWireFrame(std::mt19937& dice)
{
    const auto number = [&] { return static_cast<uint32_t>(dice() % Frame::NUMBER_LIMIT); };
    const auto coin = [&] { return dice() % 2 == 0; };
    Frame frame;
    frame.sender = number();
    frame.rollCall = number();
    frame.message.type = static_cast<uint8_t>(dice());
    frame.isRetransmission = coin();
    frame.wantsPowerReport = coin();
    frame.payloadBytes = coin() ? std::optional(static_cast<uint16_t>(dice())) : std::nullopt;
    if (coin())
    {
        frame.slot = Frame::Slot{static_cast<uint8_t>(dice()), static_cast<uint32_t>(dice())};
    }
    frame.c1 = dice() % 2;
    frame.c2 = dice() % 2;
    if (coin())
    {
        frame.session = 1 + dice() % (Frame::SESSION_LIMIT - 1);
        frame.construction = number();
        frame.message.round = number();
    }
    if (coin())
    {
        frame.receiver = number();
    }
    if (coin())
    {
        frame.route = Frame::Route{number(), number()};
    }
    if (coin())
    {
        frame.sequence = Frame::Sequence{number(), static_cast<uint16_t>(dice())};
        frame.audience.assign(dice() % 4, number());
    }
    frame.acks.assign(dice() % 3, {number(), number()});
    frame.message.size = static_cast<uint8_t>(dice() % 45);
    for (uint8_t byte = 0; byte < frame.message.size; ++byte)
    {
        frame.message.body[byte] = static_cast<uint8_t>(dice());
    }
    return frame;
}

std::string
SpellFrame(const Frame& frame)
{
    std::ostringstream text;
    const auto add = [&text](auto... numbers) { ((text << uint64_t{numbers} << ' '), ...) << '|'; };
    add(frame.sender, frame.rollCall, frame.session, frame.construction, frame.c1, frame.c2);
    add(frame.isRetransmission, frame.message.type, frame.message.round, frame.message.size);
    add(frame.wantsPowerReport, frame.payloadBytes.has_value(), frame.payloadBytes.value_or(0));
    add(frame.receiver.has_value(), frame.receiver.value_or(0));
    if (frame.route)
    {
        add(frame.route->origin, frame.route->target, 0U);
    }
    if (frame.sequence)
    {
        add(frame.sequence->number, frame.sequence->backlog);
    }
    if (frame.slot)
    {
        add(frame.slot->number, frame.slot->nextDueUs);
    }
    for (const NodeId node : frame.audience)
    {
        add(node);
    }
    for (const Acknowledgement& ack : frame.acks)
    {
        add(ack.node, ack.sequence);
    }
    text << std::string(frame.message.body.begin(), frame.message.body.end());
    return text.str();
}

std::vector<uint8_t>
GetWireBytes(const Frame& frame)
{
    Packet packet;
    packet.AddHeader(FrameHeader(frame));
    std::vector<uint8_t> bytes(packet.GetSize());
    packet.CopyData(bytes.data(), packet.GetSize());
    return bytes;
}

bool
IsReadAsFrame(const std::vector<uint8_t>& bytes, std::size_t size)
{
    return FrameHeader::Peek(Packet(bytes.data(), static_cast<uint32_t>(size))) != nullptr;
}

class FrameRoundTripTest : public TestCase
{
  public:
    FrameRoundTripTest()
        : TestCase("a frame reads back as it was written, and no damaged one is read")
    {
    }

    void DoRun() override
    {
        std::mt19937 dice(1);
        for (int trial = 0; trial < 300; ++trial)
        {
            const Frame frame = DrawWireFrame(dice);
            std::vector<uint8_t> bytes = GetWireBytes(frame);
            Packet packet(bytes.data(), static_cast<uint32_t>(bytes.size()));
            const auto peeked = FrameHeader::Peek(packet);
            NS_TEST_ASSERT_MSG_EQ((peeked != nullptr), true, trial);
            FrameHeader header;
            NS_TEST_ASSERT_MSG_EQ(packet.PeekHeader(header), frame.GetSize(), trial);
            NS_TEST_ASSERT_MSG_EQ(SpellFrame(header.GetFrame()), SpellFrame(frame), trial);

            for (std::size_t byte = 0; byte < bytes.size(); ++byte)
            {
                NS_TEST_ASSERT_MSG_EQ(IsReadAsFrame(bytes, byte), false, "cut at " << byte);
                const auto damage = static_cast<uint8_t>(1 + dice() % 255);
                bytes[byte] ^= damage;
                NS_TEST_ASSERT_MSG_EQ(IsReadAsFrame(bytes, bytes.size()), false, "at " << byte);
                bytes[byte] ^= damage;
                NS_TEST_ASSERT_MSG_EQ(IsReadAsFrame(bytes, bytes.size()), true, "mended");
            }
            NS_TEST_ASSERT_MSG_EQ(SpellFrame(*peeked), SpellFrame(frame), trial);
        }
    }
};

class FrameLayoutTest : public TestCase
{
  public:
    FrameLayoutTest()
        : TestCase("the wire format is the manual's, and the longest frames fit 802.15.4")
    {
    }

    void DoRun() override
    {
        Frame frame;
        frame.sender = 0x010203;
        frame.rollCall = 4;
        frame.message = Pack(0, KeepAlive{5, {}, {}, {}});
        const std::vector<uint8_t> bytes = GetWireBytes(frame);
        const std::vector<uint8_t>
            beforeChecksum{0x32, 8, 1, 0, 1, 2, 3, 0, 0, 4, 5, 0, 5, 0, 0, 0};
        NS_TEST_ASSERT_MSG_EQ(bytes.size(), beforeChecksum.size() + 4, "size");
        NS_TEST_EXPECT_MSG_EQ(
            std::equal(beforeChecksum.begin(), beforeChecksum.end(), bytes.begin()),
            true,
            "bytes");
        std::ostringstream printed;
        FrameHeader(frame).Print(printed);
        NS_TEST_EXPECT_MSG_EQ(printed.str(), "keep-alive from 66051", "print");

        frame.rollCall = 0;
        frame.message.size = Message::CAPACITY;
        NS_TEST_EXPECT_MSG_EQ(frame.GetSize(), Transceiver::MTU - 2, "the shortest header");
        frame.rollCall = 1;
        frame.message.round = 1;
        frame.message.size = Message::AGENT_CAPACITY;
        frame.session = 1;
        frame.receiver = 1;
        frame.route = Frame::Route{};
        frame.sequence = Frame::Sequence{};
        NS_TEST_EXPECT_MSG_EQ(frame.GetSize(), Transceiver::MTU, "the longest header");
    }
};

class FrameTestSuite : public TestSuite
{
  public:
    FrameTestSuite()
        : TestSuite("minmax-frame", Type::UNIT)
    {
        AddTestCase(new FrameRoundTripTest);
        AddTestCase(new FrameLayoutTest);
    }
};

FrameTestSuite g_frameTestSuite;

} // namespace

} // namespace ns3::minmax
