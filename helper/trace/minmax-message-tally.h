// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MESSAGE_TALLY_H
#define MINMAX_MESSAGE_TALLY_H

#include "ns3/minmax-frame-record.h"

#include <array>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// Every phase, in the order of the results.
inline constexpr std::array<Phase, 4> PHASES{Phase::DISCOVERY,
                                             Phase::CONSTRUCTION,
                                             Phase::MAINTENANCE,
                                             Phase::DATA};

/// \return the name of a phase in results and traces
std::string_view GetPhaseName(Phase phase);

/// The sum of some frames.
struct FrameCount
{
    uint64_t frames{0}; ///< How many.
    uint64_t bytes{0};  ///< Without the device's own headers.
    uint64_t c1{0};     ///< The paper's messages over arcs of the existing tree.
    uint64_t c2{0};     ///< The paper's requests to nodes outside the tree.

    /// Adds other frames to these.
    FrameCount& operator+=(const FrameCount& other);
};

/// The sum of some frames, split by phase.
class PhaseCounts
{
  public:
    /// Adds frames to a phase.
    void Add(Phase phase, const FrameCount& count);

    /// \return the frames of one phase
    const FrameCount& Get(Phase phase) const;

    /// \return the frames of all phases
    FrameCount GetTotal() const;

  private:
    std::array<FrameCount, PHASES.size()> m_counts{};
};

/// The frames of one session, over all of its constructions.
struct SessionCounts
{
    PhaseCounts phases;                     ///< The frames of each phase.
    std::map<uint32_t, FrameCount> byRound; ///< Round 0 holds the frames of no round.

    /// \return the highest round that any frame belongs to
    uint32_t GetRounds() const;
};

/// Sums frames by phase, type, node, session and round. It keeps nothing per frame.
class MessageTally
{
  public:
    /// Counts one frame.
    void Add(const FrameRecord& frame);

    /// \return all frames
    FrameCount GetTotal() const;

    /// \return the frames of one phase
    const FrameCount& GetPhase(Phase phase) const;

    /// \return the paper's c1: Search-Reports, and Grow-Requests over arcs of the existing tree
    uint64_t GetC1() const;

    /// \return the paper's c2: Grow-Requests to nodes outside the tree
    uint64_t GetC2() const;

    /// \return the highest round of each session, summed over the sessions
    uint64_t GetRounds() const;

    /// \return the frames of each type that occurred
    std::map<std::string, FrameCount> GetByType() const;

    /// \return the frames that one node sent
    PhaseCounts GetNode(uint32_t node) const;

    /// \return the frames of each session; session 0 holds those that serve no single one
    const std::map<uint32_t, SessionCounts>& GetBySession() const;

    /// \return the node that sent the most construction frames (of equals, the first to get there)
    std::optional<uint32_t> GetBusiestNode() const;

    /// \return how many construction frames the busiest node sent
    uint64_t GetBusiestNodeFrames() const;

  private:
    FrameCount& FindType(std::string_view type);

    PhaseCounts m_phases;
    std::vector<std::pair<std::string, FrameCount>> m_byType;
    std::vector<PhaseCounts> m_byNode;
    std::map<uint32_t, SessionCounts> m_bySession;
    std::optional<uint32_t> m_busiestNode;
    uint64_t m_busiestNodeFrames{0};
};

/// Prints the rounds, the paper's counts, and a table of frames by phase and by type.
std::ostream& operator<<(std::ostream& out, const MessageTally& tally);

} // namespace ns3::minmax

#endif // MINMAX_MESSAGE_TALLY_H
