// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-station.h"

#include "ns3/minmax-node-messages.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

std::map<NodeId, Address>
IndexPeers(const Transceiver& transceiver)
{
    std::map<NodeId, Address> peers;
    if (!transceiver.GetMedium().isBroadcast)
    {
        for (const Peer& peer : transceiver.GetPeers())
        {
            peers.emplace(peer.node, peer.address);
        }
    }
    return peers;
}

Phase
GetPhase(const Frame& frame)
{
    if (frame.message.type == KeepAlive::TYPE.code)
    {
        return Phase::MAINTENANCE;
    }
    return frame.session == 0 ? Phase::DISCOVERY : Phase::CONSTRUCTION;
}

} // namespace

Station::Station(Ptr<Node> node,
                 Ptr<Transceiver> transceiver,
                 Ptr<UniformRandomVariable> random,
                 const NodeSettings& settings,
                 NodeTraces& traces)
    : id(node->GetId()),
      medium(transceiver->GetMedium()),
      node(node),
      transceiver(transceiver),
      settings(settings),
      traces(traces),
      bootTime(Simulator::Now()),
      peers(IndexPeers(*transceiver)),
      m_random(random)
{
}

Time
Station::GetPace(std::size_t neighbours) const
{
    if (medium.isContended)
    {
        // A quarter of the channel's time leaves hidden senders room to miss each other. Until
        // it has heard better, a node reckons with a usual number of neighbours.
        const std::size_t usualCrowd = 12;
        return medium.latency * static_cast<int64_t>(4 * std::max(usualCrowd, neighbours + 1));
    }
    // There and back, behind a frame that is already on its way, and once round the wires.
    return medium.latency * 3 +
           transceiver->GetAirtime(Transceiver::MTU) * static_cast<int64_t>(peers.size());
}

Time
Station::Draw(const Time& span, double least, double most) const
{
    return Time(span.GetDouble() * m_random->GetValue(least, most));
}

Time
Station::Emit(Frame frame, const Address& to)
{
    if (!isAlive)
    {
        return {};
    }
    frame.sender = id;
    FrameRecord record;
    record.time = Simulator::Now();
    record.session = frame.session;
    record.construction = frame.construction;
    record.phase = GetPhase(frame);
    record.round = frame.message.round;
    record.type = frame.isRetransmission
                      ? "retransmission"
                      : FindMessageType(*settings.protocol, frame.message.type)->name;
    record.sender = id;
    record.receiver = frame.receiver;
    record.bytes = frame.GetSize();
    record.powerDbm = transceiver->GetFullPowerDbm();
    record.c1 = frame.c1;
    record.c2 = frame.c2;
    traces.tx(record);
    if (record.phase != Phase::MAINTENANCE)
    {
        (record.phase == Phase::DISCOVERY ? lastDiscoveryFrame : lastConstructionFrame) =
            record.time;
    }

    const auto packet = Create<Packet>();
    packet->AddHeader(FrameHeader(std::move(frame)));
    transceiver->Send(packet, to, std::nullopt);
    return transceiver->GetAirtime(record.bytes);
}

} // namespace ns3::minmax
