// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"
#include "minmax-node-bench.h"

#include "ns3/minmax-link-arq.h"

#include <set>

namespace ns3::minmax
{

namespace
{

/// A node with link ARQ and the two-way neighbours 5 and 6.
struct ArqBench : NodeBench
{
    explicit ArqBench(bool isLossy = true)
        : NodeBench(true, isLossy, false),
          arq(context,
              table,
              queue,
              {[this](NodeId id) { silent.insert(id); }, [this] { ++giveUps; }}),
          both{{&Link(5), Charge::C1}, {&Link(6), Charge::C2}}
    {
    }

    void Acknowledge(NodeId from, uint32_t sequence)
    {
        Frame frame;
        frame.sender = from;
        frame.acks = {{context.id, sequence}};
        arq.TakeAcks(frame);
    }

    bool Receive(uint32_t number, uint16_t backlog, NodeId from = 5)
    {
        Frame frame = MakeFrame(0).frame;
        frame.sender = from;
        frame.sequence = Frame::Sequence{number, backlog};
        return arq.Receive(frame);
    }

    std::set<NodeId> silent;
    uint32_t giveUps{0};
    LinkArq arq;
    std::vector<Addressee> both;
};

class LinkArqTest : public MethodCase<LinkArqTest>
{
  public:
    using MethodCase::MethodCase;

    void AddsNothingWithoutLoss()
    {
        ArqBench node(false);
        node.arq.Send(NodeBench::MakeFrame(1), node.both);
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ(node.ListSent(), "1", "one frame for both");
        NS_TEST_EXPECT_MSG_EQ(node.radio->sent[0].frame.sequence.has_value(), false, "no number");
    }

    void RepeatsForTheMissing()
    {
        ArqBench node;
        bool isDelivered = false;
        node.arq.Send(NodeBench::MakeFrame(1), node.both);
        node.arq.AwaitDelivery([&](const Time&) { isDelivered = true; });
        node.Acknowledge(5, 0);
        NodeBench::RunFor(MilliSeconds(17));
        NS_TEST_ASSERT_MSG_EQ(node.ListSent(), "11", "one repeat");
        const Frame& repeat = node.radio->sent[1].frame;
        NS_TEST_EXPECT_MSG_EQ((repeat.isRetransmission && repeat.receiver == 6U), true, "to 6");
        NS_TEST_EXPECT_MSG_EQ(repeat.c1 + repeat.c2, 0, "the paper counts a message once");
        NS_TEST_EXPECT_MSG_EQ(isDelivered, false, "not before the last acknowledgement");
        node.Acknowledge(6, 0);
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ((isDelivered && node.ListSent() == "11"), true, "then it ends");
    }

    void GivesUp()
    {
        ArqBench node;
        node.arq.Send(NodeBench::MakeFrame(1), node.both);
        node.arq.Forget(5);
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(node.radio->sent.size(), 1 + node.settings.maxRetries, "MaxRetries");
        NS_TEST_EXPECT_MSG_EQ((node.silent == std::set<NodeId>{6}), true, "who is silent");
        NS_TEST_EXPECT_MSG_EQ((node.giveUps == 1 && node.arq.IsIdle()), true, "once");
    }

    void TakesEachOnce()
    {
        ArqBench node;
        NS_TEST_EXPECT_MSG_EQ(node.Receive(1, 1), true, "ahead of its turn");
        NS_TEST_EXPECT_MSG_EQ(node.Receive(0, 0), true, "overtaken");
        NS_TEST_EXPECT_MSG_EQ(node.Receive(1, 1), false, "a repeat");
        NS_TEST_EXPECT_MSG_EQ(node.Receive(0, 0, 9), false, "from a stranger");
        for (const uint32_t number : {0x700000, 0xE00000, 0xFFFFFF, 0})
        {
            NS_TEST_EXPECT_MSG_EQ(node.Receive(number, 0), true, "the numbers wrap round");
        }
        NS_TEST_EXPECT_MSG_EQ(node.Receive(0xFFFFFF, 0), false, "a repeat from before that");
    }

    void CarriesAcksAlong()
    {
        ArqBench node;
        node.Receive(0, 0);
        node.queue.Send(NodeBench::MakeFrame(1), 1);
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ(node.ListSent(), "1", "no frame of its own");
        NS_TEST_EXPECT_MSG_EQ(node.radio->sent[0].frame.acks.size(), 1, "it is in the other");
        node.Receive(1, 0);
        node.Receive(0, 0, 6);
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ(node.ListSent(), "1a", "those that find none share one");
        NS_TEST_EXPECT_MSG_EQ(node.radio->sent[1].frame.acks.size(), 2, "both");
    }
};

class LinkArqTestSuite : public TestSuite
{
  public:
    LinkArqTestSuite()
        : TestSuite("minmax-link-arq", Type::UNIT)
    {
        using Test = LinkArqTest;
        AddTestCase(new Test("a lossless link costs nothing", &Test::AddsNothingWithoutLoss));
        AddTestCase(
            new Test("a frame is repeated for those who lack it", &Test::RepeatsForTheMissing));
        AddTestCase(new Test("repeats end after MaxRetries", &Test::GivesUp));
        AddTestCase(new Test("each message is taken once", &Test::TakesEachOnce));
        AddTestCase(new Test("acknowledgements travel in other frames", &Test::CarriesAcksAlong));
    }
};

LinkArqTestSuite g_linkArqTestSuite;

} // namespace

} // namespace ns3::minmax
