// SPDX-License-Identifier: GPL-2.0-only

// The ideal links' own promises, and what a Network refuses.

#include "minmax-link-bench.h"

#include "ns3/basic-energy-source.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/energy-source-container.h"
#include "ns3/loopback-net-device.h"
#include "ns3/minmax-compat.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/minmax-topology-loader.h"

#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

void
TestDirectedArcs(LinkCase& test)
{
    LinkBench bench(MakeListedTopology(3, {{0, 1, -0.0}, {0, 2, 0.1}, {2, 0, -7}}), test.options);
    for (uint8_t node = 0; node < 3; ++node)
    {
        bench.Send(Seconds(node), node, node);
    }
    bench.Send(Seconds(3), 1, 9, 0);
    bench.At(Seconds(4), [&] {
        DynamicCast<IdealChannel>(bench.network->GetDevices().Get(0)->GetChannel())
            ->RemoveLink(2, 0);
    });
    bench.Send(Seconds(5), 2, 9);
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 3, "receptions");
    test.Expect(std::signbit(*bench.HeardBy(1).at(0).signal.metric), "a zero keeps its sign");
    test.ExpectNear(bench.HeardBy(2).at(0).signal.metric, 0.1, 0, "a metric");
    test.ExpectNear(bench.HeardBy(0).at(0).signal.metric, -7, 0, "the metric of its reverse");
    test.Expect(!bench.heard[0].signal.lossDb && !bench.radios[0]->GetFullPowerDbm(),
                "plain weights give no power");
    test.Expect(!bench.radios[0]->GetMedium().isLossy, "the link is lossless");
}

void
TestDelayAndLoss(LinkCase& test)
{
    constexpr int FRAMES = 4000;
    test.options.loss = 0.3;
    LinkBench bench(MakeListedTopology(3, {{0, 1, 1}, {0, 2, 1}}), test.options);
    for (int i = 0; i < FRAMES; ++i)
    {
        bench.Send(Seconds(i), 0, 0);
    }
    Simulator::Run();
    std::vector<int> receptions(FRAMES);
    double meanMicros = 0;
    for (const auto& heard : bench.heard)
    {
        ++receptions[heard.time.GetMicroSeconds() / 1000000];
        const int64_t micros = heard.time.GetMicroSeconds() % 1000000 - 8 * Transceiver::MTU;
        test.Expect(micros >= 0 && micros <= 1000, "a frame takes its airtime and up to 1 ms");
        meanMicros += static_cast<double>(micros) / bench.heard.size();
    }
    test.Expect(bench.radios[0]->GetMedium().latency == MicroSeconds(1912), "the latency");
    test.ExpectNear(meanMicros, 500, 20, "the mean delay");
    test.ExpectNear(bench.heard.size() / (2.0 * FRAMES), 0.7, 0.02, "the share that arrives");
    test.ExpectNear(std::count(receptions.begin(), receptions.end(), 0) / double{FRAMES},
                    0.09,
                    0.02,
                    "the share lost at both");
}

void
TestNoBroadcast(LinkCase& test)
{
    LinkBench bench(MakeListedTopology(3, {{0, 1, 1}, {0, 2, 2}}), test.options);
    const auto peers = bench.radios[0]->GetPeers();
    test.Expect(peers.size() == 2 && peers[0].node == 1 && peers[1].node == 2, "peers are heads");
    test.Expect(bench.radios[1]->GetPeers().empty(), "a tail is no peer");
    bench.Send(Seconds(1), 0, 1, 2);
    Simulator::Run();
    test.Expect(bench.heard.size() == 1 && bench.heard[0].node == 2, "one reception");
    test.ExpectError<std::invalid_argument>(
        [&] { bench.radios[0]->Send(Create<Packet>(1), Address(), {}); },
        "broadcast");
}

void
TestOwnNodesOnIdealChannel(LinkCase& test)
{
    for (const bool drives : {false, true})
    {
        const NodeContainer nodes(2);
        const auto channel = CreateObject<IdealChannel>();
        const NetDeviceContainer devices = channel->Install(nodes);
        test.ExpectError<std::invalid_argument>([&] { channel->SetRange(50); }, "mobility model");
        const auto still = CreateObject<ConstantPositionMobilityModel>();
        const auto car = CreateObject<ConstantVelocityMobilityModel>();
        nodes.Get(0)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        nodes.Get(1)->AggregateObject(drives ? Ptr<Object>(car) : Ptr<Object>(still));
        car->SetVelocity({10, 0, 0});
        channel->SetRange(50);

        LinkBench bench(devices);
        for (int second = 4; second <= 6; ++second)
        {
            bench.At(Seconds(second), [still, second] {
                still->SetPosition({10.0 * second, 0, 0});
            });
            bench.Send(Seconds(second), 0, second);
        }
        Simulator::Run();
        test.ExpectCount(bench.heard.size(), 2, "frames within range");
        test.ExpectNear(bench.heard.at(1).signal.distance, 50, 0, "the distance at send time");
    }
}

