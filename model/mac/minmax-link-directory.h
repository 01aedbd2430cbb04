// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_DIRECTORY_H
#define MINMAX_LINK_DIRECTORY_H

#include "ns3/address.h"
#include "ns3/minmax-message.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::minmax
{

/// What it takes to get a frame to a neighbour.
struct NeighbourLink
{
    NodeId id{0};
    uint32_t reverseHops{0};   ///< Of the confirmed reverse path of a one-way arc, at both ends.
    std::optional<double> in;  ///< The weight of its arc to us, once measured and accepted.
    std::optional<double> out; ///< The weight of our arc to it, once it has told us.
    Time baseInterval;         ///< Its own; see NodeContext::GetBaseInterval.
    Address address;

    /// \return whether both ends know an arc between them and can exchange messages
    bool IsLinked() const
    {
        return out || reverseHops > 0;
    }
};

/// The neighbour table, as the layers below it see it.
class LinkDirectory
{
  public:
    virtual ~LinkDirectory() = default;

    /// \return null for a node that was never heard of; any other stays valid for good
    virtual const NeighbourLink* FindLink(NodeId id) const = 0;

    /// \return how many nodes have been heard
    virtual std::size_t GetCount() const = 0;

    /// \return to how many of them an arc leads
    virtual std::size_t CountArcsOut() const = 0;
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_DIRECTORY_H
