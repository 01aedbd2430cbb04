// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CONSTRUCTION_H
#define MINMAX_CONSTRUCTION_H

#include "ns3/minmax-neighbourhood.h"
#include "ns3/minmax-tree-repair.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// Runs one agent for one construction, on the links as they were when it began here.
class Construction : public Host, public std::enable_shared_from_this<Construction>
{
  public:
    using CommitCallback =
        std::function<void(const TreeRepair::Commitment&, const std::vector<Branch>&)>;

    /// \param knowledge the agent's role; the rest is filled in from the node's own links
    Construction(const NodeContext& context,
                 Neighbourhood& neighbourhood,
                 uint32_t session,
                 uint32_t number,
                 Knowledge knowledge,
                 CommitCallback onCommit);

    void Start();
    void Receive(const Frame& frame);

    /// \return whether the agent takes its node for a destination
    bool IsForDestination() const;

    void Send(const Message& message, const std::vector<Recipient>& recipients) override;
    void AwaitDelivery() override;
    void SetTimer(double hops) override;
    void BeginRound(std::optional<double> threshold) override;
    void Commit(const std::vector<Port>& children) override;
    void Certify(const Standing& standing) override;

  private:
    /// \return what the farthest recipient needs, if arcs weigh lifetime; nothing for full power
    std::optional<double> ChoosePowerDbm(const std::vector<Recipient>& recipients) const;
    static void ReportDelivery(const std::weak_ptr<Construction>& construction);

    NeighbourList<NodeId> m_neighbourIds; ///< By port, and compact: every reception searches it.
    std::unique_ptr<Agent> m_agent;       ///< Null if the protocol cannot work on these links.
    const NodeContext& m_context;
    Neighbourhood& m_neighbourhood;
    const uint32_t m_session;
    const uint32_t m_number;
    NeighbourList<const Neighbour*> m_neighbours;
    Knowledge m_knowledge;
    std::optional<Standing> m_standing;
    CommitCallback m_onCommit;
    Alarm m_timer;
};

} // namespace ns3::minmax

#endif // MINMAX_CONSTRUCTION_H
