// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-engine-bench.h"
#include "minmax-graph-cases.h"

#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-list-routing-helper.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/minmax-lowpan-adaptation.h"
#include "ns3/minmax-multicast-statistics.h"
#include "ns3/minmax-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/udp-header.h"
#include "ns3/udp-socket-factory.h"

#include <algorithm>
#include <sstream>

namespace ns3::minmax
{

namespace
{

const std::vector<std::string> ALL_ENGINES{"min-max", "flood", "smf", "mpl", "odmrp"};

std::vector<uint8_t>
ListBytes(const Packet& packet)
{
    std::vector<uint8_t> bytes(packet.GetSize());
    packet.CopyData(bytes.data(), packet.GetSize());
    return bytes;
}

/// A chain of the agents 0 to 3, with wires from node 0 to host 4 and from node 3 to host 5.
class IpBench : public EngineBench
{
  public:
    IpBench(const std::string& engine, bool isIpv6)
        : EngineBench(engine, 4, MakeChainLinks(4)),
          group(isIpv6 ? Address(Ipv6Address("ff05::1:2")) : Address(Ipv4Address("225.1.2.3"))),
          m_isIpv6(isIpv6)
    {
        nodes.Create(2);
        wires = {PointToPointHelper().Install(nodes.Get(0), nodes.Get(4)),
                 PointToPointHelper().Install(nodes.Get(3), nodes.Get(5))};
        Ipv4ListRoutingHelper routing4;
        routing4.Add(Ipv4StaticRoutingHelper(), 0);
        routing4.Add(MinMaxRoutingHelper(), 20);
        Ipv6ListRoutingHelper routing6;
        routing6.Add(Ipv6StaticRoutingHelper(), 0);
        routing6.Add(MinMaxIpv6RoutingHelper(), 20);
        InternetStackHelper internet;
        internet.SetRoutingHelper(routing4);
        internet.SetRoutingHelper(routing6);
        internet.Install(nodes);
        Ipv4AddressHelper addresses4("10.1.0.0", "255.255.0.0");
        Ipv6AddressHelper addresses6("2001:1::", Ipv6Prefix(64));
        for (const NetDeviceContainer& network : {devices, wires[0], wires[1]})
        {
            isIpv6 ? void(addresses6.Assign(network)) : void(addresses4.Assign(network));
            addresses4.NewNetwork();
            addresses6.NewNetwork();
        }
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            AddSocket(node);
        }
    }

    /// Has a node send one datagram each second from `start` on.
    void Send(uint32_t node, double start, uint32_t count, uint32_t bytes = 100)
    {
        for (uint32_t datagram = 0; datagram < count; ++datagram)
        {
            const Time delay = Seconds(start + datagram);
            Simulator::ScheduleWithContext(node, delay, &IpBench::SendNow, this, node, bytes);
        }
    }

    /// Adds the route by which ns-3 itself forwards the group.
    void AddStaticRoute(Ptr<NetDevice> input, Ptr<NetDevice> output) const
    {
        const Ptr<Node> node = input->GetNode();
        if (m_isIpv6)
        {
            const auto ipv6 = node->GetObject<Ipv6>();
            ipv6->SetForwarding(ipv6->GetInterfaceForDevice(input), true);
            const Ipv6Address address = Ipv6Address::ConvertFrom(group);
            Ipv6StaticRoutingHelper().AddMulticastRoute(node, "::", address, input, output);
            return;
        }
        const Ipv4Address address = Ipv4Address::ConvertFrom(group);
        Ipv4StaticRoutingHelper().AddMulticastRoute(node, "0.0.0.0", address, input, output);
    }

    void AddSession(uint32_t source, const std::vector<uint32_t>& members)
    {
        const auto session = helper.AddSession(nodes.Get(source), Pick(members));
        m_isIpv6 ? MinMaxIpv6RoutingHelper::AddGroup(Ipv6Address::ConvertFrom(group), session)
                 : MinMaxRoutingHelper::AddGroup(Ipv4Address::ConvertFrom(group), session);
    }

