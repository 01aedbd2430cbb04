// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_ORDER_H
#define MINMAX_ARC_ORDER_H

#include "ns3/minmax-arc.h"

#include <vector>

namespace ns3::minmax
{

/**
 * Order arcs by tail and then head, and keep the best of parallel ones. O(n + m log d) for a
 * greatest degree d. Internal.
 *
 * \param nodes how many vertices there are
 * \param arcs the arcs, in any order
 * \param objective says which weight is best
 * \param addsReverses whether each arc also stands for its reverse
 */
std::vector<Arc> OrderArcs(Vertex nodes,
                           std::vector<Arc> arcs,
                           Objective objective,
                           bool addsReverses);

/// O(log m). \return the arc from tail to head among arcs in that order, or null
const Arc* FindArcBetween(const std::vector<Arc>& arcs, Vertex tail, Vertex head);

} // namespace ns3::minmax

#endif // MINMAX_ARC_ORDER_H
