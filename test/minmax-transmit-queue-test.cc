// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"
#include "minmax-node-bench.h"

#include <set>

namespace ns3::minmax
{

namespace
{

void
NoteFramePhase(std::vector<Phase>* phases, const FrameRecord& frame)
{
    phases->push_back(frame.phase);
}

class TransmitQueueTest : public MethodCase<TransmitQueueTest>
{
  public:
    using MethodCase::MethodCase;

    void SendsOneAtATime()
    {
        NodeBench node(true, false, false);
        bool hasDrained = false;
        node.queue.Send(NodeBench::MakeFrame(1), 1);
        node.queue.Send(NodeBench::MakeFrame(3), 1);
        node.queue.AfterQueued([&] { hasDrained = node.ListSent() == "123"; });
        node.queue.SendFirst(NodeBench::MakeFrame(2));
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ(hasDrained, true, "an urgent frame overtakes one that waits");
        const auto& sent = node.radio->sent;
        NS_TEST_EXPECT_MSG_EQ(sent[1].time,
                              MicroSeconds(sent[0].frame.GetSize()),
                              "after its airtime");
    }

    void JittersByCrowd()
    {
        NodeBench node(true, true, true);
        std::set<Time> waits;
        for (int frame = 0; frame < 50; ++frame)
        {
            const Time before = Simulator::Now();
            node.queue.Send(NodeBench::MakeFrame(0), 10);
            NodeBench::RunFor(Seconds(1));
            waits.insert(node.radio->sent.back().time - before);
        }
        NS_TEST_EXPECT_MSG_EQ(waits.size(), 50, "no two wait alike");
        NS_TEST_EXPECT_MSG_GT(*waits.rbegin(), MilliSeconds(10), "there is a slot for each");
        NS_TEST_EXPECT_MSG_LT(*waits.rbegin(), MilliSeconds(15), "and not much more");
    }

    void AddressesByLink()
    {
        NodeBench node(true, false, false);
        Neighbour& oneWay = node.table.FindOrAdd(6);
        oneWay.in = 1;
        oneWay.reverseHops = 2;
        node.queue.GetNextHops()[{node.context.id, 6}] = {9, 2, 0};
        for (const Neighbour* neighbour : {&node.Link(5), &oneWay})
        {
            Outgoing outgoing = NodeBench::MakeFrame(0);
            node.queue.AddressTo(outgoing.frame, *neighbour);
            node.queue.Send(outgoing, 1);
        }
        Simulator::Run();
        const auto& sent = node.radio->sent;
        NS_TEST_EXPECT_MSG_EQ((sent[0].isUnicast && sent[0].frame.receiver == 5U), true, "two-way");
        NS_TEST_EXPECT_MSG_EQ((sent[1].frame.receiver == 9U && sent[1].frame.route),
                              true,
                              "routed");
        NS_TEST_EXPECT_MSG_EQ(sent[1].isUnicast, false, "no MAC acknowledgement could come back");
    }

    void RelaysAProbeAsMaintenance()
    {
        NodeBench node(true, false, false);
        std::vector<Phase> phases;
        node.traces.tx.ConnectWithoutContext(MakeBoundCallback(&NoteFramePhase, &phases));
        node.queue.GetNextHops()[{5, 6}] = {6, 2, 0};
        Hello probe{};
        probe.isProbe = true;
        Frame frame;
        frame.message = Pack(0, probe);
        frame.route = Frame::Route{5, 6};
        node.queue.Relay(frame);
        Simulator::Run();
        NS_TEST_ASSERT_MSG_EQ(phases.size(), 1, "it is passed on");
        NS_TEST_EXPECT_MSG_EQ((phases[0] == Phase::MAINTENANCE), true, "as at its origin");
    }

    void CopiesForPeers()
    {
        NodeBench node(false, false, false);
        node.queue.Send(NodeBench::MakeFrame(1), 1);
        node.queue.SendData(NodeBench::MakeFrame(2));
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(node.ListSent(), "1221", "data wait for no control frame");
    }

    void BoundsData()
    {
        NodeBench node(true, true, true);
        for (std::size_t frame = 0; frame < TransmitQueue::DATA_CAPACITY + 10; ++frame)
        {
            node.queue.SendData(NodeBench::MakeFrame(0));
        }
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(node.radio->sent.size(),
                              TransmitQueue::DATA_CAPACITY,
                              "the rest drop");
    }
};

class TransmitQueueTestSuite : public TestSuite
{
  public:
    TransmitQueueTestSuite()
        : TestSuite("minmax-transmit-queue", Type::UNIT)
    {
        using Test = TransmitQueueTest;
        AddTestCase(new Test("frames leave one at a time", &Test::SendsOneAtATime));
        AddTestCase(new Test("jitter grows with the crowd", &Test::JittersByCrowd));
        AddTestCase(new Test("a frame is addressed as its link needs", &Test::AddressesByLink));
        AddTestCase(new Test("a relayed probe is maintenance", &Test::RelaysAProbeAsMaintenance));
        AddTestCase(new Test("without broadcast each peer gets a copy", &Test::CopiesForPeers));
        AddTestCase(new Test("the data queue is bounded", &Test::BoundsData));
    }
};

TransmitQueueTestSuite g_transmitQueueTestSuite;

} // namespace

} // namespace ns3::minmax
