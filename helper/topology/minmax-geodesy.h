// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GEODESY_H
#define MINMAX_GEODESY_H

#include "ns3/minmax-topology-draft.h"

#include <vector>

namespace ns3::minmax
{

/**
 * Bring a file's points into metres, and say so, or warn if its metres look like degrees. Internal.
 *
 * Longitudes (x) and latitudes (y) in degrees and heights (z) in metres, on the WGS 84 ellipsoid,
 * become metres east, north and up from the first point. The map is a rigid motion of space, so
 * every straight-line distance is the true one.
 */
void BringIntoMetres(std::vector<Point>& points, bool isDegrees, TopologyDraft& draft);

/// \throws InputError unless x can be a longitude and y a latitude
void CheckDegrees(const Point& point);

} // namespace ns3::minmax

#endif // MINMAX_GEODESY_H
