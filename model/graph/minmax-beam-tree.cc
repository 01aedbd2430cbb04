// SPDX-License-Identifier: GPL-2.0-only

// Prim's algorithm on what each arc would make its tail's beam cost, run again and again. After
// each run the arcs of the relays that stand in the way of a better tree are made to look dearer,
// so that children with another possible parent move there.

#include "ns3/minmax-fan.h"
#include "ns3/minmax-request.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <random>
#include <tuple>
#include <utility>

namespace ns3::minmax
{

namespace
{

class BeamGrowth
{
  public:
    BeamGrowth(const std::vector<Point>& points, const std::vector<Arc>& arcs, double leastWidth)
        : m_rays(ListRays(points, arcs)),
          m_emptyFan(leastWidth)
    {
        for (const std::vector<Ray>& row : m_rays)
        {
            m_penalty.emplace_back(row.size(), 1.0);
        }
    }

    MulticastTree Grow(const Request& request) const
    {
        // An offer only gets dearer as its tail gains children, so it is priced again when drawn.
        using Offer = std::tuple<double, Vertex, std::size_t>;
        std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
        std::vector<Fan> fans(m_rays.size(), m_emptyFan);
        std::vector<bool> isInside(m_rays.size());
        const auto price = [&](Vertex tail, std::size_t i) {
            return m_penalty[tail][i] * fans[tail].GetCostWith(m_rays[tail][i]);
        };
        const auto join = [&](Vertex vertex) {
            isInside[vertex] = true;
            for (std::size_t i = 0; i < m_rays[vertex].size(); ++i)
            {
                if (!isInside[m_rays[vertex][i].arc.head])
                {
                    offers.emplace(price(vertex, i), vertex, i);
                }
            }
        };

        std::vector<Arc> tree;
        join(request.GetSource());
        for (std::size_t nWaiting = request.CountDestinations(); nWaiting > 0 && !offers.empty();)
        {
            const auto [offered, tail, i] = offers.top();
            offers.pop();
            const Ray& ray = m_rays[tail][i];
            if (isInside[ray.arc.head])
            {
                continue;
            }
            if (const double now = price(tail, i); now > offered)
            {
                offers.emplace(now, tail, i);
                continue;
            }
            fans[tail].Add(ray);
            tree.push_back(ray.arc);
            nWaiting -= request.IsDestination(ray.arc.head) ? 1 : 0;
            join(ray.arc.head);
        }
        return request.Prune(std::move(tree));
    }

    /// Penalises the arcs of each relay that costs at least the limit.
    void Penalise(const MulticastTree& tree, double limit)
    {
        std::vector<Fan> fans(m_rays.size(), m_emptyFan);
        for (const Arc& arc : tree.arcs)
        {
            fans[arc.tail].Add(m_rays[arc.tail][Find(arc)]);
        }
        for (const Arc& arc : tree.arcs)
        {
            if (fans[arc.tail].GetCost() >= limit)
            {
                // Unequal steps, or the children of one relay would never change their order.
                m_penalty[arc.tail][Find(arc)] *=
                    1 + 0.5 * static_cast<double>(m_random() % 256) / 256;
            }
        }
    }

  private:
    std::size_t Find(const Arc& arc) const
    {
        const std::vector<Ray>& row = m_rays[arc.tail];
        const auto isBefore = [&](const Ray& ray) { return ray.arc.head < arc.head; };
        return std::partition_point(row.begin(), row.end(), isBefore) - row.begin();
    }

    std::vector<std::vector<Ray>> m_rays;
    std::vector<std::vector<double>> m_penalty;
    Fan m_emptyFan;
    std::mt19937 m_random{static_cast<uint32_t>(m_rays.size())};
};

} // namespace

MulticastTree
BuildBeamTree(const std::vector<Point>& points,
              const std::vector<Arc>& arcs,
              Vertex source,
              const std::vector<Vertex>& destinations,
              double leastWidth)
{
    const Request request(points.size(), source, destinations, Objective::MIN_MAX);
    MulticastTree best = Solve(static_cast<Vertex>(points.size()), arcs, source, destinations);
    best.cut.clear();
    double bestCost = GetBeamCost(points, best, leastWidth);
    const double bound = BoundBeamCost(points, arcs, source, destinations, leastWidth);

    // Each run looks at every arc, so a large graph gets fewer runs.
    constexpr std::size_t ARC_BUDGET = 10'000'000;
    const std::size_t nRuns = std::clamp<std::size_t>(ARC_BUDGET / (arcs.size() + 1), 10, 500);
    BeamGrowth growth(points, arcs, leastWidth);
    for (std::size_t run = 0; run < nRuns && bestCost > bound; ++run)
    {
        const MulticastTree tree = growth.Grow(request);
        if (const double cost = GetBeamCost(points, tree, leastWidth); cost < bestCost)
        {
            best = tree;
            bestCost = cost;
        }
        growth.Penalise(tree, bestCost);
    }
    return best;
}

} // namespace ns3::minmax
