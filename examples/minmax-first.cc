// SPDX-License-Identifier: GPL-2.0-only

// Builds the tree of least transmit power on your own Wi-Fi nodes, and counts its messages.

#include "ns3/core-module.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/mobility-helper.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    NodeContainer nodes;
    nodes.Create(25);
    MobilityHelper grid;
    grid.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(30));
    grid.Install(nodes);

    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), nodes);

    minmax::MinMaxHelper minmax;
    minmax.Install(devices);
    const auto session = minmax.AddSession(nodes.Get(0), nodes, Seconds(2));
    const minmax::MessageCounter messages(nodes);
    Simulator::Run();
    std::cout << "bottleneck " << session->GetTree().GetBottleneck() << " W\n" << messages;
    Simulator::Destroy();
    return session->GetStatus() == minmax::Session::Status::OPTIMAL ? 0 : 1;
}