void
TestRefusals(LinkCase& test)
{
    const Topology listed = MakeListedTopology(2, {{0, 1, 0.5}});
    const Topology placed = MakePlacedTopology({{0}, {1}}, 5);
    const auto refuses =
        [&](const Topology& topology, const char* link, double loss, const char* part) {
            test.options.link = link;
            test.options.loss = loss;
            test.ExpectError<InputError>([&] { Network(topology, test.options).GetNodes(); }, part);
        };
    refuses(listed, "zigbee", 0, "lr-wpan");
    refuses(listed, "wifi", 0, "ideal");
    refuses(listed, "lr-wpan", 0, "ideal");
    refuses(placed, "wifi", 0.1, "ideal");
    refuses(placed, "ideal", 1.5, "--loss");
    refuses(MakePlacedTopology({{0}, {1}}, 1e300), "wifi", 0, "range");
    refuses(listed, "point-to-point", 0, "no reverse");
    refuses(MakeListedTopology(2, {{0, 1, 0.5}, {1, 0, 1}}), "point-to-point", 0, "bits a second");

    test.ExpectError<InputError>(
        [&] { Network(placed).EnablePcap(test.CreateTempDirFilename("no/such/folder")); },
        "cannot write");
    test.ExpectError<std::invalid_argument>(
        [] { Transceiver::For(NetDeviceContainer(CreateObject<LoopbackNetDevice>())); },
        "LoopbackNetDevice");
}

void
TestWeakArcsAreNamed(LinkCase& test)
{
    Topology topology = MakeListedTopology(2, {{0, 1, -80}, {1, 0, -110}});
    topology.isDecibel = true;
    const Network network(topology, test.options);
    test.Expect(network.GetWarnings().at(0).find("1 of 2 arcs") == 0, "the warning counts them");
}

void
TestRemainingEnergy(LinkCase& test)
{
    const auto node = CreateObject<Node>();
    test.Expect(!GetRemainingEnergyJ(node), "a node without a battery has no energy figure");
    const auto sources = CreateObject<compat::energy::EnergySourceContainer>();
    node->AggregateObject(sources);
    for (const double joules : {2, 3})
    {
        const auto source = CreateObject<compat::energy::BasicEnergySource>();
        source->SetNode(node);
        source->SetInitialEnergy(joules);
        sources->Add(source);
    }
    test.ExpectNear(GetRemainingEnergyJ(node), 5, 0, "the sum of the batteries");
}

/// \return where each node of a moving network is after each step, the first node's track first
std::vector<std::vector<Vector>>
TrackRoamingNodes(const NetworkOptions& link, double stepSeconds, int steps)
{
    TopologyOptions options;
    options.generate = "geometric";
    options.nodes = 10;
    options.side = 300;
    options.height = 60;
    options.range = 250;
    options.speed = 20;
    LinkBench bench(LoadTopology(options), link);
    const NodeContainer nodes = bench.network->GetNodes();
    std::vector<std::vector<Vector>> tracks(nodes.GetN());
    for (int step = 0; step <= steps; ++step)
    {
        bench.At(Seconds(step * stepSeconds), [&] {
            for (uint32_t i = 0; i < nodes.GetN(); ++i)
            {
                tracks[i].push_back(nodes.Get(i)->GetObject<MobilityModel>()->GetPosition());
            }
        });
    }
    Simulator::Run();
    return tracks;
}

void
TestRoaming(LinkCase& test)
{
    constexpr int STEPS = 8000;
    const auto often = TrackRoamingNodes({}, 0.125, STEPS);
    const auto seldom = TrackRoamingNodes(test.options, 1000, 1);
    double sumOfX = 0;
    for (std::size_t node = 0; node < often.size(); ++node)
    {
        const std::vector<Vector>& track = often[node];
        double length = 0;
        bool isInside = true;
        for (int step = 1; step <= STEPS; ++step)
        {
            const Vector& at = track[step];
            length += CalculateDistance(track[step - 1], at);
            isInside = isInside && at.x >= 0 && at.x <= 300 && at.y >= 0 && at.y <= 60;
            sumOfX += at.x;
        }
        test.Expect(isInside, "a node stays in the rectangle");
        // Steps cut the corners, so the track is a little shorter than 1,000 s at 20 m/s.
        test.ExpectNear(length, 19800, 200, "the length of a track");
        test.ExpectNear(CalculateDistance(track.back(), seldom[node].back()),
                        0,
                        0,
                        "a route depends neither on the link nor on who looks");
    }
    test.ExpectNear(sumOfX / STEPS / 10, 150, 5, "the mean position");
    test.Expect(CalculateDistance(often[0].back(), often[1].back()) > 0, "the routes differ");
}

class NetworkSuite : public TestSuite
{
  public:
    NetworkSuite()
        : TestSuite("minmax-network", Type::UNIT)
    {
        AddTestCase(new LinkCase("directed arcs", TestDirectedArcs));
        AddTestCase(new LinkCase("delay and loss", TestDelayAndLoss));
        AddTestCase(new LinkCase("no broadcast", TestNoBroadcast, "ideal-unicast"));
        AddTestCase(new LinkCase("own nodes", TestOwnNodesOnIdealChannel));
        AddTestCase(new LinkCase("roaming", TestRoaming, "wifi"));
        AddTestCase(new LinkCase("refusals", TestRefusals));
        AddTestCase(new LinkCase("weak arcs are named", TestWeakArcsAreNamed, "lr-wpan"));
        AddTestCase(new LinkCase("remaining energy", TestRemainingEnergy));
    }
};

NetworkSuite g_networkSuite;

} // namespace

} // namespace ns3::minmax
