// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-routing-helper.h"
#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/udp-socket-factory.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

/// Five nodes in a row, where each link needs 1 W and a link that skips a node needs 10 W.
struct PoweredRow
{
    static constexpr uint32_t SIZE = 5;
    static constexpr double ONE_WATT_LOSS_DB = 112;
    /// Of the default packet with its header, at 1 Mbit/s.
    static constexpr double AIRTIME = 8 * (64 + 32) / 1e6;

    PoweredRow()
        : channel(CreateObject<IdealChannel>())
    {
        nodes.Create(SIZE);
        devices = channel->Install(nodes);
        channel->AssignStreams(0);
        channel->SetGreatestLossDb(ONE_WATT_LOSS_DB + 10);
        for (uint32_t tail = 0; tail < SIZE; ++tail)
        {
            for (uint32_t head = 0; head < SIZE; ++head)
            {
                if (const uint32_t gap = std::max(tail, head) - std::min(tail, head);
                    gap == 1 || gap == 2)
                {
                    channel->AddLink(tail, head, {ONE_WATT_LOSS_DB + 10 * (gap - 1), {}, {}});
                }
            }
        }
        helper.Install(devices);
        helper.AssignStreams(100);
    }

    PoweredRow(const PoweredRow&) = delete;
    PoweredRow& operator=(const PoweredRow&) = delete;

    ~PoweredRow()
    {
        Simulator::Destroy();
    }

    Ptr<MinMaxApplication> Agent(uint32_t node) const
    {
        return MinMaxApplication::Of(nodes.Get(node));
    }

    NodeContainer nodes;
    Ptr<IdealChannel> channel;
    NetDeviceContainer devices;
    MinMaxHelper helper;
};

void
NoteSequence(std::vector<uint32_t>* seen, uint32_t /* id */, uint32_t n, Ptr<const Packet> /* p */)
{
    seen->push_back(n);
}

void
CountDataFrame(uint32_t* count, const FrameRecord& frame)
{
    *count += frame.type == "data" ? 1 : 0;
}

template <class Call>
bool
IsRefusedAsInvalid(Call call)
{
    try
    {
        call();
    }
    catch (const std::invalid_argument&)
    {
        return true;
    }
    return false;
}

class DataTest : public MethodCase<DataTest>
{
  public:
    using MethodCase::MethodCase;

    // The stream is fast enough to overtake commits, and begins before there is a tree.
    void ChangesOver()
    {
        constexpr uint32_t PACKETS = 3000;
        PoweredRow row;
        const auto session = row.helper.AddSession(row.nodes.Get(0), row.nodes.Get(4));
        std::vector<uint32_t> atMember;
        std::vector<uint32_t> atRelay;
        uint32_t frames = 0;
        row.Agent(4)->TraceConnectWithoutContext("Rx", MakeBoundCallback(&NoteSequence, &atMember));
        row.Agent(2)->TraceConnectWithoutContext("Rx", MakeBoundCallback(&NoteSequence, &atRelay));
        row.Agent(2)->TraceConnectWithoutContext("Tx", MakeBoundCallback(&CountDataFrame, &frames));
        for (uint32_t packet = 1; packet <= PACKETS; ++packet)
        {
            Simulator::Schedule(MicroSeconds(300) * packet,
                                &MinMaxApplication::Send,
                                row.Agent(0),
                                session->GetId(),
                                Create<Packet>(1));
        }
        for (int rebuild = 1; rebuild <= 8; ++rebuild)
        {
            Simulator::Schedule(MilliSeconds(100) * rebuild, &Session::Rebuild, session);
        }
        Simulator::Run();
        std::vector<uint32_t> all(PACKETS);
        std::iota(all.begin(), all.end(), 0);
        std::sort(atMember.begin(), atMember.end());
        NS_TEST_EXPECT_MSG_EQ(session->GetConstructions(), 9U, "every rebuild took place");
        NS_TEST_EXPECT_MSG_EQ((atMember == all), true, "the member has each packet once");
        NS_TEST_EXPECT_MSG_EQ(atRelay.size(), 0U, "a relay is no member");
        NS_TEST_EXPECT_MSG_EQ(frames, PACKETS, "a relay sends each packet once");
    }

    void DiesInMidFrame()
    {
        PoweredRow row;
        const double frameJ = PoweredRow::AIRTIME;
        for (uint32_t node = 0; node < PoweredRow::SIZE; ++node)
        {
            BatteryHelper().Install(row.nodes.Get(node), node == 0 ? 3.25 * frameJ : 1);
        }
        std::vector<uint32_t> seen;
        row.Agent(1)->TraceConnectWithoutContext("Rx", MakeBoundCallback(&NoteSequence, &seen));
        const LifetimeStudy study(row.helper, row.nodes.Get(0), row.nodes);
        Simulator::Run();
        const LifetimeReport report = study.GetReport();
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ_TOL(report.firstDeath.value_or(Time()).GetSeconds(),
                                  3.5 + PoweredRow::AIRTIME / 4,
                                  3e-9,
                                  "a quarter into the fourth frame");
        NS_TEST_EXPECT_MSG_EQ(seen.size(), 3U, "the broken frame does not arrive");
        NS_TEST_EXPECT_MSG_EQ(report.energy[0].leftJ, 0.0, "all of the battery is used");
        NS_TEST_EXPECT_MSG_EQ_TOL(report.energy[1].use.transmitJ, 3 * frameJ, 1e-12, "3 frames");
    }

