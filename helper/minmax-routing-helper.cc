// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-routing-helper.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/minmax-agents.h"
#include "ns3/minmax-routing-protocol.h"
#include "ns3/node-list.h"

#include <stdexcept>

namespace ns3::minmax
{

namespace
{

Ptr<Ipv4RoutingProtocol>
FindIpv4Routing(uint32_t node)
{
    const auto ipv4 = NodeList::GetNode(node)->GetObject<Ipv4>();
    return ipv4 ? ipv4->GetRoutingProtocol() : Ptr<Ipv4RoutingProtocol>();
}

Ptr<RoutingProtocol>
FindTreeRouting(uint32_t node)
{
    const auto routing = FindIpv4Routing(node);
    return routing ? Ipv4RoutingHelper::GetRouting<RoutingProtocol>(routing)
                   : Ptr<RoutingProtocol>();
}

} // namespace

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
    if (!group.IsMulticast() || group.IsLocalMulticast())
    {
        throw std::invalid_argument("a group has an address from 224.0.1.0 to 239.255.255.255");
    }
    const Vertex source = session->GetTree().source;
    std::vector<Vertex> ends = session->GetDestinations();
    ends.push_back(source);
    for (const Vertex node : ends)
    {
        if (!FindTreeRouting(node))
        {
            throw std::invalid_argument("node " + std::to_string(node) +
                                        " has no internet stack with a MinMaxRoutingHelper");
        }
    }
    // AODV, for one, would take the group's packets and search in vain for a route.
    int16_t priority = 0;
    const auto list = DynamicCast<Ipv4ListRouting>(FindIpv4Routing(source));
    if (list && !DynamicCast<RoutingProtocol>(list->GetRoutingProtocol(0, priority)))
    {
        throw std::invalid_argument("MinMaxRoutingHelper needs the highest priority in its list");
    }
    for (const auto& agent : FindAllAgents())
    {
        const uint32_t node = agent->GetNode()->GetId();
        if (const auto routing = FindTreeRouting(node))
        {
            routing->AddGroup(group, session->GetId(), node == source);
        }
    }
}

} // namespace ns3::minmax
