// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DELIVERY_H
#define MINMAX_DELIVERY_H

#include "ns3/minmax-outbox.h"

#include <functional>
#include <map>
#include <set>

namespace ns3::minmax
{

/// A linked neighbour that must get a message.
struct Addressee
{
    const Neighbour* neighbour;
    Charge charge;
};

/**
 * Gets each message to each of its addressees exactly once, in any order.
 *
 * On a lossless medium that takes nothing but the message. On a lossy one frames are numbered
 * and repeated until acknowledged. An acknowledgement waits a few paces for a frame to travel in,
 * and most find one, since agents answer what they get; the rest share one frame.
 */
class Delivery
{
  public:
    /// \param onGiveUp called when a neighbour has not answered the last retry
    Delivery(const NodeContext& station,
             const Neighbours& neighbours,
             Outbox& outbox,
             std::function<void()> onGiveUp);

    void Send(const Frame& frame, const std::vector<Addressee>& addressees);

    /// Calls back, possibly at once, with how much longer all that was sent so far can take.
    void AwaitDelivery(std::function<void(Time)> callback);

    /// Reads any frame, also one that is addressed to another node.
    void TakeAcks(const Frame& frame);

    /// \return whether the message of a frame for this node is new, and so to be handled
    bool Receive(const Frame& frame);

  private:
    /// A frame that someone has yet to acknowledge.
    struct Open
    {
        Frame frame;
        std::vector<const Neighbour*> waitingFor;
        uint32_t retries{0};
        std::optional<Time> deadline; ///< Nothing while it is in the outbox.
    };

    /// What has arrived from one neighbour.
    struct Window
    {
        uint32_t oldestOpen{0};
        std::set<uint32_t> seen;
    };

    struct OwedAck
    {
        Acknowledgement ack;
        uint32_t session;
        uint32_t construction;
        Time due;
    };

    void Post(Frame frame, std::vector<const Neighbour*> addressees);
    bool Complete(Frame& frame);
    void NameAddressees(Frame& frame, const Open& open) const;
    void AttachAcks(Frame& frame);
    Time GetPatience(const Open& open) const;
    void OnAck(NodeId from, uint32_t sequence);
    void Owe(const Frame& frame);
    void RepeatOverdue();
    void SendOverdueAcks();
    uint32_t GetOldestOpen() const;

    const NodeContext& m_station;
    const Neighbours& m_neighbours;
    Outbox& m_outbox;
    std::function<void()> m_onGiveUp;
    std::size_t m_crowd{1}; ///< How many nodes got the message that was last handled.
    uint32_t m_nextSequence{0};
    std::map<uint32_t, Open> m_open;
    std::map<NodeId, Window> m_windows;
    std::vector<OwedAck> m_owed;
    std::multimap<uint32_t, std::function<void(Time)>> m_awaiting; ///< By the first later number.
    Alarm m_retryAlarm;
    Alarm m_ackAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_DELIVERY_H
