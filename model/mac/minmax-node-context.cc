// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-context.h"

#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-duty-cycle.h"
#include "ns3/minmax-log.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxFrame);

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

/// Without acknowledgements, timers rely on the latency as a bound, and a frame may have to wait
/// for another frame's preamble and then for its own.
Medium
AllowForPreambles(Medium medium, const NodeSettings& settings)
{
    if (settings.checkInterval && !medium.isContended)
    {
        medium.latency += SleepTiming::GetPreamble(*settings.checkInterval) * 2;
    }
    return medium;
}

} // namespace

NodeContext::NodeContext(Ptr<Node> node,
                         Ptr<Transceiver> transceiver,
                         Ptr<UniformRandomVariable> random,
                         const NodeSettings& settings,
                         NodeTraces& traces)
    : id(node->GetId()),
      medium(AllowForPreambles(transceiver->GetMedium(), settings)),
      node(node),
      transceiver(transceiver),
      settings(settings),
      traces(traces),
      peers(IndexPeers(*transceiver)),
      m_random(random)
{
}

Time
NodeContext::GetBaseInterval(std::size_t neighbours) const
{
    if (medium.isContended)
    {
        // Half of the channel's time leaves hidden senders room to miss each other. Until
        // it has heard better, a node reckons with a usual number of neighbours.
        const std::size_t usualNeighbours = 12;
        return Max(medium.latency *
                       static_cast<int64_t>(2 * std::max(usualNeighbours, neighbours + 1)),
                   GetWakeUpTime() * 2);
    }
    // There and back, behind a frame that is already on its way, and once round the wires.
    return medium.latency * 3 +
           transceiver->GetAirtime(Transceiver::MTU) * static_cast<int64_t>(peers.size());
}

double
NodeContext::Draw(double least, double most) const
{
    return m_random->GetValue(least, most);
}

Time
NodeContext::Draw(const Time& span, double least, double most) const
{
    return Time(span.GetDouble() * Draw(least, most));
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

double
NodeContext::GetOwnSpeed() const
{
    const auto mobility = node->GetObject<MobilityModel>();
    return mobility ? mobility->GetVelocity().GetLength() : 0;
}

Time
NodeContext::GetWakeUpTime() const
{
    return SleepTiming::GetPreamble(settings.checkInterval.value_or(Time()));
}

Time
NodeContext::Emit(Outgoing outgoing, const Address& to)
{
    return dutyCycle && isAlive ? dutyCycle->Send(std::move(outgoing), to)
                                : EmitNow(std::move(outgoing), to);
}

Time
NodeContext::EmitNow(Outgoing outgoing, const Address& to, const Tag* tag)
{
    if (!isAlive)
    {
        return {};
    }
    Frame& frame = outgoing.frame;
    const uint8_t code = frame.message.type;
    const MessageType* type =
        outgoing.type ? outgoing.type : FindMessageType(*settings.protocol, code);
    NS_ASSERT_MSG(type, "a frame of an unlisted type could not be counted");
    const Ptr<Packet> packet = outgoing.payload ? outgoing.payload->Copy() : Create<Packet>();
    frame.sender = id;
    if (outgoing.payload)
    {
        frame.payloadBytes = static_cast<uint16_t>(packet->GetSize());
    }

    FrameRecord record;
    record.time = Simulator::Now();
    record.session = frame.session;
    record.construction = frame.construction;
    record.phase = outgoing.phase.value_or(GetPhaseOf(code));
    record.round = frame.message.round;
    record.type = frame.isRetransmission ? "retransmission" : type->name;
    record.sender = id;
    record.receiver = frame.receiver;
    record.bytes = frame.GetSize() + packet->GetSize();
    record.powerDbm = outgoing.powerDbm ? transceiver->GetAppliedPowerDbm(*outgoing.powerDbm)
                                        : transceiver->GetFullPowerDbm();
    record.c1 = frame.c1;
    record.c2 = frame.c2;
    traces.tx(record);
    MINMAX_LOG(MinMaxFrame,
               DEBUG,
               "node " << id << " sends " << type->name << (frame.isRetransmission ? " again" : "")
                       << " to " << (frame.receiver ? std::to_string(*frame.receiver) : "all")
                       << ", " << record.bytes << " bytes");

    if (record.phase == Phase::DATA)
    {
        packet->AddPacketTag(DataTag());
    }
    else if (code != KeepAlive::TYPE.code)
    {
        lastControlFrame = record.time;
    }
    if (tag)
    {
        packet->AddPacketTag(*tag);
    }
    packet->AddHeader(FrameHeader(std::move(frame)));
    if (outgoing.antenna)
    {
        transceiver->SetAntenna(outgoing.antenna);
        transceiver->Send(packet, to, outgoing.powerDbm);
        transceiver->SetAntenna(nullptr);
    }
    else if (!outgoing.concerned.empty())
    {
        transceiver->SendToSome(packet, outgoing.concerned, outgoing.powerDbm);
    }
    else
    {
        transceiver->Send(packet, to, outgoing.powerDbm);
    }
    return transceiver->GetAirtime(record.bytes);
}

} // namespace ns3::minmax
