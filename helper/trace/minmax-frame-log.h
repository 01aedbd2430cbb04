// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FRAME_LOG_H
#define MINMAX_FRAME_LOG_H

#include "ns3/minmax-frame-record.h"
#include "ns3/node-container.h"
#include "ns3/simple-ref-count.h"

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

struct Branch;

/**
 * Passes on the frames of some nodes, in order, with their final round, c1 and c2.
 *
 * The sender of a Search-Report cannot know whether its search will start a round, and the paper
 * counts it only if it does. So frames wait here until the source has decided, which takes one
 * search at most. Rounds are also numbered on through a session's rebuilds.
 */
class FrameLog : public SimpleRefCount<FrameLog>
{
  public:
    using Sink = std::function<void(const FrameRecord&)>;

    /// The nodes' applications keep the log alive.
    static Ptr<FrameLog> Attach(const NodeContainer& nodes, Sink sink);

    /// Shows the frames that still wait, as they count if no further round starts.
    void VisitWaiting(const Sink& visit) const;

    /// Nothing more goes to the sink, which may then be destroyed.
    void Detach();

  private:
    struct Rounds
    {
        uint32_t before{0}; ///< In the session's earlier constructions.
        uint32_t begun{0};
    };

    struct SessionRounds
    {
        uint32_t source{0};
        bool isOpen{false};                ///< The latest construction may begin more rounds.
        std::vector<Rounds> constructions; ///< The first is number 1.
    };

    void OnFrame(const FrameRecord& frame);
    void OnConstruction(uint32_t session, uint32_t number, uint32_t source);
    void OnRound(uint32_t session, std::optional<double> threshold);
    void OnCommit(uint32_t session, uint32_t number, uint32_t node, const std::vector<Branch>&);
    void OnDeath(uint32_t node);
    void Close(uint32_t session);
    void Release();
    bool IsUndecided(const FrameRecord& frame) const;
    FrameRecord Finalise(FrameRecord frame) const;

    Sink m_sink;
    std::map<uint32_t, SessionRounds> m_sessions;
    std::deque<FrameRecord> m_waiting;
};

} // namespace ns3::minmax

#endif // MINMAX_FRAME_LOG_H
