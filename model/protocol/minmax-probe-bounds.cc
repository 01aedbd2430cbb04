// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-probe-bounds.h"

#include <algorithm>
#include <cstring>

namespace ns3::minmax::probe
{
namespace
{

constexpr uint64_t SIGN_BIT = uint64_t{1} << 63;

/// \return the position of a value among all doubles; the two zeros share one
uint64_t
ToOrdinal(double value)
{
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits >= SIGN_BIT ? SIGN_BIT - (bits - SIGN_BIT) : SIGN_BIT + bits;
}

double
FromOrdinal(uint64_t ordinal)
{
    const uint64_t bits =
        ordinal >= SIGN_BIT ? ordinal - SIGN_BIT : SIGN_BIT + (SIGN_BIT - ordinal);
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
}

/// \return the value that halves the doubles between the bounds, whatever their scale
double
FindMiddle(double lower, double upper)
{
    return FromOrdinal(ToOrdinal(lower) + (ToOrdinal(upper) - ToOrdinal(lower)) / 2);
}

} // namespace

Bounds::Bounds(double lower, bool usesIncomingArcs)
    : m_usesIncomingArcs(usesIncomingArcs),
      m_lower(lower)
{
}

std::optional<Wave>
Bounds::Advance(const Wave& ended, const Summary& found)
{
    if (ended.number == FIRST_WAVE)
    {
        m_reachable = found.destinations;
        if (m_usesIncomingArcs)
        {
            m_incomingBound = found.bound;
            m_lower = std::max(m_lower, found.bound);
        }
    }
    Wave next = ended;
    if (found.destinations == m_reachable)
    {
        m_upper = found.bottleneck;
        if (m_upper <= m_lower)
        {
            return std::nullopt;
        }
    }
    else
    {
        m_lower = std::max(m_lower, found.bound);
        next.lastFailure = static_cast<uint8_t>(ended.number);
        next.floor = ended.threshold;
    }
    ++next.number;
    next.ceiling = m_upper;
    // In random networks the destinations' own bound is very often the optimum.
    const bool triesLowerBound = m_usesIncomingArcs && ended.number == FIRST_WAVE;
    next.threshold = triesLowerBound ? m_lower : FindMiddle(m_lower, m_upper);
    return next;
}

bool
Bounds::IsLowerFromIncomingArcs() const
{
    return m_incomingBound >= m_lower;
}

} // namespace ns3::minmax::probe
