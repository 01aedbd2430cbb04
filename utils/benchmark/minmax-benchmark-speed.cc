// SPDX-License-Identifier: GPL-2.0-only

// The simulator's own speed: what a frame of `probe` costs as the network grows, and what one of
// its receptions costs beside one of a bare flood over the same channel.

#include "ns3/command-line.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/priority-queue-scheduler.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>
#include <memory>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;
using namespace ns3::minmax;

namespace
{

/// What Simulator::Run did, and the processor time that it took.
struct Totals
{
    double GetNanosecondsPer(uint64_t count) const
    {
        return 1e9 * seconds / static_cast<double>(count);
    }

    uint64_t frames{0};
    uint64_t bytes{0};
    uint64_t receptions{0};
    uint64_t discoveryReceptions{0};
    double seconds{0};
    double discoverySeconds{0};
    long peakKilobytes{0};
};

/// Adds up the totals of a run.
struct TimedRun : Totals
{
    void OnFrame(const FrameRecord& frame)
    {
        if (frame.phase == Phase::CONSTRUCTION && discoveryReceptions == 0)
        {
            discoveryReceptions = receptions;
            discoverySeconds = GetSecondsSoFar();
        }
        ++frames;
        bytes += frame.bytes;
        receptions += frame.receiver ? 1 : degrees[frame.sender];
    }

    void Run()
    {
        began = std::clock();
        Simulator::Run();
        seconds = GetSecondsSoFar();
        Simulator::Destroy();
    }

    double GetSecondsSoFar() const
    {
        return static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    }

    std::vector<uint32_t> degrees;
    std::clock_t began{0};
};

Topology
DrawGeometric(uint32_t nodes)
{
    TopologyOptions options;
    options.generate = "geometric";
    options.nodes = nodes;
    return LoadTopology(options);
}

void
UseFastScheduler()
{
    ObjectFactory factory;
    factory.SetTypeId(PriorityQueueScheduler::GetTypeId());
    Simulator::SetScheduler(factory);
}

/// Discovery and construction, with the counting and the proof of the tree.
TimedRun
TimeProbe(const Topology& topology)
{
    UseFastScheduler();
    TimedRun timed;
    timed.degrees.resize(topology.names.size());
    for (const Arc& arc : topology.arcs)
    {
        ++timed.degrees[arc.tail];
    }
    Network network(topology);
    MinMaxHelper helper;
    helper.SetAttribute("Protocol", StringValue("probe"));
    const ApplicationContainer agents = helper.Install(network.GetDevices());
    constexpr int64_t FIRST_STREAM = 16; // The command's.
    helper.AssignStreams(FIRST_STREAM + network.AssignStreams(FIRST_STREAM));
    const auto session = helper.AddSession(network.GetNodes().Get(0), network.GetNodes());
    const MessageCounter counter(network.GetNodes());
    const auto onFrame = MakeCallback(&TimedRun::OnFrame, &timed);
    for (auto agent = agents.Begin(); agent != agents.End(); ++agent)
    {
        (*agent)->TraceConnectWithoutContext("Tx", onFrame);
    }
    timed.Run();
    NS_ABORT_MSG_IF(session->GetStatus() != Session::Status::OPTIMAL, session->GetReason());
    return timed;
}

/// Each node reads a flood's number from the frame, and repeats a flood that is new to it.
class Flooder
{
  public:
    static constexpr uint16_t PROTOCOL = 0x88B6;

    Flooder(Ptr<NetDevice> device, TimedRun& timed)
        : m_device(device),
          m_work(timed)
    {
        device->GetNode()->RegisterProtocolHandler(MakeCallback(&Flooder::Receive, this),
                                                   PROTOCOL,
                                                   device);
    }

    void Send(Ptr<Packet> packet, uint8_t flood)
    {
        m_latest = flood;
        ++m_work.frames;
        m_device->Send(packet, m_device->GetBroadcast(), PROTOCOL);
    }

  private:
    void Receive(Ptr<NetDevice> /* device */,
                 Ptr<const Packet> packet,
                 uint16_t /* protocol */,
                 const Address& /* from */,
                 const Address& /* to */,
                 NetDevice::PacketType /* type */)
    {
        ++m_work.receptions;
        uint8_t flood = 0;
        packet->CopyData(&flood, 1);
        if (flood > m_latest)
        {
            Send(packet->Copy(), flood);
        }
    }

