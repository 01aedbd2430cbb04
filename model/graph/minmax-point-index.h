// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POINT_INDEX_H
#define MINMAX_POINT_INDEX_H

#include "ns3/minmax-positions.h"

#include <algorithm>
#include <vector>

namespace ns3::minmax
{

/**
 * Internal: a k-d tree that points can be taken out of. Taking a point as it is found is what
 * keeps a search from meeting all the pairs of a dense cluster. Copies share nothing.
 */
class PointIndex
{
  public:
    /// Which distances a query accepts: all up to some length, or all from some length on.
    enum class Side
    {
        NEAR,
        FAR,
    };

    /// Which points are still in; kept apart so that a search can be taken back cheaply.
    struct Remaining
    {
        std::vector<bool> hasPoint;  ///< By vertex.
        std::vector<uint32_t> count; ///< By cell.
    };

    /// What a query does with a point that it has found.
    enum class Action
    {
        KEEP,
        TAKE,
        STOP,
    };

    /// O(n log n). \throws std::invalid_argument if a distance might not be finite
    explicit PointIndex(const std::vector<Point>& points);

    /// \return the state in which every point is in
    const Remaining& GetAll() const
    {
        return m_all;
    }

    /**
     * Calls visit(vertex, distance), which returns an Action, for each remaining point whose
     * distance from the centre satisfies accepts(distance).
     * \return whether a visit stopped the query
     */
    template <typename Accepts, typename Visit>
    bool Query(Remaining& remaining, const Point& centre, Side side, Accepts accepts, Visit visit)
        const
    {
        return !m_cells.empty() && QueryCell(0, remaining, centre, side, accepts, visit);
    }

  private:
    struct Entry
    {
        Point point;
        Vertex vertex;
    };

    /// A box around some entries. Its first half is the next cell.
    struct Cell
    {
        Point low;
        Point high;
        uint32_t begin;
        uint32_t end;
        uint32_t secondHalf; ///< 0 in a leaf.
    };

    void Split(uint32_t begin, uint32_t end);

    /// Rounding is monotonic, so no point of the cell has a better distance, even by one bit.
    static double GetBestDistance(const Cell& cell, const Point& centre, Side side)
    {
        const auto best = [side](double at, double low, double high) {
            const double farthest = at - low > high - at ? low : high;
            return side == Side::NEAR ? std::clamp(at, low, high) : farthest;
        };
        return Distance(centre,
                        {best(centre.x, cell.low.x, cell.high.x),
                         best(centre.y, cell.low.y, cell.high.y),
                         best(centre.z, cell.low.z, cell.high.z)});
    }

    template <typename Accepts, typename Visit>
    bool QueryCell(uint32_t index,
                   Remaining& remaining,
                   const Point& centre,
                   Side side,
                   Accepts& accepts,
                   Visit& visit) const
    {
        const Cell& cell = m_cells[index];
        if (remaining.count[index] == 0 || !accepts(GetBestDistance(cell, centre, side)))
        {
            return false;
        }
        if (cell.secondHalf != 0)
        {
            const bool isStopped =
                QueryCell(index + 1, remaining, centre, side, accepts, visit) ||
                QueryCell(cell.secondHalf, remaining, centre, side, accepts, visit);
            remaining.count[index] = remaining.count[index + 1] + remaining.count[cell.secondHalf];
            return isStopped;
        }
        for (uint32_t i = cell.begin; i < cell.end; ++i)
        {
            const Entry& entry = m_entries[i];
            if (!remaining.hasPoint[entry.vertex])
            {
                continue;
            }
            const double distance = Distance(centre, entry.point);
            const Action action = accepts(distance) ? visit(entry.vertex, distance) : Action::KEEP;
            if (action == Action::STOP)
            {
                return true;
            }
            if (action == Action::TAKE)
            {
                remaining.hasPoint[entry.vertex] = false;
                --remaining.count[index];
            }
        }
        return false;
    }

    std::vector<Entry> m_entries;
    std::vector<Cell> m_cells;
    Remaining m_all;
};

} // namespace ns3::minmax

#endif // MINMAX_POINT_INDEX_H
