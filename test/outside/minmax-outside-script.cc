// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/core-module.h"
#include "ns3/minmax-tree-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::minmax;

int
main()
{
    TopologyOptions options;
    options.generate = "geometric";
    options.nodes = 20;
    const Topology topology = LoadTopology(options);
    const Network network(topology, {});
    const NodeContainer& nodes = network.GetNodes();

    MinMaxHelper helper;
    helper.Match(topology, {});
    helper.Install(network.GetDevices());
    const Ptr<Session> session = helper.AddSession(nodes.Get(topology.source), nodes);
    MessageCounter messages(nodes);
    Simulator::Run();

    const double bottleneck = session->GetTree().GetBottleneck();
    std::cout << "bottleneck " << bottleneck << '\n' << messages;
    Simulator::Destroy();
    return bottleneck == SolveTopology(topology).GetBottleneck() ? 0 : 1;
}
