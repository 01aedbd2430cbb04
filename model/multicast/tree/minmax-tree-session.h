// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TREE_SESSION_H
#define MINMAX_TREE_SESSION_H

#include "ns3/minmax-construction.h"
#include "ns3/minmax-repair-runner.h"
#include "ns3/minmax-wave-source.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// What all the sessions of one node share.
class TreeNode
{
  public:
    virtual ~TreeNode() = default;

    virtual const NodeContext& GetContext() const = 0;
    virtual Neighbourhood& GetNeighbourhood() = 0;
    virtual EngineHost& GetEngineHost() = 0;
    virtual LinkForecast& GetForecast() = 0;

    /// Has the sources build again, or, among moving nodes, refresh their trees.
    virtual void RequestTrees(RollCaller::Cause cause, bool isUrgent) = 0;

    /// This node is now part of a finished tree.
    virtual void OnCommitted() = 0;

    /// Gives up the neighbour table and all constructions, for refresh waves.
    virtual void BeginRefreshing(uint32_t rollCall) = 0;
};

/// One node's part in one session: when to build, to mend or to refresh, and who gets a message.
class TreeSession
{
  public:
    TreeSession(TreeNode& node, uint32_t id);

    uint32_t GetId() const
    {
        return m_id;
    }

    /// \param isKnownToSource whether the source is told the same, before the session begins
    void SetMember(bool isMember, bool isKnownToSource);

    /// Makes this node the source; it builds as soon as it knows its links.
    void BeginAsSource(uint32_t destinations);

    void Originate(uint32_t sequence, Ptr<const Packet> packet);

    /// Ends the construction and the repair. The data go on along the tree as it is.
    void Abandon();

    /// \param isRequested whether a source that has given up should try again
    void OnRollCall(bool isRequested);
    void OnReady();
    void OnLinkChange(NodeId neighbour, LinkChange change);
    void OnMessage(const Frame& frame);
    void OnMovement(double speed, bool needsTree);

    /// A neighbour knows that the present construction has ended.
    void NoteFinished();

    /// \return whether the next keep-alive should say so
    bool AnnouncesFinished(bool isPeriodic);

    /// \return whether a construction has come by that may still be running
    bool IsConstructing() const;

    /// \return whether this node has a part in the present tree, or in building it
    bool IsInvolved() const;

    /// \return whether the source must hear that this node moves
    bool IsAffectedByMovement() const;

    /// \return whether this node is a source whose tree has yet to be finished
    bool LacksTree() const;

    /// \return whether one of its timers may yet change the tree
    bool IsBusy() const;

    /// \return how long the source waits before it takes its construction for stalled
    Time GetWatchTime() const;

    const Construction* GetConstruction() const
    {
        return m_construction.get();
    }

    Forwarder& GetForwarder();
    WaveRelay& GetWaveRelay();

    /// \return whether waves are coming by
    bool IsRefreshed() const;

  private:
    /// What only the source has.
    struct Source
    {
        Source(TreeSession& session, uint32_t count);

        uint32_t destinations;
        bool wantsTree{true};
        bool hasTree{false};
        uint32_t restarts{0}; ///< Roll calls since it last finished a tree.
        uint32_t stalls{0};
        Time began;
        Time lastProgress;
        Time committed;
        Alarm watchdog;
        std::unique_ptr<WaveSource> waves;
    };

    void Build();
    void Watch();
    void GiveUp(const std::string& reason);
    Construction& Construct(uint32_t number);
    void OnCommit(const TreeRepair::Commitment& commitment, const std::vector<Branch>& branches);
    TreeRepair& GetRepair();
    bool IsOnTree() const;

    std::shared_ptr<Construction> m_construction;
    const uint32_t m_id;
    uint32_t m_latest{0}; ///< The number of the newest construction or wave.
    std::unique_ptr<Source> m_source;
    TreeNode& m_node;
    bool m_isMember{false};
    bool m_isKnownToSource{false};
    bool m_isCommitted{false};
    bool m_isFinished{false};       ///< It knows that the source has committed.
    bool m_hasDoubtfulLinks{false}; ///< One got worse after the agent had been given it.
    uint8_t m_finishedRepeats{0};   ///< How many more keep-alives announce the commit.
    uint8_t m_timesLeftOut{0};
    Forwarder m_forwarder;
    std::unique_ptr<RepairRunner> m_repair;
    std::unique_ptr<WaveRelay> m_waveRelay;
    std::unique_ptr<Alarm> m_leftOutAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_TREE_SESSION_H
