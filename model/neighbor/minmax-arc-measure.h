// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_MEASURE_H
#define MINMAX_ARC_MEASURE_H

#include "ns3/minmax-node-context.h"

#include <optional>

namespace ns3::minmax
{

/// What the head makes of an arc.
struct MeasuredArc
{
    double weight;
    double neededPowerDbm; ///< NaN on a link without power.
};

/// \return what this node tells its neighbours of itself
Identity DescribeSelf(const NodeContext& context, std::size_t neighbours);

/// \return whether a radio hears this signal from further away than full power surely reaches
bool IsOutOfRange(const NodeContext& context, const Signal& signal, double fullPowerDbm);

/// \return the loss that a tail's full power just crosses
double GetGreatestLossDb(const NodeContext& context, double fullPowerDbm);

/// \return the metres of an arc: exact on the ideal link, and else by the path loss
std::optional<double> GetDistance(const NodeContext& context, const Signal& signal);

/**
 * \param context the head
 * \param arc its ends and quality; the rest is filled in
 * \param signal what the head has measured
 * \param energyJ what the tail has announced, or NaN
 * \return nothing if the weight is not finite
 */
std::optional<MeasuredArc> WeighArc(const NodeContext& context,
                                    ArcMeasurement arc,
                                    const Signal& signal,
                                    double energyJ);

} // namespace ns3::minmax

#endif // MINMAX_ARC_MEASURE_H
