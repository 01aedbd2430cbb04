// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NEIGHBOURS_H
#define MINMAX_NEIGHBOURS_H

#include "ns3/address.h"
#include "ns3/minmax-message.h"
#include "ns3/nstime.h"

#include <boost/container/flat_map.hpp>
#include <map>
#include <memory>
#include <optional>

namespace ns3::minmax
{

/// What one survey has taught a node about another.
struct Neighbour
{
    NodeId id{0};
    std::optional<double> in;  ///< The weight of its arc to us, once measured and accepted.
    std::optional<double> out; ///< The weight of our arc to it, once it has told us.
    float inPowerDbm{0};       ///< What it needs to reach us; NaN on a link without power.
    float outPowerDbm{0};      ///< What we need to reach it.
    uint32_t wayBackHops{0};   ///< Of the confirmed way round a one-way arc, in either direction.
    uint32_t hellos{0};        ///< How many of its hellos arrived.
    Time pace;                 ///< Its own unit of time; see Station::GetPace.
    Time lastHeard;
    Address address;

    /// \return whether both ends know an arc between them and can exchange messages
    bool IsLinked() const
    {
        return out || wayBackHops > 0;
    }
};

/// The neighbours of one survey. A reference to one stays valid as others are added.
class Neighbours
{
  public:
    Neighbour* Find(NodeId id) const
    {
        const auto found = m_byId.find(id);
        return found == m_byId.end() ? nullptr : found->second.get();
    }

    Neighbour& FindOrAdd(NodeId id)
    {
        std::unique_ptr<Neighbour>& neighbour = m_byId[id];
        if (!neighbour)
        {
            neighbour = std::make_unique<Neighbour>();
            neighbour->id = id;
        }
        return *neighbour;
    }

    std::size_t GetCount() const
    {
        return m_byId.size();
    }

    /// Visits those that are linked, in rising order of id.
    template <class Visitor>
    void ForEachLinked(Visitor visit) const
    {
        for (const auto& [id, neighbour] : m_byId)
        {
            if (neighbour->IsLinked())
            {
                visit(*neighbour);
            }
        }
    }

  private:
    boost::container::flat_map<NodeId, std::unique_ptr<Neighbour>> m_byId;
};

/// Where a node passes a message that goes round a one-way arc.
struct NextHop
{
    NodeId node;
    uint32_t hopsInAll;
};

/// By the origin and the target of the way.
using NextHops = std::map<std::pair<NodeId, NodeId>, NextHop>;

} // namespace ns3::minmax

#endif // MINMAX_NEIGHBOURS_H
