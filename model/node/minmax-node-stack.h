// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_STACK_H
#define MINMAX_NODE_STACK_H

#include "ns3/minmax-data-plane.h"
#include "ns3/minmax-node-sessions.h"
#include "ns3/minmax-prefetch.h"

#include <memory>

namespace ns3::minmax
{

class MinMaxApplication;

/**
 * All that runs on one node. It checks each frame, and moves from one survey to the next.
 *
 * In a large network a reception costs little more than its cache misses, so what it touches is
 * held here by value and not behind pointers.
 */
class NodeStack
{
  public:
    /// The module's own way into an application, which scripts do not have.
    static NodeStack& Of(const MinMaxApplication& application);

    NodeStack();

    void Start(Ptr<Node> node, Ptr<Transceiver> transceiver, Ptr<UniformRandomVariable> random);

    /// Falls silent at once. It may be called from anywhere, even while a frame is being sent.
    void Stop();

    /// Lets go of the node and of all observers, which hold the application in turn.
    void Dispose();

    /// Takes a new survey, after which every source builds again.
    void Rebuild();

    bool IsStopped() const;
    /// \return when it stopped, or 0
    Time GetStopTime() const;
    uint64_t GetDroppedFrames() const;

    /// \return null before the start
    const Station* GetStation() const;

    /// \return null unless the node is running
    const Survey* GetSurvey() const;

    /// \return null before the start
    DataPlane* GetDataPlane() const;

    NodeSettings settings;
    NodeTraces traces;
    NodeSessions sessions;

  private:
    void Prefetch(PrefetchStep step) const;
    void Receive(Ptr<const Packet> packet, const Address& from, const Signal& signal);
    /// Follows the network into a newer survey. \return whether the frame is of the current one
    bool Synchronise(const Frame& frame);
    void BeginSurvey(uint32_t number);
    /// Replaces or ends the survey, from an event of its own so that none of its calls is running.
    void Renew();

    bool m_isStopped{false};
    std::optional<Station> m_station;
    std::optional<Survey> m_survey;
    std::unique_ptr<DataPlane> m_dataPlane;
    Time m_stopTime;
    uint64_t m_droppedFrames{0};
    Alarm m_renewal;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_STACK_H
