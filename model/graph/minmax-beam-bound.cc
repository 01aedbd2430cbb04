// SPDX-License-Identifier: GPL-2.0-only

// No beam is narrower than the least width, so no tree costs less than the min-max bottleneck at
// that width. Beyond that, a cost is refuted if the arcs that it allows leave some relay with
// children that no other vertex can serve, and that do not fit into one beam of that cost.

#include "ns3/minmax-fan.h"
#include "ns3/minmax-request.h"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dominator_tree.hpp>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// Works out what every tree that costs at most a limit would have to look like.
class Refutation
{
  public:
    Refutation(std::vector<std::vector<Ray>> rays,
               Vertex source,
               std::vector<Vertex> needed,
               double leastWidth,
               double limit)
        : m_rays(std::move(rays)),
          m_source(source),
          m_needed(std::move(needed)),
          m_fans(m_rays.size(), Fan(leastWidth)),
          m_parent(m_rays.size(), NO_PARENT),
          m_limit(limit)
    {
    }

    /// \return true only if there is no such tree
    bool Run()
    {
        // Each pass is linear. Stopping early only weakens the bound.
        constexpr int MOST_PASSES = 32;
        for (int pass = 0; pass < MOST_PASSES; ++pass)
        {
            DropRays();
            const std::size_t before = m_nForced;
            if (!ForceRays())
            {
                return true;
            }
            if (m_nForced == before)
            {
                break;
            }
        }
        return false;
    }

  private:
    static constexpr Vertex NO_PARENT = std::numeric_limits<Vertex>::max();

    /// Drops the rays that do not fit beside their tail's forced ones, or lead to its parent.
    void DropRays()
    {
        for (std::vector<Ray>& row : m_rays)
        {
            const auto isUseless = [this](const Ray& ray) {
                const Arc& arc = ray.arc;
                return m_fans[arc.tail].GetCostWith(ray) > m_limit ||
                       m_parent[arc.tail] == arc.head;
            };
            row.erase(std::remove_if(row.begin(), row.end(), isUseless), row.end());
        }
    }

    /// \return the immediate dominator of each vertex; NO_PARENT for the source and the unreached
    std::vector<Vertex> FindDominators() const
    {
        using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS>;
        // The algorithm is for graphs in which the source reaches the tail of every arc.
        Graph graph(m_rays.size());
        std::vector<bool> isReached(m_rays.size());
        isReached[m_source] = true;
        for (std::vector<Vertex> stack{m_source}; !stack.empty();)
        {
            const Vertex tail = stack.back();
            stack.pop_back();
            for (const Ray& ray : m_rays[tail])
            {
                boost::add_edge(tail, ray.arc.head, graph);
                if (!isReached[ray.arc.head])
                {
                    isReached[ray.arc.head] = true;
                    stack.push_back(ray.arc.head);
                }
            }
        }
        std::vector<std::size_t> dominator(m_rays.size(), NO_PARENT);
        boost::lengauer_tarjan_dominator_tree(
            graph,
            m_source,
            boost::make_iterator_property_map(dominator.begin(),
                                              boost::get(boost::vertex_index, graph)));
        return {dominator.begin(), dominator.end()};
    }

    /// Fixes the parent of each needed vertex that has one choice. \return false on a contradiction
    bool ForceRays()
    {
        const std::vector<Vertex> dominator = FindDominators();
        const auto isReached = [&](Vertex v) { return v == m_source || dominator[v] != NO_PARENT; };
        std::vector<bool> isNeeded(m_rays.size());
        for (const Vertex destination : m_needed)
        {
            if (!isReached(destination))
            {
                return false;
            }
            for (Vertex v = destination; v != m_source && !isNeeded[v]; v = dominator[v])
            {
                isNeeded[v] = true;
            }
        }

        // A vertex's parent is not one that can only be reached through it.
        const auto dominates = [&](Vertex above, Vertex below) {
            while (below != above && below != dominator[above] && below != m_source)
            {
                below = dominator[below];
            }
            return below == above;
        };
        std::vector<const Ray*> choice(m_rays.size());
        for (const std::vector<Ray>& row : m_rays)
        {
            for (const Ray& ray : row)
            {
                const Arc& arc = ray.arc;
                if (isNeeded[arc.head] && isReached(arc.tail) && !dominates(arc.head, arc.tail))
                {
                    isNeeded[arc.head] = choice[arc.head] == nullptr;
                    choice[arc.head] = &ray;
                }
            }
        }
        for (Vertex vertex = 0; vertex < m_rays.size(); ++vertex)
        {
            if (isNeeded[vertex] && m_parent[vertex] == NO_PARENT)
            {
                m_parent[vertex] = choice[vertex]->arc.tail;
                m_fans[m_parent[vertex]].Add(*choice[vertex]);
                ++m_nForced;
            }
        }
        return true;
    }

    std::vector<std::vector<Ray>> m_rays;
    Vertex m_source;
    std::vector<Vertex> m_needed;
    std::vector<Fan> m_fans; ///< Each vertex's forced rays.
    std::vector<Vertex> m_parent;
    std::size_t m_nForced{0};
    double m_limit;
};

} // namespace

double
BoundBeamCost(const std::vector<Point>& points,
              const std::vector<Arc>& arcs,
              Vertex source,
              const std::vector<Vertex>& destinations,
              double leastWidth)
{
    const Fan emptyFan(leastWidth);
    const std::vector<std::vector<Ray>> rays = ListRays(points, arcs);
    const MulticastTree tree =
        Solve(static_cast<Vertex>(points.size()), arcs, source, destinations);
    const std::optional<Arc> bottleneck = tree.GetBottleneckArc();
    if (!bottleneck)
    {
        return 0;
    }
    std::vector<Vertex> needed;
    std::copy_if(
        destinations.begin(),
        destinations.end(),
        std::back_inserter(needed),
        [&](Vertex v) {
            return !std::binary_search(tree.unreachable.begin(), tree.unreachable.end(), v);
        });
    const auto isRefuted = [&](double limit) {
        return Refutation(rays, source, needed, leastWidth, limit).Run();
    };

    double low = emptyFan.GetCostWith({*bottleneck, std::nullopt});
    if (!isRefuted(low))
    {
        return low;
    }
    // Once low is refuted, every tree costs at least the next double.
    double high = GetBeamCost(points, tree, leastWidth);
    for (double middle = low + (high - low) / 2; low < middle && middle < high;
         middle = low + (high - low) / 2)
    {
        (isRefuted(middle) ? low : high) = middle;
    }
    return std::nextafter(low, NO_LIMIT);
}

} // namespace ns3::minmax
