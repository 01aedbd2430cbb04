// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_STACK_H
#define MINMAX_NODE_STACK_H

#include "ns3/minmax-arc-weigher.h"
#include "ns3/minmax-duty-cycle.h"
#include "ns3/minmax-engine-host.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-tree-engine.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * Wires one node's layers together. It checks each frame, and hands it to the engine.
 *
 * In a large network a reception costs little more than its cache misses, so what it touches is
 * held here by value and not behind pointers.
 */
class NodeStack final : public NodeAccess
{
  public:
    /// What the application has worked out for the start.
    struct Equipment
    {
        Ptr<Node> node;
        Ptr<Transceiver> transceiver;
        Ptr<UniformRandomVariable> random;
        uint32_t mtu;
        std::optional<double> streamDuty; ///< Only if arcs weigh `lifetime`.
        Time packetInterval;
        bool rebuildsWhenDue;
    };

    NodeStack();

    void Start(const Equipment& equipment);

    /// Falls silent at once. It may be called from anywhere, even while a frame is being sent.
    void Stop(bool hasFailed);

    /// Lets go of the node and of all observers, which hold the application in turn.
    void Dispose();

    void Originate(uint32_t session, Ptr<const Packet> packet);

    bool IsStopped() const;
    uint64_t GetDroppedFrames() const;
    std::size_t CountArcsWithoutReversePath() const;

    NodeTraces& GetTraces() override;
    const NodeSettings& GetSettings() const override;
    bool IsRunning() const override;
    bool HasFailed() const override;
    bool IsDiscovering() const override;
    bool IsBusy() const override;
    bool HasTreeEngine() const override;
    uint32_t CountLinkChanges() const override;
    std::vector<Branch> ListArcsOut() const override;
    std::vector<Arc> ListRefreshedArcs(const Time& since) const override;
    std::vector<NodeId> ListNeighbours() const override;
    Time GetLastActivity() const override;
    Time GetLongestTimer() const override;
    std::optional<double> GetDataPowerDbm(std::optional<double> neededDbm) const override;
    std::optional<Fanout> GetFanout(uint32_t session, uint32_t tree) const override;
    void SetEngine(TypeId engine) override;
    void SetGroup(uint32_t session, uint32_t group) override;
    void PresetMembership(uint32_t session, bool isMember) override;
    void ChangeMembership(uint32_t session, bool isMember) override;
    void BeginSession(uint32_t session, uint32_t destinationCount) override;
    void Rebuild(bool findsNewLinks) override;
    Fanout Aim(const std::vector<Branch>& branches) const override;
    void InstallTree(uint32_t session,
                     uint32_t tree,
                     std::optional<NodeId> parent,
                     Fanout fanout) override;

    NodeSettings settings;
    TypeId engineType;

  private:
    void StartSleeping(const Equipment& equipment);
    void StartEngine(uint32_t mtu);
    void Receive(const Ptr<const Packet>& packet, const Address& from, const Signal& signal);
    /// \return false for a frame that no layer of this node can take
    bool Dispatch(const Frame& frame,
                  const Packet& packet,
                  const Address& from,
                  const Signal& signal);
    /// \return false for a frame that is not whole
    bool PassToEngine(const Frame& frame, const Packet& packet);
    /// Ends the engine, from an event of its own so that none of its calls is running.
    void EndEngine();
    /// \return null unless the node is running the tree's engine
    TreeEngine* GetTree() const;
    /// \pre the node has started, and its engine has not ended
    Engine& GetEngine();

    bool m_isStopped{false};
    bool m_hasFailed{false};
    std::optional<NodeContext> m_context;
    std::optional<NodeEngineHost> m_host;
    mutable std::optional<TreeEngine> m_tree;
    Ptr<Engine> m_otherEngine;
    std::unique_ptr<DutyCycle> m_dutyCycle; ///< Null unless the radio sleeps.
    std::unique_ptr<ArcWeigher> m_weigher;
    SessionRoles m_roles;
    NodeTraces m_traces;
    uint32_t m_lastLinkChanges{0}; ///< The count must not fall when the engine ends.
    Time m_stopTime;
    uint64_t m_droppedFrames{0};
    Alarm m_endAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_STACK_H
