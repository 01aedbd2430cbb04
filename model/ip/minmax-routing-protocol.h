// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ROUTING_PROTOCOL_H
#define MINMAX_ROUTING_PROTOCOL_H

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"
#include "ns3/minmax-ip-adapter.h"

namespace ns3::minmax
{

/// ns-3's classes for IPv4, and the few calls in which they differ from those for IPv6.
struct Ipv4Classes
{
    using Address = Ipv4Address;
    using Assigned = Ipv4InterfaceAddress;
    using Header = Ipv4Header;
    using Stack = Ipv4;
    using Layer = Ipv4L3Protocol;
    using Routing = Ipv4RoutingProtocol;
    using List = Ipv4ListRouting;
    using Route = Ipv4Route;
    using MulticastRoute = Ipv4MulticastRoute;

    /// Whether local delivery is left to the routing protocol.
    static constexpr bool DOES_ROUTING_DELIVER = true;

    /// Counts the time to live down. \return whether any is left
    static bool CountHop(Header& header);

    /// Stands in for multicast forwarding, and only copies the route that was found.
    static void NoteRoute(Ptr<MulticastRoute> copy,
                          Ptr<MulticastRoute> found,
                          Ptr<const Packet> packet,
                          const Header& header);

    static void Forward(const Routing::MulticastForwardCallback& forward,
                        Ptr<const NetDevice> input,
                        Ptr<MulticastRoute> route,
                        Ptr<const Packet> packet,
                        const Header& header);
};

/// Carries IPv4 multicast by the node's engine.
class RoutingProtocol : public IpAdapter<Ipv4Classes>
{
  public:
    static TypeId GetTypeId();

    void SetIpv4(Ptr<Ipv4> ipv4) override;

  private:
    std::vector<Ptr<Packet>> Split(const Packet& payload,
                                   const Ipv4Header& header,
                                   uint32_t room) override;
    Ptr<Packet> Join(uint32_t session, Ptr<Packet> packet) override;
    Ipv4Address GetSourceAddress(uint32_t interface) const override;
    void Resend(Ptr<Packet> payload, const Ipv4Header& header, Ptr<Ipv4Route> route) override;

    void DeliverOwnCopy(const Ipv4Header& header,
                        Ptr<const Packet> payload,
                        Ipv4L3Protocol::DropReason reason,
                        Ptr<Ipv4> ipv4,
                        uint32_t interface);
};

} // namespace ns3::minmax

#endif // MINMAX_ROUTING_PROTOCOL_H
