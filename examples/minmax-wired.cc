// SPDX-License-Identifier: GPL-2.0-only

// The tree of greatest bandwidth over point-to-point links carries data at its bottleneck rate.

#include "ns3/command-line.h"
#include "ns3/minmax-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

using namespace ns3;

namespace
{

constexpr uint32_t PACKET_COUNT = 400;
constexpr uint32_t PACKET_BYTES = 1400;
/// Our header with the receiver's id, IPv4's and PPP's.
constexpr uint32_t HEADER_BYTES = 35 + 20 + 2;

void
NoteArrival(std::vector<Time>* times,
            uint32_t /* session */,
            uint32_t /* n */,
            Ptr<const Packet> /* packet */)
{
    times->push_back(Simulator::Now());
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    NodeContainer nodes;
    nodes.Create(5);
    NetDeviceContainer devices;
    const auto wire = [&](uint32_t one, uint32_t other, const std::string& rate) {
        PointToPointHelper helper;
        helper.SetDeviceAttribute("DataRate", StringValue(rate));
        helper.SetChannelAttribute("Delay", StringValue("1ms"));
        devices.Add(helper.Install(nodes.Get(one), nodes.Get(other)));
    };
    // The direct wires are the slowest. The long way round, 0 1 2 3 4, has 5 Mbit/s at least.
    wire(0, 3, "1Mbps");
    wire(0, 4, "2Mbps");
    wire(0, 1, "10Mbps");
    wire(1, 2, "5Mbps");
    wire(2, 3, "8Mbps");
    wire(3, 4, "20Mbps");

    minmax::MinMaxHelper minmax;
    minmax.SetAttribute("Objective", StringValue("max-min"));
    minmax.Install(devices);
    const auto session = minmax.AddSession(nodes.Get(0), NodeContainer(nodes.Get(3), nodes.Get(4)));
    Simulator::Run();

    // Offer everything at once, so that the wires alone set the pace.
    std::vector<Time> times;
    minmax::MinMaxApplication::Of(nodes.Get(4))
        ->TraceConnectWithoutContext("Rx", MakeBoundCallback(&NoteArrival, &times));
    const auto source = minmax::MinMaxApplication::Of(nodes.Get(0));
    for (uint32_t packet = 0; packet < PACKET_COUNT; ++packet)
    {
        Simulator::ScheduleWithContext(0,
                                       Time(),
                                       &minmax::MinMaxApplication::Send,
                                       source,
                                       session->GetId(),
                                       Create<Packet>(PACKET_BYTES));
    }
    Simulator::Run();
    Simulator::Destroy();
    if (times.size() != PACKET_COUNT)
    {
        return 1;
    }
    const double bottleneck = session->GetTree().GetBottleneck();
    const double rate = 8.0 * (PACKET_BYTES + HEADER_BYTES) * (PACKET_COUNT - 1) /
                        (times.back() - times.front()).GetSeconds();
    std::cout << "bottleneck " << bottleneck << " bit/s; frames arrive at " << rate << " bit/s\n";
    return bottleneck == 5e6 && std::abs(rate / bottleneck - 1) < 1e-3 ? 0 : 1;
}
