// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_WEIGHER_H
#define MINMAX_ARC_WEIGHER_H

#include "ns3/minmax-node-context.h"

namespace ns3::minmax
{

/**
 * The weight `lifetime`: the watts that a relay draws over an arc, for each joule that it has left.
 *
 * A head weighs an arc once, by the energy that the tail had at its start. From then on the tail
 * says at each roll call how those weights have changed, so a rebuild needs no discovery.
 */
class ArcWeigher
{
  public:
    /// \param duty the share of the time that the stream is on the air
    ArcWeigher(const NodeContext& context, double duty);

    /// At the head, which takes the tail to have a radio like its own.
    double Weigh(const ArcMeasurement& arc) const;

    /// \return the energy that this node's hellos announce, which never changes
    std::optional<double> GetReferenceEnergyJ();

    /// At the tail.
    Reweighing Reweigh();

  private:
    const NodeContext& m_context;
    const double m_duty;
    std::optional<double> m_referenceJ;
};

} // namespace ns3::minmax

#endif // MINMAX_ARC_WEIGHER_H