    void DrawsFromOwnSource()
    {
        PoweredRow row;
        BasicEnergySourceHelper sources;
        sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(20 * PoweredRow::AIRTIME));
        sources.Set("BasicEnergyLowBatteryThreshold", DoubleValue(0.12));
        sources.Install(row.nodes);
        BatteryHelper().Install(row.nodes);
        const LifetimeStudy study(row.helper, row.nodes.Get(0), row.nodes);
        Simulator::Run();
        const LifetimeReport report = study.GetReport();
        NS_TEST_EXPECT_MSG_EQ(report.packets, 18U, "the source's own threshold counts");
        for (const NodeEnergy& node : report.energy)
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(node.use.GetTotalJ() + node.leftJ,
                                      node.initialJ,
                                      1e-7,
                                      "sum");
        }
    }

    void RoutesGroup()
    {
        PoweredRow row;
        Ipv4ListRoutingHelper routing;
        routing.Add(Ipv4StaticRoutingHelper(), 0);
        routing.Add(MinMaxRoutingHelper(), 10);
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.SetRoutingHelper(routing);
        const auto session = row.helper.AddSession(row.nodes.Get(0), row.nodes.Get(4));
        const Ipv4Address group("225.0.0.1");
        const auto addGroup = [&] { MinMaxRoutingHelper::AddGroup(group, session); };
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(addGroup), true, "there is no stack yet");
        internet.Install(row.nodes);
        Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(row.devices);
        addGroup();
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(addGroup), true, "one session a source");

        std::vector<Ptr<Socket>> sockets;
        for (uint32_t node = 0; node < PoweredRow::SIZE; ++node)
        {
            sockets.push_back(
                Socket::CreateSocket(row.nodes.Get(node), UdpSocketFactory::GetTypeId()));
            sockets.back()->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
        }
        Simulator::Run();
        std::vector<uint8_t> sent(4000); // Three fragments.
        std::iota(sent.begin(), sent.end(), 0);
        sockets[0]->SendTo(Create<Packet>(sent.data(), sent.size()),
                           0,
                           InetSocketAddress(group, 9));
        Simulator::Run();

        NS_TEST_EXPECT_MSG_EQ(sockets[2]->GetRxAvailable(), 0U, "a relay is no member");
        NS_TEST_ASSERT_MSG_EQ(sockets[4]->GetRxAvailable(), 4000U, "the member has it once");
        Address from;
        std::vector<uint8_t> received(sent.size());
        sockets[4]->RecvFrom(from)->CopyData(received.data(), received.size());
        NS_TEST_EXPECT_MSG_EQ((received == sent), true, "the bytes are those that were sent");
        NS_TEST_EXPECT_MSG_EQ(InetSocketAddress::ConvertFrom(from).GetIpv4(),
                              Ipv4Address("10.0.0.1"),
                              "they come from the source");
    }

    void RefusesMisuse()
    {
        PoweredRow row;
        const auto study = [&] {
            const LifetimeStudy none(row.helper, row.nodes.Get(0), row.nodes);
        };
        const auto model = [&] { BatteryHelper("solar").Install(row.nodes, 1); };
        const auto source = [&] { BatteryHelper().Install(row.nodes); };
        const auto size = [&] { row.Agent(0)->Send(1, Create<Packet>(1500)); };
        const auto bare = [] { CreateObject<MinMaxApplication>()->Send(1, Create<Packet>(1)); };
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(study), true, "a study without batteries");
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(model), true, "an unknown model");
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(source), true, "no energy source");
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(size), true, "a packet beyond the MTU");
        NS_TEST_EXPECT_MSG_EQ(IsRefusedAsInvalid(bare), true, "an agent without a device");
    }
};

class DataTestSuite : public TestSuite
{
  public:
    DataTestSuite()
        : TestSuite("minmax-data", Type::UNIT)
    {
        AddTestCase(new DataTest("a change-over drops nothing", &DataTest::ChangesOver));
        AddTestCase(new DataTest("death comes in mid-frame", &DataTest::DiesInMidFrame));
        AddTestCase(new DataTest("a stock energy source works", &DataTest::DrawsFromOwnSource));
        AddTestCase(new DataTest("IPv4 reaches the members", &DataTest::RoutesGroup));
        AddTestCase(new DataTest("misuse is refused", &DataTest::RefusesMisuse));
    }
};

DataTestSuite g_dataTestSuite;

} // namespace

} // namespace ns3::minmax
