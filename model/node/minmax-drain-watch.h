// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DRAIN_WATCH_H
#define MINMAX_DRAIN_WATCH_H

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-node-context.h"

#include <optional>

namespace ns3::minmax
{

/// The watts that a node has measured itself to draw while the stream ran, without control frames.
struct MeasuredDrain
{
    double totalW;
    /// What a relay's nominal draw leaves out: overhearing, and waking up for nothing.
    double surplusW;
    double avoidableW; ///< What another tree might spare it.
};

/// Reads a node's own meter over the stretches in which it has no part in building a tree.
class DrainWatch
{
  public:
    /// \param duty the share of the time that the stream is on the air
    DrainWatch(const NodeContext& context, Ptr<EnergyMeter> meter, double duty, Time interval);
    DrainWatch(const DrainWatch&) = delete;
    DrainWatch& operator=(const DrainWatch&) = delete;
    ~DrainWatch();

    /// \return the drain over the latest stretch of several packets; nothing before the first
    std::optional<MeasuredDrain> Measure();

    /// \return whether the present stretch is long enough to be that one
    bool IsSteady() const;

    /// \return the joules that control frames had taken when the present stretch began
    double GetControlJ() const;

    /// \return the watts that hearing one more relay would add; 0 for a radio that sleeps
    double GetOverhearingW() const;

    /// \return the joules that a sleeping radio spent listening before it first sent data, or 0
    double GetStartUpListeningJ() const;

    Time GetPacketInterval() const;

    /// \return the power of its data frames, if it has sent one in the last few packet intervals
    std::optional<double> GetDataPowerDbm() const;

  private:
    void OnTransmit(Ptr<const Packet> frame, Time duration, std::optional<double> powerDbm);

    const NodeContext& m_context;
    const Ptr<EnergyMeter> m_meter;
    const double m_duty;
    const Time m_interval;
    MeterReading m_start;
    Time m_lastControlFrame;
    Time m_lastDataFrame;
    std::optional<double> m_dataPowerDbm;
    std::optional<double> m_idleAtFirstDataJ;
    std::optional<MeasuredDrain> m_drain;
};

} // namespace ns3::minmax

#endif // MINMAX_DRAIN_WATCH_H
