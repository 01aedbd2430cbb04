// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-context.h"

#include "ns3/minmax-data-tag.h"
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
    if (IsDataCode(frame.message.type))
    {
        return Phase::DATA;
    }
    if (frame.message.type == KeepAlive::TYPE.code)
    {
        return Phase::MAINTENANCE;
    }
    return frame.session == 0 ? Phase::DISCOVERY : Phase::CONSTRUCTION;
}

} // namespace

NodeContext::NodeContext(Ptr<Node> node,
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
NodeContext::GetPace(std::size_t neighbours) const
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
NodeContext::Draw(const Time& span, double least, double most) const
{
    return Time(span.GetDouble() * m_random->GetValue(least, most));
}

std::optional<double>
NodeContext::GetDataPowerDbm(std::optional<double> neededDbm) const
{
    const std::optional<double> fullDbm = transceiver->GetFullPowerDbm();
    if (!fullDbm || !neededDbm)
    {
        return fullDbm;
    }
    // Only the margin and the rounding of a link report are cut off. A need that is really above
    // full power goes on to the transceiver, which refuses it.
    constexpr double ROUNDING_DB = 1e-4;
    return std::min(*neededDbm + settings.powerMarginDb,
                    std::max(*fullDbm, *neededDbm - ROUNDING_DB));
}

Time
NodeContext::Emit(Frame frame, const Address& to)
{
    return Hand(std::move(frame), Create<Packet>(), to, std::nullopt);
}

void
NodeContext::EmitData(Frame frame, const Transmission& transmission, const Packet& payload)
{
    frame.receiver = transmission.receiver;
    frame.payloadBytes = static_cast<uint16_t>(payload.GetSize());
    const Address to =
        frame.receiver && !medium.isBroadcast ? peers.at(*frame.receiver) : Address();
    const Ptr<Packet> packet = payload.Copy();
    packet->AddPacketTag(DataTag());
    transceiver->SetAntenna(transmission.antenna);
    Hand(std::move(frame), packet, to, transmission.powerDbm);
    transceiver->SetAntenna(nullptr);
}

void
NodeContext::EmitFor(const MessageType& type, Phase phase, Frame frame, Ptr<const Packet> payload)
{
    const Ptr<Packet> packet = payload ? payload->Copy() : Create<Packet>();
    if (payload)
    {
        frame.payloadBytes = static_cast<uint16_t>(payload->GetSize());
        packet->AddPacketTag(DataTag());
    }
    const Address to = medium.isBroadcast ? Address() : peers.at(frame.receiver.value());
    Hand(std::move(frame), packet, to, std::nullopt, &type, payload ? Phase::DATA : phase);
}

Time
NodeContext::Hand(Frame frame,
                  Ptr<Packet> packet,
                  const Address& to,
                  std::optional<double> powerDbm,
                  const MessageType* type,
                  Phase phase)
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
    record.phase = type ? phase : GetPhase(frame);
    record.round = frame.message.round;
    record.type = type ? type->name
                  : frame.isRetransmission
                      ? "retransmission"
                      : FindMessageType(*settings.protocol, frame.message.type)->name;
    record.sender = id;
    record.receiver = frame.receiver;
    record.bytes = frame.GetSize() + packet->GetSize();
    record.powerDbm = powerDbm ? powerDbm : transceiver->GetFullPowerDbm();
    record.c1 = frame.c1;
    record.c2 = frame.c2;
    traces.tx(record);
    if (record.phase == Phase::DISCOVERY || record.phase == Phase::CONSTRUCTION)
    {
        (record.phase == Phase::DISCOVERY ? lastDiscoveryFrame : lastConstructionFrame) =
            record.time;
    }

    packet->AddHeader(FrameHeader(std::move(frame)));
    transceiver->Send(packet, to, powerDbm);
    return transceiver->GetAirtime(record.bytes);
}

} // namespace ns3::minmax
