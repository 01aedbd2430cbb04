// SPDX-License-Identifier: GPL-2.0-only

// An engine of your own: counter-based flooding. A node waits a little before it passes a packet
// on, and keeps silent if it has heard enough copies by then.

#include "ns3/core-module.h"
#include "ns3/minmax-tree-module.h"

#include <iostream>
#include <map>

using namespace ns3;
using namespace ns3::minmax;

/// What stands before each packet in a frame.
struct Relayed
{
    static constexpr MessageType TYPE{MessageType::FIRST_USER_CODE, "data"};

    uint32_t sequence;
    uint32_t hops;

    template <class Io>
    void Fields(Io& io)
    {
        io(sequence, hops);
    }
};

class CounterEngine : public Engine
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("CounterEngine")
                                      .SetParent<Engine>()
                                      .AddConstructor<CounterEngine>()
                                      .AddAttribute("Enough",
                                                    "How many copies silence a node.",
                                                    UintegerValue(4),
                                                    MakeUintegerAccessor(&CounterEngine::m_enough),
                                                    MakeUintegerChecker<uint32_t>());
        return tid;
    }

    const std::vector<MessageType>& GetMessageTypes() const override
    {
        static const std::vector<MessageType> types{Relayed::TYPE};
        return types;
    }

    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) override
    {
        m_seen[session].Insert(sequence);
        GetHost().Send({session, Pack(0, Relayed{sequence, 1}), packet, std::nullopt});
    }

    void Receive(const EngineFrame& frame) override
    {
        const Relayed header = Unpack<Relayed>(frame.message).value();
        const Key key{frame.session, header.sequence};
        if (m_seen[frame.session].Insert(header.sequence))
        {
            const Time wait = GetHost().GetMedium().latency * GetHost().Draw(0, 20);
            const Message next = Pack(0, Relayed{header.sequence, header.hops + 1});
            m_waiting[key] = {{frame.session, next, frame.payload, std::nullopt},
                              Simulator::Schedule(wait, &CounterEngine::Decide, this, key)};
            GetHost().Deliver(frame.session, header.sequence, frame.payload, header.hops);
        }
        else if (m_waiting.count(key) > 0)
        {
            ++m_waiting[key].copies;
        }
    }

  private:
    using Key = std::pair<uint32_t, uint32_t>;

    struct Waiting
    {
        EngineFrame frame;
        EventId timer;
        uint32_t copies{1};
    };

    void Decide(Key key)
    {
        const Waiting waiting = m_waiting.extract(key).mapped();
        if (waiting.copies < m_enough)
        {
            GetHost().Send(waiting.frame);
        }
    }

    void DoDispose() override
    {
        for (auto& [key, waiting] : m_waiting)
        {
            waiting.timer.Cancel();
        }
        Engine::DoDispose();
    }

    uint32_t m_enough{0};
    std::map<uint32_t, DuplicateCache> m_seen;
    std::map<Key, Waiting> m_waiting;
};

NS_OBJECT_ENSURE_REGISTERED(CounterEngine);

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    TopologyOptions options;
    options.generate = "geometric";
    options.nodes = 100;
    const Network network(LoadTopology(options));
    const NodeContainer& nodes = network.GetNodes();

    MinMaxHelper minmax;
    minmax.SetAttribute("Engine", TypeIdValue(CounterEngine::GetTypeId()));
    minmax.Install(network.GetDevices());
    const auto session = minmax.AddSession(nodes.Get(0), nodes);
    MulticastStatistics statistics;
    statistics.Watch(session);
    const auto source = MinMaxApplication::Of(nodes.Get(0));
    Simulator::Schedule(Seconds(1),
                        &MinMaxApplication::Send,
                        source,
                        session->GetId(),
                        Create<Packet>(64));
    Simulator::Run();
    Simulator::Destroy();

    uint64_t reached = 0;
    for (const FlowStatistics& flow : statistics.GetFlows())
    {
        reached += flow.received;
    }
    std::cout << "the packet reached " << reached << " of 99 members\n";
    return reached >= 95 ? 0 : 1;
}
