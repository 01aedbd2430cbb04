// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-routing-protocol.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/node.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

namespace
{

constexpr uint32_t LOOPBACK_INTERFACE = 0;

} // namespace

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
RoutingProtocol::DoDispose()
{
    m_ipv4 = nullptr;
    m_agent = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

void
RoutingProtocol::AddGroup(Ipv4Address group, uint32_t session, bool isSource)
{
    if (isSource && !m_ownSessions.emplace(group, session).second)
    {
        throw std::invalid_argument("a source can send to a group over only one session");
    }
    m_groups[group].insert(session);
    if (!m_agent)
    {
        m_agent = MinMaxApplication::Of(m_ipv4->GetObject<Node>());
        m_agent->TraceConnectWithoutContext("Rx", MakeCallback(&RoutingProtocol::Receive, this));
    }
}

uint32_t
RoutingProtocol::ChooseInterface() const
{
    uint32_t chosen = LOOPBACK_INTERFACE;
    for (uint32_t interface = 1; interface < m_ipv4->GetNInterfaces(); ++interface)
    {
        const bool isAgents =
            static_cast<bool>(m_ipv4->GetNetDevice(interface)->GetObject<Transceiver>());
        if (m_ipv4->GetNAddresses(interface) > 0 && (isAgents || chosen == LOOPBACK_INTERFACE))
        {
            chosen = interface;
        }
    }
    return chosen;
}

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet> /* packet */,
                             const Ipv4Header& header,
                             Ptr<NetDevice> /* device */,
                             Socket::SocketErrno& error)
{
    if (m_ownSessions.count(header.GetDestination()) == 0)
    {
        error = Socket::ERROR_NOROUTETOHOST;
        return nullptr;
    }
    const auto route = Create<Ipv4Route>();
    route->SetDestination(header.GetDestination());
    route->SetSource(m_ipv4->GetAddress(ChooseInterface(), 0).GetLocal());
    route->SetGateway(Ipv4Address::GetLoopback());
    route->SetOutputDevice(m_ipv4->GetNetDevice(LOOPBACK_INTERFACE));
    error = Socket::ERROR_NOTERROR;
    return route;
}

// NOLINTBEGIN(performance-unnecessary-value-param): the base class fixes the signature.
bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> device,
                            InputParameter<3> /* forward */,
                            InputParameter<4> /* forwardMulticast */,
                            InputParameter<5> deliver,
                            InputParameter<6> /* fail */)
// NOLINTEND(performance-unnecessary-value-param)
{
    if (m_groups.count(header.GetDestination()) == 0)
    {
        return false;
    }
    const auto interface = static_cast<uint32_t>(m_ipv4->GetInterfaceForDevice(device));
    const auto own = m_ownSessions.find(header.GetDestination());
    if (own != m_ownSessions.end() && interface == LOOPBACK_INTERFACE && !m_isReceiving)
    {
        SendFragments(own->second, *packet, header);
    }
    if (!deliver.IsNull()) // A list has delivered it already.
    {
        deliver(packet, header, interface);
    }
    return true;
}

// IPv4 would fragment for the loopback device, whose MTU has no bearing on the link.
void
RoutingProtocol::SendFragments(uint32_t session, const Packet& payload, const Ipv4Header& header)
{
    constexpr uint32_t UNIT = 8;
    const uint32_t headerBytes = header.GetSerializedSize();
    const uint32_t room = std::max(m_agent->GetMaxPacketSize(), headerBytes + UNIT) - headerBytes;
    uint32_t offset = 0;
    do
    {
        const uint32_t left = payload.GetSize() - offset;
        const uint32_t size = left <= room ? left : room / UNIT * UNIT;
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
        const Ptr<Packet> fragment = payload.CreateFragment(offset, size);
        fragment->AddHeader(part);
        m_agent->Send(session, fragment);
        offset += size;
    } while (offset < payload.GetSize());
}

void
RoutingProtocol::Receive(uint32_t session, uint32_t /* sequence */, Ptr<const Packet> datagram)
{
    const auto carries = [session](const auto& group) { return group.second.count(session) > 0; };
    if (m_ipv4 && std::any_of(m_groups.begin(), m_groups.end(), carries))
    {
        const Ptr<NetDevice> device = m_ipv4->GetNetDevice(ChooseInterface());
        m_isReceiving = true;
        m_ipv4->GetObject<Ipv4L3Protocol>()->Receive(device,
                                                     datagram,
                                                     Ipv4L3Protocol::PROT_NUMBER,
                                                     device->GetBroadcast(),
                                                     device->GetAddress(),
                                                     NetDevice::PACKET_MULTICAST);
        m_isReceiving = false;
    }
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_ipv4 = ipv4;
}

void
RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit /* unit */) const
{
    std::ostream& out = *stream->GetStream();
    out << "Node: " << m_ipv4->GetObject<Node>()->GetId() << ", min-max multicast groups\n";
    for (const auto& [group, sessions] : m_groups)
    {
        const auto own = m_ownSessions.find(group);
        for (const uint32_t session : sessions)
        {
            const bool isSource = own != m_ownSessions.end() && own->second == session;
            out << group << "\tsession " << session << (isSource ? "\tsource\n" : "\n");
        }
    }
}

// The tree does not depend on interfaces or addresses.
void
RoutingProtocol::NotifyInterfaceUp(uint32_t /* interface */)
{
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t /* interface */)
{
}

void
RoutingProtocol::NotifyAddAddress(uint32_t /* interface */, Ipv4InterfaceAddress /* address */)
{
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t /* interface */, Ipv4InterfaceAddress /* address */)
{
}

} // namespace ns3::minmax
