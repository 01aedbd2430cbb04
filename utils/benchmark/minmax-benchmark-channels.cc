// SPDX-License-Identifier: GPL-2.0-only

// Times our channels against ns-3's own, on the same network with the same traffic. The exit status
// is 1 if the two give different results.

#include "ns3/command-line.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/priority-queue-scheduler.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <cstdio>
#include <ctime>
#include <exception>
#include <functional>
#include <iostream>
#include <map>
#include <utility>

using namespace ns3;
using namespace ns3::minmax;

namespace
{

/**
 * The ideal link's timing and neighbourhoods on a stock SimpleChannel, which hands each frame to
 * every device. Strangers' frames are dropped on arrival: SimpleChannel::BlackList searches a list
 * of n devices for each of the n receivers.
 */
class SimpleTransceiver : public Transceiver
{
  public:
    SimpleTransceiver(SimpleNetDevice* device, Ptr<UniformRandomVariable> delay)
        : m_device(device),
          m_delay(delay)
    {
        device->SetReceiveCallback(MakeCallback(&SimpleTransceiver::Receive, this));
    }

    Medium GetMedium() const override
    {
        return {true, false, false, GetAirtime(MTU) + MilliSeconds(1)};
    }

    std::vector<Peer> GetPeers() const override
    {
        return {};
    }

    Time GetAirtime(uint32_t bytes) const override
    {
        return MicroSeconds(8 * bytes);
    }

    std::optional<double> GetFullPowerDbm() const override
    {
        return std::nullopt;
    }

    double GetNeededPowerDbm(double lossDb) const override
    {
        return lossDb;
    }

    void Send(Ptr<Packet> frame, const Address& to, std::optional<double> /* powerDbm */) override
    {
        Simulator::Schedule(GetAirtime(frame->GetSize()) +
                                NanoSeconds(static_cast<uint64_t>(m_delay->GetValue(0, 1e6))),
                            &SimpleNetDevice::Send,
                            m_device,
                            frame->Copy(),
                            to.IsInvalid() ? m_device->GetBroadcast() : to,
                            ETHER_TYPE);
    }

    void SetReceiveCallback(ReceiveCallback callback) override
    {
        m_receive = std::move(callback);
    }

    void SwitchOff() override
    {
        m_receive = nullptr;
    }

    uint64_t GetMacRetries() const override
    {
        return 0;
    }

    uint64_t GetMacDrops() const override
    {
        return 0;
    }

    std::map<Address, double> tails; ///< The weight of each arc that ends here.

  private:
    bool Receive(Ptr<NetDevice> /* device */,
                 Ptr<const Packet> frame,
                 uint16_t /* protocol */,
                 const Address& from)
    {
        if (const auto tail = tails.find(from); tail != tails.end() && m_receive)
        {
            m_receive(frame, from, {{}, {}, tail->second});
        }
        return true;
    }

    SimpleNetDevice* m_device;
    Ptr<UniformRandomVariable> m_delay;
    ReceiveCallback m_receive;
};

NetDeviceContainer
BuildOnSimpleChannel(const Topology& topology)
{
    const auto channel = CreateObject<SimpleChannel>();
    const auto delay = CreateObject<UniformRandomVariable>();
    delay->SetStream(0);
    NetDeviceContainer devices;
    std::vector<Ptr<SimpleTransceiver>> transceivers;
    for (std::size_t i = 0; i < topology.names.size(); ++i)
    {
        const auto device = CreateObject<SimpleNetDevice>();
        device->SetAddress(Mac48Address::Allocate());
        device->SetChannel(channel);
        CreateObject<Node>()->AddDevice(device);
        transceivers.push_back(CreateObject<SimpleTransceiver>(PeekPointer(device), delay));
        device->AggregateObject(transceivers.back());
        devices.Add(device);
    }
    for (const Arc& arc : topology.arcs)
    {
        transceivers[arc.head]->tails[devices.Get(arc.tail)->GetAddress()] = arc.weight;
    }
    return devices;
}

struct Outcome
{
    uint64_t frames{0};
    uint64_t receptions{0}; ///< Counted for broadcasts alone.
    uint64_t digest{0};     ///< Of what the two channels must agree on.
    double seconds{0};

    void Mix(double value)
    {
        digest = digest * 1099511628211U + std::hash<double>()(value);
    }
};

constexpr int64_t TRAFFIC_STREAM = 1000000;

void
NoteReception(Outcome* outcome,
              Ptr<const Packet> /* frame */,
              const Address& /* from */,
              const Signal& signal)
{
    ++outcome->receptions;
    outcome->Mix(Simulator::Now().GetDouble());
    outcome->Mix(Simulator::GetContext());
    outcome->Mix(signal.metric ? *signal.metric : *signal.lossDb);
}

/// Each node broadcasts some frames at random times, closely enough for some to collide.
Outcome
RunBroadcasts(const NetDeviceContainer& devices)
{
    constexpr int FRAMES_A_NODE = 5;
    Outcome outcome;
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(TRAFFIC_STREAM);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const auto transceiver = Transceiver::For(NetDeviceContainer(devices.Get(i)));
        transceiver->SetReceiveCallback(MakeBoundCallback(&NoteReception, &outcome));
        const double span = transceiver->GetMedium().latency.GetSeconds() * 50 * FRAMES_A_NODE;
        for (int frame = 0; frame < FRAMES_A_NODE; ++frame, ++outcome.frames)
        {
            Simulator::Schedule(Seconds(random->GetValue(0, span)),
                                &Transceiver::Send,
                                transceiver,
                                Create<Packet>(50),
                                Address(),
                                std::optional<double>());
        }
    }
    Simulator::Run();
    return outcome;
}

