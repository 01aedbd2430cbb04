// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/minmax-agent.h"
#include "ns3/minmax-frame.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-node-messages.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/test.h"

#include <random>
#include <sstream>

namespace ns3::minmax
{

namespace
{

/// Nodes on an ideal channel, in a ring whose link from node i to the next weighs i + 1.
struct WeightedRing
{
    explicit WeightedRing(uint32_t size, double loss = 0)
        : channel(CreateObjectWithAttributes<IdealChannel>("Loss", DoubleValue(loss)))
    {
        nodes.Create(size);
        devices = channel->Install(nodes);
        channel->AssignStreams(0);
        for (uint32_t node = 0; node < size; ++node)
        {
            Link(node, (node + 1) % size, node + 1);
        }
    }

    WeightedRing(const WeightedRing&) = delete;
    WeightedRing& operator=(const WeightedRing&) = delete;

    ~WeightedRing()
    {
        Simulator::Destroy();
    }

    void Link(uint32_t one, uint32_t other, double weight)
    {
        channel->AddLink(one, other, {std::nullopt, std::nullopt, weight});
        channel->AddLink(other, one, {std::nullopt, std::nullopt, weight});
    }

    void Unlink(uint32_t one, uint32_t other)
    {
        channel->RemoveLink(one, other);
        channel->RemoveLink(other, one);
    }

    ApplicationContainer Install()
    {
        ApplicationContainer agents = helper.Install(devices);
        helper.AssignStreams(100);
        return agents;
    }

    Ptr<Session> AddSession(uint32_t source, uint32_t destination, double seconds = 0)
    {
        return helper.AddSession(nodes.Get(source), nodes.Get(destination), Seconds(seconds));
    }

    NodeContainer nodes;
    Ptr<IdealChannel> channel;
    NetDeviceContainer devices;
    MinMaxHelper helper;
};

double
WeighTenfoldSaveTwo(const ArcMeasurement& arc)
{
    return arc.metric == 2.0 ? std::numeric_limits<double>::infinity() : 10 * arc.metric.value();
}

/// Takes the source's first link for its tree, whatever it weighs.
class HastyAgent : public Agent
{
  public:
    struct Adopt
    {
        static constexpr MessageType TYPE{MessageType::FIRST_USER_CODE, "adopt"};

        template <class Io>
        void Fields(Io& /* io */)
        {
        }
    };

    explicit HastyAgent(Host& host)
        : m_host(host)
    {
    }

    void Start() override
    {
        m_host.Commit({0});
        m_host.Send(Pack(0, Adopt{}), {{0, Charge::NONE}});
    }

    void OnMessage(Port /* from */, const Message& /* message */) override
    {
        m_host.Commit({});
    }

  private:
    Host& m_host;
};

class SessionTest : public TestCase
{
  public:
    using Check = void (SessionTest::*)();

    SessionTest(const std::string& name, Check check)
        : TestCase(name),
          m_check(check)
    {
    }

    void CountsSessionsApart()
    {
        for (const double loss : {0.0, 0.3})
        {
            WeightedRing ring(10, loss);
            ring.Install();
            const auto up = ring.AddSession(0, 5);
            const auto down = ring.AddSession(5, 0);
            const auto far = ring.AddSession(2, 9);
            const MessageCounter counter(ring.nodes);
            Simulator::Run();
            ExpectOptimum(up, 5);
            ExpectOptimum(down, 5);
            ExpectOptimum(far, 9);
            // The trees before each round have 0 to 4 arcs; none; and 0, 2 to 8.
            const auto sessions = counter.GetTally().GetBySession();
            NS_TEST_EXPECT_MSG_EQ(sessions.at(up->GetId()).phases.GetTotal().c1, 20, "up");
            NS_TEST_EXPECT_MSG_EQ(sessions.at(down->GetId()).phases.GetTotal().c1, 0, "down");
            NS_TEST_EXPECT_MSG_EQ(sessions.at(far->GetId()).phases.GetTotal().c1, 70, "far");
            NS_TEST_EXPECT_MSG_EQ(sessions.at(far->GetId()).GetRounds(), 8, "far");
        }
    }

    void FollowsLinks()
    {
        for (const double loss : {0.0, 0.2})
        {
            WeightedRing ring(6, loss);
            ring.helper.SetAttribute("KeepAliveInterval", TimeValue(Seconds(1)));
            ring.Install();
            const auto session = ring.AddSession(0, 3);
            RunFor(10);
            ExpectOptimum(session, 3);
            ring.Unlink(1, 2);
            RunFor(40);
            ExpectOptimum(session, 6);
            ring.Link(0, 3, 0.5);
            RunFor(200);
            ExpectOptimum(session, 0.5);
            NS_TEST_EXPECT_MSG_EQ(session->GetConstructions(), 3, "no needless rebuild");
        }
    }

