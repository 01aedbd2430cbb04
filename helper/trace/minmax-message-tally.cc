// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-message-tally.h"

#include <iomanip>
#include <ostream>
#include <sstream>

namespace ns3::minmax
{

std::string_view
GetPhaseName(Phase phase)
{
    constexpr std::array<std::string_view, PHASES.size()> names{"discovery",
                                                                "construction",
                                                                "maintenance",
                                                                "data"};
    return names.at(static_cast<std::size_t>(phase));
}

FrameCount&
FrameCount::operator+=(const FrameCount& other)
{
    frames += other.frames;
    bytes += other.bytes;
    c1 += other.c1;
    c2 += other.c2;
    return *this;
}

void
PhaseCounts::Add(Phase phase, const FrameCount& count)
{
    m_counts[static_cast<std::size_t>(phase)] += count;
}

const FrameCount&
PhaseCounts::Get(Phase phase) const
{
    return m_counts[static_cast<std::size_t>(phase)];
}

FrameCount
PhaseCounts::GetTotal() const
{
    FrameCount total;
    for (const FrameCount& count : m_counts)
    {
        total += count;
    }
    return total;
}

uint32_t
SessionCounts::GetRounds() const
{
    return byRound.empty() ? 0 : byRound.rbegin()->first;
}

void
MessageTally::Add(const FrameRecord& frame)
{
    const FrameCount count{1, frame.bytes, frame.c1, frame.c2};
    m_phases.Add(frame.phase, count);
    FindType(frame.type) += count;

    SessionCounts& session = m_bySession[frame.session];
    session.phases.Add(frame.phase, count);
    // Nearly every frame belongs to the latest round, which needs no search.
    const bool isLatest = !session.byRound.empty() && session.GetRounds() == frame.round;
    (isLatest ? session.byRound.rbegin()->second : session.byRound[frame.round]) += count;

    if (frame.sender >= m_byNode.size())
    {
        m_byNode.resize(std::size_t{frame.sender} + 1);
    }
    PhaseCounts& node = m_byNode[frame.sender];
    node.Add(frame.phase, count);
    // Ties go by time, not by id, so that a trace, which has only names, gives the same node.
    if (node.Get(Phase::CONSTRUCTION).frames > m_busiestNodeFrames)
    {
        m_busiestNodeFrames = node.Get(Phase::CONSTRUCTION).frames;
        m_busiestNode = frame.sender;
    }
}

FrameCount&
MessageTally::FindType(std::string_view type)
{
    for (auto& [name, count] : m_byType)
    {
        if (name == type)
        {
            return count;
        }
    }
    return m_byType.emplace_back(type, FrameCount{}).second;
}

FrameCount
MessageTally::GetTotal() const
{
    return m_phases.GetTotal();
}

const FrameCount&
MessageTally::GetPhase(Phase phase) const
{
    return m_phases.Get(phase);
}

uint64_t
MessageTally::GetC1() const
{
    return GetTotal().c1;
}

uint64_t
MessageTally::GetC2() const
{
    return GetTotal().c2;
}

uint64_t
MessageTally::GetRounds() const
{
    uint64_t rounds = 0;
    for (const auto& [id, session] : m_bySession)
    {
        rounds += session.GetRounds();
    }
    return rounds;
}

std::map<std::string, FrameCount>
MessageTally::GetByType() const
{
    return {m_byType.begin(), m_byType.end()};
}

PhaseCounts
MessageTally::GetNode(uint32_t node) const
{
    return node < m_byNode.size() ? m_byNode[node] : PhaseCounts{};
}

const std::map<uint32_t, SessionCounts>&
MessageTally::GetBySession() const
{
    return m_bySession;
}

std::optional<uint32_t>
MessageTally::GetBusiestNode() const
{
    return m_busiestNode;
}

uint64_t
MessageTally::GetBusiestNodeFrames() const
{
    return m_busiestNodeFrames;
}

std::ostream&
operator<<(std::ostream& out, const MessageTally& tally)
{
    // A stream of its own leaves the caller's format flags alone.
    std::ostringstream text;
    const auto printRow = [&text](std::string_view name, const auto& frames, const auto& bytes) {
        text << std::left << std::setw(22) << name << std::right << ' ' << std::setw(11) << frames
             << ' ' << std::setw(13) << bytes << '\n';
    };
    text << "rounds " << tally.GetRounds() << ", c1 " << tally.GetC1() << ", c2 " << tally.GetC2()
         << '\n';
    printRow("phase", "frames", "bytes");
    for (const Phase phase : PHASES)
    {
        const FrameCount& count = tally.GetPhase(phase);
        printRow("  " + std::string(GetPhaseName(phase)), count.frames, count.bytes);
    }
    printRow("type", "frames", "bytes");
    for (const auto& [type, count] : tally.GetByType())
    {
        printRow("  " + type, count.frames, count.bytes);
    }
    return out << text.str();
}

} // namespace ns3::minmax
