// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-relay-selection.h"

#include <algorithm>

namespace ns3::minmax
{

bool
IsEcdsRelay(const TwoHopView& view)
{
    if (view.neighbours.size() < 2)
    {
        return false;
    }
    const auto rank = [&view](NodeId node) { return std::pair(view.priorities.at(node), node); };
    // A link that either end has reported counts both ways, so a path may leave a two-hop node.
    std::map<NodeId, std::vector<NodeId>> links;
    NodeId highest = view.neighbours.begin()->first;
    for (const auto& [neighbour, beyond] : view.neighbours)
    {
        highest = rank(neighbour) > rank(highest) ? neighbour : highest;
        for (const NodeId other : beyond)
        {
            links[neighbour].push_back(other);
            links[other].push_back(neighbour);
        }
    }
    // The RFC's step 4 also asks the router to outrank its two-hop neighbours. Read so, the search
    // below would start from a neighbour of lower rank, and each of two routers could leave the
    // work to the other.
    if (rank(view.self) > rank(highest))
    {
        return true;
    }

    std::set<NodeId> visited{highest};
    std::vector<NodeId> open{highest};
    while (!open.empty())
    {
        const NodeId node = open.back();
        open.pop_back();
        for (const NodeId next : links[node])
        {
            if (visited.insert(next).second && rank(next) > rank(view.self))
            {
                open.push_back(next);
            }
        }
    }
    return std::any_of(view.neighbours.begin(), view.neighbours.end(), [&](const auto& neighbour) {
        return visited.count(neighbour.first) == 0;
    });
}

std::set<NodeId>
SelectMultipointRelays(const TwoHopView& view)
{
    std::map<NodeId, std::vector<NodeId>> uncovered; // With the neighbours that reach each.
    for (const auto& [neighbour, beyond] : view.neighbours)
    {
        for (const NodeId other : beyond)
        {
            if (view.neighbours.count(other) == 0)
            {
                uncovered[other].push_back(neighbour);
            }
        }
    }
    std::set<NodeId> relays;
    for (const auto& [node, ways] : uncovered)
    {
        if (ways.size() == 1)
        {
            relays.insert(ways.front());
        }
    }
    const auto cover = [&](NodeId relay) {
        for (const NodeId other : view.neighbours.at(relay))
        {
            uncovered.erase(other);
        }
    };
    std::for_each(relays.begin(), relays.end(), cover);

    while (!uncovered.empty())
    {
        std::map<NodeId, std::size_t> gains;
        for (const auto& [node, ways] : uncovered)
        {
            for (const NodeId way : ways)
            {
                ++gains[way];
            }
        }
        const auto isLess = [](const auto& a, const auto& b) { return a.second < b.second; };
        const NodeId best = std::max_element(gains.begin(), gains.end(), isLess)->first;
        relays.insert(best);
        cover(best);
    }
    return relays;
}

} // namespace ns3::minmax