    void RebuildsAtAnyMoment()
    {
        for (int millisecond = 0; millisecond < 150; millisecond += 3)
        {
            WeightedRing ring(8);
            ring.Install();
            const auto session = ring.AddSession(0, 6);
            const MessageCounter counter(ring.nodes);
            RunFor(0.001 * millisecond);
            ring.Link(3, 4, 7.5);
            session->Rebuild();
            Simulator::Run();
            ExpectOptimum(session, 7.5);
            NS_TEST_EXPECT_MSG_EQ(counter.GetTally().GetRounds(),
                                  session->GetThresholds().size(),
                                  "rounds are numbered on");
        }
    }

    void TakesInLateNodes()
    {
        for (const double loss : {0.0, 0.2})
        {
            WeightedRing ring(6, loss);
            const ApplicationContainer agents = ring.Install();
            for (uint32_t node = 0; node < 6; ++node)
            {
                agents.Get(node)->SetStartTime(Seconds(node == 2 ? 5 : 0.013 * node));
            }
            const auto session = ring.AddSession(0, 3);
            RunFor(4.9);
            ExpectOptimum(session, 6);
            Simulator::Run();
            ExpectOptimum(session, 3);
        }
    }

    void TakesInLateWaysBack()
    {
        const uint32_t size = 120;
        WeightedRing ring(size);
        for (uint32_t node = 0; node < size; ++node)
        {
            ring.channel->RemoveLink((node + 1) % size, node);
        }
        ring.Install();
        const auto session = ring.AddSession(0, 3);
        Simulator::Run();
        ExpectOptimum(session, 3);
        NS_TEST_EXPECT_MSG_EQ(session->GetArcs().size(), size, "every arc has its reverse path");
    }

    void DropsBadFrames()
    {
        WeightedRing ring(4);
        ring.Install();
        const auto session = ring.AddSession(0, 2);
        RunFor(0.008);
        std::mt19937 dice(1);
        Frame frame;
        frame.sender = 3;
        frame.rollCall = 9;
        frame.message = Pack(0, KeepAlive{0, {}, {}, {}});
        const auto whole = Create<Packet>();
        whole->AddHeader(FrameHeader(frame));
        std::vector<Ptr<Packet>> packets{whole->CreateFragment(0, whole->GetSize() - 1)};
        frame.message.type = 250;
        packets.push_back(Create<Packet>());
        packets.back()->AddHeader(FrameHeader(frame));
        for (uint32_t size = 1; size <= 100; ++size)
        {
            std::vector<uint8_t> noise(size, FrameHeader::VERSION);
            std::generate(noise.begin() + 1, noise.end(), std::ref(dice));
            packets.push_back(Create<Packet>(noise.data(), size));
        }
        for (const auto& packet : packets)
        {
            const uint16_t etherType = 0x88B5;
            ring.devices.Get(3)->Send(packet, ring.devices.Get(0)->GetAddress(), etherType);
        }
        Simulator::Run();
        ExpectOptimum(session, 2);
        NS_TEST_EXPECT_MSG_EQ(session->GetConstructions(), 1, "no bad frame began a roll call");
        NS_TEST_EXPECT_MSG_EQ(MinMaxApplication::Of(ring.nodes.Get(0))->GetDroppedFrames(),
                              packets.size(),
                              "each is counted");
    }

    void WeighsByCallback()
    {
        WeightedRing ring(5);
        ring.helper.SetWeightCallback(MakeCallback(&WeighTenfoldSaveTwo));
        ring.Install();
        const auto session = ring.AddSession(0, 2);
        Simulator::Run();
        ExpectOptimum(session, 50);
        NS_TEST_EXPECT_MSG_EQ(session->GetArcs().size(), 8, "an infinite weight is no arc");
    }

