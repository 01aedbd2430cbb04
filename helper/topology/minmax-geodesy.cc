// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-geodesy.h"

#include "ns3/geographic-positions.h"

#include <cmath>

namespace ns3::minmax
{

void
ConvertDegreesToMetres(std::vector<Point>& points)
{
    if (points.empty())
    {
        return;
    }
    const auto toEarthCentred = [](const Point& point) {
        return GeographicPositions::GeographicToCartesianCoordinates(point.y,
                                                                     point.x,
                                                                     point.z,
                                                                     GeographicPositions::WGS84);
    };
    const double longitude = points[0].x * M_PI / 180;
    const double latitude = points[0].y * M_PI / 180;
    const Vector origin = toEarthCentred({points[0].x, points[0].y, 0});
    for (Point& point : points)
    {
        const Vector offset = toEarthCentred(point) - origin;
        const double outward = std::cos(longitude) * offset.x + std::sin(longitude) * offset.y;
        point = {std::cos(longitude) * offset.y - std::sin(longitude) * offset.x,
                 std::cos(latitude) * offset.z - std::sin(latitude) * outward,
                 std::sin(latitude) * offset.z + std::cos(latitude) * outward};
    }
}

} // namespace ns3::minmax
