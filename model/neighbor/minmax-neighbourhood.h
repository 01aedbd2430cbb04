// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NEIGHBOURHOOD_H
#define MINMAX_NEIGHBOURHOOD_H

#include "ns3/minmax-reverse-paths.h"
#include "ns3/minmax-roll-caller.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * A node's lasting knowledge of its links, with all that keeps it up to date. To the layer above
 * it offers what the paper assumes: known, reliable, two-way links.
 */
class Neighbourhood
{
  public:
    /// The layer above.
    class Listener
    {
      public:
        virtual ~Listener() = default;

        /// A roll call has begun: all constructions and repairs so far are void.
        virtual void OnRollCall() = 0;
        /// The links may now be used. It is called at the start, and after each roll call.
        virtual void OnReady() = 0;
        virtual void OnLinkChange(NodeId neighbour, LinkChange change) = 0;
        /// A message has not arrived, and never will.
        virtual void OnMessageLost() = 0;
        /// A neighbour has missed many repeats of a message.
        virtual void OnSilentNeighbour() = 0;
        /// A message of an agent or of a repair, from the present roll call.
        virtual void OnMessage(const Frame& frame) = 0;
        virtual void CompleteKeepAlive(KeepAlive& keepAlive) = 0;
        virtual void OnKeepAlive(const KeepAlive& keepAlive) = 0;
    };

    Neighbourhood(NodeContext& context, Listener& listener);

    void Start();

    /// Stops looking after the links, which change too fast for that.
    void Suspend(uint32_t rollCall);

    /// Takes no new links until the next roll call, so that moving nodes can finish a construction.
    void Freeze();

    /// Has the whole network forget its links and find them anew.
    void Rediscover();

    /// Takes a control frame, also one that is addressed to another node.
    void Receive(const Frame& frame, const Address& from, const Signal& signal);

    /// Notes that a frame shows its sender to be alive.
    void NoteHeard(NodeId sender);

    /// Begins a roll call once discovery has ended. Unless it is urgent, it waits for more changes.
    void RequestRollCall(RollCaller::Cause cause, bool isUrgent);

    /// Sends a message reliably, with the number of the present roll call.
    void Send(Outgoing outgoing, const std::vector<Addressee>& addressees);

    bool IsReady() const;
    bool IsSuspended() const;
    /// \return whether it is finding links or passing on others' searches
    bool IsDiscovering() const;
    /// \return whether it is checking a link, or has a roll call to begin or to finish
    bool IsBusy() const;
    bool IsFading() const;
    /// \return whether this node or a neighbour is known to move
    bool IsNearMovement() const;
    /// \return the share of the neighbours' hellos that were lost
    double GetLossRate() const;
    Time GetBaseInterval() const;
    /// \return the longest that a dead neighbour can go unnoticed while keep-alives are on
    Time GetLongestSilence() const;
    std::size_t CountArcsWithoutReversePath() const;
    /// \return a number that rises with each change of a link, and with each roll call
    uint32_t CountChanges() const;
    /// \return the number of the roll call with which the links were last found anew
    uint32_t GetLastRediscovery() const;

    const NeighbourTable& GetTable() const;
    TransmitQueue& GetQueue();
    LinkArq& GetArq();
    RollCaller& GetRollCaller();

    /// Asks the processor for the memory that a hello or a link report is about to touch.
    void PrefetchDiscovery() const;

  private:
    void Restart(uint32_t rollCall);
    void Measure(const Frame& frame, const Address& from, const Signal& signal);
    void Dispatch(const Frame& frame);
    void OnLinkChange(const Neighbour& neighbour, LinkChange change);
    void BeginRequestedRollCall();
    void OnDiscoveryIdle(std::vector<NodeId> silent);
    /// Once discovery is idle, begins a roll call that is wanted, or reports the links ready.
    void Review();

    NodeContext& m_context;
    Listener& m_listener;
    /// Whether each frame is worth a look at the table, which costs a cache miss.
    bool m_measuresEveryFrame;
    bool m_isReady{false};
    bool m_isSuspended{false};
    bool m_isRestarting{false};
    bool m_isFrozen{false};
    bool m_wasReady{false};
    uint32_t m_changes{1};
    uint32_t m_lastRediscovery{0};
    std::optional<RollCaller::Cause> m_request;
    RollCaller m_rollCaller;
    NeighbourTable m_table;
    TransmitQueue m_queue;
    LinkArq m_arq;
    ReversePaths m_reversePaths;
    Discovery m_discovery;
    LinkMonitor m_monitor;
    Alarm m_requestAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_NEIGHBOURHOOD_H
