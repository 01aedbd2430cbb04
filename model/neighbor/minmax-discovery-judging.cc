// SPDX-License-Identifier: GPL-2.0-only

// How discovery turns the frames that it hears into accepted arcs.

#include "ns3/minmax-arc-measure.h"
#include "ns3/minmax-discovery.h"
#include "ns3/minmax-log.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxDiscovery);

namespace
{

/// \return the number by which a later frame shows whether an arc has changed
double
GetSignature(const Signal& signal)
{
    return signal.metric.value_or(signal.lossDb.value_or(0));
}

} // namespace

bool
Discovery::NeedsJudging(Neighbour& tail, const Signal& signal, bool isKeepAlive) const
{
    constexpr double ROUNDING_DB = 1e-6;
    constexpr double DRIFT_DB = 1; // The signal of a moving node is never the same twice.
    // Among moving nodes each hello would turn up another link to judge, and so another hello.
    constexpr uint32_t MOVING_BEACONS = 6;
    const auto isMoving = [&] { return tail.isMoving || m_context.GetOwnSpeed() > 0; };
    if (!tail.isJudged)
    {
        const bool isEarly = m_isFirstSearch && m_beacons < MOVING_BEACONS;
        return isEarly || isKeepAlive || m_candidates.count(tail.id) > 0 ||
               tail.theirVersion != 0 || !isMoving();
    }
    const double change = std::abs(GetSignature(signal) - tail.signal);
    if (signal.metric ? change > 0 : change > ROUNDING_DB)
    {
        return !isMoving() || (change > DRIFT_DB && isKeepAlive && !m_isFirstSearch);
    }
    // What was left out for its quality has no signature, and may have got better.
    return !tail.in && std::isnan(tail.signal) && tail.streak >= CONVINCING_STREAK;
}

void
Discovery::OnSample(Neighbour& tail,
                    std::optional<uint16_t> serial,
                    const Signal& signal,
                    const Identity* identity,
                    bool isKeepAlive)
{
    if (identity)
    {
        tail.baseInterval = Seconds(identity->baseIntervalSeconds);
        tail.isMoving = identity->speed > 0;
    }
    const bool isLossy = m_context.medium.isLossy;
    uint32_t missed = 0;
    if (serial && isLossy)
    {
        // If the tail started with this node, its beacons so far count as lost.
        const bool isFirst = tail.sent == 0;
        if (isFirst)
        {
            const bool hasStartedWithUs = m_isFirstSearch && *serial <= 2 * m_beacons + 2;
            tail.lastSerial = static_cast<uint16_t>((hasStartedWithUs ? 0 : *serial) - 1);
        }
        const auto gap = static_cast<uint16_t>(*serial - tail.lastSerial);
        missed = gap == 0 || gap > UINT16_MAX / 2 ? 0 : gap - 1;
        tail.CountSerial(*serial);
    }
    const bool isInRange = !IsOutOfRange(
        m_context,
        signal,
        identity ? identity->fullPowerDbm : m_context.transceiver->GetFullPowerDbm().value_or(0));
    if (serial && isInRange && m_isFirstSearch)
    {
        ++m_heard;
        m_missed += missed;
    }
    if (!NeedsJudging(tail, signal, isKeepAlive))
    {
        return;
    }
    tail.isJudged = false;
    if (!isLossy && identity)
    {
        m_candidates.erase(tail.id);
        Conclude(tail, signal, *identity, nullptr);
        return;
    }
    const auto [found, isNew] = m_candidates.try_emplace(tail.id);
    Candidate& candidate = found->second;
    candidate.identity = identity ? *identity : candidate.identity;
    candidate.isInRange |= isInRange;
    if (serial || isNew)
    {
        candidate.asks = 0;
        const Time interval = m_neighbours.GetBaseIntervalWith(tail);
        // A neighbour that is still sending needs no asking, unless it has left its hellos behind.
        candidate.nextAsk =
            Simulator::Now() + (candidate.identity && isLossy ? interval * 2 : Time());
    }
    if (serial && isLossy)
    {
        const bool isMoving = tail.isMoving || m_context.GetOwnSpeed() > 0;
        candidate.estimate.Add(isNew && !m_isFirstSearch ? 0 : missed,
                               signal,
                               isMoving || !candidate.identity);
        m_isFading |= candidate.estimate.IsFading();
    }
    if (candidate.isInRange)
    {
        KeepTicking();
    }
    if (candidate.identity)
    {
        Judge(tail, candidate);
    }
}

void
Discovery::Judge(Neighbour& tail, const Candidate& candidate)
{
    const NodeSettings& settings = m_context.settings;
    const LinkEstimate estimate = candidate.estimate;
    const Identity identity = candidate.identity.value();
    LinkEstimate::Terms terms{settings.minLinkQuality,
                              settings.isWeightCustom ? THOROUGH_BEACONS : 2,
                              m_context.medium.isContended};
    // An arc whose reverse is accepted gets the benefit of the doubt: alone, that one would need a
    // reverse path.
    terms.leastQuality /= tail.theirVersion != 0 ? 2 : 1;
    const LinkEstimate::Verdict verdict = estimate.Judge(terms);
    if (verdict == LinkEstimate::Verdict::UNDECIDED)
    {
        return;
    }
    m_candidates.erase(tail.id);
    if (verdict == LinkEstimate::Verdict::ACCEPTED)
    {
        Conclude(tail,
                 estimate.GetMean(GetGreatestLossDb(m_context, identity.fullPowerDbm)),
                 identity,
                 &estimate);
        return;
    }
    MINMAX_LOG(MinMaxDiscovery,
               INFO,
               "node " << m_context.id << " leaves out the arc from node " << tail.id << ": "
                       << estimate.CountHeard() << " of " << estimate.CountSent()
                       << " hellos arrived");
    Reject(tail);
    tail.signal = std::numeric_limits<double>::quiet_NaN();
    tail.streak = 0;
}

void
Discovery::Conclude(Neighbour& tail,
                    const Signal& mean,
                    const Identity& identity,
                    const LinkEstimate* estimate)
{
    const bool isFading = estimate && estimate->IsFading();
    tail.signal = isFading ? std::numeric_limits<double>::quiet_NaN() : GetSignature(mean);
    ArcMeasurement measurement;
    measurement.tail = tail.id;
    measurement.head = m_context.id;
    measurement.quality = estimate ? estimate->GetQuality() : 1;
    // A radio also hears some frames from beyond its range, but cannot rely on them. Under fading
    // no range is sharp, and the quality decides.
    const auto arc = !isFading && IsOutOfRange(m_context, mean, identity.fullPowerDbm)
                         ? std::nullopt
                         : WeighArc(m_context, measurement, mean, identity.energyJ);
    if (!arc)
    {
        Reject(tail);
        return;
    }
    tail.isJudged = true;
    m_lost.erase(tail.id);
    // The radio's own need may exceed the tail's full power by a hair, or under fading by much.
    const double neededDbm =
        isFading
            ? std::min(arc->neededPowerDbm + estimate->GetFadingMarginDb(), identity.fullPowerDbm)
            : arc->neededPowerDbm;
    m_reporter.Accept(tail, arc->weight, neededDbm);
    KeepTicking();
}

void
Discovery::Reject(Neighbour& tail)
{
    if (tail.in)
    {
        Lose(tail);
    }
    tail.isJudged = true;
}

} // namespace ns3::minmax
