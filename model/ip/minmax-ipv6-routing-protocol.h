// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_IPV6_ROUTING_PROTOCOL_H
#define MINMAX_IPV6_ROUTING_PROTOCOL_H

#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-list-routing.h"
#include "ns3/ipv6-route.h"
#include "ns3/minmax-ip-adapter.h"
#include "ns3/minmax-lowpan-adaptation.h"

namespace ns3::minmax
{

/// ns-3's classes for IPv6; see Ipv4Classes.
struct Ipv6Classes
{
    using Address = Ipv6Address;
    using Assigned = Ipv6InterfaceAddress;
    using Header = Ipv6Header;
    using Stack = Ipv6;
    using Layer = Ipv6L3Protocol;
    using Routing = Ipv6RoutingProtocol;
    using List = Ipv6ListRouting;
    using Route = Ipv6Route;
    using MulticastRoute = Ipv6MulticastRoute;

    /// IPv6 itself delivers to the groups that are registered with it.
    static constexpr bool DOES_ROUTING_DELIVER = false;

    static bool CountHop(Header& header);

    static void NoteRoute(Ptr<MulticastRoute> copy,
                          Ptr<const NetDevice> input,
                          Ptr<MulticastRoute> found,
                          Ptr<const Packet> packet,
                          const Header& header);

    static void Forward(const Routing::MulticastForwardCallback& forward,
                        Ptr<const NetDevice> input,
                        Ptr<MulticastRoute> route,
                        Ptr<const Packet> packet,
                        const Header& header);
};

/// Carries IPv6 multicast by the node's engine.
class Ipv6Routing : public IpAdapter<Ipv6Classes>
{
  public:
    static TypeId GetTypeId();

    void SetIpv6(Ptr<Ipv6> ipv6) override;
    void NotifyAddRoute(Ipv6Address destination,
                        Ipv6Prefix mask,
                        Ipv6Address nextHop,
                        uint32_t interface,
                        Ipv6Address prefixToUse) override;
    void NotifyRemoveRoute(Ipv6Address destination,
                           Ipv6Prefix mask,
                           Ipv6Address nextHop,
                           uint32_t interface,
                           Ipv6Address prefixToUse) override;

  private:
    std::vector<Ptr<Packet>> Split(const Packet& payload,
                                   const Ipv6Header& header,
                                   uint32_t room) override;
    Ptr<Packet> Join(uint32_t session, Ptr<Packet> packet) override;
    Ipv6Address GetSourceAddress(uint32_t interface) const override;
    void Resend(Ptr<Packet> payload, const Ipv6Header& header, Ptr<Ipv6Route> route) override;

    LowpanAdaptation m_adaptation;
};

} // namespace ns3::minmax

#endif // MINMAX_IPV6_ROUTING_PROTOCOL_H
