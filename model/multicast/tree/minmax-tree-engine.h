// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TREE_ENGINE_H
#define MINMAX_TREE_ENGINE_H

#include "ns3/minmax-tree-session.h"
#include "ns3/mobility-model.h"

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * The engine of the min-max tree. While the links stand still it builds a proved tree and mends it
 * by grafts; once nodes move it keeps a tree without a proof fresh by waves, until they rest.
 */
class TreeEngine final : public Engine, private Neighbourhood::Listener, private TreeNode
{
  public:
    static TypeId GetTypeId();

    /// Unlike other engines it sets the power of its frames, and so needs more of its node.
    explicit TreeEngine(NodeContext& context);
    ~TreeEngine() override;

    const std::vector<MessageType>& GetMessageTypes() const override;
    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) override;
    void Receive(const EngineFrame& frame) override;
    void Join(uint32_t session) override;
    void Leave(uint32_t session) override;

    /// Takes a frame of any other type than GetMessageTypes lists, with what was measured of it.
    void ReceiveControl(const Frame& frame, const Address& from, const Signal& signal);

    /// Reads the header of a frame that Receive is about to get.
    void Overhear(const Frame& frame);

    /// Has every source build again.
    void Rebuild(bool findsNewLinks);

    TreeSession& GetSession(uint32_t session);
    Neighbourhood& GetNeighbourhood() override;

    /// \return the arcs into this node that refresh waves have measured since a time
    std::vector<Arc> ListRefreshedArcs(const Time& since) const;

    /// \return whether it has a roll call or a repair to finish
    bool IsBusy();

    /// \return a time that none of its timers outlasts
    Time GetLongestTimer();

    /// Asks the processor for the memory that a reception is about to touch.
    void Prefetch() const;

  private:
    void Start() override;

    void OnRollCall() override;
    void OnReady() override;
    void OnLinkChange(NodeId neighbour, LinkChange change) override;
    void OnMessageLost() override;
    void OnSilentNeighbour() override;
    void OnMessage(const Frame& frame) override;
    void CompleteKeepAlive(KeepAlive& keepAlive) override;
    void OnKeepAlive(const KeepAlive& keepAlive) override;

    const NodeContext& GetContext() const override;
    EngineHost& GetEngineHost() override;
    LinkForecast& GetForecast() override;
    void RequestTrees(RollCaller::Cause cause, bool isUrgent) override;
    void OnCommitted() override;
    void BeginRefreshing(uint32_t rollCall) override;

    // In minmax-tree-engine-movement.cc:
    void OnCourseChange(Ptr<const MobilityModel> model);
    void AnnounceOwnMovement();
    /// \return false for a frame that has nothing to do with movement
    bool ReceiveRefresh(const Frame& frame, const Address& from, const Signal& signal);
    void SpreadMovement(const refresh::Movement& movement);
    /// A neighbour still relies on its neighbour table, which this node has given up.
    void OnStaleNeighbour(uint32_t rollCall);
    bool IsAnyRefreshed();

    template <class Visitor>
    void ForEachSession(Visitor visit)
    {
        if (m_first)
        {
            visit(*m_first);
        }
        for (auto& [id, session] : m_others)
        {
            visit(session);
        }
    }

    /// What only a node near movement needs.
    struct Motion
    {
        Motion(TreeEngine& engine, const NodeContext& context);

        LinkForecast forecast;
        uint32_t announcements{0};   ///< How many more it makes, unless a wave comes.
        bool hasMoved{false};        ///< Since its links were measured.
        Time quietUntil;             ///< Until then it passes on no other Movement.
        bool hasAskedForTree{false}; ///< Whether the latest that it passed on did.
        Alarm alarm;
    };

    Motion& GetMotion();

    NodeContext& m_context;
    std::optional<TreeSession> m_first; ///< Usually the only one, and so spared a pointer.
    Neighbourhood m_neighbourhood;
    std::map<uint32_t, TreeSession> m_others;
    std::vector<Frame> m_early; ///< What came before the links were ready.
    std::unique_ptr<Motion> m_motion;
    Ptr<MobilityModel> m_mobility;
    Vector m_position; ///< Where it last noticed itself to be; only ever compared with itself.
};

} // namespace ns3::minmax

#endif // MINMAX_TREE_ENGINE_H
