// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REPAIR_RUNNER_H
#define MINMAX_REPAIR_RUNNER_H

#include "ns3/minmax-forwarder.h"
#include "ns3/minmax-tree-repair.h"

#include <functional>
#include <map>
#include <vector>

namespace ns3::minmax
{

/// Runs a node's TreeRepair for one tree: its frames, its timers, and what it means for the data.
class RepairRunner : public RepairHost
{
  public:
    RepairRunner(const NodeContext& context,
                 Neighbourhood& neighbourhood,
                 Forwarder& forwarder,
                 uint32_t session,
                 const TreeRepair::Role& role,
                 std::function<void()> onGiveUp);

    TreeRepair& GetRepair();

    /// At the source: a report from behind the cut may take until then, whatever the timer says.
    void AllowForProof(const Time& until);

    std::vector<Link> GetLinks() const override;
    void Send(uint32_t tree, const Message& message, const std::vector<NodeId>& to) override;
    void SetTimer(Timer timer, double hops) override;
    void OnPlaceChanged(const TreePlace& place) override;
    void RequestRebuild(const char* reason) override;

  private:
    const NodeContext& m_context;
    Neighbourhood& m_neighbourhood;
    Forwarder& m_forwarder;
    const uint32_t m_session;
    std::function<void()> m_onGiveUp;
    Time m_proofAllowance;
    TreeRepair m_repair;
    std::map<Timer, Alarm> m_alarms;
};

} // namespace ns3::minmax

#endif // MINMAX_REPAIR_RUNNER_H
