// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LIFETIME_RUN_H
#define MINMAX_LIFETIME_RUN_H

#include "ns3/minmax-energy-audit.h"
#include "ns3/minmax-fast-forward.h"
#include "ns3/minmax-lifetime-plan.h"
#include "ns3/minmax-path-watch.h"
#include "ns3/minmax-stream-log.h"
#include "ns3/minmax-study-clock.h"

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// The state of a running study. It observes all nodes, has the source send and rebuild, and
/// installs the trees that no protocol builds.
class LifetimeStudy::Run
{
  public:
    Run(Ptr<Node> source, LifetimeOptions options);

    void Observe(Ptr<Session> observed);
    void Schedule(Time time, std::function<void()> action);
    Time GetElapsed() const;
    LifetimeReport GetReport() const;

    const Agents agents{FindAllAgents()};
    const LifetimePlanner planner;
    Ptr<Session> session;

  private:
    void AwaitFirstTree();
    bool PlanIfChanged();
    void OnBuilt(const MulticastTree& tree);
    void OnTree(LifetimePlan plan, uint32_t number);
    void BeginStream();
    void SendPacket();
    void EndInterval();
    void SkipIfSteady();
    bool IsBuilding() const;
    static void OnPacket(Run* run,
                         Vertex member,
                         uint32_t id,
                         uint32_t sequence,
                         Ptr<const Packet>);
    void OnFailure(uint32_t id, const std::string& reason);
    void OnEmpty(uint32_t node);
    void OnDeath(uint32_t node);
    void OnLateStart(Vertex node);
    void NoteLiving();
    void Review();
    void End(const std::string& cause);

    const LifetimeOptions m_options;
    const Ptr<MinMaxApplication> m_source;
    const Time m_interval;
    const uint32_t m_packetSize;
    LifetimeReport m_report;
    EnergyAudit m_audit;
    StreamLog m_stream;
    PathWatch m_paths;
    StudyClock m_clock;
    std::optional<FastForward> m_fastForward;
    uint32_t m_pendingActions{0};
    std::optional<uint32_t> m_lastFailedConstruction;
    std::map<Vertex, Time> m_deaths;
    std::set<Vertex> m_absent;    ///< Nodes that start later than the stream, until they do.
    std::set<Vertex> m_newcomers; ///< Nodes that have just started, and are still finding links.
    std::set<Vertex> m_failed;    ///< Nodes that died before any battery ran out.
    /// The members of the first tree that did not leave before a battery ran out.
    std::vector<Vertex> m_constantMembers;
    uint32_t m_plans{0};                  ///< How many trees the planner has installed.
    uint64_t m_plannedChanges{0};         ///< CountLinkChanges when it installed the last.
    std::vector<Vertex> m_plannedMembers; ///< The members at that time.
    Time m_nextRebuild;
};

} // namespace ns3::minmax

#endif // MINMAX_LIFETIME_RUN_H
