// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-connectivity.h"

#include "ns3/minmax-reach.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// \return the hops from a root to each vertex; 0 where there is no path
std::vector<uint32_t>
CountHops(const Digraph& graph, Vertex root)
{
    std::vector<uint32_t> hops(boost::num_vertices(graph));
    for (const Arc& arc : Reach(graph, {hops.size(), root, {}, Objective::MIN_MAX}, NO_LIMIT))
    {
        hops[arc.head] = hops[arc.tail] + 1;
    }
    return hops;
}

/// \return the most hops from any of up to 64 roots to a vertex, in one search with a bit a root
uint32_t
GetGreatestEccentricity(const Digraph& graph, std::vector<Vertex> frontier)
{
    std::vector<uint64_t> seen(boost::num_vertices(graph));
    std::vector<uint64_t> fresh(seen.size());
    std::vector<uint64_t> arriving(seen.size());
    for (std::size_t i = 0; i < frontier.size(); ++i)
    {
        seen[frontier[i]] = fresh[frontier[i]] = uint64_t{1} << i;
    }
    for (uint32_t hops = 0;; ++hops)
    {
        std::vector<Vertex> next;
        for (const Vertex tail : frontier)
        {
            const uint64_t roots = std::exchange(fresh[tail], 0);
            for (const auto edge : OutArcs(graph, tail))
            {
                const Vertex head = boost::target(edge, graph);
                if ((roots & ~seen[head]) != 0)
                {
                    if (arriving[head] == 0)
                    {
                        next.push_back(head);
                    }
                    arriving[head] |= roots & ~seen[head];
                    seen[head] |= roots;
                }
            }
        }
        if (next.empty())
        {
            return hops;
        }
        frontier = std::move(next);
        fresh.swap(arriving);
    }
}

} // namespace

std::vector<Arc>
KeepArcsWithWayBack(Vertex nVertices, const std::vector<Arc>& arcs)
{
    const std::vector<Vertex> component = LabelStrongComponents(MakeDigraph(nVertices, arcs));
    std::vector<Arc> kept;
    std::copy_if(arcs.begin(), arcs.end(), std::back_inserter(kept), [&](const Arc& arc) {
        return component[arc.tail] == component[arc.head];
    });
    return kept;
}

uint32_t
GetHopDiameter(Vertex nVertices, const std::vector<Arc>& arcs, Vertex source)
{
    std::vector<Arc> cyclic = KeepArcsWithWayBack(nVertices, arcs);
    const Digraph forward = MakeDigraph(nVertices, cyclic);
    for (Arc& arc : cyclic)
    {
        std::swap(arc.tail, arc.head);
    }
    const Digraph backward = MakeDigraph(nVertices, cyclic);

    // A vertex stays open while its eccentricity might pass the greatest that has been seen.
    std::vector<Vertex> open{source};
    for (const Arc& arc : Reach(forward, {nVertices, source, {}, Objective::MIN_MAX}, NO_LIMIT))
    {
        open.push_back(arc.head);
    }
    std::vector<uint32_t> upper(nVertices, static_cast<uint32_t>(open.size() - 1));
    std::vector<uint32_t> lower(nVertices);
    uint32_t diameter = 0;

    // Pivots on the rim raise the diameter, and central ones lower the others' bounds.
    constexpr std::size_t BATCH = 64;   // The roots of one search with a bit for each.
    constexpr int MOST_POOR_PIVOTS = 8; // Pivots in a row that close less than such a search would.
    for (int round = 0, nPoorPivots = 0; !open.empty() && nPoorPivots < MOST_POOR_PIVOTS; ++round)
    {
        const Vertex pivot = *std::min_element(open.begin(), open.end(), [&](Vertex a, Vertex b) {
            return round % 2 == 0 ? lower[a] < lower[b] : upper[a] > upper[b];
        });
        const std::vector<uint32_t> from = CountHops(forward, pivot);
        const std::vector<uint32_t> to = CountHops(backward, pivot);
        const uint32_t eccentricity = *std::max_element(from.begin(), from.end());
        diameter = std::max({diameter, eccentricity, *std::max_element(to.begin(), to.end())});
        for (const Vertex vertex : open)
        {
            upper[vertex] = std::min(upper[vertex], to[vertex] + eccentricity);
            lower[vertex] = std::max({lower[vertex], to[vertex], eccentricity - from[vertex]});
        }
        const auto closed = std::remove_if(open.begin(), open.end(), [&](Vertex vertex) {
            return upper[vertex] <= diameter;
        });
        nPoorPivots =
            open.end() - closed < static_cast<std::ptrdiff_t>(BATCH) ? nPoorPivots + 1 : 0;
        open.erase(closed, open.end());
    }

    // Where all eccentricities are alike, as in G(n,p), the bounds close next to nothing.
    while (!open.empty())
    {
        const auto first = open.end() - static_cast<std::ptrdiff_t>(std::min(BATCH, open.size()));
        diameter = std::max(diameter, GetGreatestEccentricity(forward, {first, open.end()}));
        open.erase(first, open.end());
    }
    return diameter;
}

} // namespace ns3::minmax
