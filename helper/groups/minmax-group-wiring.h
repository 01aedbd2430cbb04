// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GROUP_WIRING_H
#define MINMAX_GROUP_WIRING_H

#include "ns3/minmax-session.h"

#include <functional>
#include <memory>
#include <string>

namespace ns3::minmax
{

/// Connects the IP adapters of one group's nodes to their agents, whichever the version of IP.
class GroupWiring
{
  public:
    /// \throws std::invalid_argument for an address that is not routable multicast
    static std::unique_ptr<GroupWiring> For(const Address& group);

    virtual ~GroupWiring() = default;

    /// \return the address, as text
    virtual std::string GetName() const = 0;

    /// \throws std::invalid_argument for a node without an agent or without the routing protocol
    virtual void RequireMember(Ptr<Node> node) const = 0;

    /// Lets the session carry what its source sends to the group.
    virtual void AddSession(const Session& session) const = 0;

    /// Lets every node send to the group. For a node's first datagram, `open` adds its session.
    virtual void AddOnDemand(const std::function<void(Ptr<Node>)>& open) const = 0;

    /// Has the device's node pass the group between its engine and that device.
    virtual void AddGateway(Ptr<NetDevice> wire) const = 0;
};

} // namespace ns3::minmax

#endif // MINMAX_GROUP_WIRING_H
