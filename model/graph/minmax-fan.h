// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FAN_H
#define MINMAX_FAN_H

#include "ns3/minmax-beams.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/// An arc with its direction in degrees, which it lacks if both ends have the same x and y.
struct Ray
{
    Arc arc;
    std::optional<double> bearing;
};

/// Internal: one relay's arcs to its children, and the beam that covers them.
class Fan
{
  public:
    /// \throws std::invalid_argument unless the width is above 0 and at most 360
    explicit Fan(double leastWidth);

    void Add(const Ray& ray);

    Beam GetBeam() const;

    double GetCost() const;

    /// \return the cost that one more ray would give
    double GetCostWith(const Ray& ray) const;

  private:
    /// \return the narrowest beam over the bearings and perhaps one more
    Beam Cover(std::optional<double> extra) const;

    double m_leastWidth;
    double m_heaviest{0};
    std::vector<double> m_bearings; ///< In rising order.
};

/// \throws std::invalid_argument if an end of the arc has no finite position
Ray MakeRay(const std::vector<Point>& points, const Arc& arc);

/// \return by tail, the lightest ray to each other head \throws ArcError for a negative weight
std::vector<std::vector<Ray>> ListRays(const std::vector<Point>& points,
                                       const std::vector<Arc>& arcs);

} // namespace ns3::minmax

#endif // MINMAX_FAN_H
