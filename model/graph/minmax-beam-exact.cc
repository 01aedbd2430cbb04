// SPDX-License-Identifier: GPL-2.0-only

// Exponential. Asks again and again for a tree that is cheaper than the last, trying for each
// relay in turn every largest set of children that fits under that cost.

#include "ns3/minmax-fan.h"
#include "ns3/minmax-request.h"

#include <stdexcept>
#include <unordered_set>
#include <utility>

namespace ns3::minmax
{

namespace
{

class BeamSearch
{
  public:
    /// One bit for each vertex, or for each ray of a vertex.
    using Set = uint32_t;

    BeamSearch(std::vector<std::vector<Ray>> rows, double leastWidth, Set goal)
        : m_rays(std::move(rows)),
          m_costs(m_rays.size()),
          m_choices(m_rays.size()),
          m_goal(goal)
    {
        for (Vertex tail = 0; tail < m_rays.size(); ++tail)
        {
            for (Set rays = 0; rays < Bit(m_rays[tail].size()); ++rays)
            {
                Fan fan(leastWidth);
                ForEachRay(tail, rays, [&](const Ray& ray) { fan.Add(ray); });
                m_costs[tail].push_back(fan.GetCost());
            }
        }
    }

    static Set Bit(std::size_t index)
    {
        return Set{1} << index;
    }

    /// \return a tree that costs less than the limit, which must not rise from call to call
    std::optional<std::vector<Arc>> FindBelow(Vertex source, double limit)
    {
        for (Vertex tail = 0; tail < m_rays.size(); ++tail)
        {
            const std::vector<double>& costs = m_costs[tail];
            m_choices[tail].clear();
            for (Set rays = 0; rays < costs.size(); ++rays)
            {
                bool isLargest = costs[rays] < limit;
                for (Set bit = 1; isLargest && bit < costs.size(); bit *= 2)
                {
                    isLargest = (rays & bit) != 0 || costs[rays | bit] >= limit;
                }
                if (isLargest)
                {
                    m_choices[tail].push_back(rays);
                }
            }
        }
        m_tree.clear();
        return Extend(Bit(source), Bit(source)) ? std::optional(m_tree) : std::nullopt;
    }

  private:
    template <typename Visit>
    void ForEachRay(Vertex tail, Set rays, Visit visit) const
    {
        for (std::size_t i = 0; i < m_rays[tail].size(); ++i)
        {
            if ((rays & Bit(i)) != 0)
            {
                visit(m_rays[tail][i]);
            }
        }
    }

    /// \return whether beams of the unaimed vertices inside can complete the tree
    bool Extend(Set inside, Set unaimed)
    {
        if ((inside & m_goal) == m_goal)
        {
            return true;
        }
        const Set state = inside << MAX_EXACT_BEAM_VERTICES | unaimed;
        if (unaimed == 0 || m_deadEnds.count(state) != 0)
        {
            return false;
        }
        const auto tail = static_cast<Vertex>(__builtin_ctz(unaimed));
        const std::size_t size = m_tree.size();
        for (const Set rays : m_choices[tail])
        {
            Set children = 0;
            ForEachRay(tail, rays, [&](const Ray& ray) {
                if ((inside & Bit(ray.arc.head)) == 0)
                {
                    children |= Bit(ray.arc.head);
                    m_tree.push_back(ray.arc);
                }
            });
            if (Extend(inside | children, (unaimed ^ Bit(tail)) | children))
            {
                return true;
            }
            m_tree.resize(size);
        }
        m_deadEnds.insert(state);
        return false;
    }

    std::vector<std::vector<Ray>> m_rays;
    std::vector<std::vector<double>> m_costs; ///< By tail and set of rays.
    std::vector<std::vector<Set>> m_choices;
    Set m_goal;
    std::unordered_set<Set> m_deadEnds;
    std::vector<Arc> m_tree;
};

} // namespace

MulticastTree
SolveBeamsExactly(const std::vector<Point>& points,
                  const std::vector<Arc>& arcs,
                  Vertex source,
                  const std::vector<Vertex>& destinations,
                  double leastWidth)
{
    if (points.size() > MAX_EXACT_BEAM_VERTICES)
    {
        throw std::invalid_argument("the exact search over beams takes at most " +
                                    std::to_string(MAX_EXACT_BEAM_VERTICES) + " nodes, not " +
                                    std::to_string(points.size()));
    }
    const Request request(points.size(), source, destinations, Objective::MIN_MAX);
    MulticastTree best = Solve(static_cast<Vertex>(points.size()), arcs, source, destinations);
    best.cut.clear();
    BeamSearch::Set goal = 0;
    for (const Arc& arc : best.arcs)
    {
        goal |= request.IsDestination(arc.head) ? BeamSearch::Bit(arc.head) : 0;
    }
    BeamSearch search(ListRays(points, arcs), leastWidth, goal);
    for (double cost = GetBeamCost(points, best, leastWidth); cost > 0;
         cost = GetBeamCost(points, best, leastWidth))
    {
        auto tree = search.FindBelow(source, cost);
        if (!tree)
        {
            break;
        }
        best = request.Prune(std::move(*tree));
    }
    return best;
}

} // namespace ns3::minmax
