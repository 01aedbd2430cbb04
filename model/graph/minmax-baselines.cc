// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-baselines.h"

#include "ns3/minmax-best-first.h"
#include "ns3/minmax-name-table.h"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <map>
#include <queue>
#include <utility>

namespace ns3::minmax
{

namespace
{

using KeyedVertex = std::pair<double, Vertex>;
using VertexHeap = std::priority_queue<KeyedVertex, std::vector<KeyedVertex>, std::greater<>>;

/// A sum that overflowed would pass for "no path".
double
AddLengths(double a, double b)
{
    return std::min(a + b, std::numeric_limits<double>::max());
}

/// O(m log n). Add the vertex that costs some relay the least power beyond what it spends already.
std::vector<Arc>
BuildMip(const Digraph& graph, const Request& request)
{
    struct Relay
    {
        bool isInside{false};
        double power{0};
        std::vector<Arc> untried; ///< The cheapest last.
    };

    std::vector<Relay> relays(boost::num_vertices(graph));
    VertexHeap increments;
    const auto offer = [&](Vertex tail) {
        const Relay& relay = relays[tail];
        if (!relay.untried.empty())
        {
            increments.emplace(relay.untried.back().weight - relay.power, tail);
        }
    };
    const auto join = [&](Vertex vertex) {
        Relay& relay = relays[vertex];
        relay.isInside = true;
        for (const auto edge : OutArcs(graph, vertex))
        {
            relay.untried.push_back(GetArc(graph, edge));
        }
        std::stable_sort(relay.untried.begin(),
                         relay.untried.end(),
                         [](const Arc& a, const Arc& b) { return a.weight > b.weight; });
        offer(vertex);
    };

    std::vector<Arc> tree;
    join(request.GetSource());
    while (!increments.empty())
    {
        Relay& relay = relays[increments.top().second];
        increments.pop();
        const Arc arc = relay.untried.back();
        relay.untried.pop_back();
        if (!relays[arc.head].isInside)
        {
            relay.power = arc.weight;
            tree.push_back(arc);
            join(arc.head);
        }
        offer(arc.tail);
    }
    return tree;
}

std::vector<Arc>
BuildMst(const Digraph& graph, const Request& request)
{
    return SearchBestFirst(graph, request, 0, [](double, double cost) { return cost; });
}

std::vector<Arc>
BuildSpt(const Digraph& graph, const Request& request)
{
    return SearchBestFirst(graph, request, 0, AddLengths);
}

/// O(|D| m log n) at worst. Add the shortest path from the tree to the nearest destination. One
/// search serves them all: a path that joins is queued again at distance 0.
std::vector<Arc>
BuildSteiner(const Digraph& graph, const Request& request)
{
    std::vector<double> distance(boost::num_vertices(graph), NO_LIMIT);
    std::vector<Arc> arcInto(distance.size());
    std::vector<bool> isInside(distance.size());
    VertexHeap heap;
    const auto join = [&](Vertex vertex) {
        isInside[vertex] = true;
        distance[vertex] = 0;
        heap.emplace(0, vertex);
    };

    std::vector<Arc> tree;
    join(request.GetSource());
    for (std::size_t nWaiting = request.CountDestinations(); nWaiting > 0 && !heap.empty();)
    {
        const auto [length, nearest] = heap.top();
        heap.pop();
        if (length > distance[nearest])
        {
            continue;
        }
        if (request.IsDestination(nearest) && !isInside[nearest])
        {
            const auto begin = static_cast<std::ptrdiff_t>(tree.size());
            for (Vertex vertex = nearest; !isInside[vertex]; vertex = arcInto[vertex].tail)
            {
                tree.push_back(arcInto[vertex]);
                join(vertex);
            }
            std::reverse(tree.begin() + begin, tree.end());
            --nWaiting;
            continue;
        }
        for (const auto edge : OutArcs(graph, nearest))
        {
            const Arc arc = GetArc(graph, edge);
            if (const double sum = AddLengths(length, arc.weight); sum < distance[arc.head])
            {
                distance[arc.head] = sum;
                arcInto[arc.head] = arc;
                heap.emplace(sum, arc.head);
            }
        }
    }
    return tree;
}

struct NamedBaseline
{
    const char* name;
    std::vector<Arc> (*build)(const Digraph&, const Request&);
};

constexpr std::array BASELINES{
    NamedBaseline{"mip", BuildMip},
    NamedBaseline{"mst", BuildMst},
    NamedBaseline{"spt", BuildSpt},
    NamedBaseline{"steiner", BuildSteiner},
};

} // namespace

std::vector<std::string>
GetBaselineNames()
{
    return ListRowNames(BASELINES);
}

MulticastTree
BuildBaseline(Vertex nVertices,
              const std::vector<Arc>& arcs,
              Vertex source,
              const std::vector<Vertex>& destinations,
              const std::string& name)
{
    const Request request(nVertices, source, destinations, Objective::MIN_MAX);
    RefuseNegative(arcs, "power");
    const NamedBaseline baseline = FindRowByName(BASELINES, name, "baseline");
    return request.Prune(baseline.build(MakeDigraph(nVertices, arcs), request));
}

uint32_t
GetDepth(const MulticastTree& tree)
{
    std::map<Vertex, uint32_t> hops;
    uint32_t depth = 0;
    for (const Arc& arc : tree.arcs)
    {
        hops[arc.head] = hops[arc.tail] + 1;
        depth = std::max(depth, hops[arc.head]);
    }
    return depth;
}

double
GetTotalPower(const MulticastTree& tree)
{
    std::map<Vertex, double> powers;
    for (const Arc& arc : tree.arcs)
    {
        double& power = powers.emplace(arc.tail, arc.weight).first->second;
        power = std::max(power, arc.weight);
    }
    double total = 0;
    for (const auto& [relay, power] : powers)
    {
        total += power;
    }
    return total;
}

} // namespace ns3::minmax