    void DoubtsWhatItCannotProve()
    {
        {
            WeightedRing ring(3);
            ring.Link(0, 1, 9);
            ring.helper.SetProtocol(
                {"hasty",
                 {HastyAgent::Adopt::TYPE},
                 [](const Knowledge&, Host& host) { return std::make_unique<HastyAgent>(host); },
                 false});
            ring.Install();
            const auto session = ring.AddSession(0, 1);
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ((session->GetStatus() == Session::Status::FAILED), true, "hasty");
            NS_TEST_EXPECT_MSG_EQ(session->GetTree().cut.size(), 0, "no proof is offered");
        }
        WeightedRing ring(5);
        ring.Install();
        const auto session = ring.AddSession(0, 2);
        Simulator::Run();
        MinMaxApplication::Of(ring.nodes.Get(3))->Fail();
        ExpectOptimum(session, 2);
        MinMaxApplication::Of(ring.nodes.Get(1))->Fail();
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ((session->GetStatus() == Session::Status::UNFINISHED),
                              true,
                              "without keep-alives nobody notices that a relay died");
    }

    void CountsRepeatedNodeOnce()
    {
        WeightedRing ring(3);
        ring.Install();
        ring.AddSession(0, 1);
        const MessageCounter plain(ring.nodes);
        const MessageCounter repeated(NodeContainer(ring.nodes, ring.nodes));
        Simulator::Run();
        const uint64_t frames = plain.GetTally().GetTotal().frames;
        NS_TEST_EXPECT_MSG_GT(frames, 0, "there is something to count");
        NS_TEST_EXPECT_MSG_EQ(repeated.GetTally().GetTotal().frames, frames, "each frame once");
    }

    void RefusesMisuse()
    {
        WeightedRing ring(3);
        const auto isRefused = [](const std::function<void()>& call) {
            try
            {
                call();
            }
            catch (const std::invalid_argument&)
            {
                return true;
            }
            return false;
        };
        const auto misspell = [&] { ring.helper.SetAttribute("Protocol", StringValue("prob")); };
        NS_TEST_EXPECT_MSG_EQ(isRefused(misspell), true, "an unknown protocol");
        NS_TEST_EXPECT_MSG_EQ(isRefused([&] { ring.AddSession(0, 1); }), true, "no agents");
        const std::string objective = "ns3::minmax::MinMaxApplication::Objective";
        Config::SetDefault(objective, StringValue("maxmin"));
        NS_TEST_EXPECT_MSG_EQ(isRefused([&] { ring.Install(); }), true, "a misspelt default");
        Config::SetDefault(objective, StringValue("min-max"));
        ring.Install();
        NS_TEST_EXPECT_MSG_EQ(isRefused([&] { ring.Install(); }), true, "two agents");
        MessageCounter counter(ring.nodes);
        std::ostringstream trace;
        RunFor(1);
        NS_TEST_EXPECT_MSG_EQ(isRefused([&] { MessageCounter{ring.nodes}; }), true, "late count");
        NS_TEST_EXPECT_MSG_EQ(isRefused([&] { counter.StartTrace(trace); }), true, "late trace");
    }

  private:
    void DoRun() override
    {
        (this->*m_check)();
    }

    static void RunFor(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    void ExpectOptimum(const Ptr<Session>& session, double bottleneck)
    {
        NS_TEST_EXPECT_MSG_EQ((session->GetStatus() == Session::Status::OPTIMAL),
                              true,
                              session->GetReason());
        NS_TEST_EXPECT_MSG_EQ(session->GetTree().GetBottleneck(), bottleneck, "bottleneck");
    }

    Check m_check;
};

class SessionTestSuite : public TestSuite
{
  public:
    SessionTestSuite()
        : TestSuite("minmax-session", Type::UNIT)
    {
        Add("sessions at once have their own counts", &SessionTest::CountsSessionsApart);
        Add("the tree follows links that die and appear", &SessionTest::FollowsLinks);
        Add("frames of an abandoned construction do no harm", &SessionTest::RebuildsAtAnyMoment);
        Add("nodes may start at different times", &SessionTest::TakesInLateNodes);
        Add("a reverse path that is found late is used", &SessionTest::TakesInLateWaysBack);
        Add("bad frames are dropped and counted", &SessionTest::DropsBadFrames);
        Add("a callback gives the weights", &SessionTest::WeighsByCallback);
        Add("a wrong or outdated tree is not called optimal",
            &SessionTest::DoubtsWhatItCannotProve);
        Add("a node that is listed twice counts once", &SessionTest::CountsRepeatedNodeOnce);
        Add("misuse is refused", &SessionTest::RefusesMisuse);
    }

  private:
    void Add(const std::string& name, SessionTest::Check check)
    {
        AddTestCase(new SessionTest(name, check));
    }
};

SessionTestSuite g_sessionTestSuite;

} // namespace

} // namespace ns3::minmax
