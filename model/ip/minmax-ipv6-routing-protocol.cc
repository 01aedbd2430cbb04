// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-ipv6-routing-protocol.h"

#include "ns3/ipv6-extension-demux.h"
#include "ns3/ipv6-extension.h"

#include <algorithm>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(Ipv6Routing);

bool
Ipv6Classes::CountHop(Header& header)
{
    header.SetHopLimit(std::max<uint8_t>(header.GetHopLimit(), 1) - 1);
    return header.GetHopLimit() > 0;
}

void
Ipv6Classes::NoteRoute(Ptr<MulticastRoute> copy,
                       Ptr<const NetDevice> /* input */,
                       Ptr<MulticastRoute> found,
                       Ptr<const Packet> /* packet */,
                       const Header& /* header */)
{
    *copy = *found;
}

void
Ipv6Classes::Forward(const Routing::MulticastForwardCallback& forward,
                     Ptr<const NetDevice> input,
                     Ptr<MulticastRoute> route,
                     Ptr<const Packet> packet,
                     const Header& header)
{
    forward(input, route, packet, header);
}

TypeId
Ipv6Routing::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::minmax::Ipv6Routing")
                                  .SetParent<Ipv6RoutingProtocol>()
                                  .SetGroupName("MinMaxTree")
                                  .AddConstructor<Ipv6Routing>();
    return tid;
}

void
Ipv6Routing::SetIpv6(Ptr<Ipv6> ipv6)
{
    m_ip = ipv6->GetObject<Ipv6L3Protocol>();
}

std::vector<Ptr<Packet>>
Ipv6Routing::Split(const Packet& payload, const Ipv6Header& header, uint32_t room)
{
    const uint32_t mtu = LowpanAdaptation::GetMtu(room);
    if (header.GetSerializedSize() + payload.GetSize() <= mtu)
    {
        return m_adaptation.Split(payload, header, room);
    }
    std::list<Ipv6ExtensionFragment::Ipv6PayloadHeaderPair> fragments;
    const auto extensions = GetNode()->GetObject<Ipv6ExtensionDemux>();
    DynamicCast<Ipv6ExtensionFragment>(extensions->GetExtension(Ipv6Header::IPV6_EXT_FRAGMENTATION))
        ->GetFragments(payload.Copy(), header, mtu, fragments);
    std::vector<Ptr<Packet>> pieces;
    for (const auto& [fragment, itsHeader] : fragments)
    {
        const std::vector<Ptr<Packet>> more = m_adaptation.Split(*fragment, itsHeader, room);
        pieces.insert(pieces.end(), more.begin(), more.end());
    }
    return pieces;
}

Ptr<Packet>
Ipv6Routing::Join(uint32_t session, Ptr<Packet> packet)
{
    return m_adaptation.Join(session, *packet);
}

Ipv6Address
Ipv6Routing::GetSourceAddress(uint32_t interface) const
{
    for (uint32_t index = 0; index < m_ip->GetNAddresses(interface); ++index)
    {
        const Ipv6InterfaceAddress assigned = m_ip->GetAddress(interface, index);
        if (assigned.GetScope() == Ipv6InterfaceAddress::GLOBAL)
        {
            return assigned.GetAddress();
        }
    }
    return m_ip->GetAddress(interface, 0).GetAddress();
}

void
Ipv6Routing::Resend(Ptr<Packet> payload, const Ipv6Header& header, Ptr<Ipv6Route> route)
{
    // IPv6 builds the header anew, from these tags.
    SocketIpv6HopLimitTag hopLimit;
    hopLimit.SetHopLimit(header.GetHopLimit());
    payload->AddPacketTag(hopLimit);
    SocketIpv6TclassTag trafficClass;
    trafficClass.SetTclass(header.GetTrafficClass());
    payload->AddPacketTag(trafficClass);
    m_ip->Send(payload, header.GetSource(), header.GetDestination(), header.GetNextHeader(), route);
}

// An engine does not depend on unicast routes.
void
Ipv6Routing::NotifyAddRoute(Ipv6Address /* destination */,
                            Ipv6Prefix /* mask */,
                            Ipv6Address /* nextHop */,
                            uint32_t /* interface */,
                            Ipv6Address /* prefixToUse */)
{
}

void
Ipv6Routing::NotifyRemoveRoute(Ipv6Address /* destination */,
                               Ipv6Prefix /* mask */,
                               Ipv6Address /* nextHop */,
                               uint32_t /* interface */,
                               Ipv6Address /* prefixToUse */)
{
}

} // namespace ns3::minmax
