// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TREE_REPAIR_H
#define MINMAX_TREE_REPAIR_H

#include "ns3/minmax-repair-messages.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// A node's place in one tree.
struct TreePlace
{
    uint32_t tree{0}; ///< The number of the construction that built it.
    bool isOnTree{false};
    std::optional<NodeId> parent;
    std::vector<NodeId> children;
};

/// What local repair may ask of its node. No call re-enters it.
class RepairHost
{
  public:
    enum class Timer : uint8_t
    {
        SEARCH, ///< A search for a parent has had its time.
        HOLD,   ///< The orphans of a lost child have had time to come back.
        PROOF,  ///< The source has waited long enough for word from behind the cut.
    };

    virtual ~RepairHost() = default;

    /// \return the links as they are now, with lighter always better
    virtual std::vector<Link> GetLinks() const = 0;

    /// Each recipient gets the message once, in any order, unless its link breaks. Others may too.
    virtual void Send(uint32_t tree, const Message& message, const std::vector<NodeId>& to) = 0;

    /// Calls TreeRepair::OnTimeout after this many one-hop delays, instead of any earlier call.
    virtual void SetTimer(Timer timer, double hops) = 0;

    virtual void OnPlaceChanged(const TreePlace& place) = 0;

    /// No graft keeps the proof, so the source must build again.
    virtual void RequestRebuild(const char* reason) = 0;
};

/**
 * One node's part in mending one session's tree: a state machine with no I/O and no clock.
 *
 * It grafts orphans and newcomers on by arcs no heavier than the bottleneck, so that the old cut
 * still proves the tree. There is never a loop: a node accepts only a child of higher rank, and its
 * own rank rises only when it has no child. A graft that must pass through nodes of higher rank,
 * the orphan's own subtree included, lowers theirs on the way.
 */
class TreeRepair
{
  public:
    /// Who the node is.
    struct Role
    {
        NodeId self{0};
        bool isSource{false};
        bool isMember{false};
        /// Whether deaths are noticed. Then the paths to the members behind the cut are marked, so
        /// that the source learns when the last of them is gone.
        bool isWatched{false};
    };

    /// What a construction has left at this node.
    struct Commitment
    {
        uint32_t tree{0};
        std::optional<NodeId> parent;
        std::vector<NodeId> children;
        std::optional<Standing> standing; ///< Nothing if the protocol does not certify its trees.
    };

    /// The hops that a search takes before it is given up.
    static const double LONGEST_SEARCH_HOPS;

    TreeRepair(const Role& role, RepairHost& host);

    /// \param isMember as the construction saw it; a later change is for SetMember
    void OnCommit(const Commitment& commitment, bool isMember);

    /// Joins or leaves. A member that is outside the tree looks for a parent.
    void SetMember(bool isMember);

    /// The link to a neighbour is gone, or one of its arcs is heavier.
    void OnLinkWorse(NodeId neighbour);

    void OnMessage(NodeId from, uint32_t tree, const Message& message);
    void OnTimeout(RepairHost::Timer timer);

    TreePlace GetPlace() const;

    /// \return whether the node is looking for a parent or waiting for one of its timers
    bool IsBusy() const;

    /// \return whether both nodes mean the same graft, and not an older one still on its way out
    bool IsParentOf(const TreeRepair& child) const;

  private:
    /// The latest word from a neighbour that is or was a child.
    struct Child
    {
        uint32_t serial{0};
        bool isChild{false};
        bool leadsBehindCut{false};
    };

    /// Another node's search, as it has passed here.
    struct Trail
    {
        uint32_t serial{0};
        uint8_t hopsLeft{0};
        NodeId asker{0}; ///< Where the request came from.
        bool isAnswered{false};
        NodeId via{NO_NODE}; ///< Where the offer came from.
        repair::GraftOffer offer;
    };

    void OnRequest(NodeId from, repair::GraftRequest request);
    void OnOffer(NodeId from, repair::GraftOffer offer);
    void OnGraft(NodeId from, const repair::Graft& graft);
    void OnPrune(NodeId from, const repair::GraftPrune& prune);
    void OnRefusal(NodeId from, const repair::GraftRefusal& refusal);
    /// Sends a CutDoubt to the parent. A node without one asks for a rebuild.
    void PassDoubt();

    void SendRequest();
    void GiveUpSearch();
    /// Takes a parent on the way of an offer. \return false if no rank fits below the limit
    bool Attach(NodeId parent, const repair::GraftOffer& offer, double rankLimit);
    void TellParent();
    void LeaveParent();
    void Refuse(NodeId child);
    /// Prunes, searches and reports as the state now demands. Every event ends with it.
    void Review();
    void GiveUp(const char* reason);

    bool IsOnTree() const;
    bool HasChildren() const;
    bool LeadsBehindCut() const;
    Link FindLink(NodeId neighbour) const;
    /// \return the neighbours with an arc to this node that is no heavier than the limit
    std::vector<NodeId> ListTails(double heaviest, NodeId except) const;

    Role m_role;
    RepairHost& m_host;
    uint32_t m_tree{0};
    double m_bottleneck{NO_ARC};
    double m_rank{repair::NO_RANK};
    std::optional<NodeId> m_parent;
    NodeId m_seeker{NO_NODE};          ///< Whose offer led to the parent.
    uint32_t m_serial{0};              ///< Of its latest request, graft or prune.
    uint32_t m_attachSerial{0};        ///< With which the parent was first told.
    std::optional<std::size_t> m_ring; ///< How far the present search has got.
    uint8_t m_refusals{0};
    bool m_isCertified{true};
    bool m_isBehindCut{false};
    bool m_hasToldBehindCut{false};
    bool m_isHolding{false};      ///< It stays on the tree for the orphans of a lost child.
    bool m_holdsBehindCut{false}; ///< One of those orphans is behind the cut.
    bool m_awaitsProof{false};    ///< At the source: no child leads behind the cut.
    bool m_wantsPlace{false};     ///< A member that may have to find its own way into the tree.
    bool m_hasGivenUp{false};
    bool m_hasMoved{false}; ///< Its place has changed, and the host has yet to be told.
    std::map<NodeId, Child> m_children;
    std::map<NodeId, Trail> m_trails; ///< By seeker.
};

} // namespace ns3::minmax

#endif // MINMAX_TREE_REPAIR_H
