// SPDX-License-Identifier: GPL-2.0-only

// What a script sees of a network that moves, stops or misjudges its power.

#include "minmax-case-suite.h"
#include "minmax-node-bench.h"

#include "ns3/boolean.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-power-control.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::minmax
{

namespace
{

/// Four nodes in a row, 30 m apart, with a range of 50 m. The last is the member.
struct MovableRow
{
    explicit MovableRow(double keepAliveSeconds = 0)
    {
        nodes.Create(4);
        for (uint32_t node = 0; node < 4; ++node)
        {
            models.push_back(CreateObject<ConstantVelocityMobilityModel>());
            models.back()->SetPosition({30.0 * node, 0, 0});
            nodes.Get(node)->AggregateObject(models.back());
        }
        const auto channel = CreateObject<IdealChannel>();
        const NetDeviceContainer devices = channel->Install(nodes);
        channel->SetRange(50, {});
        channel->AssignStreams(0);
        helper.SetAttribute("KeepAliveInterval", TimeValue(Seconds(keepAliveSeconds)));
        applications = helper.Install(devices);
        helper.AssignStreams(10);
        session = helper.AddSession(nodes.Get(0), nodes.Get(3));
        session->SetAttribute("PrintWarning", BooleanValue(false));
        session->TraceConnectWithoutContext("Built", MakeCallback(&MovableRow::OnBuilt, this));
        session->TraceConnectWithoutContext("Refreshed", MakeCallback(&MovableRow::OnWave, this));
        applications.Get(3)->TraceConnectWithoutContext("Rx",
                                                        MakeCallback(&MovableRow::OnRx, this));
    }

    MovableRow(const MovableRow&) = delete;
    MovableRow& operator=(const MovableRow&) = delete;

    ~MovableRow()
    {
        Simulator::Destroy();
    }

    void OnBuilt(const MulticastTree& tree)
    {
        proved += tree.cut.empty() ? 0 : 1;
    }

    void OnWave(const MulticastTree& tree)
    {
        unproved += tree.cut.empty() ? 1 : 0;
    }

    void OnRx(uint32_t /* session */, uint32_t /* sequence */, Ptr<const Packet> /* packet */)
    {
        ++received;
    }

    void Move(double seconds, uint32_t node, const Vector& velocity)
    {
        Simulator::Schedule(Seconds(seconds),
                            &ConstantVelocityMobilityModel::SetVelocity,
                            models[node],
                            velocity);
    }

    /// Sends four packets a second, from 1 s on.
    void Stream(int packets)
    {
        for (int packet = 0; packet < packets; ++packet)
        {
            Simulator::Schedule(Seconds(1 + 0.25 * packet),
                                &MinMaxApplication::Send,
                                MinMaxApplication::Of(nodes.Get(0)),
                                session->GetId(),
                                Create<Packet>(20));
        }
    }

    NodeContainer nodes;
    std::vector<Ptr<ConstantVelocityMobilityModel>> models;
    MinMaxHelper helper;
    ApplicationContainer applications;
    Ptr<Session> session;
    uint32_t proved{0};
    uint32_t unproved{0};
    uint32_t received{0};
};

class LivingTest : public MethodCase<LivingTest>
{
  public:
    using MethodCase::MethodCase;

    // The run has no Stop, so it also shows that refresh ends with the stream.
    void FollowsACreepingMember()
    {
        for (const double setsOff : {0.0, 5.1})
        {
            MovableRow row;
            row.Move(setsOff, 3, {0.01, 0, 0});
            row.Stream(100);
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ(row.received, 100, "from " << setsOff << " s on");
            NS_TEST_EXPECT_MSG_EQ(row.proved, 1, "Built fires for the first tree, with its cut");
            NS_TEST_EXPECT_MSG_EQ(row.unproved, row.session->GetRefreshes(), "and never without");
            NS_TEST_EXPECT_MSG_EQ((row.session->GetStatus() == Session::Status::HEURISTIC),
                                  true,
                                  "status");
            NS_TEST_EXPECT_MSG_LT(Simulator::Now(), Seconds(60), "the run ends by itself");
        }
    }

    void RefreshesOnlyForData()
    {
        MovableRow row;
        row.Move(0, 3, {0.01, 0, 0});
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ((row.session->GetStatus() == Session::Status::OPTIMAL),
                              true,
                              "status");
        NS_TEST_EXPECT_MSG_EQ(row.session->GetRefreshes(), 0, "nobody needs a fresh tree");
    }

    void ProvesAgainAtRest()
    {
        MovableRow row(1);
        row.Move(3, 3, {-10, 1, 0});
        row.Move(11, 3, {});
        row.Stream(120);
        row.helper.StopWhenSettled(Seconds(32));
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ((row.session->GetStatus() == Session::Status::OPTIMAL),
                              true,
                              row.session->GetReason());
        NS_TEST_EXPECT_MSG_EQ(row.session->GetTree().arcs.size(), 1, "it rests beside the source");
        NS_TEST_EXPECT_MSG_GT(row.unproved, 2, "waves carried the data meanwhile");
        NS_TEST_EXPECT_MSG_EQ(row.received, 120, "all of it");
        NS_TEST_EXPECT_MSG_EQ(row.session->GetDeliveryWarning(), "", "so there is no warning");
    }

    void WarnsOfLostData()
    {
        MovableRow row;
        row.Stream(40);
        Simulator::Schedule(Seconds(5.9),
                            &MinMaxApplication::Fail,
                            MinMaxApplication::Of(row.nodes.Get(2)));
        Simulator::Stop(Seconds(15));
        Simulator::Run();
        const std::string warning = row.session->GetDeliveryWarning();
        NS_TEST_EXPECT_MSG_NE(warning.find("delivery ratio is only 0.5;"),
                              std::string::npos,
                              warning);
        NS_TEST_EXPECT_MSG_NE(warning.find("KeepAliveInterval"), std::string::npos, warning);
    }

    void KeepsItsVerdictAtTheStopTime()
    {
        for (const double sourceStops : {8.0, 9.0, 10.0})
        {
            MovableRow row;
            row.applications.Stop(Seconds(9));
            row.applications.Get(0)->SetStopTime(Seconds(sourceStops));
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ((row.session->GetStatus() == Session::Status::OPTIMAL),
                                  true,
                                  row.session->GetReason());
            NS_TEST_EXPECT_MSG_EQ(row.session->GetTree().arcs.size(), 3, "the whole tree");
        }
    }

    void RebuildsWithoutDiscovery()
    {
        MovableRow row;
        const MessageCounter counter(row.nodes);
        Simulator::Run();
        const uint64_t discovery = counter.GetTally().GetPhase(Phase::DISCOVERY).frames;
        row.session->Rebuild();
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(row.proved, 2, "it has built again");
        NS_TEST_EXPECT_MSG_EQ(counter.GetTally().GetPhase(Phase::DISCOVERY).frames,
                              discovery,
                              "no hello");
    }

    void FiresBuiltForEachJoin()
    {
        MovableRow row;
        Simulator::Run();
        row.session->Join(row.nodes.Get(2));
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(row.proved, 2, "though the newcomer was a relay already");
        NS_TEST_EXPECT_MSG_EQ(row.session->GetRepairs().at(0).frames, 0, "it took no frame");
    }

    void CorrectsPower()
    {
        for (const double trueDbm : {-30.0, -29.99, -19.0, 5.0})
        {
            NodeBench node(true, true, true);
            PowerControl control(node.context);
            PowerControl::Choice choice;
            for (uint32_t sequence = 0; sequence < 20; ++sequence)
            {
                choice = control.Choose({{5, 1, -30}}, sequence, MilliSeconds(100));
                if (choice.wantsReport && choice.powerDbm >= trueDbm)
                {
                    control.OnReport(5, sequence);
                }
                NodeBench::RunFor(Seconds(1));
            }
            // A child that not even full power reaches is not worth it.
            const double wantedDbm = trueDbm > 0 ? -30 : trueDbm;
            const double spareDb = choice.powerDbm.value_or(HUGE_VAL) - wantedDbm;
            NS_TEST_EXPECT_MSG_EQ((spareDb >= 0 && spareDb <= std::ceil(wantedDbm + 30)),
                                  true,
                                  spareDb << " dB above " << trueDbm);
            NS_TEST_EXPECT_MSG_EQ(choice.wantsReport, false, "the asking ends");
        }
    }
};

class LivingTestSuite : public TestSuite
{
  public:
    LivingTestSuite()
        : TestSuite("minmax-living", Type::UNIT)
    {
        using Test = LivingTest;
        AddTestCase(new Test("a creeping member gets its data", &Test::FollowsACreepingMember));
        AddTestCase(new Test("without data there is no refresh", &Test::RefreshesOnlyForData));
        AddTestCase(new Test("nodes at rest prove their tree again", &Test::ProvesAgainAtRest));
        AddTestCase(new Test("lost data bring a warning", &Test::WarnsOfLostData));
        AddTestCase(new Test("a stop time is no failure", &Test::KeepsItsVerdictAtTheStopTime));
        AddTestCase(new Test("a rebuild uses the known links", &Test::RebuildsWithoutDiscovery));
        AddTestCase(new Test("Built fires for each join", &Test::FiresBuiltForEachJoin));
        AddTestCase(new Test("children correct their parent's power", &Test::CorrectsPower));
    }
};

LivingTestSuite g_livingTestSuite;

} // namespace

} // namespace ns3::minmax
