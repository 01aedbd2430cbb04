// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-drain-watch.h"

#include "ns3/minmax-data-tag.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::minmax
{

DrainWatch::DrainWatch(const NodeContext& context,
                       Ptr<EnergyMeter> meter,
                       double duty,
                       Time interval)
    : m_context(context),
      m_meter(meter),
      m_duty(duty),
      m_interval(interval),
      m_start(meter->Read())
{
    context.transceiver->TraceConnectWithoutContext("Transmit",
                                                    MakeCallback(&DrainWatch::OnTransmit, this));
}

DrainWatch::~DrainWatch()
{
    m_context.transceiver->TraceDisconnectWithoutContext(
        "Transmit",
        MakeCallback(&DrainWatch::OnTransmit, this));
}

void
DrainWatch::OnTransmit(Ptr<const Packet> frame, Time /* duration */, std::optional<double> powerDbm)
{
    if (DataTag tag; frame->PeekPacketTag(tag))
    {
        m_lastDataFrame = Simulator::Now();
        m_dataPowerDbm = powerDbm;
        if (!m_idleAtFirstDataJ)
        {
            m_idleAtFirstDataJ = m_meter->GetUse().idleJ;
        }
    }
    else if (m_context.lastControlFrame != m_lastControlFrame)
    {
        m_lastControlFrame = m_context.lastControlFrame;
        Measure();
        m_start = m_meter->Read();
    }
}

bool
DrainWatch::IsSteady() const
{
    constexpr int64_t FEWEST_PACKETS = 4;
    return m_meter->Read().running - m_start.running >= m_interval * FEWEST_PACKETS;
}

std::optional<MeasuredDrain>
DrainWatch::Measure()
{
    if (!IsSteady())
    {
        return m_drain;
    }
    const MeterReading now = m_meter->Read();
    const double seconds = (now.running - m_start.running).GetSeconds();
    const double transmitW = (now.use.transmitJ - m_start.use.transmitJ) / seconds;
    const double receiveW = (now.use.receiveJ - m_start.use.receiveJ) / seconds;
    const double idleW = (now.use.idleJ - m_start.use.idleJ) / seconds;

    const PowerDraw draw = m_meter->GetRestingDraw();
    const double sending = (now.sending - m_start.sending).GetSeconds() / seconds;
    const double hearing = draw.receiveW > 0 ? receiveW / draw.receiveW : 0;
    const double wakingW = std::max(idleW - draw.idleW * (1 - sending - hearing), 0.0);
    const double perFrameW = std::max(draw.receiveW - draw.idleW, 0.0);
    const double overheardW = std::max(hearing - m_duty, 0.0) * perFrameW;
    m_drain = {transmitW + receiveW + idleW,
               wakingW + overheardW,
               transmitW - draw.idleW * sending + hearing / m_duty * GetOverhearingW()};
    return m_drain;
}

double
DrainWatch::GetControlJ() const
{
    return m_start.use.controlJ;
}

double
DrainWatch::GetOverhearingW() const
{
    const PowerDraw& draw = m_meter->GetPowerDraw();
    return m_meter->IsDutyCycled() ? 0 : std::max(draw.receiveW - draw.idleW, 0.0) * m_duty;
}

double
DrainWatch::GetStartUpListeningJ() const
{
    return m_meter->IsDutyCycled() ? m_idleAtFirstDataJ.value_or(0) : 0;
}

Time
DrainWatch::GetPacketInterval() const
{
    return m_interval;
}

std::optional<double>
DrainWatch::GetDataPowerDbm() const
{
    return Simulator::Now() - m_lastDataFrame < m_interval * 3 ? m_dataPowerDbm : std::nullopt;
}

} // namespace ns3::minmax
