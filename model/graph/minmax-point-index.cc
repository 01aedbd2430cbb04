// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-point-index.h"

#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

PointIndex::PointIndex(const std::vector<Point>& points)
{
    m_entries.reserve(points.size());
    for (const Point& point : points)
    {
        const auto vertex = static_cast<Vertex>(m_entries.size());
        for (const double coordinate : {point.x, point.y, point.z})
        {
            if (std::isnan(coordinate) || std::abs(coordinate) > 1e150)
            {
                throw std::invalid_argument("point " + std::to_string(vertex) +
                                            " has a coordinate that is not within 1e150 of 0");
            }
        }
        m_entries.push_back({point, vertex});
    }
    m_all.hasPoint.assign(points.size(), true);
    if (!points.empty())
    {
        Split(0, static_cast<uint32_t>(points.size()));
    }
}

void
PointIndex::Split(uint32_t begin, uint32_t end)
{
    constexpr uint32_t LEAF_SIZE = 12;
    Cell cell{m_entries[begin].point, m_entries[begin].point, begin, end, 0};
    double Point::*longest = &Point::x;
    for (double Point::*axis : {&Point::x, &Point::y, &Point::z})
    {
        for (uint32_t i = begin; i < end; ++i)
        {
            cell.low.*axis = std::min(cell.low.*axis, m_entries[i].point.*axis);
            cell.high.*axis = std::max(cell.high.*axis, m_entries[i].point.*axis);
        }
        if (cell.high.*axis - cell.low.*axis > cell.high.*longest - cell.low.*longest)
        {
            longest = axis;
        }
    }
    const std::size_t index = m_cells.size();
    m_cells.push_back(cell);
    m_all.count.push_back(end - begin);
    if (end - begin > LEAF_SIZE)
    {
        const uint32_t middle = begin + (end - begin) / 2;
        std::nth_element(m_entries.begin() + begin,
                         m_entries.begin() + middle,
                         m_entries.begin() + end,
                         [longest](const Entry& a, const Entry& b) {
                             return a.point.*longest < b.point.*longest;
                         });
        Split(begin, middle);
        m_cells[index].secondHalf = static_cast<uint32_t>(m_cells.size());
        Split(middle, end);
    }
}

} // namespace ns3::minmax
