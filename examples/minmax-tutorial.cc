// SPDX-License-Identifier: GPL-2.0-only

// The tutorial's script: one corner of a Wi-Fi grid multicasts by UDP to the other three.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/minmax-tree-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string engine = "min-max";
    CommandLine command(__FILE__);
    command.AddValue("engine", "min-max, flood, smf, mpl or odmrp", engine);
    command.Parse(argc, argv);

    // Plain ns-3: sixteen nodes, 40 m apart, with ad hoc Wi-Fi.
    NodeContainer c;
    c.Create(16);
    MobilityHelper grid;
    const auto positions = CreateObject<GridPositionAllocator>();
    positions->SetN(4);
    positions->SetDeltaX(40);
    positions->SetDeltaY(40);
    grid.SetPositionAllocator(positions);
    grid.Install(c);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), c);

    // IP hands multicast to the module, and everything else to the protocols below it.
    Ipv4ListRoutingHelper list;
    list.Add(Ipv4StaticRoutingHelper(), 0);
    list.Add(minmax::MinMaxRoutingHelper(), 20);
    InternetStackHelper internet;
    internet.SetRoutingHelper(list);
    internet.Install(c);
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

    // Each node gets an agent, and three nodes become members of a group.
    minmax::MinMaxHelper minmax;
    minmax.SetEngine(engine);
    minmax.Install(devices);
    const Ipv4Address address("225.1.2.3");
    const auto group = minmax::MulticastGroup::Add(address, {c.Get(3), c.Get(12), c.Get(15)});

    // A stock application sends ten datagrams, one a second.
    UdpClientHelper client(address, 80);
    client.SetAttribute("MaxPackets", UintegerValue(10));
    client.Install(c.Get(0)).Start(Seconds(10));

    // Two observers count what arrives and what it costs.
    minmax::MulticastStatistics statistics;
    statistics.Watch(group);
    const minmax::MessageCounter counter(c);
    Simulator::Stop(Seconds(25));
    Simulator::Run();
    uint64_t received = 0;
    for (const minmax::FlowStatistics& flow : statistics.GetFlows())
    {
        std::cout << "node " << flow.member << " got " << flow.received << " of " << flow.sent
                  << " datagrams\n";
        received += flow.received;
    }
    std::cout << counter;
    Simulator::Destroy();
    return received >= 24 ? 0 : 1; // Broadcasts collide, so an engine may lose a few of the 30.
}
