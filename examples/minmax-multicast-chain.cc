// SPDX-License-Identifier: GPL-2.0-only

// Stock applications multicast along a chain of five nodes with every engine: by IPv4 and by IPv6
// on Wi-Fi, and by 6LoWPAN on 802.15.4. ns-3's own routing carries unicast the other way.

#include "ns3/aodv-helper.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/minmax-tree-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>
#include <optional>

using namespace ns3;

namespace
{

constexpr uint32_t PACKET_COUNT = 20;

/// \return the addresses of a group and of the first node
std::pair<Address, Address>
InstallIpv4(const NodeContainer& nodes, const NetDeviceContainer& devices)
{
    Ipv4ListRoutingHelper routing;
    routing.Add(AodvHelper(), 10);
    routing.Add(minmax::MinMaxRoutingHelper(), 20);
    InternetStackHelper internet;
    internet.SetRoutingHelper(routing);
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    return {Ipv4Address("225.1.2.3"), interfaces.GetAddress(0)};
}

std::pair<Address, Address>
InstallIpv6(const NodeContainer& nodes, const NetDeviceContainer& devices)
{
    Ipv6ListRoutingHelper routing;
    routing.Add(Ipv6StaticRoutingHelper(), 0);
    routing.Add(minmax::MinMaxIpv6RoutingHelper(), 20);
    InternetStackHelper internet;
    internet.SetRoutingHelper(routing);
    internet.SetIpv4StackInstall(false);
    internet.Install(nodes);
    auto interfaces = Ipv6AddressHelper("2001:1::", Ipv6Prefix(64)).AssignWithoutOnLink(devices);
    for (uint32_t node = 1; node < nodes.GetN(); ++node)
    {
        interfaces.SetForwarding(node, true);
        interfaces.SetDefaultRoute(node, node - 1);
    }
    return {Ipv6Address("ff03::1:1"), interfaces.GetAddress(0, 1)};
}

/// Sends one packet a second. \return the server that counts them
Ptr<UdpServer>
AddStream(Ptr<Node> from, Ptr<Node> to, const Address& address, uint32_t bytes, double start)
{
    const auto port = static_cast<uint16_t>(1000 + to->GetId());
    UdpClientHelper client(address, port);
    client.SetAttribute("MaxPackets", UintegerValue(PACKET_COUNT));
    client.SetAttribute("PacketSize", UintegerValue(bytes));
    client.Install(from).Start(Seconds(start));
    return DynamicCast<UdpServer>(UdpServerHelper(port).Install(to).Get(0));
}

bool
RunChain(const std::string& stack, const std::string& engine, uint32_t bytes)
{
    NodeContainer nodes;
    nodes.Create(5);
    const bool isLowpan = stack == "6LoWPAN";
    MobilityHelper chain;
    chain.SetPositionAllocator("ns3::GridPositionAllocator",
                               "DeltaX",
                               DoubleValue(isLowpan ? 75 : 40));
    chain.Install(nodes);
    std::optional<LrWpanHelper> lrWpan; // It disposes of its channel, so it must outlive the run.
    NetDeviceContainer radios;
    if (isLowpan)
    {
        radios = lrWpan.emplace().Install(nodes);
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            radios.Get(node)->SetAddress(Mac16Address::Allocate());
        }
    }
    else
    {
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211a);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
        radios = wifi.Install(phy, WifiMacHelper(), nodes);
    }
    const NetDeviceContainer devices = isLowpan ? SixLowPanHelper().Install(radios) : radios;
    const auto [address, firstNode] =
        stack == "IPv4" ? InstallIpv4(nodes, devices) : InstallIpv6(nodes, devices);

    minmax::MinMaxHelper minmax;
    minmax.SetEngine(engine);
    minmax.Install(radios);
    minmax.AssignStreams(0); // So that no case depends on those before it.
    minmax::MulticastStatistics statistics;
    statistics.Watch(minmax::MulticastGroup::Add(address, nodes.Get(4)));

    const auto member = AddStream(nodes.Get(0), nodes.Get(4), address, bytes, 20);
    const auto back = AddStream(nodes.Get(4), nodes.Get(0), firstNode, 20, 20.7);
    Simulator::Stop(Seconds(45));
    Simulator::Run();
    const uint64_t multicasts = member->GetReceived();
    const uint64_t unicasts = back->GetReceived();
    Simulator::Destroy();
    const double hops = statistics.GetFlows().at(0).meanHops.value_or(0);
    std::cout << stack << ", " << engine << ": " << multicasts << " of " << PACKET_COUNT
              << " multicast packets at hop " << hops << ", and " << unicasts << " unicast\n";
    return multicasts == PACKET_COUNT && hops == 4 && unicasts > PACKET_COUNT / 2;
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t bytes = 40;
    CommandLine command(__FILE__);
    command.AddValue("bytes", "the payload of a multicast packet", bytes);
    command.Parse(argc, argv);
    // All nodes share one link, on which a router would send its neighbour straight to the target.
    Config::SetDefault("ns3::Ipv6L3Protocol::SendIcmpv6Redirect", BooleanValue(false));
    bool worksAlways = true;
    for (const char* stack : {"IPv4", "IPv6", "6LoWPAN"})
    {
        for (const char* engine : {"min-max", "flood", "smf", "mpl", "odmrp"})
        {
            worksAlways = RunChain(stack, engine, bytes) && worksAlways;
        }
    }
    return worksAlways ? 0 : 1;
}
