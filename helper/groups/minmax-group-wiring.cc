// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-group-wiring.h"

#include "ns3/hash.h"
#include "ns3/minmax-agents.h"
#include "ns3/minmax-ipv6-routing-protocol.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-routing-protocol.h"
#include "ns3/node-list.h"

#include <array>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// IPv4 delivers every group to its sockets.
void
RegisterGroup(Ipv4L3Protocol& /* ip */, Ipv4Address /* group */)
{
}

/// Otherwise only a socket that is bound to the group would get it, which UdpServer's is not.
void
RegisterGroup(Ipv6L3Protocol& ip, Ipv6Address group)
{
    ip.AddMulticastAddress(group);
}

template <class Ip>
class VersionWiring : public GroupWiring
{
  public:
    VersionWiring(typename Ip::Address group, std::string helperName)
        : m_group(group),
          m_helperName(std::move(helperName))
    {
    }

    std::string GetName() const override
    {
        std::ostringstream name;
        name << m_group;
        return name.str();
    }

    void RequireMember(Ptr<Node> node) const override
    {
        MinMaxApplication::Of(node);
        if (!Find(node).adapter)
        {
            throw std::invalid_argument("node " + std::to_string(node->GetId()) +
                                        " has no internet stack with a " + m_helperName +
                                        "; give one, alone or in a list, to "
                                        "InternetStackHelper::SetRoutingHelper before Install");
        }
    }

    void AddSession(const Session& session) const override
    {
        const Ptr<Node> source = NodeList::GetNode(session.GetTree().source);
        for (const Vertex member : session.GetDestinations())
        {
            RequireMember(NodeList::GetNode(member));
        }
        RequireMember(source);
        RequireHighestPriority(source);
        // The source comes first, since it alone can refuse.
        OpenTable(source)->AddSession(m_group, session.GetId(), true);
        for (const auto& agent : FindAllAgents())
        {
            if (GroupTable* table = OpenTable(agent->GetNode()))
            {
                table->AddSession(m_group, session.GetId(), false);
            }
        }
        MinMaxApplication::Of(source)->GetAccess().SetGroup(session.GetId(), Hash32(GetName()));
    }

    void AddOnDemand(const std::function<void(Ptr<Node>)>& open) const override
    {
        for (const auto& agent : FindAllAgents())
        {
            const Ptr<Node> node = agent->GetNode();
            if (GroupTable* table = OpenTable(node))
            {
                RequireHighestPriority(node);
                table->AddOnDemand(m_group, [open, node] { open(node); });
            }
        }
    }

    void AddGateway(Ptr<NetDevice> wire) const override
    {
        RequireMember(wire->GetNode());
        Find(wire->GetNode()).adapter->AddGateway(m_group, wire);
    }

  private:
    struct Found
    {
        Ptr<IpAdapter<Ip>> adapter;
        bool isFirst{true};
    };

    static Found Find(Ptr<Node> node)
    {
        const auto ip = node->GetObject<typename Ip::Layer>();
        return ip ? FindIn(ip->GetRoutingProtocol()) : Found{};
    }

    static Found FindIn(Ptr<typename Ip::Routing> routing)
    {
        const auto list = DynamicCast<typename Ip::List>(routing);
        for (uint32_t index = 0; list && index < list->GetNRoutingProtocols(); ++index)
        {
            int16_t priority = 0;
            if (const Found found = FindIn(list->GetRoutingProtocol(index, priority));
                found.adapter)
            {
                return {found.adapter, found.isFirst && index == 0};
            }
        }
        return {DynamicCast<IpAdapter<Ip>>(routing)};
    }

    /// AODV, for one, would take the group's packets and search in vain for a route.
    void RequireHighestPriority(Ptr<Node> node) const
    {
        if (!Find(node).isFirst)
        {
            throw std::invalid_argument(m_helperName + " needs the highest priority in its list");
        }
    }

    /// \return the table of a node that has an agent; null if it lacks the routing protocol
    GroupTable* OpenTable(Ptr<Node> node) const
    {
        const Ptr<IpAdapter<Ip>> adapter = Find(node).adapter;
        if (!adapter)
        {
            return nullptr;
        }
        GroupTable& table = adapter->GetGroups();
        if (!table.port.send)
        {
            const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(node);
            adapter->Open({[agent](uint32_t session, Ptr<const Packet> packet) {
                               agent->Send(session, packet);
                           },
                           [agent] { return agent->GetMaxPacketSize(); }});
            agent->TraceConnectWithoutContext("Rx", MakeCallback(&IpAdapter<Ip>::Receive, adapter));
        }
        if (!table.Has(m_group))
        {
            RegisterGroup(*node->GetObject<typename Ip::Layer>(), m_group);
        }
        return &table;
    }

    typename Ip::Address m_group;
    std::string m_helperName;
};

} // namespace

std::unique_ptr<GroupWiring>
GroupWiring::For(const Address& group)
{
    if (Ipv6Address::IsMatchingType(group))
    {
        constexpr uint8_t REALM_SCOPE = 3;
        const Ipv6Address address = Ipv6Address::ConvertFrom(group);
        std::array<uint8_t, 16> bytes{};
        address.GetBytes(bytes.data());
        if (!address.IsMulticast() || (bytes[1] & 0x0f) < REALM_SCOPE)
        {
            throw std::invalid_argument(
                "an IPv6 group has a multicast address whose scope is wider "
                "than a link, such as ff03::1:1 or ff05::1:1");
        }
        return std::make_unique<VersionWiring<Ipv6Classes>>(address, "MinMaxIpv6RoutingHelper");
    }
    const Ipv4Address address = Ipv4Address::IsMatchingType(group) ? Ipv4Address::ConvertFrom(group)
                                                                   : Ipv4Address::GetAny();
    if (!address.IsMulticast() || address.IsLocalMulticast())
    {
        throw std::invalid_argument("a group has an address from 224.0.1.0 to 239.255.255.255");
    }
    return std::make_unique<VersionWiring<Ipv4Classes>>(address, "MinMaxRoutingHelper");
}

} // namespace ns3::minmax
