// SPDX-License-Identifier: GPL-2.0-only

// O(m log* n). Gabow and Tarjan: with the candidate arcs split into k groups in order of cost, one
// linear search finds the group that holds the bottleneck. Splitting c candidates takes
// O(c log k), so k may be 2^(m/c), and m/c grows as a tower of twos.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-reach.h"
#include "ns3/minmax-select.h"

#include <algorithm>
#include <limits>

namespace ns3::minmax
{

namespace
{

struct Candidate
{
    double cost;
    uint32_t arc;
};

using CandidateIterator = std::vector<Candidate>::iterator;

/// Halves the range to the given depth, and appends the end of each part that is not empty.
void
SplitIntoGroups(CandidateIterator first,
                CandidateIterator last,
                std::size_t depth,
                std::vector<CandidateIterator>& ends)
{
    if (depth == 0 || last - first == 1)
    {
        ends.push_back(last);
        return;
    }
    const auto median = first + (last - first) / 2;
    SelectNth(first, median, last, [](const Candidate& a, const Candidate& b) {
        return a.cost < b.cost;
    });
    SplitIntoGroups(first, median, depth - 1, ends);
    SplitIntoGroups(median, last, depth - 1, ends);
}

/// O(n + m). \return the group in which the last destination that can be reached joins
uint32_t
FindLastGroup(const Digraph& graph,
              const Request& request,
              const std::vector<uint32_t>& groupOf,
              std::size_t nGroups)
{
    std::vector<std::vector<Vertex>> waiting(nGroups);
    std::vector<bool> isInside(boost::num_vertices(graph));
    waiting[0].push_back(request.GetSource());
    uint32_t last = 0;
    for (uint32_t group = 0; group < nGroups; ++group)
    {
        while (!waiting[group].empty())
        {
            const Vertex tail = waiting[group].back();
            waiting[group].pop_back();
            if (isInside[tail])
            {
                continue;
            }
            isInside[tail] = true;
            last = request.IsDestination(tail) ? group : last;
            for (const auto edge : OutArcs(graph, tail))
            {
                const uint32_t arcGroup = groupOf[boost::get(boost::edge_index, graph, edge)];
                const Vertex head = boost::target(edge, graph);
                if (arcGroup < nGroups && !isInside[head])
                {
                    waiting[std::max(group, arcGroup)].push_back(head);
                }
            }
        }
    }
    return last;
}

} // namespace

MulticastTree
SolveGabowTarjan(const Digraph& graph,
                 Vertex source,
                 const std::vector<Vertex>& destinations,
                 Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    std::vector<Candidate> candidates;
    candidates.reserve(boost::num_edges(graph));
    for (const auto edge : AllArcs(graph))
    {
        candidates.push_back(
            {request.GetCost(graph[edge].weight), boost::get(boost::edge_index, graph, edge)});
    }

    // Arcs before the candidates are in group 0, and those after them are in none.
    constexpr uint32_t NO_GROUP = std::numeric_limits<uint32_t>::max();
    std::vector<uint32_t> groupOf(candidates.size());
    auto first = candidates.begin();
    auto last = candidates.end();
    while (last - first > 1)
    {
        std::vector<CandidateIterator> ends{first};
        SplitIntoGroups(first, last, candidates.size() / (last - first), ends);
        for (uint32_t group = 1; group < ends.size(); ++group)
        {
            std::for_each(ends[group - 1], ends[group], [&](const Candidate& candidate) {
                groupOf[candidate.arc] = group;
            });
        }
        const uint32_t found = FindLastGroup(graph, request, groupOf, ends.size());
        if (found == 0)
        {
            return Certify(graph, request, {});
        }
        std::for_each(first, ends[found - 1], [&](const Candidate& c) { groupOf[c.arc] = 0; });
        std::for_each(ends[found], last, [&](const Candidate& c) { groupOf[c.arc] = NO_GROUP; });
        first = ends[found - 1];
        last = ends[found];
    }
    return Certify(graph, request, Reach(graph, request, first == last ? NO_LIMIT : first->cost));
}

} // namespace ns3::minmax
