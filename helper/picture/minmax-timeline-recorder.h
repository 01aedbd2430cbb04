// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TIMELINE_RECORDER_H
#define MINMAX_TIMELINE_RECORDER_H

#include "ns3/minmax-agents.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-timeline.h"

#include <deque>
#include <optional>
#include <set>
#include <vector>

namespace ns3::minmax
{

/**
 * Fills a Timeline while a lifetime study runs. It only listens and schedules nothing, so the run
 * is the same without it. Keep it until Simulator::Run has returned.
 */
class TimelineRecorder
{
  public:
    /// \param study has not begun, and outlives this
    explicit TimelineRecorder(const LifetimeStudy& study);
    TimelineRecorder(const TimelineRecorder&) = delete;
    TimelineRecorder& operator=(const TimelineRecorder&) = delete;

    /// To be called with each tree that the study reports through LifetimeOptions::onTree.
    void OnTree(const MulticastTree& tree);

    /// Call it once, before Simulator::Destroy. \return nothing if no tree ever stood
    std::optional<Timeline> Finish();

  private:
    /// A packet that may still be under way.
    struct Receipts
    {
        uint32_t sequence;
        double seconds; ///< When it was sent, on the study's clock.
        Time sent;      ///< The same on the simulator's.
        uint64_t expected;
        uint64_t arrived;
    };

    double ReadClock();
    void AddSkip(const Timeline::Skip& skip);
    bool IsUnderWay(const Receipts& packet) const;
    void TakeSample();
    void AddTree(const MulticastTree& tree, Timeline::Change change);
    void NoteLateStarters();
    void OnRepaired(const RepairRecord& repair);
    void OnSend(uint32_t session, uint32_t sequence, Ptr<const Packet> packet);
    void OnArrival(uint32_t session, uint32_t sequence, Ptr<const Packet> packet);
    void OnEmpty(uint32_t node);
    void OnDeath(uint32_t node);
    void CountOldestPacket();

    const LifetimeStudy& m_study;
    const Ptr<Session> m_session;
    const Agents m_agents{FindAllAgents()};
    const bool m_canMove{CanAnyMove(m_agents)};
    Timeline m_timeline;
    uint32_t m_treeNumber{0};             ///< The session's, at the last tree.
    uint32_t m_refreshes{0};              ///< Likewise.
    std::optional<RepairRecord> m_repair; ///< What the tree that is about to be reported mends.
    std::vector<Timeline::Death> m_deaths;
    std::set<Vertex> m_emptied;
    std::deque<Receipts> m_recent; ///< In order of sequence number.
    Time m_longestDelay;
    std::optional<Time> m_clockOffset; ///< The study's clock less the simulator's, when last read.
};

} // namespace ns3::minmax

#endif // MINMAX_TIMELINE_RECORDER_H
