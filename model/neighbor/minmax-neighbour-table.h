// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NEIGHBOUR_TABLE_H
#define MINMAX_NEIGHBOUR_TABLE_H

#include "ns3/minmax-link-directory.h"
#include "ns3/minmax-node-context.h"

#include <algorithm>
#include <boost/container/deque.hpp>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <functional>
#include <map>
#include <optional>

namespace ns3::minmax
{

/// A list by neighbour that usually needs no memory of its own.
template <class T>
using NeighbourList = boost::container::small_vector<T, 24>;

/// What a node has learnt of another.
struct Neighbour : NeighbourLink
{
    double offered{0};    ///< The weight that it has last reported for our arc to it.
    double signal{0};     ///< The loss or metric that its arc was judged by; NaN under fading.
    float inPowerDbm{0};  ///< What it needs to reach us; NaN on a link without power.
    float outPowerDbm{0}; ///< What we need to reach it.
    Time lastHeard;
    Time nextReport;
    uint32_t lastRollCall{0}; ///< The latest that we have had from it.
    uint16_t lastSerial{0};   ///< Of its hellos and keep-alives.
    uint8_t heard{0};         ///< How many of those have lately arrived.
    uint8_t sent{0};          ///< How many it sent meanwhile.
    uint8_t streak{0};        ///< How many have arrived in a row.
    uint8_t ourVersion{0};    ///< Of the weight that we have given its arc.
    uint8_t theirVersion{0};  ///< Of `offered`; 0 while there is none.
    uint8_t reports{0};       ///< How often we have tried to tell it our version.
    bool isJudged{false};     ///< Whether its arc has been accepted or left out.
    bool isReporting{false};  ///< Whether we are still telling it the weight of its arc.
    bool isMoving{false};

    /// \return what we need to reach it; nothing on a link without power
    std::optional<double> GetNeededPowerDbm() const
    {
        return std::isnan(outPowerDbm) ? std::nullopt : std::optional<double>(outPowerDbm);
    }

    /// Counts a hello, report or keep-alive, and those before it that were lost.
    void CountSerial(uint16_t serial);
};

/// What has happened to a link.
enum class LinkChange : uint8_t
{
    BETTER, ///< It is up, or has a new or lighter arc. That can lower the optimum.
    WORSE,  ///< It is down, or has a heavier arc.
};

/// A node's neighbours, for as long as it runs. A reference to one stays valid for good.
class NeighbourTable final : public LinkDirectory
{
  public:
    using Listener = std::function<void(const Neighbour&, LinkChange)>;

    /// \param listener hears of each change to a link that both ends can use
    NeighbourTable(const NodeContext& context, Listener listener);

    Neighbour* Find(NodeId id) const
    {
        const auto found = std::lower_bound(m_ids.begin(), m_ids.end(), id);
        return found != m_ids.end() && *found == id ? m_sorted[found - m_ids.begin()] : nullptr;
    }

    Neighbour& FindOrAdd(NodeId id);

    const NeighbourLink* FindLink(NodeId id) const override;
    std::size_t GetCount() const override;
    std::size_t CountArcsOut() const override;

    /// \return them in rising order of id
    const NeighbourList<Neighbour*>& GetAll() const
    {
        return m_sorted;
    }

    /// Visits those that are linked, in rising order of id.
    template <class Visitor>
    void ForEachLinked(Visitor visit) const
    {
        for (const Neighbour* neighbour : m_sorted)
        {
            if (neighbour->IsLinked())
            {
                visit(*neighbour);
            }
        }
    }

    /// Lets `edit` change a neighbour's arcs, and reports what that has done to the link.
    template <class Edit>
    void Change(Neighbour& neighbour, Edit edit)
    {
        const Arcs before{neighbour.in, neighbour.out, neighbour.reverseHops};
        edit();
        Report(neighbour, before);
    }

    /// Takes a link down. The neighbour is then a stranger again.
    void Drop(Neighbour& neighbour);

    /// Sets how the arcs out of a neighbour, or out of this node, weigh from now on.
    void Reweigh(NodeId tail, const Reweighing& reweighing);

    /// \return the latest that each node has said, by node
    const std::map<NodeId, Reweighing>& GetReweighings() const;

    /// \return the arc to a neighbour that has one, with its weight of now
    Branch GetBranch(const Neighbour& head) const;

    /// \return a link as agents see it: with the weights of now, and lighter always better
    Link GetLink(const Neighbour& neighbour) const;

    /// \return this node's base interval, for as many neighbours as it has heard
    Time GetBaseInterval() const;

    /// \return the longer of this node's base interval and a neighbour's
    Time GetBaseIntervalWith(const Neighbour& neighbour) const;

    /// \return long enough for a frame from every node to pass one relay, by the highest id heard
    Time GetCrossingTime() const;

  private:
    using Blocks = boost::container::deque_options_t<boost::container::block_size<4U>>;

    struct Arcs
    {
        std::optional<double> in;
        std::optional<double> out;
        uint32_t reverseHops;
    };

    void Report(const Neighbour& neighbour, const Arcs& before);
    std::optional<double> GetWeightNow(NodeId tail, std::optional<double> discovered) const;

    NeighbourList<NodeId> m_ids; ///< Those of m_sorted, kept apart so that a search is quick.
    NeighbourList<Neighbour*> m_sorted;
    boost::container::deque<Neighbour, void, Blocks> m_storage;
    const NodeContext& m_context;
    Listener m_listener;
    std::map<NodeId, Reweighing> m_reweighings; ///< By tail.
};

} // namespace ns3::minmax

#endif // MINMAX_NEIGHBOUR_TABLE_H
