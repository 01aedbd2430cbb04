// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-geodesy.h"

#include "ns3/geographic-positions.h"
#include "ns3/minmax-input-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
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

/// Degrees under the names x and y would give a network a few millimetres wide.
bool
LookLikeDegrees(const std::vector<Point>& points)
{
    const auto isNearFirst = [&points](const Point& point) {
        return std::abs(point.x - points[0].x) < 0.25 && std::abs(point.y - points[0].y) < 0.25;
    };
    return points.size() > 2 && std::hypot(points[0].x, points[0].y) > 10 &&
           std::hypot(points[0].x, points[0].y) < 200 &&
           std::all_of(points.begin(), points.end(), isNearFirst);
}

} // namespace

void
BringIntoMetres(std::vector<Point>& points, bool isDegrees, TopologyDraft& draft)
{
    if (isDegrees)
    {
        ConvertDegreesToMetres(points);
        draft.Explain("latitudes and longitudes converted to metres from the first node (WGS 84)");
    }
    else if (LookLikeDegrees(points))
    {
        draft.Warn(std::string("x and y were read as metres but look like degrees") +
                   (draft.isTable
                        ? "; if they are, call them lon and lat, in the header or with --columns"
                        : ""));
    }
}

void
CheckDegrees(const Point& point)
{
    if (std::abs(point.y) > 90 || std::abs(point.x) > 360)
    {
        throw InputError("a latitude must lie within 90 degrees and a longitude within 360");
    }
}

} // namespace ns3::minmax
