// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SESSION_H
#define MINMAX_SESSION_H

#include "ns3/minmax-multicast-tree.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

class MinMaxApplication;
struct Branch;

/**
 * One multicast session, as an observer sees it. It gathers the tree from the nodes that hold it,
 * and believes it optimal only with a cut that proves it. Vertices are ns-3 node ids. The results
 * stay readable after Simulator::Destroy.
 */
class Session : public Object
{
  public:
    enum class Status
    {
        UNFINISHED, ///< No tree is finished yet, or the last one is out of date.
        OPTIMAL,    ///< The tree is optimal for the discovered arcs.
        PARTIAL,    ///< Likewise, but some destinations cannot be reached.
        FAILED,     ///< The protocol gave up or refused, its source died, or its tree is wrong.
    };

    /// Signature of the trace source Built.
    using BuiltTracedCallback = void (*)(const MulticastTree& tree);

    static TypeId GetTypeId();

    /// \return the number of the session in frames and traces, from 1
    uint32_t GetId() const;

    Status GetStatus() const;

    /// \return why the status is UNFINISHED or FAILED; empty otherwise
    const std::string& GetReason() const;

    /// \return the last finished tree; it has a cut while the status is OPTIMAL or PARTIAL
    const MulticastTree& GetTree() const;

    /// \return the arcs that the nodes had discovered when that tree was finished
    const std::vector<Arc>& GetArcs() const;

    /// \return the members other than the source, dead ones included
    const std::vector<Vertex>& GetDestinations() const;

    /// \return the threshold of each round, if it had one, through all constructions
    const std::vector<std::optional<double>>& GetThresholds() const;

    /// \return how many constructions the source has begun
    uint32_t GetConstructions() const;

    /// \return when the latest construction began
    std::optional<Time> GetStartTime() const;

    /// \return when it ended, with the last node of the tree knowing its children
    std::optional<Time> GetFinishTime() const;

    /// Makes a node a member now. It tells the source, which builds again.
    void Join(Ptr<Node> node);

    /// Ends a node's membership now. It tells the source, which builds again.
    void Leave(Ptr<Node> node);

    /// Has the network discover its links and weights anew, and every source build again.
    void Rebuild();

  protected:
    void DoDispose() override;

  private:
    friend class MinMaxHelper;

    void Open(Ptr<Node> source, const NodeContainer& destinations);
    void Begin();
    void BeginAfterDiscovery(std::size_t firstBusy);
    void ChangeMembership(Ptr<Node> node, bool isMember);
    void OnOutdated(uint32_t session);
    void OnConstruction(uint32_t session, uint32_t number, uint32_t source);
    void OnRound(uint32_t session, std::optional<double> threshold);
    void OnCommit(uint32_t session, uint32_t number, uint32_t node, const std::vector<Branch>&);
    void OnFailure(uint32_t session, const std::string& reason);
    void OnDeath(uint32_t node);
    void Finish();
    void Judge(Status ifWrong, const std::string& cause);
    void Doubt(Status status, const std::string& reason);

    uint32_t m_id{0};
    std::vector<Ptr<MinMaxApplication>> m_agents;
    Ptr<MinMaxApplication> m_source;
    bool m_isPlanned{true}; ///< The source has yet to be given the destinations.
    std::vector<Vertex> m_destinations;
    Status m_status{Status::UNFINISHED};
    std::string m_reason{"the construction has not begun"};
    MulticastTree m_tree;
    std::vector<Arc> m_arcs;
    std::vector<std::optional<double>> m_thresholds;
    uint32_t m_constructions{0};
    bool m_isBuilding{false};
    std::vector<Arc> m_committedArcs;
    std::size_t m_committedNodes{0};
    std::optional<Time> m_startTime;
    std::optional<Time> m_finishTime;
    TracedCallback<const MulticastTree&> m_builtTrace;
};

} // namespace ns3::minmax

#endif // MINMAX_SESSION_H
