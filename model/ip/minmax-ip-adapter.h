// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_IP_ADAPTER_H
#define MINMAX_IP_ADAPTER_H

#include "ns3/minmax-group-table.h"
#include "ns3/minmax-piece-tag.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/node.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/sixlowpan-net-device.h"
#include "ns3/socket.h"

#include <set>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/**
 * Joins one version of IP to the node's engine. A sender routes a group's datagrams to the loopback
 * device, where it gets them back whole and hands them to the engine; a member gives IP what the
 * engine has delivered; a gateway passes them between the engine and other interfaces. Relays do
 * not involve IP.
 *
 * \tparam Ip names ns-3's classes for that version; see Ipv4Classes
 */
template <class Ip>
class IpAdapter : public Ip::Routing
{
  protected:
    using Header = typename Ip::Header;
    using Route = typename Ip::Route;
    using MulticastRoute = typename Ip::MulticastRoute;
    using MulticastForward = typename Ip::Routing::MulticastForwardCallback;

  private:
    // RouteInput takes its callbacks by value or by reference, depending on the release.
    template <class... Parameters>
    static std::tuple<Parameters...> ListParameters(bool (Ip::Routing::*)(Parameters...));
    template <std::size_t Index>
    using InputParameter =
        std::tuple_element_t<Index, decltype(ListParameters(&Ip::Routing::RouteInput))>;

  public:
    /// Lets the node take part in groups. The engine's packets must then be given to Receive.
    void Open(GroupTable::Port port)
    {
        m_groups.port = std::move(port);
        // Not RouteInput: duplicate detection drops what comes back before that is asked, and a
        // list does not ask where forwarding is off.
        m_ip->TraceConnectWithoutContext("Rx", MakeCallback(&IpAdapter::TakeOwn, this));
    }

    GroupTable& GetGroups()
    {
        return m_groups;
    }

    /// Takes a packet that the engine has delivered, and leaves it alone if it is no group's.
    void Receive(uint32_t session, uint32_t /* sequence */, Ptr<const Packet> packet)
    {
        const Ptr<Packet> bare = packet->Copy();
        PieceTag tag;
        bare->RemovePacketTag(tag);
        const Ptr<Packet> datagram = Join(session, bare);
        Header header;
        if (datagram && datagram->PeekHeader(header) > 0 &&
            m_groups.Carries(session, header.GetDestination()))
        {
            const Ptr<NetDevice> device = m_ip->GetNetDevice(ChooseInterface());
            m_isInjecting = true;
            m_ip->Receive(device,
                          datagram,
                          Ip::Layer::PROT_NUMBER,
                          device->GetBroadcast(),
                          device->GetAddress(),
                          NetDevice::PACKET_MULTICAST);
            m_isInjecting = false;
        }
    }

    /// Passes a group between the engine and a device's network, and turns forwarding on for that.
    void AddGateway(const Address& group, Ptr<NetDevice> wire)
    {
        const int32_t interface = m_ip->GetInterfaceForDevice(wire);
        const uint32_t own = ChooseInterface();
        if (interface <= 0 || static_cast<uint32_t>(interface) == own)
        {
            throw std::invalid_argument("a gateway's wired device needs an address of the group's "
                                        "IP version, and must not be the agent's device");
        }
        m_ip->SetForwarding(interface, true);
        m_ip->SetForwarding(own, true);
        m_groups.AddWire(group, interface);
    }

    Ptr<Route> RouteOutput(Ptr<Packet> /* packet */,
                           const Header& header,
                           Ptr<NetDevice> /* device */,
                           Socket::SocketErrno& error) override
    {
        const bool isOurs = m_groups.CanSend(header.GetDestination());
        error = isOurs ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
        return isOurs ? MakeRoute(header, LOOPBACK) : nullptr;
    }

    // NOLINTBEGIN(performance-unnecessary-value-param): the base class fixes the signature.
    bool RouteInput(Ptr<const Packet> packet,
                    const Header& header,
                    Ptr<const NetDevice> device,
                    InputParameter<3> forward,
                    InputParameter<4> forwardMulticast,
                    InputParameter<5> deliver,
                    InputParameter<6> fail) override
    // NOLINTEND(performance-unnecessary-value-param)
    {
        if (!m_groups.Has(header.GetDestination()))
        {
            return false;
        }
        const auto interface = static_cast<uint32_t>(m_ip->GetInterfaceForDevice(device));
        if (interface != LOOPBACK || m_isInjecting)
        {
            auto route = Create<MulticastRoute>();
            const MulticastForward note = MakeBoundCallback(&Ip::NoteRoute, route);
            for (const auto& lower : ListProtocolsBelow())
            {
                if (lower->RouteInput(packet, header, device, forward, note, {}, fail))
                {
                    break;
                }
            }
            CrossGateway(*packet, header, interface, *route);
            if (!route->GetOutputTtlMap().empty())
            {
                Ip::Forward(forwardMulticast, device, route, packet, header);
            }
        }
        if (Ip::DOES_ROUTING_DELIVER && !deliver.IsNull()) // A list has delivered it already.
        {
            deliver(packet, header, interface);
        }
        return true;
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit /* unit */) const override
    {
        std::ostream& out = *stream->GetStream();
        out << "Node: " << GetNode()->GetId() << ", min-max multicast groups\n";
        m_groups.Print(out, [&](const Address& group) { out << Ip::Address::ConvertFrom(group); });
    }

