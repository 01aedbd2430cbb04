// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FAST_FORWARD_H
#define MINMAX_FAST_FORWARD_H

#include "ns3/minmax-agents.h"
#include "ns3/minmax-energy-meter.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * Measures each node's drain over a window of simulated frames, and moves the batteries on to just
 * before the next thing that would change it: a death, a node's request for a rebuild, or a limit.
 * A window has whole batches of packet intervals, and grows until their spread says that no node's
 * time of death would be off by more than a few thousandths.
 */
class FastForward
{
  public:
    /// One jump, in packet intervals.
    struct Jump
    {
        uint64_t measured; ///< The window, which has just ended.
        uint64_t scaled;
    };

    /**
     * \param agents all have meters
     * \param interval the time between packets
     * \param shortestRun nothing is scaled until a run has so many intervals ahead of it
     */
    FastForward(Agents agents, Time interval, double shortestRun);

    /// \return whether the nodes stand still, and have energy sources that can be moved on
    static bool IsPossible(const Agents& agents);

    /// Forgets the window, since the drain has changed or is about to.
    void Restart();

    /**
     * Call it at the end of each packet interval.
     * \param toChange how long it is until the study itself changes something
     * \param toEnd how long until the run ends at the latest
     * \return the jump, if it has charged the batteries for one
     */
    std::optional<Jump> EndInterval(Time toChange, Time toEnd);

  private:
    struct Drain
    {
        Ptr<EnergyMeter> meter;
        MeterReading first{};
        double firstLeftJ{0};
        double lastSpentJ{0};
        double sumOfSquares{0}; ///< Of the joules that it spent in each batch.
    };

    void BeginWindow();
    bool HasBeenSteady() const;
    /// \return the batches that it is safe to scale; 0 to go on measuring
    double ChooseBatches(double toChange, double toEnd);

    Agents m_agents;
    Time m_interval;
    double m_shortestRun;
    bool m_hasKeepAlives{false};
    uint64_t m_batchIntervals{0};
    uint64_t m_intervals{0};           ///< Since the last restart.
    uint64_t m_batches{0};             ///< In the window.
    std::optional<Time> m_windowStart; ///< Nothing while the drain settles.
    std::vector<Drain> m_drains;
};

} // namespace ns3::minmax

#endif // MINMAX_FAST_FORWARD_H
