// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SESSION_H
#define MINMAX_SESSION_H

#include "ns3/minmax-multicast-tree.h"
#include "ns3/minmax-repair-record.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

class MinMaxApplication;

/**
 * One multicast session, as an observer sees it. It gathers the tree from the nodes that hold it,
 * and believes it optimal only with a cut that proves it. Vertices are ns-3 node ids. The results
 * stay readable after Simulator::Destroy.
 */
class Session : public Object
{
  public:
    /// What is known of the tree.
    enum class Status
    {
        UNFINISHED, ///< No tree is finished yet, or the last one is out of date.
        OPTIMAL,    ///< The tree is optimal for the discovered arcs.
        PARTIAL,    ///< Likewise, but some destinations cannot be reached.
        FAILED,     ///< The protocol gave up or refused, its source died, or its tree is wrong.
        HEURISTIC,  ///< The tree has no proof: nodes move, or another engine carries the data.
    };

    /// Signature of the trace sources Built and Refreshed.
    using BuiltTracedCallback = void (*)(const MulticastTree& tree);

    /// Signature of the trace source Repaired.
    using RepairedTracedCallback = void (*)(const RepairRecord& repair);

    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    Session();
    ~Session() override;

    /// \return the number of the session in frames and traces, from 1
    uint32_t GetId() const;

    /// \return what is known of the tree; look at it before you use GetTree
    Status GetStatus() const;

    /// \return why the status is UNFINISHED or FAILED; empty otherwise
    const std::string& GetReason() const;

    /// \return the last finished tree; it has a cut while the status is OPTIMAL or PARTIAL
    const MulticastTree& GetTree() const;

    /// \return the number of that tree in frames, from 1; grafts do not change it
    uint32_t GetTreeNumber() const;

    /// \return the arcs that the nodes knew when that tree was finished or mended
    const std::vector<Arc>& GetArcs() const;

    /// \return the members other than the source, dead ones included
    const std::vector<Vertex>& GetDestinations() const;

    /// \return the threshold of each round, if it had one, through all constructions
    const std::vector<std::optional<double>>& GetThresholds() const;

    /// \return how many constructions the source has begun
    uint32_t GetConstructions() const;

    /// \return how many trees without a proof refresh waves have made
    uint32_t GetRefreshes() const;

    /// \return each death, broken arc, join and leave since the first tree, with its repair
    const std::vector<RepairRecord>& GetRepairs() const;

    /**
     * \param ratio a delivery ratio that you have measured; by default that of the whole stream
     * \return a sentence with the ratio and the likely cause if it is below 0.9; empty otherwise
     */
    std::string GetDeliveryWarning(std::optional<double> ratio = std::nullopt) const;

    /// \return when the latest construction or refresh began
    std::optional<Time> GetStartTime() const;

    /// \return when it ended, with the last node of the tree knowing its children
    std::optional<Time> GetFinishTime() const;

    /// Makes a node a member now. It grafts itself on, or else has the source build again.
    void Join(Ptr<Node> node);

    /// Ends a node's membership now. Its branch is pruned.
    void Leave(Ptr<Node> node);

    /// Has every node check its links and weights with one frame, and every source build again.
    void Rebuild();

    /// Likewise with shorter frames, which find no new one-way arc and ask no WeightCallback again.
    void RebuildOnKnownLinks();

  protected:
    /// Lets go of all that the object holds, as ns-3 asks at the end of a run.
    void DoDispose() override;

  private:
    friend class MinMaxHelper;

    void Open(Ptr<Node> source, const NodeContainer& destinations);
    void Begin();
    void BeginAfterDiscovery(std::size_t firstBusy);
    void ChangeMembership(Ptr<Node> node, bool isMember);
    void RequestRebuild(bool findsNewLinks);
    void End();

    class Observer;

    uint32_t m_id{0};
    bool m_hasBegun{false}; ///< The source has been given the destinations.
    bool m_printsWarning{true};
    std::unique_ptr<Observer> m_observer;
    TracedCallback<const MulticastTree&> m_builtTrace;
    TracedCallback<const MulticastTree&> m_refreshedTrace;
    TracedCallback<const RepairRecord&> m_repairedTrace;
};

} // namespace ns3::minmax

#endif // MINMAX_SESSION_H
