// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_ARQ_H
#define MINMAX_LINK_ARQ_H

#include "ns3/minmax-transmit-queue.h"

#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// A linked neighbour that must get a message.
struct Addressee
{
    const NeighbourLink* neighbour;
    Charge charge;
};

/**
 * Gets each message to each of its addressees exactly once, in any order.
 *
 * On a lossless medium that takes nothing but the message. On a lossy one frames are numbered and
 * repeated until they are acknowledged. An acknowledgement waits for another frame to carry it,
 * which saves frames; those that find none share a frame of their own.
 */
class LinkArq
{
  public:
    struct Listener
    {
        std::function<void(NodeId)> onSilent; ///< A neighbour has missed many repeats.
        std::function<void()> onGiveUp;       ///< A message has not arrived, and never will.
    };

    LinkArq(const NodeContext& context,
            const LinkDirectory& links,
            TransmitQueue& queue,
            Listener listener);

    void Send(const Outgoing& outgoing, const std::vector<Addressee>& addressees);

    /// Calls back, possibly at once, with how much longer all that was sent so far can take.
    void AwaitDelivery(std::function<void(Time)> callback);

    /// Reads any frame, also one that is addressed to another node.
    void TakeAcks(const Frame& frame);

    /// \return whether the message of a frame for this node is new, and so to be handled
    bool Receive(const Frame& frame);

    /// Stops waiting for a neighbour whose link is gone.
    void Forget(NodeId neighbour);

    /// Stops repeating all that was sent so far.
    void AbandonAll();

    /// \return whether every frame has been acknowledged
    bool IsIdle() const;

  private:
    /// A frame that someone has yet to acknowledge.
    struct PendingFrame
    {
        Outgoing outgoing;
        std::vector<const NeighbourLink*> waitingFor;
        uint32_t retries{0};
        std::optional<Time> deadline; ///< Nothing while it is in the queue.
    };

    /// What has arrived from one neighbour.
    struct Window
    {
        uint64_t oldestPending{0};
        std::map<uint64_t, uint32_t> copies; ///< How many of each number have arrived.
    };

    struct OwedAck
    {
        Acknowledgement ack;
        uint32_t session;
        uint32_t construction;
        Phase phase;
        bool isForRepeat;
        uint32_t frames; ///< How often it is sent.
        Time due;
    };

    bool IsOverheard(const Outgoing& outgoing, const NeighbourLink& addressee) const;
    void Enqueue(Outgoing outgoing, std::vector<const NeighbourLink*> addressees);
    /// Fills in a frame as it leaves the queue. \return false if nobody needs it any more
    bool Complete(Outgoing& outgoing);
    /// Says in the header who has yet to acknowledge, so that the others need not.
    void NameAddressees(Frame& frame, const PendingFrame& pending) const;
    void AttachAcks(Frame& frame);
    Time DrawRetryTimeout(const PendingFrame& pending) const;
    void StopWaiting(std::map<uint64_t, PendingFrame>::iterator pending, NodeId neighbour);
    void ReportDeliveries();
    void ScheduleAck(const Frame& frame, uint32_t lostAcks);
    void RepeatOverdue();
    void SendOverdueAcks();
    uint64_t GetOldestPending() const;

    const NodeContext& m_context;
    const LinkDirectory& m_links;
    TransmitQueue& m_queue;
    Listener m_listener;
    std::size_t m_contenders{1}; ///< How many nodes got the message that was last handled.
    uint64_t m_nextSequence{0};
    std::map<uint64_t, PendingFrame> m_pending;
    std::map<NodeId, Window> m_windows;
    std::vector<OwedAck> m_owed;
    std::multimap<uint64_t, std::function<void(Time)>> m_awaiting; ///< By the first later number.
    Alarm m_retryAlarm;
    Alarm m_ackAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_ARQ_H
