// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NEIGHBOURS_H
#define MINMAX_NEIGHBOURS_H

#include "ns3/address.h"
#include "ns3/minmax-message.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <boost/container/deque.hpp>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <map>
#include <optional>

namespace ns3::minmax
{

/// A list by neighbour that usually needs no memory of its own.
template <class T>
using NeighbourList = boost::container::small_vector<T, 24>;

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
    bool isReporting{false};   ///< Whether we are still telling it the weight of its arc to us.
    bool isConfirmed{false};   ///< Whether it is known to have that weight.
    uint8_t reports{0};        ///< How often we have tried.
    Time nextReport;
    Time pace; ///< Its own unit of time; see NodeContext::GetPace.
    Time lastHeard;
    Address address;

    /// \return whether both ends know an arc between them and can exchange messages
    bool IsLinked() const
    {
        return out || wayBackHops > 0;
    }

    /// \return what we need to reach it; nothing on a link without power
    std::optional<double> GetNeededPowerDbm() const
    {
        return std::isnan(outPowerDbm) ? std::nullopt : std::optional<double>(outPowerDbm);
    }
};

/// The neighbours of one survey. A reference to one stays valid as others are added.
class Neighbours
{
  public:
    Neighbour* Find(NodeId id) const
    {
        const auto found = std::lower_bound(m_ids.begin(), m_ids.end(), id);
        return found != m_ids.end() && *found == id ? m_byRank[found - m_ids.begin()] : nullptr;
    }

    Neighbour& FindOrAdd(NodeId id)
    {
        if (Neighbour* known = Find(id))
        {
            return *known;
        }
        Neighbour& added = m_storage.emplace_back();
        added.id = id;
        const auto place = std::lower_bound(m_ids.begin(), m_ids.end(), id);
        m_byRank.insert(m_byRank.begin() + (place - m_ids.begin()), &added);
        m_ids.insert(place, id);
        return added;
    }

    std::size_t GetCount() const
    {
        return m_ids.size();
    }

    /// \return them in rising order of id
    const NeighbourList<Neighbour*>& GetAll() const
    {
        return m_byRank;
    }

    /// Visits those that are linked, in rising order of id.
    template <class Visitor>
    void ForEachLinked(Visitor visit) const
    {
        for (const Neighbour* neighbour : m_byRank)
        {
            if (neighbour->IsLinked())
            {
                visit(*neighbour);
            }
        }
    }

  private:
    using Blocks = boost::container::deque_options_t<boost::container::block_size<12U>>;

    NeighbourList<NodeId> m_ids;
    NeighbourList<Neighbour*> m_byRank;
    boost::container::deque<Neighbour, void, Blocks> m_storage;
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
