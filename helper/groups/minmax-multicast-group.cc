// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-multicast-group.h"

#include "ns3/channel.h"
#include "ns3/minmax-group-wiring.h"
#include "ns3/minmax-helper.h"
#include "ns3/trace-source-accessor.h"

#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(MulticastGroup);

TypeId
MulticastGroup::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::MulticastGroup")
            .SetParent<Object>()
            .SetGroupName("MinMaxTree")
            .AddTraceSource("SessionOpened",
                            "A node is about to send its first datagram, on this new session.",
                            MakeTraceSourceAccessor(&MulticastGroup::m_sessionOpenedTrace),
                            "ns3::minmax::MulticastGroup::SessionOpenedTracedCallback");
    return tid;
}

MulticastGroup::MulticastGroup(const Address& address)
    : m_wiring(GroupWiring::For(address))
{
}

MulticastGroup::~MulticastGroup() = default;

Ptr<MulticastGroup>
MulticastGroup::Add(const Address& address, const NodeContainer& members)
{
    const Ptr<MulticastGroup> group = CompleteConstruct(new MulticastGroup(address));
    for (auto member = members.Begin(); member != members.End(); ++member)
    {
        group->Join(*member);
    }
    group->m_wiring->AddOnDemand([group](Ptr<Node> sender) { group->OpenSession(sender); });
    return group;
}

void
MulticastGroup::Join(Ptr<Node> node)
{
    m_wiring->RequireMember(node);
    m_members.emplace(node->GetId(), node);
    for (const auto& session : m_sessions)
    {
        session->Join(node);
    }
}

void
MulticastGroup::Leave(Ptr<Node> node)
{
    m_members.erase(node->GetId());
    for (const auto& session : m_sessions)
    {
        session->Leave(node);
    }
}

void
MulticastGroup::AddGateway(Ptr<NetDevice> wire)
{
    const Ptr<Channel> channel = wire->GetChannel();
    if (!channel)
    {
        throw std::invalid_argument("a gateway's wired device needs its channel");
    }
    if (const auto other = m_gateways.find(channel->GetId()); other != m_gateways.end())
    {
        throw std::invalid_argument("node " + std::to_string(other->second) +
                                    " is the group's gateway to that network already, and a "
                                    "second one would send its datagrams round in a loop");
    }
    m_wiring->AddGateway(wire);
    m_gateways.emplace(channel->GetId(), wire->GetNode()->GetId());
    Join(wire->GetNode());
}

std::string
MulticastGroup::GetName() const
{
    return m_wiring->GetName();
}

const std::vector<Ptr<Session>>&
MulticastGroup::GetSessions() const
{
    return m_sessions;
}

void
MulticastGroup::OpenSession(Ptr<Node> sender)
{
    NodeContainer members;
    for (const auto& [id, member] : m_members)
    {
        members.Add(member);
    }
    m_sessions.push_back(MinMaxHelper().AddSession(sender, members));
    m_wiring->AddSession(*m_sessions.back());
    m_sessionOpenedTrace(m_sessions.back());
}

} // namespace ns3::minmax
