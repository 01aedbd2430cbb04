// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRANSMIT_QUEUE_H
#define MINMAX_TRANSMIT_QUEUE_H

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-link-directory.h"
#include "ns3/minmax-node-context.h"

#include <functional>
#include <list>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// Where a node passes a message that goes round a one-way arc.
struct NextHop
{
    NodeId node;
    uint32_t hopsInAll;
    uint32_t serial; ///< Of the head's search that found the path.
};

/// By the origin and the target of the reverse path.
using NextHops = std::map<std::pair<NodeId, NodeId>, NextHop>;

/**
 * Addresses all of a node's frames and hands them to the device one at a time, with jitter where
 * they could collide. Waiting here keeps them out of MAC queues, which drop silently.
 */
class TransmitQueue
{
  public:
    /// The most data frames that wait; later ones are dropped.
    static constexpr std::size_t DATA_CAPACITY = 1024;

    /// Sees each control frame as it leaves, and may complete it. Returning false withdraws it.
    using DequeueHook = std::function<bool(Outgoing&)>;

    TransmitQueue(NodeContext& context, const LinkDirectory& links);

    void SetDequeueHook(DequeueHook hook);

    /// Names the receiver, and the route if no arc leads there, for a linked neighbour.
    void AddressTo(Frame& frame, const NeighbourLink& neighbour) const;

    /**
     * Queues a control frame. One without a receiver goes to all who can hear, which takes a frame
     * for each peer where there is no broadcast.
     * \param outgoing the frame
     * \param contenders how many nodes nearby may be sending for the same reason
     */
    void Send(Outgoing outgoing, std::size_t contenders);

    /// Queues a control frame ahead of the others, without jitter: the caller has drawn its time.
    void SendFirst(Outgoing outgoing);

    /// Queues a data frame, which waits for no control frame.
    /// \param isTimed whether the caller has chosen the moment, so that it leaves at once
    void SendData(Outgoing outgoing, bool isTimed = false);

    /// \return whether a data frame with this very payload is waiting
    bool IsWaiting(const Ptr<const Packet>& payload) const;

    /// \return the longest that a data frame waits for its turn on an idle channel
    Time GetDataJitter() const;

    /// Lets a broadcast among many neighbours name the few devices that it concerns.
    void LimitReceivers(Outgoing& outgoing,
                        const std::vector<const NeighbourLink*>& concerned) const;

    /// Passes on a frame that goes round a one-way arc.
    void Relay(Frame frame);

    /// Calls back when the control frames that are queued now have all left.
    void AfterQueued(std::function<void()> callback);

    NextHops& GetNextHops();

  private:
    struct Item
    {
        Outgoing outgoing;
        std::size_t contenders{0};
        std::function<void()> callback; ///< Instead of a frame.
    };

    /// Calls `visit` with the frame; for a broadcast on a medium without any, with a copy per peer.
    template <class Visitor>
    void ForEachCopy(Outgoing outgoing, Visitor visit) const;

    /// Sends the control frames that are due, and sets the alarm for the next.
    void Advance();
    void SendDueData();
    /// \return its airtime
    Time Transmit(Outgoing outgoing);

    NodeContext& m_context;
    const LinkDirectory& m_links;
    NextHops m_nextHops;
    DequeueHook m_dequeueHook;
    std::list<Item> m_urgent;
    std::list<Item> m_ordinary;
    std::list<std::pair<Time, Outgoing>> m_data; ///< With the time at which each is due.
    Time m_busyUntil;
    std::optional<Time> m_jitterEnd; ///< Of the first ordinary frame, once drawn.
    bool m_isAdvancing{false};
    Alarm m_alarm;
    Alarm m_dataAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_TRANSMIT_QUEUE_H
