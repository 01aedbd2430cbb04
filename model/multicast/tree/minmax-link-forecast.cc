// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-forecast.h"

#include "ns3/minmax-arc-measure.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::minmax
{

namespace
{

/// Path loss says nothing of lengths below its reference distance.
constexpr double LEAST_METRES = 1;
// The next three are shares of the fastest change of any link.
/// What a link of unknown growth is taken to grow by.
constexpr double UNKNOWN_GROWTH_SHARE = 0.5;
/// What any link may add by a turn of its ends.
constexpr double TURN_SHARE = 0.25;
/// What the transmit power allows for.
constexpr double MARGIN_SHARE = 0.5;
constexpr double FADING_MARGIN_DB = 8;
/// The links are taken to fade once movement fails to explain this share of their changes.
constexpr double FADING_SHARE = 0.2;

} // namespace

LinkForecast::LinkForecast(const NodeContext& context)
    : m_context(context)
{
}

Signal
LinkForecast::Stretch(Signal signal, double from, double to) const
{
    if (signal.lossDb)
    {
        *signal.lossDb += 10 * m_context.settings.pathLossExponent * std::log10(to / from);
    }
    if (signal.distance)
    {
        signal.distance = to;
    }
    return signal;
}

void
LinkForecast::Follow(Track& track, double metres, double speeds)
{
    // Waves of several sessions may come in quick succession, too close to tell a speed from.
    constexpr double LEAST_SECONDS = 0.1;
    constexpr double UNEXPLAINED = 3;
    constexpr double SMOOTHING = 0.1;
    const double seconds = (Simulator::Now() - track.time).GetSeconds();
    if (track.metres > 0 && seconds < LEAST_SECONDS)
    {
        return;
    }
    const double mostGrowth = std::max(speeds, track.speeds);
    track.growth.reset();
    if (track.metres > 0 && seconds < 4 * m_horizon.GetSeconds())
    {
        const double growth = (metres - track.metres) / seconds;
        const bool isErratic = std::abs(growth) > UNEXPLAINED * mostGrowth + 1e-6;
        m_erraticShare += SMOOTHING * ((isErratic ? 1 : 0) - m_erraticShare);
        if (m_erraticShare > FADING_SHARE)
        {
            metres = (metres + track.metres) / 2;
        }
        else if (!isErratic)
        {
            track.growth = growth;
        }
    }
    track.time = Simulator::Now();
    track.metres = metres;
    track.speeds = speeds;
}

std::optional<LinkForecast::Outlook>
LinkForecast::Measure(NodeId tail, const Signal& signal, const refresh::Wave& wave)
{
    const double measured = std::max(GetDistance(m_context, signal).value_or(0), LEAST_METRES);
    m_horizon = Max(Seconds(wave.seconds), m_horizon / 2);
    Track& track = m_tracks[tail];
    Follow(track, measured, wave.ownSpeed + m_context.GetOwnSpeed());
    const bool isFading = m_erraticShare > FADING_SHARE;
    const double now = isFading ? track.metres : measured;

    const double reach = double{wave.speed} * wave.seconds;
    const double growth =
        track.growth ? std::max(0.0, *track.growth) * wave.seconds : UNKNOWN_GROWTH_SHARE * reach;
    Outlook outlook{0, now + growth, HUGE_VAL, std::numeric_limits<double>::quiet_NaN(), false};
    if (signal.lossDb && !std::isnan(wave.fullPowerDbm))
    {
        const double spareDb = GetGreatestLossDb(m_context, wave.fullPowerDbm) - *signal.lossDb;
        outlook.range =
            measured * std::pow(10, spareDb / (10 * m_context.settings.pathLossExponent));
        outlook.isRisky = outlook.metres + TURN_SHARE * reach > outlook.range;
        // A hair more, since the power travels as a float.
        const double marginDb = isFading ? FADING_MARGIN_DB : 1e-3;
        const Signal farthest = Stretch(signal, measured, outlook.metres + MARGIN_SHARE * reach);
        outlook.powerDbm =
            m_context.transceiver->GetNeededPowerDbm(farthest.lossDb.value_or(0) + marginDb);
        m_range = outlook.range;
    }
    m_lastSignal = signal;
    m_lastMetres = measured;
    ArcMeasurement measurement;
    measurement.tail = tail;
    measurement.head = m_context.id;
    const auto arc =
        WeighArc(m_context, measurement, Stretch(signal, measured, outlook.metres), wave.energyJ);
    track.weighedAt = Simulator::Now();
    track.weight = arc ? std::optional(arc->weight) : std::nullopt;
    if (!arc)
    {
        return std::nullopt;
    }
    outlook.weight = arc->weight;
    return outlook;
}

double
LinkForecast::GetSpeed() const
{
    double measured = 0;
    double told = 2 * m_context.GetOwnSpeed();
    for (const auto& [tail, track] : m_tracks)
    {
        if (Simulator::Now() - track.weighedAt < m_horizon / 2)
        {
            measured = std::max(measured, std::abs(track.growth.value_or(0)));
            told = std::max(told, track.speeds);
        }
    }
    // Nodes that travel side by side keep their links, but may part at any time.
    constexpr double LEAST_SHARE = 0.1;
    return measured > 0 || told == 0 ? std::max(measured, LEAST_SHARE * told) : told;
}

double
LinkForecast::GetRange() const
{
    return m_range;
}

refresh::Level
LinkForecast::Lower(const refresh::Level& level) const
{
    const double shorter = 0.95 * level.metres;
    const auto weigh = [this](double metres) {
        ArcMeasurement measurement;
        measurement.tail = m_context.id;
        measurement.head = m_context.id;
        const auto arc = WeighArc(m_context,
                                  measurement,
                                  Stretch(m_lastSignal, m_lastMetres, metres),
                                  DescribeSelf(m_context, 0).energyJ);
        return m_context.settings.Orient(arc ? arc->weight : 0).value_or(0);
    };
    if (shorter < LEAST_METRES || m_lastMetres == 0 || weigh(level.metres) == 0)
    {
        return level;
    }
    // The arc may be another tail's, with another battery, so only the proportion carries over.
    const double own = weigh(level.metres);
    const double weight = level.weight + (weigh(shorter) - own) * std::abs(level.weight / own);
    return {static_cast<float>(weight), static_cast<float>(shorter)};
}

std::vector<Arc>
LinkForecast::ListArcs(const Time& since) const
{
    std::vector<Arc> arcs;
    for (const auto& [tail, track] : m_tracks)
    {
        if (track.weight && track.weighedAt >= since)
        {
            arcs.push_back({tail, m_context.id, *track.weight});
        }
    }
    return arcs;
}

} // namespace ns3::minmax
