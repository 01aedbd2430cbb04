// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_STACK_H
#define MINMAX_NODE_STACK_H

#include "ns3/minmax-data-plane.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-node-sessions.h"
#include "ns3/minmax-prefetch.h"

#include <memory>

namespace ns3::minmax
{

/**
 * All that runs on one node. It checks each frame, and moves from one survey to the next.
 *
 * In a large network a reception costs little more than its cache misses, so what it touches is
 * held here by value and not behind pointers.
 */
class NodeStack : public NodeAccess, public EngineHost
{
  public:
    NodeStack();

    void Start(Ptr<Node> node,
               Ptr<Transceiver> transceiver,
               Ptr<UniformRandomVariable> random,
               Ptr<Engine> engine);

    void Originate(uint32_t session, Ptr<const Packet> packet);

    /// Falls silent at once. It may be called from anywhere, even while a frame is being sent.
    void Stop();

    /// Lets go of the node and of all observers, which hold the application in turn.
    void Dispose();

    NodeTraces& GetTraces() override;
    const NodeSettings& GetSettings() const override;
    bool IsRunning() const override;
    bool IsDiscovering() const override;
    uint32_t CountLinkChanges() const override;
    std::vector<Branch> ListArcsOut() const override;
    std::vector<NodeId> ListNeighbors() const override;
    Time GetLastActivity() const override;
    Time GetLongestTimer() const override;
    std::optional<double> GetDataPowerDbm(std::optional<double> neededDbm) const override;
    std::optional<Fanout> GetFanout(uint32_t session, uint32_t tree) const override;
    void PresetMembership(uint32_t session, bool isMember) override;
    void ChangeMembership(uint32_t session, bool isMember) override;
    void BeginSession(uint32_t session, const std::vector<NodeId>& destinations) override;
    void Rebuild() override;
    Fanout Aim(const std::vector<Branch>& branches) const override;
    void InstallTree(uint32_t session, uint32_t tree, Fanout fanout) override;

    NodeId GetId() const override;
    Medium GetMedium() const override;
    double Draw(double least, double most) override;
    bool IsMember(uint32_t session) const override;
    void Send(const EngineFrame& frame, Phase phase) override;
    void Deliver(uint32_t session,
                 uint32_t sequence,
                 Ptr<const Packet> packet,
                 uint32_t hops) override;

    bool IsStopped() const;
    /// \return when it stopped, or 0
    Time GetStopTime() const;
    uint64_t GetDroppedFrames() const;

    /// \return null before the start
    const NodeContext* GetStation() const;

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
    const MessageType* FindEngineType(uint8_t code) const;
    void Emit(const EngineFrame& frame, Phase phase);
    void BeginSurvey(uint32_t number);
    /// Replaces or ends the survey, from an event of its own so that none of its calls is running.
    void Renew();

    bool m_isStopped{false};
    std::optional<NodeContext> m_station;
    std::optional<Survey> m_survey;
    std::unique_ptr<DataPlane> m_dataPlane;
    Ptr<Engine> m_engine;
    Ptr<UniformRandomVariable> m_random;
    std::map<uint32_t, uint32_t> m_nextSequences;
    Time m_stopTime;
    uint64_t m_droppedFrames{0};
    Alarm m_renewal;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_STACK_H
