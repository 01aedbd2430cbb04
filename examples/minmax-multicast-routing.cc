// SPDX-License-Identifier: GPL-2.0-only

// Stock applications multicast over four Wi-Fi hops, while AODV or OLSR carries unicast back.

#include "ns3/aodv-helper.h"
#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

namespace
{

constexpr uint32_t PACKET_COUNT = 20;
constexpr uint32_t PACKET_BYTES = 500;

/// Sends the packets from 20 s on, one a second. \return the sink
Ptr<PacketSink>
AddStream(Ptr<Node> from, Ptr<Node> to, const InetSocketAddress& address)
{
    OnOffHelper sender("ns3::UdpSocketFactory", address);
    sender.SetConstantRate(DataRate(uint64_t{8} * PACKET_BYTES), PACKET_BYTES);
    sender.SetAttribute("MaxBytes", UintegerValue(uint64_t{PACKET_COUNT} * PACKET_BYTES));
    sender.Install(from).Start(Seconds(address.GetIpv4().IsMulticast() ? 20 : 20.5));
    PacketSinkHelper sink("ns3::UdpSocketFactory",
                          InetSocketAddress(Ipv4Address::GetAny(), address.GetPort()));
    return DynamicCast<PacketSink>(sink.Install(to).Get(0));
}

bool
RunBeside(const Ipv4RoutingHelper& unicast, const std::string& name)
{
    NodeContainer nodes;
    nodes.Create(5);
    MobilityHelper chain;
    chain.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(40));
    chain.Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), nodes);

    Ipv4ListRoutingHelper routing;
    routing.Add(unicast, 10);
    routing.Add(minmax::MinMaxRoutingHelper(), 20);
    InternetStackHelper internet;
    internet.SetRoutingHelper(routing);
    internet.Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    const Ipv4Address group("225.1.2.3");
    minmax::MinMaxHelper minmax;
    minmax.Install(devices);
    const auto session = minmax.AddSession(nodes.Get(0), nodes.Get(4));
    minmax::MinMaxRoutingHelper::AddGroup(group, session);

    const auto member = AddStream(nodes.Get(0), nodes.Get(4), {group, 9});
    const auto back = AddStream(nodes.Get(4), nodes.Get(0), {interfaces.GetAddress(0), 10});
    Simulator::Stop(Seconds(45));
    Simulator::Run();
    const uint64_t multicasts = member->GetTotalRx() / PACKET_BYTES;
    const uint64_t unicasts = back->GetTotalRx() / PACKET_BYTES;
    const std::size_t hops = session->GetTree().arcs.size();
    std::cout << "beside " << name << ": " << multicasts << " of " << PACKET_COUNT
              << " multicast packets at hop " << hops << ", and " << unicasts << " unicast\n";
    Simulator::Destroy();
    return multicasts == PACKET_COUNT && hops == 4 && unicasts > PACKET_COUNT / 2;
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const bool worksWithAodv = RunBeside(AodvHelper(), "AODV");
    return RunBeside(OlsrHelper(), "OLSR") && worksWithAodv ? 0 : 1;
}
