// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-estimate.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// Under fading the mean power of this many frames is within about a dB.
constexpr uint32_t LEAST_FADING_FRAMES = 32;
/// The chance that a link of just the least quality would do as well: two of two, at a quarter.
constexpr double ACCEPTANCE_CHANCE = 0.07;
/// Leaving out a usable link can cut the network, so that takes much more evidence.
constexpr double REJECTION_CHANCE = 1e-3;
/// When time is up, a doubtful link is kept unless it is this unlikely to be good enough.
constexpr double LAST_REJECTION_CHANCE = 0.1;

/// \return the chance that at most `heard` of `sent` frames arrive
double
GetBinomialChance(uint32_t heard, uint32_t sent, double quality)
{
    double chance = 0;
    double ways = 1;
    for (uint32_t count = 0; count <= std::min(heard, sent); ++count)
    {
        chance += ways * std::pow(quality, count) * std::pow(1 - quality, sent - count);
        ways *= static_cast<double>(sent - count) / (count + 1);
    }
    return chance;
}

} // namespace

void
LinkEstimate::Add(uint32_t missedBefore, const Signal& signal, bool isMoving)
{
    constexpr double ROUNDING_DB = 1e-6;
    if (signal.lossDb)
    {
        const double lossDb = *signal.lossDb;
        const bool hasChanged = std::abs(lossDb - m_latest.lossDb.value_or(lossDb)) > ROUNDING_DB;
        m_isFading |= hasChanged && !isMoving && !signal.distance;
        m_gains += std::pow(10, -lossDb / 10);
        m_lossesDb += lossDb;
        m_squaredLossesDb += lossDb * lossDb;
    }
    m_latest = signal;
    ++m_heard;
    m_sent += std::min(missedBefore, MOST_FRAMES) + 1;
}

LinkEstimate::Verdict
LinkEstimate::Judge(const Terms& terms) const
{
    const double least = terms.leastQuality;
    const double asFew = GetBinomialChance(m_heard, m_sent, least);
    if (asFew < (m_sent < MOST_FRAMES ? REJECTION_CHANCE : LAST_REJECTION_CHANCE))
    {
        return Verdict::REJECTED;
    }
    if (m_heard < 2 || m_sent < std::max(terms.leastFrames, m_isFading ? LEAST_FADING_FRAMES : 0))
    {
        return Verdict::UNDECIDED;
    }
    const bool isLostToCollisions =
        terms.isContended && !m_isFading && least < 0.5 && GetQuality() >= 0.5;
    const double asMany = 1 - GetBinomialChance(m_heard - 1, m_sent, least);
    return isLostToCollisions || asMany <= ACCEPTANCE_CHANCE || m_sent >= MOST_FRAMES
               ? Verdict::ACCEPTED
               : Verdict::UNDECIDED;
}

uint32_t
LinkEstimate::CountHeard() const
{
    return m_heard;
}

uint32_t
LinkEstimate::CountSent() const
{
    return m_sent;
}

double
LinkEstimate::GetQuality() const
{
    return m_sent == 0 ? 0 : static_cast<double>(m_heard) / m_sent;
}

bool
LinkEstimate::IsFading() const
{
    return m_isFading;
}

Signal
LinkEstimate::GetMean(double greatestLossDb) const
{
    // Under Rayleigh fading, a frame below the threshold has on average about this share of it.
    constexpr double FAINT_SHARE = 0.45;
    Signal mean = m_latest;
    if (m_isFading)
    {
        const double faint = (m_sent - m_heard) * FAINT_SHARE * std::pow(10, -greatestLossDb / 10);
        mean.lossDb = -10 * std::log10((m_gains + faint) / m_sent);
    }
    return mean;
}

double
LinkEstimate::GetFadingMarginDb() const
{
    // Rayleigh fading has a deviation of 5.6 dB and needs 9.8 dB. Milder fading needs less.
    constexpr double DEVIATIONS = 1.8;
    if (!m_isFading)
    {
        return 0;
    }
    const double mean = m_lossesDb / m_heard;
    return DEVIATIONS * std::sqrt(std::max(0.0, m_squaredLossesDb / m_heard - mean * mean));
}

} // namespace ns3::minmax
