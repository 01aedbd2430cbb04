// SPDX-License-Identifier: GPL-2.0-only

// Figure 4 of Guo and Leung's paper: ten nodes in a square of 10 m, joined in three rounds. The
// paper gives no coordinates; these ones lead to the same rounds and the same nine arcs.

#include "ns3/command-line.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>
#include <set>

using namespace ns3;
using namespace ns3::minmax;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const std::vector<double> xs{1, 5, 9.2, 5, 1, 5.4, 7.3, 1, 4, 2.5};
    const std::vector<double> ys{2, 5, 6, 7.2, 1, 2.9, 5.2, 4, 9, 4.5};
    const auto positions = CreateObject<ListPositionAllocator>();
    for (std::size_t node = 0; node < xs.size(); ++node)
    {
        positions->Add(Vector(xs[node], ys[node], 0));
    }
    NodeContainer nodes;
    nodes.Create(xs.size());
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install(nodes);
    const auto channel = CreateObject<IdealChannel>();
    const NetDeviceContainer devices = channel->Install(nodes);
    channel->SetRange(15);

    MinMaxHelper minmax;
    minmax.SetAttribute("Weight", StringValue("distance"));
    minmax.Install(devices);
    const Ptr<Session> session = minmax.AddSession(nodes.Get(0), nodes, Seconds(1));
    const MessageCounter messages(nodes);
    Simulator::Run();
    Simulator::Destroy();

    for (const auto& threshold : session->GetThresholds())
    {
        std::cout << "a round with the threshold " << threshold.value_or(0) << " m\n";
    }
    using Ends = std::set<std::pair<Vertex, Vertex>>;
    Ends built;
    for (const Arc& arc : session->GetTree().arcs)
    {
        std::cout << arc.tail << " -> " << arc.head << ": " << arc.weight << " m\n";
        built.emplace(arc.tail, arc.head);
    }
    std::cout << messages;

    const Ends figure{{0, 4}, {0, 7}, {7, 9}, {9, 1}, {1, 3}, {1, 5}, {1, 6}, {3, 8}, {6, 2}};
    // The second and third rounds start from trees of one and three arcs.
    const MessageTally tally = messages.GetTally();
    return built == figure && tally.GetRounds() == 3 && tally.GetC1() == 2 + 6 ? 0 : 1;
}
