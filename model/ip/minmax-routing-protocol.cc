// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-routing-protocol.h"

#include "ns3/ip-l4-protocol.h"
#include "ns3/ipv4-interface.h"

#include <algorithm>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

bool
Ipv4Classes::CountHop(Header& header)
{
    header.SetTtl(std::max<uint8_t>(header.GetTtl(), 1) - 1);
    return header.GetTtl() > 0;
}

void
Ipv4Classes::NoteRoute(Ptr<MulticastRoute> copy,
                       Ptr<MulticastRoute> found,
                       Ptr<const Packet> /* packet */,
                       const Header& /* header */)
{
    *copy = *found;
}

void
Ipv4Classes::Forward(const Routing::MulticastForwardCallback& forward,
                     Ptr<const NetDevice> /* input */,
                     Ptr<MulticastRoute> route,
                     Ptr<const Packet> packet,
                     const Header& header)
{
    forward(route, packet, header);
}

TypeId
RoutingProtocol::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::minmax::RoutingProtocol")
                                  .SetParent<Ipv4RoutingProtocol>()
                                  .SetGroupName("MinMaxTree")
                                  .AddConstructor<RoutingProtocol>();
    return tid;
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_ip = ipv4->GetObject<Ipv4L3Protocol>();
    m_ip->TraceConnectWithoutContext("Drop", MakeCallback(&RoutingProtocol::DeliverOwnCopy, this));
}

// With EnableDuplicatePacketDetection, IPv4 takes what comes back by loopback for a duplicate.
void
RoutingProtocol::DeliverOwnCopy(const Ipv4Header& header,
                                Ptr<const Packet> payload,
                                Ipv4L3Protocol::DropReason reason,
                                Ptr<Ipv4> /* ipv4 */,
                                uint32_t interface)
{
    if (reason != Ipv4L3Protocol::DROP_DUPLICATE || interface != LOOPBACK ||
        !m_groups.CanSend(header.GetDestination()))
    {
        return;
    }
    if (const auto transport = m_ip->GetProtocol(header.GetProtocol(), LOOPBACK))
    {
        transport->Receive(payload->Copy(), header, m_ip->GetInterface(LOOPBACK));
    }
}

// IPv4 would fragment for the loopback device, whose MTU has no bearing on the link.
std::vector<Ptr<Packet>>
RoutingProtocol::Split(const Packet& payload, const Ipv4Header& header, uint32_t room)
{
    constexpr uint32_t UNIT = 8;
    const uint32_t headerBytes = header.GetSerializedSize();
    const uint32_t most = std::max(room, headerBytes + UNIT) - headerBytes;
    std::vector<Ptr<Packet>> fragments;
    uint32_t offset = 0;
    do
    {
        const uint32_t left = payload.GetSize() - offset;
        const uint32_t size = left <= most ? left : most / UNIT * UNIT;
        Ipv4Header part = header;
        part.SetPayloadSize(static_cast<uint16_t>(size));
        part.SetFragmentOffset(static_cast<uint16_t>(header.GetFragmentOffset() + offset));
        if (size < left)
        {
            part.SetMoreFragments();
        }
        if (Node::ChecksumEnabled())
        {
            part.EnableChecksum();
        }
        fragments.push_back(payload.CreateFragment(offset, size));
        fragments.back()->AddHeader(part);
        offset += size;
    } while (offset < payload.GetSize());
    return fragments;
}

Ptr<Packet>
RoutingProtocol::Join(uint32_t /* session */, Ptr<Packet> packet)
{
    constexpr uint8_t VERSION_AND_LENGTH = 0x45;
    uint8_t first = 0;
    packet->CopyData(&first, 1);
    const bool isIpv4 =
        first == VERSION_AND_LENGTH && packet->GetSize() >= Ipv4Header().GetSerializedSize();
    return isIpv4 ? packet : nullptr;
}

Ipv4Address
RoutingProtocol::GetSourceAddress(uint32_t interface) const
{
    return m_ip->GetAddress(interface, 0).GetLocal();
}

void
RoutingProtocol::Resend(Ptr<Packet> payload, const Ipv4Header& header, Ptr<Ipv4Route> route)
{
    m_ip->SendWithHeader(payload, header, route);
}

} // namespace ns3::minmax
