// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_OUTBOX_H
#define MINMAX_OUTBOX_H

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-neighbours.h"
#include "ns3/minmax-node-context.h"

#include <functional>
#include <list>

namespace ns3::minmax
{

/**
 * Addresses frames and hands them to the device one at a time, with jitter where they could
 * collide. Waiting here keeps them out of MAC queues, which drop silently.
 */
class Outbox
{
  public:
    /// Sees each frame as it leaves, and may complete it. Returning false withdraws it.
    using LastLook = std::function<bool(Frame&)>;

    Outbox(NodeContext& station, uint32_t survey, const Neighbours& neighbours);

    void SetLastLook(LastLook lastLook);

    /// Names the receiver, and the route if no arc leads there, for a linked neighbour.
    void AddressTo(Frame& frame, const Neighbour& neighbour) const;

    /**
     * Queues a frame. One without a receiver goes to all who can hear, which takes a frame for
     * each peer where there is no broadcast.
     * \param crowd how many nodes nearby may be sending for the same reason
     */
    void Send(Frame frame, std::size_t crowd);

    /// Queues a frame ahead of the others and without jitter: the caller has drawn its time.
    void SendFirst(Frame frame);

    /// Passes on a frame that goes round a one-way arc.
    void Relay(Frame frame);

    /// Calls back when the frames that are queued now have all left.
    void AfterQueued(std::function<void()> callback);

    NextHops& GetNextHops();

  private:
    struct Item
    {
        Frame frame;
        std::size_t crowd{0};
        std::function<void()> callback; ///< Instead of a frame.
    };

    void Queue(std::list<Item>& queue, Frame frame, std::size_t crowd);
    void Advance();
    void Transmit(Frame frame);

    NodeContext& m_station;
    const uint32_t m_survey;
    const Neighbours& m_neighbours;
    NextHops m_nextHops;
    LastLook m_lastLook;
    std::list<Item> m_urgent;
    std::list<Item> m_ordinary;
    Time m_busyUntil;
    std::optional<Time> m_jitterEnd; ///< Of the first ordinary frame, once drawn.
    bool m_isAdvancing{false};
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_OUTBOX_H
