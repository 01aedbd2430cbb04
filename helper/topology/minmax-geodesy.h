// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GEODESY_H
#define MINMAX_GEODESY_H

#include "ns3/minmax-arc.h"

#include <vector>

namespace ns3::minmax
{

/**
 * Turn longitudes (x) and latitudes (y) in degrees and heights (z) in metres, on the WGS 84
 * ellipsoid, into metres east, north and up from the first point. The map is a rigid motion of
 * space, so every straight-line distance is the true one. Internal.
 */
void ConvertDegreesToMetres(std::vector<Point>& points);

} // namespace ns3::minmax

#endif // MINMAX_GEODESY_H
