// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CONNECTIVITY_H
#define MINMAX_CONNECTIVITY_H

#include "ns3/minmax-arc.h"

#include <vector>

namespace ns3::minmax
{

/// O(n + m). \return the arcs that lie on a cycle, and so have a reverse path, in their order
std::vector<Arc> KeepArcsWithWayBack(Vertex nVertices, const std::vector<Arc>& arcs);

/**
 * The paper's rho (section VI-B). O(nm) at worst; a few searches on networks in the plane.
 * \return the most hops on any shortest path within the source's strongly connected component
 */
uint32_t GetHopDiameter(Vertex nVertices, const std::vector<Arc>& arcs, Vertex source);

} // namespace ns3::minmax

#endif // MINMAX_CONNECTIVITY_H
