// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-fan.h"

#include "ns3/minmax-request.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

namespace ns3::minmax
{

namespace
{

constexpr double FULL_TURN = 360;

} // namespace

Fan::Fan(double leastWidth)
    : m_leastWidth(leastWidth)
{
    if (std::isnan(leastWidth) || leastWidth <= 0 || leastWidth > FULL_TURN)
    {
        throw std::invalid_argument("a beamwidth is above 0 and at most 360 degrees, not " +
                                    FormatWeight(leastWidth));
    }
}

void
Fan::Add(const Ray& ray)
{
    m_heaviest = std::max(m_heaviest, ray.arc.weight);
    if (ray.bearing)
    {
        m_bearings.insert(std::upper_bound(m_bearings.begin(), m_bearings.end(), *ray.bearing),
                          *ray.bearing);
    }
}

Beam
Fan::GetBeam() const
{
    return Cover(std::nullopt);
}

double
Fan::GetCost() const
{
    return m_heaviest * (GetBeam().width / FULL_TURN);
}

double
Fan::GetCostWith(const Ray& ray) const
{
    return std::max(m_heaviest, ray.arc.weight) * (Cover(ray.bearing).width / FULL_TURN);
}

Beam
Fan::Cover(std::optional<double> extra) const
{
    if (m_bearings.empty())
    {
        return {extra.value_or(0), m_leastWidth};
    }
    // The beam leaves out the widest gap between neighbouring bearings.
    const double added = extra.value_or(m_bearings.front());
    double previous = std::min(added, m_bearings.front());
    double start = previous;
    double span = std::max(added, m_bearings.back()) - start;
    const auto pass = [&](double bearing) {
        if (FULL_TURN - (bearing - previous) < span)
        {
            span = FULL_TURN - (bearing - previous);
            start = bearing;
        }
        previous = bearing;
    };
    for (const double bearing : m_bearings)
    {
        pass(std::clamp(added, previous, bearing));
        pass(bearing);
    }
    pass(std::max(added, previous));
    const double middle = start + span / 2;
    return {middle > FULL_TURN / 2 ? middle - FULL_TURN : middle, std::max(span, m_leastWidth)};
}

Ray
MakeRay(const std::vector<Point>& points, const Arc& arc)
{
    if (arc.tail >= points.size() || arc.head >= points.size())
    {
        throw ArcError(arc, "has an end without a position");
    }
    const double dx = points[arc.head].x - points[arc.tail].x;
    const double dy = points[arc.head].y - points[arc.tail].y;
    if (!std::isfinite(dx) || !std::isfinite(dy))
    {
        throw ArcError(arc, "has an end without a finite position");
    }
    if (dx == 0 && dy == 0)
    {
        return {arc, std::nullopt};
    }
    return {arc, std::atan2(dy, dx) / M_PI * (FULL_TURN / 2)};
}

std::vector<std::vector<Ray>>
ListRays(const std::vector<Point>& points, const std::vector<Arc>& arcs)
{
    RefuseNegative(arcs, "beam's cost");
    std::vector<std::vector<Ray>> rays(points.size());
    for (const Arc& arc : arcs)
    {
        const Ray ray = MakeRay(points, arc);
        if (arc.tail != arc.head)
        {
            rays[arc.tail].push_back(ray);
        }
    }
    for (std::vector<Ray>& row : rays)
    {
        std::sort(row.begin(), row.end(), [](const Ray& a, const Ray& b) {
            return std::tie(a.arc.head, a.arc.weight) < std::tie(b.arc.head, b.arc.weight);
        });
        const auto isParallel = [](const Ray& a, const Ray& b) { return a.arc.head == b.arc.head; };
        row.erase(std::unique(row.begin(), row.end(), isParallel), row.end());
    }
    return rays;
}

Beam
FindNarrowestBeam(const Point& relay, const std::vector<Point>& children, double leastWidth)
{
    Fan fan(leastWidth);
    for (const Point& child : children)
    {
        fan.Add(MakeRay({relay, child}, {0, 1, 0}));
    }
    return fan.GetBeam();
}

double
GetBeamCost(const std::vector<Point>& points, const MulticastTree& tree, double leastWidth)
{
    RefuseNegative(tree.arcs, "beam's cost");
    std::vector<Fan> fans(points.size(), Fan(leastWidth));
    for (const Arc& arc : tree.arcs)
    {
        const Ray ray = MakeRay(points, arc);
        fans[arc.tail].Add(ray);
    }
    double worst = 0;
    for (const Fan& fan : fans)
    {
        worst = std::max(worst, fan.GetCost());
    }
    return worst;
}

} // namespace ns3::minmax
