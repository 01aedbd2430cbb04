// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MULTICAST_GROUP_H
#define MINMAX_MULTICAST_GROUP_H

#include "ns3/minmax-session.h"
#include "ns3/net-device.h"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

class GroupWiring;

/**
 * An IPv4 or IPv6 multicast group that any node may send to, and whose members may come and go. A
 * sender's first datagram opens a session from it to the members. The nodes keep the group alive.
 */
class MulticastGroup : public Object
{
  public:
    /// Signature of the trace source SessionOpened.
    using SessionOpenedTracedCallback = void (*)(Ptr<Session> session);

    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    /**
     * Adds a group, once the agents and the internet stack are installed.
     * \param address an Ipv4Address or an Ipv6Address
     * \param members those that it starts with
     * \throws std::invalid_argument for an address that is not routable multicast or is in use, if
     *         a member lacks an agent or the routing protocol, or if that is not first in its list
     */
    static Ptr<MulticastGroup> Add(const Address& address, const NodeContainer& members = {});

    ~MulticastGroup() override;

    /// Makes a node a member now. It throws as Add does.
    void Join(Ptr<Node> node);

    /// Ends a node's membership now.
    void Leave(Ptr<Node> node);

    /**
     * Has a node that has an agent pass the group to and from another network. The node becomes a
     * member, and IP forwarding is turned on for both of its interfaces.
     * \param wire the node's device on that network, which has its address
     * \throws std::invalid_argument if that network has a gateway already, which would make a loop
     */
    void AddGateway(Ptr<NetDevice> wire);

    /// \return the address, as text
    std::string GetName() const;

    /// \return one session for each node that has sent so far
    const std::vector<Ptr<Session>>& GetSessions() const;

  private:
    explicit MulticastGroup(const Address& address);

    void OpenSession(Ptr<Node> sender);

    std::unique_ptr<GroupWiring> m_wiring;
    std::map<uint32_t, Ptr<Node>> m_members; ///< By id.
    std::map<uint32_t, uint32_t> m_gateways; ///< Each network's node, by the channel's id.
    std::vector<Ptr<Session>> m_sessions;
    TracedCallback<Ptr<Session>> m_sessionOpenedTrace;
};

} // namespace ns3::minmax

#endif // MINMAX_MULTICAST_GROUP_H
