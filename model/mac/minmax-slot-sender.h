// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SLOT_SENDER_H
#define MINMAX_SLOT_SENDER_H

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-node-context.h"
#include "ns3/minmax-slot-follower.h"

#include <deque>
#include <functional>
#include <optional>

namespace ns3::minmax
{

/// A frame that waits until its receivers are awake.
struct HeldFrame
{
    Outgoing outgoing;
    Address to;
};

/**
 * Holds one stream's frames at a node until the slot for which its receivers wake, and announces
 * the next slot in them. A source's slots follow its own packets, if those come regularly, and a
 * relay's follow its parent's. A frame that no slot suits needs a preamble.
 */
class SlotSender
{
  public:
    struct Outlet
    {
        std::function<void(HeldFrame)> sendNow;
        std::function<void(HeldFrame)> sendWithPreamble;
    };

    /**
     * \param context the node
     * \param timing outlives it
     * \param clockRate the seconds that this node's clock counts in a true one
     * \param upstream the same stream as it arrives here
     * \param usualPeriod what a source takes its period to be until it has measured another
     * \param outlet where its frames go; each must pass through Announce as it leaves
     */
    SlotSender(const NodeContext& context,
               const SleepTiming& timing,
               double clockRate,
               const SlotFollower& upstream,
               Time usualPeriod,
               Outlet outlet);

    /// \param isOwn whether the stream begins at this node
    void Send(HeldFrame frame, bool isOwn);

    /// There may be new receivers, so the next frame goes with a preamble.
    void Reintroduce();

    /**
     * Writes into a frame that is leaving when the next one will.
     * \param isLast whether no other frame of the stream follows at once
     */
    void Announce(Outgoing& outgoing, bool isLast);

  private:
    void MeasurePeriod();
    std::optional<Time> FindSlot() const;
    std::optional<Time> ChooseNextPeriodStart(uint32_t sequence, const Time& airtime) const;
    void SendWaiting();

    const NodeContext& m_context;
    const SleepTiming& m_timing;
    const double m_clockRate;
    const SlotFollower& m_upstream;
    Outlet m_outlet;
    std::deque<HeldFrame> m_waiting;
    std::optional<Slots> m_slots;
    std::optional<uint32_t> m_introducedTree; ///< Whose nodes have been sent a preamble.
    std::optional<uint32_t> m_newest;    ///< The number of the newest packet that it was given.
    std::optional<uint32_t> m_announced; ///< That of the last one that made an announcement.
    bool m_needsPreamble{false};
    std::optional<Time> m_lastOwn; ///< When the source last had a packet.
    Time m_ownPeriod;
    bool m_isRegular{true};
    Alarm m_alarm;
};

/// \return how long a frame will be on the air
Time GetAirtimeOf(const NodeContext& context, const Outgoing& outgoing);

} // namespace ns3::minmax

#endif // MINMAX_SLOT_SENDER_H