    Ptr<NetDevice> m_device;
    TimedRun& m_work;
    uint8_t m_latest{0};
};

/// As many floods as `probe` took frames a node, in frames of its mean size.
TimedRun
TimeFloods(const Topology& topology, const Totals& probe)
{
    UseFastScheduler();
    TimedRun timed;
    const Network network(topology);
    std::vector<std::unique_ptr<Flooder>> flooders;
    for (auto device = network.GetDevices().Begin(); device != network.GetDevices().End(); ++device)
    {
        flooders.push_back(std::make_unique<Flooder>(*device, timed));
    }
    const auto floods = static_cast<uint8_t>(probe.frames / flooders.size());
    for (uint8_t flood = 1; flood <= floods; ++flood)
    {
        const std::vector<uint8_t> bytes(probe.bytes / probe.frames, flood);
        Simulator::ScheduleWithContext(0,
                                       Seconds(10.0 * flood),
                                       &Flooder::Send,
                                       flooders.front().get(),
                                       Create<Packet>(bytes.data(), bytes.size()),
                                       flood);
    }
    timed.Run();
    return timed;
}

/// Runs in a new process, as a user's run does: a heap that earlier runs have left behind is
/// kinder to a small run, which fits in it, and harder on a large one.
Totals
RunApart(const std::function<TimedRun()>& run)
{
    void* shared =
        mmap(nullptr, sizeof(Totals), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    NS_ABORT_MSG_IF(shared == MAP_FAILED, "there is no memory to share");
    const pid_t child = fork();
    if (child == 0)
    {
        const TimedRun timed = run();
        new (shared) Totals(static_cast<const Totals&>(timed));
        _exit(0);
    }
    int status = 0;
    // RUSAGE_CHILDREN would include the compilers of the script that this program has replaced.
    rusage usage{};
    NS_ABORT_MSG_IF(child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0,
                    "a run failed");
    Totals totals = *static_cast<const Totals*>(shared);
    totals.peakKilobytes = usage.ru_maxrss;
    munmap(shared, sizeof(Totals));
    return totals;
}

void
KeepFaster(Totals& best, const Totals& other)
{
    if (best.frames == 0 || other.seconds < best.seconds)
    {
        best = other;
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t nodes = 10000;
    uint32_t largeNodes = 100000;
    uint32_t repeats = 3;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("nodes", "the size at which receptions are compared", nodes);
    commandLine.AddValue("large", "the size at which frames are compared with that", largeNodes);
    commandLine.AddValue("repeats", "the best of so many runs counts", repeats);
    commandLine.Parse(argc, argv);

    Totals probe;
    Totals floods;
    Totals large;
    for (uint32_t repeat = 0; repeat < std::max(repeats, 1U); ++repeat)
    {
        KeepFaster(probe, RunApart([&] { return TimeProbe(DrawGeometric(nodes)); }));
        KeepFaster(floods, RunApart([&] { return TimeFloods(DrawGeometric(nodes), probe); }));
        KeepFaster(large, RunApart([&] { return TimeProbe(DrawGeometric(largeNodes)); }));
    }
    const double ours = probe.GetNanosecondsPer(probe.receptions);
    const double bare = floods.GetNanosecondsPer(floods.receptions);
    const double building = 1e9 * (probe.seconds - probe.discoverySeconds) /
                            static_cast<double>(probe.receptions - probe.discoveryReceptions);
    std::printf("%u nodes: a reception takes %.0f ns in a bare flood, %.0f ns in probe's "
                "construction (%.2f times), and %.0f ns with discovery (%.2f times)\n",
                nodes,
                bare,
                building,
                building / bare,
                ours,
                ours / bare);

    const double small = probe.GetNanosecondsPer(probe.frames);
    std::printf(
        "%u nodes: a frame takes %.0f ns, against %.0f ns: %.2f times; peak memory %ld MB\n",
        largeNodes,
        large.GetNanosecondsPer(large.frames),
        small,
        large.GetNanosecondsPer(large.frames) / small,
        large.peakKilobytes / 1024);
    return 0;
}