    /// \return how many intact datagrams each node's socket has got by then
    std::string CountAt(double seconds) const
    {
        RunUntil(seconds);
        return SpellNumbers(m_counts);
    }

    const Address group;
    std::vector<NetDeviceContainer> wires;

  private:
    static std::vector<uint8_t> MakeContent(uint32_t bytes)
    {
        std::vector<uint8_t> content;
        while (content.size() < bytes)
        {
            content.push_back(static_cast<uint8_t>((bytes + content.size()) % 251));
        }
        return content;
    }

    void AddSocket(uint32_t id)
    {
        const Ptr<Node> node = nodes.Get(id);
        const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        socket->Bind(m_isIpv6 ? Address(Inet6SocketAddress(9)) : Address(InetSocketAddress(9)));
        socket->SetRecvCallback(MakeCallback(&IpBench::Count, this));
        m_sockets.push_back(socket);
        m_counts.push_back(0);
        if (id >= 4 && m_isIpv6)
        {
            socket->Ipv6JoinGroup(Ipv6Address::ConvertFrom(group));
            const auto ipv6 = node->GetObject<Ipv6>();
            Ipv6StaticRoutingHelper().GetStaticRouting(ipv6)->SetDefaultMulticastRoute(1);
        }
        else if (id >= 4)
        {
            Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(node, wires[id - 4].Get(1));
        }
    }

    void SendNow(uint32_t node, uint32_t bytes)
    {
        m_sockets[node]->SendTo(
            Create<Packet>(MakeContent(bytes).data(), bytes),
            0,
            m_isIpv6 ? Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(group), 9))
                     : Address(InetSocketAddress(Ipv4Address::ConvertFrom(group), 9)));
    }

    void Count(Ptr<Socket> socket)
    {
        const Ptr<Packet> packet = socket->Recv();
        const bool isIntact = ListBytes(*packet) == MakeContent(packet->GetSize());
        m_counts[socket->GetNode()->GetId()] += isIntact ? 1 : 0;
    }

    bool m_isIpv6;
    std::vector<Ptr<Socket>> m_sockets;
    std::vector<uint32_t> m_counts;
};

class IpTest : public EngineCase<IpTest>
{
  public:
    using EngineCase::EngineCase;

    void WorksWithAnyStackSettings()
    {
        for (const bool isIpv6 : {false, true})
        {
            for (const char* setting : {"ns3::Ipv4L3Protocol::EnableDuplicatePacketDetection",
                                        "ns3::Ipv4::IpForward",
                                        "ns3::Ipv6::IpForward"})
            {
                for (const bool value : {false, true})
                {
                    Config::Reset();
                    Config::SetDefault(setting, BooleanValue(value));
                    Config::SetGlobal("ChecksumEnabled", BooleanValue(value));
                    IpBench bench("min-max", isIpv6);
                    bench.AddSession(0, {3});
                    bench.Send(0, 5, 2);
                    bench.Send(0, 7, 2, 4000);
                    const std::string counts = bench.CountAt(10);
                    NS_TEST_EXPECT_MSG_EQ(counts, "4 0 0 4 0 0", setting << value << isIpv6);
                }
            }
        }
    }

    void FollowsStaticRoutes()
    {
        Config::SetDefault("ns3::Ipv4L3Protocol::EnableDuplicatePacketDetection",
                           BooleanValue(true));
        for (const bool isIpv6 : {false, true})
        {
            IpBench bench("min-max", isIpv6);
            bench.AddSession(0, {1, 3});
            bench.AddStaticRoute(bench.wires[0].Get(0), bench.devices.Get(0));
            bench.AddStaticRoute(bench.devices.Get(3), bench.wires[1].Get(0));
            bench.Send(4, 5, 2);
            bench.Send(4, 7, 1, 3000);
            bench.Send(5, 5, 3);
            const std::string counts = bench.CountAt(10);
            NS_TEST_EXPECT_MSG_EQ(counts, "3 3 0 6 0 3", "once each, and only along the routes");
        }
    }

