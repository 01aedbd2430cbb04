// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-slot-follower.h"

#include "ns3/minmax-node-context.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// Beyond the most keep-alives in a row that a usable link loses, as a rule.
constexpr int64_t KEEP_ALIVES_FOLLOWED = 24;
constexpr std::size_t PARENTS_KEPT = 4;
constexpr int64_t PERIODS_SEARCHED = 2;
/// Their pauses double, so the last begins after about a thousand periods.
constexpr int SEARCHES = 10;
/// Keeps all of them within what the simulator's clock can count.
constexpr double LONGEST_SEARCHED_PERIOD_SECONDS = 4295;

} // namespace

void
ListeningPlan::Add(const Time& from, const Time& until)
{
    if (from <= now)
    {
        awakeUntil = Max(awakeUntil, until);
    }
    else
    {
        nextWake = Min(nextWake, from);
    }
}

SlotFollower::SlotFollower(const SleepTiming& timing, double clockRate, Time usualPeriod)
    : m_timing(timing),
      m_clockRate(clockRate),
      m_slotsFollowed(usualPeriod.IsZero() ? KEEP_ALIVES_FOLLOWED : Slots::VALID),
      m_period(usualPeriod.GetSeconds() < LONGEST_SEARCHED_PERIOD_SECONDS ? usualPeriod : Time())
{
}

void
SlotFollower::BecomeSource()
{
    m_isSource = true;
    m_lostFrom.reset();
}

void
SlotFollower::JoinTree(uint32_t tree, std::optional<NodeId> parent)
{
    const auto known = m_parents.find(tree);
    const bool isNew = known == m_parents.end() || known->second != parent;
    m_parents[tree] = parent;
    if (m_parents.size() > PARENTS_KEPT)
    {
        m_parents.erase(m_parents.begin());
    }
    if (isNew && parent)
    {
        m_lostFrom = Simulator::Now() + m_timing.hold + m_period * Slots::VALID;
    }
}

void
SlotFollower::LeaveTree(uint32_t tree)
{
    m_parents.erase(m_parents.begin(), m_parents.upper_bound(tree));
    if (m_parents.empty())
    {
        m_lostFrom.reset();
    }
}

bool
SlotFollower::IsUpstream(NodeId sender, uint32_t tree) const
{
    const auto parent = m_parents.find(tree);
    const bool isKeepAlive = tree == 0;
    return !m_isSource && (isKeepAlive || (parent != m_parents.end() &&
                                           parent->second.value_or(sender) == sender));
}

bool
SlotFollower::IsLive(const Slots& slots) const
{
    return Simulator::Now() < slots.Get(m_slotsFollowed) + slots.GetPeriod();
}

void
SlotFollower::OnFrame(const Frame& frame, const Slots::Announcement& announcement, const Time& sent)
{
    const Time now = Simulator::Now();
    Sender& sender = m_senders[frame.sender];
    if (announcement.nextDueUs == Slots::MORE)
    {
        sender.moreUntil = now + m_timing.access + m_timing.patience;
        return;
    }
    sender = {frame.construction, std::nullopt, Time()};
    if (announcement.nextDueUs != Slots::NONE)
    {
        sender.slots.emplace(frame.sender, announcement, sent, m_timing.spread, m_clockRate);
    }
    m_newestTree = std::max(m_newestTree, frame.construction);
    if (IsUpstream(frame.sender, frame.construction) && frame.session != 0)
    {
        m_lostFrom.reset();
        if (sender.slots)
        {
            // A relay that is catching up with its parent announces too short a period.
            m_period = Max(sender.slots->GetPeriod(), m_period / 2);
            m_lostFrom = sender.slots->Get(Slots::VALID) + m_period / 2;
        }
    }
}

void
SlotFollower::OnPreamble(NodeId sender, const Time& missedBy)
{
    const bool isAwaited = !m_parents.empty() && m_parents.rbegin()->second == sender;
    if (isAwaited && !m_isSource)
    {
        m_lostFrom = missedBy + m_period / 2;
    }
}

void
SlotFollower::Plan(ListeningPlan& plan) const
{
    for (const auto& [id, sender] : m_senders)
    {
        if (!IsUpstream(id, sender.tree))
        {
            continue;
        }
        plan.Add(plan.now, sender.moreUntil);
        if (!sender.slots || !IsLive(*sender.slots))
        {
            continue;
        }
        for (int64_t ahead = 1; ahead <= m_slotsFollowed; ++ahead)
        {
            const Time slot = sender.slots->Get(ahead);
            const Time guard = SleepTiming::GetGuard(slot - sender.slots->GetAnnounced());
            plan.Add(slot - guard, slot + guard + m_timing.patience);
            if (slot - guard > plan.now)
            {
                break;
            }
        }
    }
    PlanSearch(plan);
}

void
SlotFollower::PlanSearch(ListeningPlan& plan) const
{
    // A node that a rebuild has left out is told by nobody, but sees that the stream has moved on.
    const bool isLeftOut = !m_parents.empty() && m_parents.rbegin()->first < m_newestTree;
    if (!m_lostFrom || isLeftOut || m_period.IsZero())
    {
        return;
    }
    const Time length = m_period * PERIODS_SEARCHED;
    for (int search = 0; search < SEARCHES; ++search)
    {
        const Time from = *m_lostFrom + length * ((int64_t{1} << search) - 1);
        plan.Add(from, from + length);
        if (from > plan.now)
        {
            break;
        }
    }
}

const Slots*
SlotFollower::FindEarliest(uint32_t sequence) const
{
    const Slots* earliest = nullptr;
    uint32_t tree = 0;
    for (const auto& [id, sender] : m_senders)
    {
        if (!sender.slots || !IsUpstream(id, sender.tree) || !IsLive(*sender.slots))
        {
            continue;
        }
        if (!earliest || sender.tree > tree ||
            (sender.tree == tree &&
             sender.slots->GetPeriodStart(sequence) < earliest->GetPeriodStart(sequence)))
        {
            earliest = &*sender.slots;
            tree = sender.tree;
        }
    }
    return earliest;
}

} // namespace ns3::minmax
