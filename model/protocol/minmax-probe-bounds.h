// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PROBE_BOUNDS_H
#define MINMAX_PROBE_BOUNDS_H

#include "ns3/minmax-probe-messages.h"

#include <optional>

namespace ns3::minmax::probe
{

/// The source's bounds on the optimum, and its choice of the next threshold. Internal.
class Bounds
{
  public:
    /**
     * \param lower the lightest arc out of the source
     * \param usesIncomingArcs whether to take a lower bound from the destinations' own arcs
     */
    Bounds(double lower, bool usesIncomingArcs);

    /// \return the wave to follow one that has ended, or nothing if its tree is optimal
    std::optional<Wave> Advance(const Wave& ended, const Summary& found);

    /// \return whether the lower bound is the lightest arc into some destination
    bool IsLowerFromIncomingArcs() const;

  private:
    bool m_usesIncomingArcs;
    double m_lower;
    double m_incomingBound{-NO_ARC};
    double m_upper{UNLIMITED};
    uint32_t m_reachable{0};
};

} // namespace ns3::minmax::probe

#endif // MINMAX_PROBE_BOUNDS_H
