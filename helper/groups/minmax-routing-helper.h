// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ROUTING_HELPER_H
#define MINMAX_ROUTING_HELPER_H

#include "ns3/ipv4-address.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/ipv6-address.h"
#include "ns3/ipv6-routing-helper.h"
#include "ns3/minmax-session.h"

namespace ns3::minmax
{

/// Routes IPv4 multicast by the agents' engine. In an Ipv4ListRoutingHelper, give it the highest
/// priority; it leaves all other traffic to the protocols below it.
class MinMaxRoutingHelper : public Ipv4RoutingHelper
{
  public:
    /// \return a copy, which the caller owns
    MinMaxRoutingHelper* Copy() const override;

    /// \return a new routing protocol for the node
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

    /**
     * Has a session carry what its source sends to a group, once the internet stack is installed.
     * Each sender needs a session of its own, which a MulticastGroup would open for you.
     * \throws std::invalid_argument for an address that is not routable multicast, or if the source
     *         or a member lacks this protocol, or the source has another protocol above it
     */
    static void AddGroup(Ipv4Address group, Ptr<Session> session);
};

/// The same for IPv6, in an Ipv6ListRoutingHelper, on any link and under 6LoWPAN.
class MinMaxIpv6RoutingHelper : public Ipv6RoutingHelper
{
  public:
    /// \return a copy, which the caller owns
    MinMaxIpv6RoutingHelper* Copy() const override;

    /// \return a new routing protocol for the node
    Ptr<Ipv6RoutingProtocol> Create(Ptr<Node> node) const override;

    /// As MinMaxRoutingHelper::AddGroup, for a group whose scope is wider than a link.
    static void AddGroup(Ipv6Address group, Ptr<Session> session);
};

} // namespace ns3::minmax

#endif // MINMAX_ROUTING_HELPER_H
