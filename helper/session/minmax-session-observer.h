// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SESSION_OBSERVER_H
#define MINMAX_SESSION_OBSERVER_H

#include "ns3/minmax-agents.h"
#include "ns3/minmax-delivery-watch.h"
#include "ns3/minmax-repair-log.h"
#include "ns3/minmax-session.h"
#include "ns3/minmax-tree-mirror.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// Follows what the nodes do for one session, and judges their tree. It tells them nothing.
class Session::Observer
{
  public:
    Observer(Session& session, Ptr<MinMaxApplication> source);

    /// Connects to all nodes. They hold the session, and so this, for as long as they live.
    void Connect();

    /// Lets go of the nodes. The results stay.
    void Release();

    void OnMembership(Vertex node, bool isMember);

    /// The session has begun, with another engine than the tree's.
    void OnOtherEngine();

    /// \return the likely cause of lost packets
    std::string ExplainLoss() const;

    Agents agents;
    Ptr<MinMaxApplication> source;
    std::vector<Vertex> destinations;
    Status status{Status::UNFINISHED};
    std::string reason{"the construction has not begun"};
    MulticastTree tree;
    std::vector<Arc> arcs;
    std::vector<std::optional<double>> thresholds;
    uint32_t constructions{0};
    uint32_t refreshes{0};
    uint32_t treeNumber{0};
    std::optional<Time> startTime;
    std::optional<Time> finishTime;
    std::optional<Time> endTime; ///< Of the simulation, once it is destroyed.
    RepairLog repairs;
    DeliveryWatch delivery;

  private:
    /// What the tree is going through.
    enum class Stage : uint8_t
    {
        AWAITED, ///< The source has yet to begin a construction, or has given up.
        BUILDING,
        STANDING,   ///< It was finished, and may be under repair.
        REFRESHING, ///< Waves replace it.
        ENDED,      ///< The source has stopped.
    };

    /// \return a callback to a method of this observer, which keeps the session alive
    template <class... Arguments>
    Callback<void, Arguments...> Bind(void (Observer::*method)(Arguments...));

    void OnOutdated(uint32_t session);
    void OnConstruction(uint32_t session, uint32_t number, uint32_t node);
    void OnRound(uint32_t session, std::optional<double> threshold);
    void OnCommit(uint32_t session, uint32_t number, uint32_t node, const std::vector<Branch>&);
    void OnPlace(uint32_t session, const NodePlace& place);
    void OnRefreshed(uint32_t session, uint32_t number);
    void OnLinkChange(uint32_t node, uint32_t neighbour, bool isWorse);
    void OnFailure(uint32_t session, const std::string& cause);
    void OnDeath(uint32_t node);
    void OnFrame(const FrameRecord& frame);
    void OnOriginate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet);
    void OnArrival(uint32_t session, uint32_t sequence, uint32_t hops);

    void OpenRepair(RepairRecord::Cause cause, Vertex node, const std::string& description);
    /// Judges the tree once the events of this instant are over.
    void ReviewSoon();
    void Review();
    /**
     * Judges the tree at once.
     * \param firesBuilt whether Built fires even if the tree holds as it is
     */
    void ReviewChange(bool firesBuilt);
    /// \return what is wrong with the tree as the nodes hold it; if nothing, it is adopted
    std::optional<std::string> Prove();
    /// Calls the tree proved, ends the open repairs, and fires Built for a new tree.
    void Announce(bool isNewTree);
    void ListUnreached(MulticastTree& candidate) const;
    /// Takes a status that claims no optimality, and drops the cut.
    void SetUnproved(Status newStatus, const std::string& cause);
    bool IsProved() const;
    bool IsAlive(Vertex node) const;

    Session& m_session;
    Stage m_stage{Stage::AWAITED};
    TreeMirror m_mirror;
    std::vector<bool> m_isDead;      ///< By node id.
    std::string m_cause;             ///< What the tree is being mended for.
    Time m_treeStartTime;            ///< When the latest construction or refresh wave began.
    bool m_hasNetworkChanged{false}; ///< Links, nodes or members, since the tree was last proved.
    bool m_isAnnouncementDue{false}; ///< The next proof fires Built.
    bool m_isReviewDue{false};
    bool m_countsFrames{false};
    bool m_hasKeepAlives{false}; ///< As of the latest death.
    /// The verdict before the first node reached its stop time.
    std::optional<std::pair<Status, MulticastTree>> m_verdictBeforeStops;
};

} // namespace ns3::minmax

#endif // MINMAX_SESSION_OBSERVER_H
