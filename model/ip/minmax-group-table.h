// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GROUP_TABLE_H
#define MINMAX_GROUP_TABLE_H

#include "ns3/address.h"
#include "ns3/packet.h"

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace ns3::minmax
{

/// One node's groups of one IP version: which sessions carry each, and onto which wires.
class GroupTable
{
  public:
    /// The way down to the node's engine.
    struct Port
    {
        std::function<void(uint32_t session, Ptr<const Packet> packet)> send;
        std::function<uint32_t()> getRoom; ///< The most bytes in one packet.
    };

    /// Set before the first group is added.
    Port port;

    /// \throws std::invalid_argument if the node is the source of that group already
    void AddSession(const Address& group, uint32_t session, bool isSource);

    /**
     * Lets the node send to a group for which it has no session yet.
     * \param group the group
     * \param open is called for the first datagram, and must add the node's own session
     * \throws std::invalid_argument if the node has the group already
     */
    void AddOnDemand(const Address& group, std::function<void()> open);

    /// Makes the node the group's gateway to the network of one of its IP interfaces.
    void AddWire(const Address& group, uint32_t interface);

    bool Has(const Address& group) const;
    bool CanSend(const Address& group) const;
    bool Carries(uint32_t session, const Address& group) const;
    const std::set<uint32_t>& GetWires(const Address& group) const;

    /// Sends the packets that make up one datagram.
    void Send(const Address& group, const std::vector<Ptr<Packet>>& pieces);

    /// Writes a line for each session of each group, whose address `show` writes.
    void Print(std::ostream& out, const std::function<void(const Address&)>& show) const;

  private:
    struct Entry
    {
        std::set<uint32_t> sessions;
        std::optional<uint32_t> ownSession;
        std::function<void()> open;
        std::set<uint32_t> wires;
    };

    std::map<Address, Entry> m_groups;
};

} // namespace ns3::minmax

#endif // MINMAX_GROUP_TABLE_H
