// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-engine-host.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::minmax
{

NodeEngineHost::NodeEngineHost(NodeContext& context,
                               const SessionRoles& roles,
                               const Engine& engine,
                               uint32_t mtu)
    : m_context(context),
      m_roles(roles),
      m_engine(engine),
      m_mtu(mtu)
{
}

const MessageType*
NodeEngineHost::FindType(uint8_t code) const
{
    for (const MessageType& type : m_engine.GetMessageTypes())
    {
        if (type.code == code)
        {
            return &type;
        }
    }
    return nullptr;
}

NodeId
NodeEngineHost::GetId() const
{
    return m_context.id;
}

Medium
NodeEngineHost::GetMedium() const
{
    return m_context.medium;
}

uint32_t
NodeEngineHost::GetHeaderBytes() const
{
    Frame frame;
    frame.session = 1;
    frame.payloadBytes = 0;
    if (!m_context.medium.isBroadcast)
    {
        frame.receiver = 0;
    }
    return frame.GetSize();
}

Time
NodeEngineHost::GetAirtime(uint32_t bytes) const
{
    return m_context.transceiver->GetAirtime(GetHeaderBytes() + bytes);
}

uint32_t
NodeEngineHost::GetMaxPayloadBytes() const
{
    return std::max(m_mtu, GetHeaderBytes()) - GetHeaderBytes();
}

double
NodeEngineHost::Draw(double least, double most)
{
    return m_context.Draw(least, most);
}

uint32_t
NodeEngineHost::GetGroup(uint32_t session) const
{
    const auto role = m_roles.find(session);
    return role == m_roles.end() ? session : role->second.group.value_or(session);
}

bool
NodeEngineHost::IsMember(uint32_t session) const
{
    const auto role = m_roles.find(session);
    return role != m_roles.end() && role->second.isMember;
}

void
NodeEngineHost::Send(const EngineFrame& frame, std::optional<Phase> phase)
{
    Outgoing outgoing(frame.message, frame.session, frame.construction);
    outgoing.frame.message.round = 0;
    outgoing.frame.receiver = frame.receiver;
    outgoing.payload = frame.payload;
    outgoing.type = FindType(frame.message.type);
    outgoing.phase = phase.value_or(frame.payload ? Phase::DATA : Phase::MAINTENANCE);
    if (!outgoing.type)
    {
        throw std::invalid_argument("the engine does not list the type of a message it sends");
    }
    const uint32_t headerBytes =
        outgoing.frame.GetSize() + (frame.payload ? Frame::PAYLOAD_LENGTH_BYTES : 0);
    if (headerBytes > Transceiver::MTU ||
        headerBytes + (frame.payload ? frame.payload->GetSize() : 0) >
            std::max(m_mtu, Transceiver::MTU))
    {
        throw std::length_error("the engine's message and payload outgrow a frame of this link");
    }
    if (!m_queue)
    {
        const LinkDirectory& nobody = *this;
        m_queue = std::make_unique<TransmitQueue>(m_context, nobody);
    }
    m_queue->SendData(std::move(outgoing), frame.isTimed);
}

void
NodeEngineHost::Deliver(uint32_t session,
                        uint32_t sequence,
                        Ptr<const Packet> packet,
                        uint32_t hops)
{
    if (m_context.isAlive && IsMember(session))
    {
        m_context.traces.hops(session, sequence, hops);
        m_context.traces.rx(session, sequence, packet);
    }
}

const NeighbourLink*
NodeEngineHost::FindLink(NodeId /* id */) const
{
    return nullptr;
}

std::size_t
NodeEngineHost::GetCount() const
{
    return 0;
}

std::size_t
NodeEngineHost::CountArcsOut() const
{
    return 0;
}

} // namespace ns3::minmax