    void PassesGatewaysBothWays()
    {
        for (const bool isIpv6 : {false, true})
        {
            for (const std::string& engine : ALL_ENGINES)
            {
                IpBench bench(engine, isIpv6);
                const auto group = MulticastGroup::Add(bench.group, bench.Pick({2}));
                group->AddGateway(bench.wires[0].Get(0));
                group->AddGateway(bench.wires[1].Get(0));
                bench.Send(4, 10, 1, 3000);
                bench.Send(5, 11, 2);
                bench.Send(1, 13, 4);
                bench.Send(0, 17, 8);
                const std::string counts = bench.CountAt(30);
                NS_TEST_EXPECT_MSG_EQ(counts, "15 4 15 15 14 13", engine << " " << isIpv6);
            }
        }
    }

    void FollowsSendersAndMembers()
    {
        for (const std::string& engine : ALL_ENGINES)
        {
            IpBench bench(engine, false);
            const auto group = MulticastGroup::Add(bench.group, bench.Pick({0, 2}));
            MulticastStatistics statistics;
            statistics.Watch(group);
            bench.Send(0, 10, 12);
            bench.Send(1, 10.2, 12, 2000);
            // ODMRP hears of a newcomer only through its next query, which is due at 16 s.
            Simulator::Schedule(Seconds(15.5), &MulticastGroup::Join, group, bench.nodes.Get(3));
            Simulator::Schedule(Seconds(18.5), &MulticastGroup::Leave, group, bench.nodes.Get(2));
            const std::string counts = bench.CountAt(30);
            NS_TEST_EXPECT_MSG_EQ(counts, "24 12 18 12 0 0", engine);
            std::vector<uint64_t> table;
            for (const FlowStatistics& flow : statistics.GetFlows())
            {
                table.insert(table.end(), {flow.sender, flow.member, flow.sent, flow.received});
                NS_TEST_EXPECT_MSG_EQ(flow.meanHops.value_or(0),
                                      std::abs(1.0 * flow.sender - flow.member),
                                      engine);
            }
            NS_TEST_EXPECT_MSG_EQ(SpellNumbers(table),
                                  "0 2 9 9 0 3 6 6 1 0 12 12 1 2 9 9 1 3 6 6",
                                  "datagrams count, not fragments, with " << engine);
        }
    }

    void MeasuresFlows()
    {
        Config::SetDefault("ns3::minmax::IdealChannel::MaxDelay", TimeValue(Time()));
        EngineBench bench("flood", 3, {{0, 1}, {1, 2}, {0, 2}});
        const auto session = bench.helper.AddSession(bench.nodes.Get(0), bench.Pick({2}));
        MulticastStatistics statistics;
        statistics.Watch(session, "a,b");
        bench.Stream(session, 1, 4);
        EngineBench::RunUntil(2.5);
        bench.Unlink(0, 2);
        EngineBench::RunUntil(3.5);
        bench.Unlink(1, 2);
        Simulator::Run();
        // Two packets take one hop and are heard twice, one takes two hops, and one is lost.
        const double hop = bench.frames.front().bytes * 8 / 1e6;
        const FlowStatistics flow = statistics.GetFlows().at(0);
        NS_TEST_EXPECT_MSG_EQ(flow.GetDeliveryRatio(), 0.75, "delivery");
        NS_TEST_EXPECT_MSG_EQ(flow.duplicates, 2U, "duplicates");
        NS_TEST_EXPECT_MSG_EQ_TOL(flow.meanHops.value(), 4.0 / 3, 1e-12, "hops");
        NS_TEST_EXPECT_MSG_EQ_TOL(flow.meanDelay.value().GetSeconds(), hop * 4 / 3, 1e-8, "delay");
        NS_TEST_EXPECT_MSG_EQ_TOL(flow.longestDelay.value().GetSeconds(), hop * 2, 1e-8, "longest");
        NS_TEST_EXPECT_MSG_EQ_TOL(flow.jitter.value().GetSeconds(), hop / 2, 1e-8, "jitter");
        std::ostringstream csv;
        statistics.WriteCsv(csv);
        NS_TEST_EXPECT_MSG_NE(csv.str().find("mean_hops\n1,\"a,b\",1,0,2,4,3,0.75,"),
                              std::string::npos,
                              csv.str());
    }

