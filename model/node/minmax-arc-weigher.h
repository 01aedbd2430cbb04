// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_WEIGHER_H
#define MINMAX_ARC_WEIGHER_H

#include "ns3/minmax-neighbour-table.h"
#include "ns3/minmax-rebuild-trigger.h"

#include <functional>
#include <optional>

namespace ns3::minmax
{

/**
 * The weight `lifetime`: the watts that a relay draws over an arc, for each joule that it has left.
 *
 * A head weighs an arc once, by the energy that the tail had at its start. From then on the tail
 * says at each roll call how those weights have changed, so a rebuild needs no discovery. It
 * adds what it has measured itself to draw for listening. A frame also drains all who overhear it,
 * so an arc that reaches as far as a weak neighbour weighs at least what that neighbour then would.
 */
class ArcWeigher
{
  public:
    /**
     * \param context the node
     * \param duty the share of the time that the stream is on the air
     * \param interval the time between its packets
     */
    ArcWeigher(const NodeContext& context, double duty, Time interval);

    /// Has the node ask for rebuilds. \throws std::invalid_argument if it has no meter
    void RebuildWhenDue(std::function<void()> requestRebuild);

    /// At the head, which takes the tail to have a radio like its own.
    double Weigh(const ArcMeasurement& arc) const;

    /// \return the energy that this node's hellos announce, which never changes
    std::optional<double> GetReferenceEnergyJ();

    /// At the tail, as a rebuild begins.
    Reweighing Reweigh(const NeighbourTable& neighbours);

  private:
    void AddFloors(Reweighing& reweighing, const NeighbourTable& neighbours) const;

    const NodeContext& m_context;
    const double m_duty;
    std::optional<double> m_referenceJ;
    std::optional<DrainWatch> m_watch; ///< Nothing without a meter.
    std::optional<RebuildTrigger> m_trigger;
};

} // namespace ns3::minmax

#endif // MINMAX_ARC_WEIGHER_H
