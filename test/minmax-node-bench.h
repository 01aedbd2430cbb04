// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_BENCH_H
#define MINMAX_NODE_BENCH_H

// One node's lower layers on a transceiver that only records, so that each can be tested alone.

#include "ns3/minmax-neighbour-table.h"
#include "ns3/minmax-protocols.h"
#include "ns3/minmax-transmit-queue.h"
#include "ns3/simulator.h"

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// Keeps what it is given to send. A byte is on the air for a microsecond.
class RecordingTransceiver : public Transceiver
{
  public:
    struct Sent
    {
        Time time;
        Frame frame;
        bool isUnicast;
    };

    explicit RecordingTransceiver(const Medium& medium)
        : m_medium(medium)
    {
    }

    Medium GetMedium() const override
    {
        return m_medium;
    }

    std::vector<Peer> GetPeers() const override
    {
        return {{7, Mac48Address("00:00:00:00:00:07")}, {8, Mac48Address("00:00:00:00:00:08")}};
    }

    Time GetAirtime(uint32_t bytes) const override
    {
        return MicroSeconds(bytes);
    }

    std::optional<double> GetFullPowerDbm() const override
    {
        return 0;
    }

    double GetNeededPowerDbm(double lossDb) const override
    {
        return lossDb - 80;
    }

    void Send(Ptr<Packet> frame, const Address& to, std::optional<double> /* powerDbm */) override
    {
        sent.push_back({Simulator::Now(), *FrameHeader::Peek(*frame), !to.IsInvalid()});
    }

    void SetReceiveCallback(ReceiveCallback /* callback */) override
    {
    }

    void SwitchOff() override
    {
    }

    uint64_t GetMacRetries() const override
    {
        return 0;
    }

    uint64_t GetMacDrops() const override
    {
        return 0;
    }

    std::vector<Sent> sent;

  private:
    Medium m_medium;
};

/// A node with a neighbour table and a transmit queue, and nothing above them.
struct NodeBench
{
    NodeBench(bool isBroadcast, bool isLossy, bool isContended)
        : radio(CreateObject<RecordingTransceiver>(
              Medium{isBroadcast, isLossy, isContended, MilliSeconds(1)})),
          context(CreateObject<Node>(), radio, MakeRandom(), settings, traces),
          table(context,
                [this](const Neighbour& neighbour, LinkChange change) {
                    changes.emplace_back(neighbour.id, change);
                }),
          queue(context, table)
    {
        settings.protocol = std::make_shared<Protocol>(*FindProtocol("probe"));
        settings.maxRetries = 8;
    }

    static Ptr<UniformRandomVariable> MakeRandom()
    {
        const auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(1);
        return random;
    }

    /// Links a neighbour both ways.
    Neighbour& Link(NodeId id, double weight = 1)
    {
        Neighbour& neighbour = table.FindOrAdd(id);
        neighbour.address = Mac48Address::Allocate();
        table.Change(neighbour, [&] { neighbour.in = neighbour.out = weight; });
        return neighbour;
    }

    /// \return a frame that can be told by its number
    static Outgoing MakeFrame(uint32_t number)
    {
        return Outgoing(Pack(0, WayConfirm{number}));
    }

    /// \return the numbers of such frames that have left
    std::string ListSent() const
    {
        std::string numbers;
        for (const auto& sent : radio->sent)
        {
            const auto body = Unpack<WayConfirm>(sent.frame.message);
            numbers += body ? std::to_string(body->hops) : "a";
        }
        return numbers;
    }

    static void RunFor(const Time& time)
    {
        Simulator::Stop(time);
        Simulator::Run();
    }

    /// Destroys the simulator after the layers, whose timers need it.
    struct Ending
    {
        ~Ending()
        {
            Simulator::Destroy();
        }
    } ending;

    NodeSettings settings;
    NodeTraces traces;
    std::vector<std::pair<NodeId, LinkChange>> changes;
    Ptr<RecordingTransceiver> radio;
    NodeContext context;
    NeighbourTable table;
    TransmitQueue queue;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_BENCH_H
