// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REPAIR_WORLD_H
#define MINMAX_REPAIR_WORLD_H

// Runs local repair without ns-3, in any order of delivery, and watches for loops.

#include "minmax-agent-harness.h"

#include "ns3/minmax-tree-repair.h"

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <vector>

namespace ns3::minmax::agenttest
{

/// A network whose nodes mend a tree. A rebuild is left to RunAgents, and takes effect at once.
class RepairWorld
{
  public:
    /// How the world treats the nodes.
    struct Conditions
    {
        bool isWatched{true};
        double loss{0};       ///< Each lost attempt delays a message by ten hops.
        double stragglers{0}; ///< The share of messages and notices that outlast any timer.
    };

    RepairWorld(const Protocol& protocol,
                Problem problem,
                const Conditions& conditions,
                uint32_t seed);

    void Kill(NodeId node);
    void Break(NodeId one, NodeId other);
    void SetMember(NodeId node, bool isMember);

    /// \throws std::logic_error as soon as there is a loop, or if the repairs never end
    void RunFor(double hops);

    /// \return the survivors, their arcs and the members of now
    const Problem& GetProblem() const;

    /// \return the tree that the source's data would travel
    Outcome GetTree() const;

    /// \return what the last construction has built
    const Outcome& GetBuilt() const;

    bool IsAlive(NodeId node) const;
    uint32_t CountRebuilds() const;

  private:
    struct Node : RepairHost
    {
        Node(RepairWorld& owner, NodeId self);

        std::vector<Link> GetLinks() const override;
        void Send(uint32_t tree, const Message& message, const std::vector<NodeId>& to) override;
        void SetTimer(Timer timer, double hops) override;
        void OnPlaceChanged(const TreePlace& place) override;
        void RequestRebuild(const char* reason) override;

        RepairWorld& world;
        NodeId id;
        bool isAlive{true};
        uint32_t rollCall{0};
        std::map<NodeId, Link> links; ///< As the node believes them to be.
        std::map<Timer, uint64_t> timers;
        std::optional<TreeRepair> repair;
    };

    void Build(const std::set<NodeId>& reached);
    void CallRoll(NodeId from);
    void NoticeLostLink(NodeId one, NodeId other);
    /// Schedules what a node does, unless it dies or a roll call comes between.
    void Schedule(NodeId node, double delay, const std::function<void(TreeRepair&)>& action);
    bool AreLinked(NodeId one, NodeId other) const;
    double Draw();
    double DrawDelay();

    const Protocol& m_protocol;
    Problem m_problem;
    const Conditions m_conditions;
    std::mt19937 m_random;
    std::deque<Node> m_nodes;
    std::multimap<double, std::function<void()>> m_events;
    double m_now{0};
    uint32_t m_trees{0};
    Outcome m_built;
};

} // namespace ns3::minmax::agenttest

#endif // MINMAX_REPAIR_WORLD_H