    void RestoresCompressedDatagrams()
    {
        GraphDice dice(4);
        LowpanAdaptation sender;
        LowpanAdaptation receiver;
        for (int trial = 0; trial < 300; ++trial)
        {
            std::vector<uint8_t> content(dice.Below(trial % 2 == 0 ? 1232 : 80) + 1);
            std::generate(content.begin(), content.end(), [&] { return dice.Below(256); });
            const auto payload = Create<Packet>(content.data(), content.size());
            receiver.Join(2, *payload); // A bare packet must not trip an assertion or a sanitizer.
            Ipv6Header header;
            header.SetSource("2001:1::ff:fe00:7");
            header.SetDestination(dice.Below(2) == 0 ? "ff03::fc" : "ff05:1::2:3");
            header.SetHopLimit(dice.Below(2) == 0 ? 64 : dice.Below(256));
            header.SetTrafficClass(dice.Below(2) == 0 ? 0 : dice.Below(256));
            header.SetNextHeader(dice.Below(3) == 0 ? 58 : 17);
            if (header.GetNextHeader() == 17)
            {
                UdpHeader udp;
                udp.ForceChecksum(dice.Below(65536));
                payload->AddHeader(udp);
            }
            header.SetPayloadLength(payload->GetSize());
            const uint32_t room = 64 + dice.Below(40);
            std::vector<Ptr<Packet>> pieces = sender.Split(*payload, header, room);
            std::rotate(pieces.begin(), pieces.begin() + dice.Below(pieces.size()), pieces.end());
            Ptr<Packet> whole;
            for (const Ptr<Packet>& piece : pieces)
            {
                NS_TEST_ASSERT_MSG_EQ((!whole && piece->GetSize() <= room), true, trial);
                whole = receiver.Join(1, *piece);
            }
            payload->AddHeader(header);
            NS_TEST_ASSERT_MSG_EQ((whole && ListBytes(*whole) == ListBytes(*payload)), true, trial);
        }
    }

    void RefusesMisuse()
    {
        IpBench bench("min-max", true);
        const auto group = MulticastGroup::Add(bench.group);
        group->AddGateway(bench.wires[0].Get(0));
        const std::vector<std::pair<std::string, std::function<void()>>> cases{
            {"wider than a link", [] { MulticastGroup::Add(Ipv6Address("ff02::1")); }},
            {"from 224.0.1.0", [] { MulticastGroup::Add(Ipv4Address("10.0.0.1")); }},
            {"in use", [&] { MulticastGroup::Add(bench.group); }},
            {"has no agent", [&] { group->Join(bench.nodes.Get(4)); }},
            {"in a loop", [&] { group->AddGateway(bench.wires[0].Get(1)); }},
            {"must not be the agent's", [&] { group->AddGateway(bench.devices.Get(1)); }}};
        for (const auto& [words, call] : cases)
        {
            const std::string refusal = GetRefusal(call);
            NS_TEST_EXPECT_MSG_NE(refusal.find(words), std::string::npos, words << ": " << refusal);
        }
    }
};

class IpTestSuite : public TestSuite
{
  public:
    IpTestSuite()
        : TestSuite("minmax-ip", Type::UNIT)
    {
        AddTestCase(new IpTest("IP's settings do not matter", &IpTest::WorksWithAnyStackSettings));
        AddTestCase(new IpTest("static routes lead in and out", &IpTest::FollowsStaticRoutes));
        AddTestCase(new IpTest("gateways work both ways", &IpTest::PassesGatewaysBothWays));
        AddTestCase(new IpTest("senders and members change", &IpTest::FollowsSendersAndMembers));
        AddTestCase(new IpTest("a flow's figures are right", &IpTest::MeasuresFlows));
        AddTestCase(new IpTest("6LoWPAN loses nothing", &IpTest::RestoresCompressedDatagrams));
        AddTestCase(new IpTest("misuse is refused", &IpTest::RefusesMisuse));
    }
};

IpTestSuite g_ipTestSuite;

} // namespace

} // namespace ns3::minmax
