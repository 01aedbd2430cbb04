// SPDX-License-Identifier: GPL-2.0-only

// Compares the engines as ns-3's manet-routing-compare does unicast protocols: nodes roam a strip
// on 802.11b, and some of them send to one group. All engines meet the same movement.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/minmax-tree-module.h"
#include "ns3/mobility-module.h"
#include "ns3/yans-wifi-helper.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

struct Scenario
{
    uint32_t nodes{20};
    uint32_t senders{2};
    uint32_t members{5};
    double speed{5};
    double seconds{10};
    std::string csv;
};

void
InstallMovement(const NodeContainer& nodes, double speed)
{
    const auto uniform = [](double most) {
        return StringValue("ns3::UniformRandomVariable[Max=" + std::to_string(most) + "]");
    };
    const auto constant = [](double value) {
        return StringValue("ns3::ConstantRandomVariable[Constant=" + std::to_string(value) + "]");
    };
    const auto strip = CreateObject<RandomRectanglePositionAllocator>();
    strip->SetAttribute("X", uniform(30.0 * nodes.GetN()));
    strip->SetAttribute("Y", uniform(300));
    strip->AssignStreams(0);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(strip);
    if (speed > 0)
    {
        mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                                  "Speed",
                                  constant(speed),
                                  "Pause",
                                  constant(0),
                                  "PositionAllocator",
                                  PointerValue(strip));
    }
    mobility.Install(nodes);
}

NetDeviceContainer
InstallWifi(const NodeContainer& nodes)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::FriisPropagationLossModel", "Frequency", DoubleValue(2.412e9));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    phy.Set("TxPowerStart", DoubleValue(6)); // It reaches about 250 m.
    phy.Set("TxPowerEnd", DoubleValue(6));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    const StringValue rate("DsssRate2Mbps");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 rate,
                                 "NonUnicastMode",
                                 rate);
    return wifi.Install(phy, WifiMacHelper(), nodes);
}

/// Prints one row. \return the delivery ratio
double
RunEngine(const Scenario& scenario, const std::string& engine)
{
    constexpr double START_SECONDS = 10;
    NodeContainer nodes;
    nodes.Create(scenario.nodes);
    InstallMovement(nodes, scenario.speed);
    const NetDeviceContainer devices = InstallWifi(nodes);
    InternetStackHelper internet;
    internet.SetRoutingHelper(minmax::MinMaxRoutingHelper());
    internet.Install(nodes);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    minmax::MinMaxHelper minmax;
    minmax.SetEngine(engine);
    minmax.Install(devices);
    minmax::BatteryHelper("transmit-only").Install(nodes, 1000);
    const minmax::MessageCounter counter(nodes);
    const Ipv4Address address("225.1.2.3");
    const auto group = minmax::MulticastGroup::Add(address);
    minmax::MulticastStatistics statistics;
    statistics.Watch(group);

    PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(address, 9));
    for (uint32_t member = 0; member < scenario.members; ++member)
    {
        group->Join(nodes.Get(scenario.nodes - 1 - member));
        sink.Install(nodes.Get(scenario.nodes - 1 - member));
    }
    OnOffHelper source("ns3::UdpSocketFactory", InetSocketAddress(address, 9));
    source.SetConstantRate(DataRate("8192bps"), 256);
    for (uint32_t sender = 0; sender < scenario.senders; ++sender)
    {
        ApplicationContainer application = source.Install(nodes.Get(sender));
        application.Start(Seconds(START_SECONDS + 0.25 * sender / scenario.senders));
        application.Stop(Seconds(START_SECONDS + scenario.seconds));
    }
    Simulator::Stop(Seconds(START_SECONDS + scenario.seconds + 1));
    Simulator::Run();

    double joules = 0;
    for (uint32_t node = 0; node < scenario.nodes; ++node)
    {
        joules += minmax::EnergyMeter::Find(nodes.Get(node))->GetUse().GetTotalJ();
    }
    Simulator::Destroy();
    double sent = 0;
    double received = 0;
    double delaySeconds = 0;
    for (const minmax::FlowStatistics& flow : statistics.GetFlows())
    {
        sent += flow.sent;
        received += flow.received;
        delaySeconds += flow.meanDelay.value_or(Time()).GetSeconds() * flow.received;
    }
    std::cout << std::setprecision(3) << engine << '\t' << received / sent << '\t' << '\t'
              << 1000 * delaySeconds / received << '\t' << '\t'
              << counter.GetTally().GetTotal().frames << '\t' << 1000 * joules << '\n';
    if (!scenario.csv.empty())
    {
        minmax::OutputFile file(scenario.csv + "-" + engine + ".csv");
        statistics.WriteCsv(file.GetStream());
        file.Commit();
    }
    return received / sent;
}

} // namespace

int
main(int argc, char* argv[])
{
    Scenario scenario;
    std::string only;
    CommandLine command(__FILE__);
    command.AddValue("engine", "min-max, flood, smf, mpl or odmrp; by default each in turn", only);
    command.AddValue("nodes", "how many; the strip is 30 m long for each", scenario.nodes);
    command.AddValue("senders", "how many nodes send four packets a second", scenario.senders);
    command.AddValue("members", "how many nodes are in the group", scenario.members);
    command.AddValue("speed", "metres a second", scenario.speed);
    command.AddValue("seconds", "how long the senders send", scenario.seconds);
    command.AddValue("csv",
                     "writes each flow's figures to this prefix and -ENGINE.csv",
                     scenario.csv);
    command.Parse(argc, argv);
    if (scenario.senders == 0 || scenario.members == 0 || scenario.seconds < 1 ||
        uint64_t{scenario.senders} + scenario.members > scenario.nodes)
    {
        std::cerr << "this needs a sender, a member, a node for each of them, and a second\n";
        return 2;
    }

    std::cout << "engine\tdelivery\tdelay (ms)\tframes\tradiated (mJ)\n";
    const std::vector<std::string> all{"min-max", "flood", "smf", "mpl", "odmrp"};
    bool doAllDeliver = true;
    for (const std::string& engine : only.empty() ? all : std::vector{only})
    {
        doAllDeliver = RunEngine(scenario, engine) > 0.5 && doAllDeliver;
    }
    return doAllDeliver ? 0 : 1;
}
