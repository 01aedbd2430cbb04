// SPDX-License-Identifier: GPL-2.0-only

// The lines that the tutorial adds to ns-3's wifi-simple-adhoc-grid, in a script that has the same
// variables and likewise sends unicast by OLSR without them.

#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-multicast-group.h"
#include "ns3/minmax-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3
{

namespace
{

void
SendKilobyte(const Ptr<Socket>& socket)
{
    socket->Send(Create<Packet>(1000));
}

class FiveLinesMulticast : public TestCase
{
  public:
    FiveLinesMulticast()
        : TestCase("five lines turn a unicast script into a multicast one")
    {
    }

  private:
    void DoRun() override
    {
        const uint32_t sinkNode = 0;
        NodeContainer c;
        c.Create(4);
        MobilityHelper chain;
        chain.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(40));
        chain.Install(c);
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211a);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
        const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), c);

        Ipv4ListRoutingHelper list;
        list.Add(OlsrHelper(), 10);
        list.Add(minmax::MinMaxRoutingHelper(), 20);
        InternetStackHelper internet;
        internet.SetRoutingHelper(list);
        internet.Install(c);
        const auto interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);
        const auto sink = Socket::CreateSocket(c.Get(sinkNode), UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), 80));
        const auto source = Socket::CreateSocket(c.Get(3), UdpSocketFactory::GetTypeId());
        source->Connect(InetSocketAddress(interfaces.GetAddress(sinkNode), 80));

        minmax::MinMaxHelper().Install(devices);
        minmax::MulticastGroup::Add(Ipv4Address("225.1.2.3"), c.Get(sinkNode));
        source->Connect(InetSocketAddress("225.1.2.3", 80));

        const minmax::MessageCounter counter(c);
        for (const double seconds : {5, 6, 7})
        {
            Simulator::Schedule(Seconds(seconds), &SendKilobyte, source);
        }
        Simulator::Stop(Seconds(9));
        Simulator::Run();
        const uint32_t bytes = sink->GetRxAvailable();
        const uint64_t frames = counter.GetTally().GetPhase(minmax::Phase::DATA).frames;
        Simulator::Destroy();
        NS_TEST_EXPECT_MSG_EQ(bytes, 3000, "each datagram arrives once");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(frames, 9, "the tree carries them, and not OLSR");
    }
};

class FiveLinesSuite : public TestSuite
{
  public:
    FiveLinesSuite()
        : TestSuite("minmax-five-lines")
    {
        AddTestCase(new FiveLinesMulticast);
    }
};

FiveLinesSuite g_fiveLinesSuite;

} // namespace

} // namespace ns3
