// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ROUTING_PROTOCOL_H
#define MINMAX_ROUTING_PROTOCOL_H

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/minmax-application.h"

#include <map>
#include <set>
#include <tuple>

namespace ns3::minmax
{

/**
 * Joins IPv4 to the data plane. At a source it routes a group's datagrams to the loopback device,
 * where it gets them back whole and hands them to the agent; at a member it gives IPv4 what the
 * agent has received. Relays do not involve IPv4.
 */
class RoutingProtocol : public Ipv4RoutingProtocol
{
    // RouteInput takes its callbacks by value or by reference, depending on the release.
    template <class... Parameters>
    static std::tuple<Parameters...> ListParameters(bool (Ipv4RoutingProtocol::*)(Parameters...));
    template <std::size_t Index>
    using InputParameter =
        std::tuple_element_t<Index, decltype(ListParameters(&Ipv4RoutingProtocol::RouteInput))>;

  public:
    static TypeId GetTypeId();

    /**
     * Lets a session carry a group, on a node that has an agent.
     * \throws std::invalid_argument if the node is the source of that group already
     */
    void AddGroup(Ipv4Address group, uint32_t session, bool isSource);

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    InputParameter<3> forward,
                    InputParameter<4> forwardMulticast,
                    InputParameter<5> deliver,
                    InputParameter<6> fail) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override;

  protected:
    void DoDispose() override;

  private:
    void SendFragments(uint32_t session, const Packet& payload, const Ipv4Header& header);
    void Receive(uint32_t session, uint32_t sequence, Ptr<const Packet> datagram);
    /// \return that of the agent's device; failing that, any with an address; else the loopback's
    uint32_t ChooseInterface() const;

    Ptr<Ipv4> m_ipv4;
    Ptr<MinMaxApplication> m_agent;
    std::map<Ipv4Address, std::set<uint32_t>> m_groups; ///< With the sessions that carry each.
    std::map<Ipv4Address, uint32_t> m_ownSessions;      ///< Those whose source this node is.
    bool m_isReceiving{false};
};

} // namespace ns3::minmax

#endif // MINMAX_ROUTING_PROTOCOL_H
