// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ROLL_CALLER_H
#define MINMAX_ROLL_CALLER_H

#include "ns3/minmax-link-arq.h"
#include "ns3/minmax-link-monitor.h"

#include <functional>

namespace ns3::minmax
{

/**
 * Prepares the network for new constructions, on the links that it already knows.
 *
 * Any node may begin a numbered roll call, and every node passes it on once. It tells the sources
 * to build again, brings each node the present weights of its neighbours' arcs, and shows who is
 * gone. A node is ready when all its neighbours have answered, so both ends of each link then
 * agree.
 */
class RollCaller
{
  public:
    struct Listener
    {
        std::function<void()> onBegin;    ///< All constructions and repairs so far are void.
        std::function<void()> onComplete; ///< Every neighbour has answered, or is gone.
    };

    /// Why a node begins one.
    enum class Cause : uint8_t
    {
        INTERRUPTION, ///< A link has changed under a construction, or a message was lost.
        CHANGE,       ///< A finished tree no longer holds, or a user has asked.
        INSPECTION,   ///< Likewise, and links that nobody has heard of are to be found too.
    };

    RollCaller(const NodeContext& context,
               NeighbourTable& neighbours,
               LinkArq& arq,
               LinkMonitor& monitor,
               Listener listener);

    /// Begins the next, unless too many in a row were interruptions.
    void Begin(Cause cause);

    /// Joins one that a frame has shown to be going on.
    void CatchUp(uint32_t number);

    /// Takes a number with which the whole network finds its links anew, and so needs no answers.
    void Skip(uint32_t number);

    void Receive(Neighbour& from, uint32_t number, const RollCall& call);

    /// Looks again whether anyone is missing.
    void Review();

    /// Has the next roll call say that some source does not know all its members.
    void NoteNewMember();

    /// \return whether the latest roll call has said so
    bool HasNewMembers() const;

    uint32_t GetNumber() const;
    uint32_t GetAttempt() const;
    bool IsComplete() const;
    /// \return whether this node has passed the latest number on to its neighbours
    bool HasAnswered() const;

  private:
    void Join(uint32_t number, bool findsNewLinks);
    void CheckMissing();

    const NodeContext& m_context;
    NeighbourTable& m_neighbours;
    LinkArq& m_arq;
    LinkMonitor& m_monitor;
    Listener m_listener;
    uint32_t m_number{0};
    uint16_t m_attempt{0};
    uint16_t m_checks{0};
    bool m_isComplete{true};
    bool m_hasAnswered{false};
    bool m_knowsNewMembers{false};
    bool m_hasToldNewMembers{false};
    Time m_joinTime;
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_ROLL_CALLER_H
