// SPDX-License-Identifier: GPL-2.0-only

// Sends a packet a second over the min-max tree until the first battery is empty.

#include "ns3/command-line.h"
#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    minmax::TopologyOptions options;
    options.generate = "geometric";
    options.nodes = 20;
    const minmax::Topology topology = minmax::LoadTopology(options);
    const minmax::Network network(topology);
    const NodeContainer& nodes = network.GetNodes();

    minmax::MinMaxHelper minmax;
    minmax.SetAttribute("Weight", StringValue("lifetime"));
    minmax.Install(network.GetDevices());
    minmax::BatteryHelper("transmit-only").Install(nodes, topology);
    const minmax::LifetimeStudy study(minmax, nodes.Get(0), nodes);
    Simulator::Run();
    Simulator::Destroy();

    const minmax::LifetimeReport report = study.GetReport();
    const double death = report.firstDeath.value_or(Time()).GetSeconds();
    const double predicted = report.plan ? 1 / report.plan->tree.GetBottleneck() : -1;
    std::cout << "first death after " << death << " s; 1 / bottleneck is " << predicted << " s\n";
    return std::abs(death - predicted) < 1 ? 0 : 1;
}
