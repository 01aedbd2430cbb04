// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SLOT_FOLLOWER_H
#define MINMAX_SLOT_FOLLOWER_H

#include "ns3/minmax-slots.h"

#include <map>
#include <optional>

namespace ns3::minmax
{

/// Collects the spans in which a radio must listen, and keeps what matters now.
struct ListeningPlan
{
    void Add(const Time& from, const Time& until);

    Time now;
    Time awakeUntil{};          ///< Not after now if the radio may sleep.
    Time nextWake{Time::Max()}; ///< The start of the first span that lies ahead.
};

/**
 * Knows when the frames of one stream are due at a node: those of its parent, or of every sender
 * that it has heard if it knows no parent. If they stay away it listens for whole periods, at
 * growing intervals, until it has a schedule again.
 */
class SlotFollower
{
  public:
    /**
     * \param timing outlives it
     * \param clockRate the seconds that this node's clock counts in a true one
     * \param usualPeriod what it takes the stream's period to be until it hears better; 0 for
     *        keep-alives, which are not worth a search
     */
    SlotFollower(const SleepTiming& timing, double clockRate, Time usualPeriod);

    /// This node sends the stream itself, and follows nobody.
    void BecomeSource();

    /// \param parent nothing if any sender on that tree will do
    void JoinTree(uint32_t tree, std::optional<NodeId> parent);
    void LeaveTree(uint32_t tree);

    /// \param sent when the frame was handed to its sender's device
    void OnFrame(const Frame& frame, const Slots::Announcement& announcement, const Time& sent);

    /// A sender is about to announce its schedule, in a frame that is overdue at `missedBy`.
    void OnPreamble(NodeId sender, const Time& missedBy);

    void Plan(ListeningPlan& plan) const;

    /// \return the schedule by which a packet comes first; null if there is none
    const Slots* FindEarliest(uint32_t sequence) const;

  private:
    struct Sender
    {
        uint32_t tree{0}; ///< Of its latest frame.
        std::optional<Slots> slots;
        Time moreUntil; ///< While another of its frames is to follow at once.
    };

    bool IsUpstream(NodeId sender, uint32_t tree) const;
    bool IsLive(const Slots& slots) const;
    void PlanSearch(ListeningPlan& plan) const;

    const SleepTiming& m_timing;
    const double m_clockRate;
    const int64_t m_slotsFollowed;
    Time m_period;
    bool m_isSource{false};
    std::map<uint32_t, std::optional<NodeId>> m_parents; ///< By tree; the latest few.
    std::map<NodeId, Sender> m_senders; ///< Not only parents: data may overtake a commit.
    uint32_t m_newestTree{0};           ///< The highest tree number in any frame.
    std::optional<Time> m_lostFrom; ///< When it will have lost the stream, unless a frame comes.
};

} // namespace ns3::minmax

#endif // MINMAX_SLOT_FOLLOWER_H