Outcome
RunSession(const NetDeviceContainer& devices,
           const Topology& topology,
           const NetworkOptions& options,
           const std::string& protocol)
{
    NodeContainer nodes;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        nodes.Add(devices.Get(i)->GetNode());
    }
    MinMaxHelper minmax;
    minmax.Match(topology, options);
    minmax.SetAttribute("Protocol", StringValue(protocol));
    minmax.Install(devices);
    minmax.AssignStreams(TRAFFIC_STREAM);
    const auto session = minmax.AddSession(nodes.Get(topology.source), nodes);
    const MessageCounter messages(nodes);
    Simulator::Run();
    if (session->GetStatus() != Session::Status::OPTIMAL)
    {
        std::cerr << "warning: the tree is not optimal for all nodes: " << session->GetReason()
                  << '\n';
    }
    Outcome outcome;
    outcome.frames = messages.GetTally().GetTotal().frames;
    outcome.Mix(session->GetFinishTime().value_or(Time()).GetDouble());
    for (const Arc& arc : session->GetTree().arcs)
    {
        outcome.Mix(arc.tail);
        outcome.Mix(arc.head);
        outcome.Mix(arc.weight);
    }
    return outcome;
}

/// The time includes building the network, its neighbour lists too.
Outcome
Measure(const Topology& topology, const NetworkOptions& options, const std::string& traffic)
{
    // The scheduler that the command uses, for both channels.
    ObjectFactory scheduler;
    scheduler.SetTypeId(PriorityQueueScheduler::GetTypeId());
    Simulator::SetScheduler(scheduler);
    const std::clock_t start = std::clock();
    NetDeviceContainer devices;
    if (options.link == "ideal" && options.useStockChannel)
    {
        devices = BuildOnSimpleChannel(topology);
    }
    else
    {
        Network network(topology, options);
        network.AssignStreams(0);
        devices = network.GetDevices();
    }
    Outcome outcome = traffic == "broadcasts" ? RunBroadcasts(devices)
                                              : RunSession(devices, topology, options, traffic);
    outcome.seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    Simulator::Destroy();
    return outcome;
}

bool
Compare(const Topology& topology, NetworkOptions options, const std::string& traffic)
{
    const Outcome ours = Measure(topology, options, traffic);
    options.useStockChannel = true;
    const Outcome stock = Measure(topology, options, traffic);
    const bool isSame = ours.frames == stock.frames && ours.digest == stock.digest;
    std::printf("%-8s %-12s %6zu %9llu %8.2f %8.2f %7.1f  %s\n",
                options.link.c_str(),
                traffic.c_str(),
                topology.names.size(),
                static_cast<unsigned long long>(ours.frames),
                ours.seconds,
                stock.seconds,
                stock.seconds / ours.seconds,
                isSame ? "same" : "DIFFERENT");
    if (ours.receptions > 0)
    {
        std::printf("         %llu receptions\n", static_cast<unsigned long long>(ours.receptions));
    }
    std::fflush(stdout);
    return isSame;
}

} // namespace

int
main(int argc, char** argv)
{
    uint32_t nodes = 3000;
    std::string link = "all";
    std::string traffic = "probe";
    NetworkOptions network;
    CommandLine line;
    line.AddValue("nodes", "The size of the geometric network", nodes);
    line.AddValue("link", "ideal, lr-wpan, wifi or all", link);
    line.AddValue("traffic", "A protocol, or broadcasts for five frames from each node", traffic);
    line.AddValue("below-noise",
                  "How far below the noise lr-wpan carries signals, in dB",
                  network.belowNoiseDb);
    line.Parse(argc, argv);

    try
    {
        if (link != "all" && link != "ideal" && link != "lr-wpan" && link != "wifi")
        {
            throw InputError("--link is ideal, lr-wpan, wifi or all");
        }
        TopologyOptions options;
        options.generate = "geometric";
        options.nodes = nodes;
        const Topology topology = LoadTopology(options);
        std::puts("link     traffic       nodes    frames   ours_s  stock_s   ratio  results");
        bool isSame = true;
        for (const char* name : {"ideal", "lr-wpan", "wifi"})
        {
            if (link == "all" || link == name)
            {
                network.link = name;
                isSame = Compare(topology, network, traffic) && isSame;
            }
        }
        return isSame ? 0 : 1;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
