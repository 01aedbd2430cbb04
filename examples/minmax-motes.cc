// SPDX-License-Identifier: GPL-2.0-only

// How many days do sleeping motes with a CC2420 last on two AA cells?

#include "ns3/boolean.h"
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
    minmax::TopologyOptions field;
    field.generate = "grid";
    field.nodes = 9;
    const minmax::Topology topology = minmax::LoadTopology(field);

    minmax::NetworkOptions radios;
    radios.link = "lr-wpan";
    radios.radio = "cc2420";
    const minmax::Network network(topology, radios);
    const NodeContainer& nodes = network.GetNodes();

    minmax::MinMaxHelper minmax;
    minmax.SetAttribute("Weight", StringValue("lifetime"));
    minmax.SetAttribute("Sleep", BooleanValue(true));
    minmax.Install(network.GetDevices());
    minmax::BatteryHelper("cc2420").Install(nodes, "2500mAh@3V");

    minmax::LifetimeOptions options;
    options.fastForward = "on";
    const minmax::LifetimeStudy study(minmax, nodes.Get(0), nodes, options);
    Simulator::Run();
    const minmax::LifetimeReport report = study.GetReport();
    Simulator::Destroy();

    const double days = report.firstDeath.value_or(Time()).GetDays();
    const double listeningDays = 2500 / 18.8 / 24;
    std::cout << "the first mote dies after " << days << " days, and "
              << report.deliveryRatio.value_or(0) << " of the packets arrive; one that only "
              << "listens lasts " << listeningDays << " days\n";
    return days > 25 * listeningDays && report.deliveryRatio > 0.99 ? 0 : 1;
}
