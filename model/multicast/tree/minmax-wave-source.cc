// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-wave-source.h"

#include "ns3/minmax-log.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxRefresh);

namespace
{

constexpr uint8_t USUAL_DEPTH = 8;
constexpr double LONGEST_PERIOD_SECONDS = 10;
/// The period of the first waves, and of those that see the nodes come to rest.
constexpr double WARY_PERIOD_SECONDS = 2;
constexpr uint32_t RESTING_WAVES = 2;

} // namespace

WaveSource::WaveSource(const NodeContext& context,
                       const LinkForecast& forecast,
                       Forwarder& forwarder,
                       WaveRelay& relay,
                       uint32_t session,
                       Listener listener)
    : m_context(context),
      m_forecast(forecast),
      m_forwarder(forwarder),
      m_relay(relay),
      m_session(session),
      m_listener(std::move(listener)),
      m_depth(USUAL_DEPTH),
      m_waveAlarm([this] { SendWave(); }),
      m_switchAlarm([this] { SwitchTree(); })
{
}

void
WaveSource::OnMovement(double speed, bool needsTree, const Time& delay)
{
    const Time now = Simulator::Now();
    m_isMoving = true;
    m_needsTree |= needsTree;
    m_restingWaves = 0;
    // Two nodes that fast may part at twice the speed.
    m_alertSpeed = std::max(m_alertSpeed, 2 * speed);
    m_notBefore = Max(now + delay, m_number == 0 ? Time() : m_lastWave + GetRoundTrip() * 2);
    if (IsWanted())
    {
        m_waveAlarm.SetNoLaterThan(m_notBefore - now);
    }
}

void
WaveSource::OnPacket()
{
    m_hasNewPackets = true;
    if (!m_isMoving)
    {
        return;
    }
    if (Simulator::Now() >= m_expiry)
    {
        m_forwarder.UseTree(FLOOD_TREE);
    }
    if (!m_waveAlarm.IsSet())
    {
        m_waveAlarm.Set(Max(m_notBefore - Simulator::Now(), Time()));
    }
}

void
WaveSource::Stop()
{
    m_isMoving = false;
    m_needsTree = false;
    m_number = 0;
    m_expiry = Time();
    m_waveAlarm.Cancel();
    m_switchAlarm.Cancel();
}

bool
WaveSource::IsWanted() const
{
    return m_needsTree || m_hasNewPackets || m_context.settings.HasKeepAlives();
}

Time
WaveSource::GetRoundTrip() const
{
    // The first wave has no threshold, and so waits at every arc that is the longest yet.
    return m_relay.GetHop() * (m_level ? 16 + 2 * m_depth : 48 + 4 * m_depth);
}

// A faster network gets a shorter period, but not in proportion: its margins grow too.
Time
WaveSource::GetPeriod() const
{
    constexpr double EXPONENT = 0.75;
    // The period at which nodes that cross one radio range each second are refreshed.
    constexpr double UNIT_PERIOD_SECONDS = 0.22;
    constexpr double USUAL_RANGE = 100;
    const double range = m_forecast.GetRange() > 0 ? m_forecast.GetRange() : USUAL_RANGE;
    const double longest = m_speed == 0 || !m_level ? WARY_PERIOD_SECONDS : LONGEST_PERIOD_SECONDS;
    const double seconds =
        m_speed == 0 ? longest
                     : std::min(longest, UNIT_PERIOD_SECONDS * std::pow(range / m_speed, EXPONENT));
    return Max(Seconds(seconds), GetRoundTrip() * 3 / 2);
}

void
WaveSource::SendWave()
{
    if (!IsWanted())
    {
        return;
    }
    if (m_restingWaves >= RESTING_WAVES)
    {
        MINMAX_LOG(MinMaxRefresh, INFO, "node " << m_context.id << " finds the network at rest");
        m_listener.onRest();
        return;
    }
    m_speed = std::max(m_speed, std::exchange(m_alertSpeed, 0));
    m_needsTree = false;
    m_hasNewPackets = false;
    m_number = m_listener.beginTree();
    m_lastWave = Simulator::Now();
    const Time period = GetPeriod();
    const Time roundTrip = GetRoundTrip();
    refresh::Wave wave;
    wave.speed = static_cast<float>(m_speed);
    wave.seconds = static_cast<float>((period + roundTrip).GetSeconds());
    wave.depthHint = m_depth;
    wave.level = m_level ? m_forecast.Lower(*m_level) : refresh::Level{-HUGE_VALF, 0};
    MINMAX_LOG(MinMaxRefresh,
               INFO,
               "node " << m_context.id << " sends wave " << m_number << " for " << m_speed
                       << " m/s, with a threshold of " << wave.level.metres
                       << " m; the next follows in " << period.GetSeconds() << " s");
    m_relay.Originate(m_number, wave);
    m_nextExpiry = m_lastWave + (period + roundTrip) * 2;
    m_switchAlarm.Set(roundTrip);
    m_waveAlarm.Set(period);
}

void
WaveSource::SwitchTree()
{
    // One wave may miss the fastest link, so the estimate falls slowly unless all is still.
    constexpr double SPEED_MEMORY = 0.7;
    const auto& findings = m_relay.GetFindings();
    const double seen = std::max<double>(findings ? findings->speed : 0, m_forecast.GetSpeed());
    m_restingWaves = seen == 0 && m_alertSpeed == 0 ? m_restingWaves + 1 : 0;
    m_speed = seen == 0 ? 0 : std::max(seen, SPEED_MEMORY * m_speed);
    if (findings && findings->depth > 0)
    {
        m_level = findings->level;
        m_depth = std::max(USUAL_DEPTH, std::max<uint8_t>(findings->depth, m_depth - 1));
    }
    m_waveAlarm.SetNoLaterThan(Max(m_lastWave + GetPeriod() - Simulator::Now(), Time()));
    m_expiry = m_nextExpiry;
    m_forwarder.UseTree(m_number);
    m_context.traces.refreshed(m_session, m_number);
}

} // namespace ns3::minmax