    // An engine does not depend on interfaces or addresses.
    void NotifyInterfaceUp(uint32_t /* interface */) override
    {
    }

    void NotifyInterfaceDown(uint32_t /* interface */) override
    {
    }

    void NotifyAddAddress(uint32_t /* interface */, typename Ip::Assigned /* address */) override
    {
    }

    void NotifyRemoveAddress(uint32_t /* interface */, typename Ip::Assigned /* address */) override
    {
    }

  protected:
    static constexpr uint32_t LOOPBACK = 0;

    /// \return the packets of at most `room` bytes that carry a datagram
    virtual std::vector<Ptr<Packet>> Split(const Packet& payload,
                                           const Header& header,
                                           uint32_t room) = 0;

    /// \return the datagram, with its header, that a packet of the engine completes; or null
    virtual Ptr<Packet> Join(uint32_t session, Ptr<Packet> packet) = 0;

    /// \return the address that the node sends from on an interface
    virtual typename Ip::Address GetSourceAddress(uint32_t interface) const = 0;

    /// Sends a datagram of this node's own once more, by another route.
    virtual void Resend(Ptr<Packet> payload, const Header& header, Ptr<Route> route) = 0;

    void DoDispose() override
    {
        m_ip = nullptr;
        m_groups = {};
        Ip::Routing::DoDispose();
    }

    Ptr<Node> GetNode() const
    {
        return m_ip->template GetObject<Node>();
    }

    Ptr<typename Ip::Layer> m_ip;
    GroupTable m_groups;

  private:
    /// \return that of the agent's device; failing that, any with an address; else the loopback's
    uint32_t ChooseInterface() const
    {
        uint32_t chosen = LOOPBACK;
        for (uint32_t interface = 1; interface < m_ip->GetNInterfaces(); ++interface)
        {
            if (m_ip->GetNAddresses(interface) > 0 && (IsAgents(interface) || chosen == LOOPBACK))
            {
                chosen = interface;
            }
        }
        return chosen;
    }

    bool IsAgents(uint32_t interface) const
    {
        const Ptr<NetDevice> device = m_ip->GetNetDevice(interface);
        const auto lowpan = DynamicCast<SixLowPanNetDevice>(device);
        return static_cast<bool>(
            (lowpan ? lowpan->GetNetDevice() : device)->GetObject<Transceiver>());
    }

    Ptr<Route> MakeRoute(const Header& header, uint32_t interface) const
    {
        const auto route = Create<Route>();
        route->SetDestination(header.GetDestination());
        route->SetSource(GetSourceAddress(ChooseInterface()));
        route->SetGateway(interface == LOOPBACK ? Ip::Address::GetLoopback()
                                                : Ip::Address::GetAny());
        route->SetOutputDevice(m_ip->GetNetDevice(interface));
        return route;
    }

    std::vector<Ptr<typename Ip::Routing>> ListProtocolsBelow() const
    {
        std::vector<Ptr<typename Ip::Routing>> below;
        const auto list = DynamicCast<typename Ip::List>(m_ip->GetRoutingProtocol());
        bool isBelow = false;
        for (uint32_t index = 0; list && index < list->GetNRoutingProtocols(); ++index)
        {
            int16_t priority = 0;
            const auto protocol = list->GetRoutingProtocol(index, priority);
            if (isBelow)
            {
                below.push_back(protocol);
            }
            isBelow = isBelow || PeekPointer(protocol) == this;
        }
        return below;
    }

    /// Adds the gateway's wires to a route, and lets the engine stand in for the agent's device.
    void CrossGateway(const Packet& payload, Header header, uint32_t input, MulticastRoute& route)
    {
        const Address group = header.GetDestination();
        const std::set<uint32_t>& wires = m_groups.GetWires(group);
        const bool isFromWire = !m_isInjecting && wires.count(input) > 0;
        for (const uint32_t wire : wires)
        {
            if (m_isInjecting || (isFromWire && wire != input))
            {
                route.SetOutputTtl(wire, MulticastRoute::MAX_TTL - 1);
            }
        }
        const bool canEnter = !m_isInjecting && !IsAgents(input) && m_groups.CanSend(group);
        bool isRoutedIn = isFromWire;
        for (const auto& [output, ttl] : route.GetOutputTtlMap())
        {
            if (IsAgents(output) && (m_isInjecting || canEnter))
            {
                route.SetOutputTtl(output, MulticastRoute::MAX_TTL); // This removes it.
                isRoutedIn = true;
            }
        }
        if (canEnter && isRoutedIn && Ip::CountHop(header))
        {
            m_groups.Send(group, Split(payload, header, m_groups.port.getRoom()));
        }
    }

    void TakeOwn(Ptr<const Packet> datagram, Ptr<typename Ip::Stack> /* ip */, uint32_t interface)
    {
        if (interface != LOOPBACK || m_isInjecting)
        {
            return;
        }
        const Ptr<Packet> payload = datagram->Copy();
        Header header;
        payload->RemoveHeader(header);
        const Address group = header.GetDestination();
        if (m_groups.CanSend(group))
        {
            m_groups.Send(group, Split(*payload, header, m_groups.port.getRoom()));
            for (const uint32_t wire : m_groups.GetWires(group))
            {
                Resend(payload->Copy(), header, MakeRoute(header, wire));
            }
        }
    }

    bool m_isInjecting{false};
};

} // namespace ns3::minmax

#endif // MINMAX_IP_ADAPTER_H
