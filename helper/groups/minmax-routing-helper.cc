// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-routing-helper.h"

#include "ns3/minmax-group-wiring.h"
#include "ns3/minmax-ipv6-routing-protocol.h"
#include "ns3/minmax-routing-protocol.h"

namespace ns3::minmax
{

MinMaxRoutingHelper*
MinMaxRoutingHelper::Copy() const
{
    return new MinMaxRoutingHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
MinMaxRoutingHelper::Create(Ptr<Node> /* node */) const
{
    return CreateObject<RoutingProtocol>();
}

void
MinMaxRoutingHelper::AddGroup(Ipv4Address group, Ptr<Session> session)
{
    GroupWiring::For(group)->AddSession(*session);
}

MinMaxIpv6RoutingHelper*
MinMaxIpv6RoutingHelper::Copy() const
{
    return new MinMaxIpv6RoutingHelper(*this);
}

Ptr<Ipv6RoutingProtocol>
MinMaxIpv6RoutingHelper::Create(Ptr<Node> /* node */) const
{
    return CreateObject<Ipv6Routing>();
}

void
MinMaxIpv6RoutingHelper::AddGroup(Ipv6Address group, Ptr<Session> session)
{
    GroupWiring::For(group)->AddSession(*session);
}

} // namespace ns3::minmax
