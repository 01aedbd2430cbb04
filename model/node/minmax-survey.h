// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SURVEY_H
#define MINMAX_SURVEY_H

#include "ns3/minmax-delivery.h"
#include "ns3/minmax-discovery.h"
#include "ns3/minmax-link-monitor.h"
#include "ns3/minmax-way-finder.h"

namespace ns3::minmax
{

/**
 * One numbered discovery of a node's links, with all that relies on them. When a link breaks the
 * whole network takes a new survey and forgets the old one, so no two nodes can be left with
 * different ideas of a link, and an old frame is known by its number.
 */
class Survey
{
  public:
    struct Listener
    {
        std::function<void()> onSettled; ///< Once: the links may now be used.
        std::function<void()> onLinked;
        std::function<void()> onBroken;
        std::function<void(const Frame&)> onMessage; ///< A notice or an agent's message.
    };

    Survey(NodeContext& station, uint32_t number, Listener listener);

    /// Handles a frame that carries this survey's number.
    void Receive(const Frame& frame, const Address& from, const Signal& signal);

    /// Asks the processor for the memory that a hello or a link report is about to touch.
    void PrefetchDiscovery() const;

    uint32_t GetNumber() const;
    Time GetStartTime() const;
    bool IsSettled() const;
    /// \return whether it is finding links or passing on others' searches
    bool IsDiscovering() const;
    Time GetPace() const;
    /// \return the longest that a dead neighbour can go unnoticed while keep-alives are on
    Time GetLongestSilence() const;
    std::size_t CountLeftOut() const;
    const Neighbours& GetNeighbours() const;
    Delivery& GetDelivery();

  private:
    void ReceiveDiscovery(const Frame& frame, const Address& from, const Signal& signal);
    void SettleIfIdle();

    const NodeContext& m_station;
    const uint32_t m_number;
    bool m_isSettled{false};
    Listener m_listener;
    std::unique_ptr<LinkMonitor> m_monitor; ///< Null while keep-alives are off.
    const Time m_startTime;
    Neighbours m_neighbours;
    Outbox m_outbox;
    Delivery m_delivery;
    WayFinder m_wayFinder;
    Discovery m_discovery;
};

} // namespace ns3::minmax

#endif // MINMAX_SURVEY_H
