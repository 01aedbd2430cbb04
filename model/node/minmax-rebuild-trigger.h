// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REBUILD_TRIGGER_H
#define MINMAX_REBUILD_TRIGGER_H

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-drain-watch.h"

#include <functional>
#include <optional>

namespace ns3::minmax
{

/**
 * Tells from a node's own drain that a rebuild is due.
 *
 * Every node waits until it has spent a fixed share of what it had at the last rebuild. The first
 * to get there is the one that would die first, so no node need know of another's battery. It asks
 * only if another tree could save it more than the last rebuild cost it.
 *
 * Weights cannot add up what several relays make one node overhear. So a node also asks if a new
 * tree would have it die sooner than the node that asked for that tree would have died.
 */
class RebuildTrigger
{
  public:
    RebuildTrigger(Ptr<EnergyMeter> meter, DrainWatch& watch, std::function<void()> requestRebuild);
    RebuildTrigger(const RebuildTrigger&) = delete;
    RebuildTrigger& operator=(const RebuildTrigger&) = delete;
    ~RebuildTrigger();

    /**
     * A rebuild begins, whoever has asked for it.
     * \param toBeat the highest strain with which the neighbours know a node to have asked
     * \return that, or this node's own if it is higher
     */
    double OnRebuild(double toBeat);

  private:
    double GetLeftJ() const;
    void Arm();
    bool IsWorthAsking(const MeasuredDrain& drain) const;
    void OnShareSpent();
    void CheckNewTree();

    const Ptr<EnergyMeter> m_meter;
    DrainWatch& m_watch;
    std::function<void()> m_requestRebuild;
    std::optional<double> m_controlAtRebuildJ;
    double m_listeningJ{0}; ///< What the first tree cost a sleeping radio, once it is replaced.
    double m_leftAtRebuildJ{0};
    double m_drainAtRebuildW{0};
    std::optional<double> m_drainAtRequestW; ///< Until it has seen whether the request helped.
    double m_strainToBeat{0};                ///< See Strain::toBeat.
    uint32_t m_objections{0};                ///< Since m_strainToBeat last rose.
    int64_t m_packetsUntilCheck{0};
    Alarm m_checkAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_REBUILD_TRIGGER_H
