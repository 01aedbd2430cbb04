// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WAY_FINDER_H
#define MINMAX_WAY_FINDER_H

#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-outbox.h"

#include <functional>
#include <map>
#include <tuple>

namespace ns3::minmax
{

/**
 * Makes one-way arcs usable (section VI-B of the paper), by finding a shortest way back from the
 * head to the tail.
 *
 * The head floods a search that collects its relays, nearby first. The tail returns them over
 * the arc itself, which is the only step that does not need a way back already. The head then
 * sends a set-up along them, and the tail confirms it.
 */
class WayFinder
{
  public:
    struct Listener
    {
        std::function<void()> onLinked;
        std::function<void()> onIdle;
    };

    WayFinder(const NodeContext& station,
              Neighbours& neighbours,
              Outbox& outbox,
              Listener listener);

    /// Looks for ways back to these neighbours, whose arcs to this node have no reverse.
    void Search(const std::vector<NodeId>& tails);

    /// Handles the way-* messages of a neighbour whose arc to this node is accepted.
    void Receive(Neighbour& sender, const Message& message);

    bool IsIdle() const;

    /// \return how many arcs into this node are left out for want of a way back
    std::size_t CountLeftOut() const;

  private:
    using Path = std::vector<NodeId>;
    /// Sender, type, two numbers that tell its lists of that type apart, and length.
    using ListKey = std::tuple<NodeId, uint8_t, uint32_t, uint32_t, uint32_t>;

    void Tick();
    void OnSearch(NodeId sender, WaySearch search);
    void OnFound(const Neighbour& tail, const WayFound& found);
    void OnSetup(NodeId sender, const WaySetup& setup);
    void OnConfirm(Neighbour& tail, const WayConfirm& confirm);
    void SendSetup(const Neighbour& tail, const Path& relays);
    void PassOn(const WaySetup& setup, const Path& relays, std::size_t nextRelay);
    std::optional<Path> Assemble(const ListKey& key, const NodeListPart& part);

    template <class Body>
    void SendList(Body body, const Path& list, std::optional<NodeId> receiver);

    const NodeContext& m_station;
    Neighbours& m_neighbours;
    Outbox& m_outbox;
    Listener m_listener;
    std::map<NodeId, std::optional<Path>> m_ways; ///< The best relays so far, by tail.
    uint32_t m_step{0};
    uint32_t m_serial{0};
    std::map<std::pair<NodeId, uint32_t>, uint32_t> m_fewestRelays; ///< By head and serial.
    std::map<ListKey, std::map<uint32_t, Path>> m_parts;
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_WAY_FINDER_H
