// SPDX-License-Identifier: GPL-2.0-only

// Random problems for the agents, and a brute-force judge that shares no code with them.

#include "minmax-agent-harness.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <random>
#include <set>
#include <utility>

namespace ns3::minmax::agenttest
{
namespace
{

constexpr double UNREACHED = std::numeric_limits<double>::infinity();

uint32_t
DrawBelow(std::mt19937& random, std::size_t limit)
{
    return static_cast<uint32_t>(random() % limit);
}

double
DrawWeight(std::mt19937& random, uint32_t family)
{
    using Limits = std::numeric_limits<double>;
    constexpr std::array<double, 4> TIES{0.0, -0.0, 1.0, -1.0};
    constexpr std::array<double, 6> EXTREMES{Limits::max(),
                                             Limits::lowest(),
                                             Limits::denorm_min(),
                                             -0.0,
                                             1e-300,
                                             -1e300};
    switch (family)
    {
    case 0:
        return TIES[DrawBelow(random, TIES.size())];
    case 1:
        return EXTREMES[DrawBelow(random, EXTREMES.size())];
    case 2:
        return DrawBelow(random, 10);
    case 3:
        return 1 + Limits::epsilon() * DrawBelow(random, 30); // Neighbouring doubles.
    default:
        return static_cast<double>(random()) / 1e9 - 2;
    }
}

} // namespace

std::vector<double>
FindCosts(const Problem& problem)
{
    std::vector<double> costs(problem.nodes, UNREACHED);
    costs[problem.source] = -UNREACHED;
    for (bool changed = true; changed;)
    {
        changed = false;
        for (const auto& [ends, weight] : problem.arcs)
        {
            const double cost = std::max(costs[ends.first], weight);
            changed = changed || cost < costs[ends.second];
            costs[ends.second] = std::min(costs[ends.second], cost);
        }
    }
    return costs;
}

Problem
DrawProblem(uint32_t seed, uint32_t maxNodes, bool isSymmetric)
{
    std::mt19937 random(seed);
    Problem problem;
    problem.nodes = 1 + DrawBelow(random, maxNodes);
    problem.source = DrawBelow(random, problem.nodes);
    const uint32_t family = DrawBelow(random, 8);
    const uint32_t degree = 2 + DrawBelow(random, 6);
    const uint32_t asymmetry = isSymmetric ? 0 : DrawBelow(random, 3);
    const uint32_t oneDestinationIn = 1 + 2 * DrawBelow(random, 4);
    for (NodeId a = 0; a < problem.nodes; ++a)
    {
        if (a != problem.source && DrawBelow(random, oneDestinationIn) == 0)
        {
            problem.destinations.insert(a);
        }
        for (NodeId b = 0; b < a; ++b)
        {
            if (DrawBelow(random, problem.nodes) >= degree)
            {
                continue;
            }
            const double weight = DrawWeight(random, family);
            problem.arcs[{a, b}] = weight;
            problem.arcs[{b, a}] = asymmetry == 0 ? weight : DrawWeight(random, family);
            if (asymmetry == 2 && DrawBelow(random, 2) == 0)
            {
                problem.arcs.erase(DrawBelow(random, 2) == 0 ? std::pair{a, b} : std::pair{b, a});
            }
        }
    }
    return problem;
}

Medium
DrawMedium(uint32_t seed, bool mayVouchEarly)
{
    std::mt19937 random(~seed);
    Medium medium;
    medium.isBroadcast = DrawBelow(random, 3) > 0;
    medium.overhearing = DrawBelow(random, 3) / 2.0;
    medium.stragglers = std::array{0.0, 0.01, 0.05, 0.3}[DrawBelow(random, 4)];
    medium.vouchesEarly = mayVouchEarly && DrawBelow(random, 2) == 0;
    return medium;
}

std::string
FindFault(const Problem& problem, const Outcome& outcome)
{
    const std::vector<double> costs = FindCosts(problem);
    double optimum = -UNREACHED;
    std::set<NodeId> needed = problem.destinations;
    for (NodeId destination : problem.destinations)
    {
        if (costs[destination] != UNREACHED)
        {
            if (outcome.parents.count(destination) == 0)
            {
                return "a reachable destination is not in the tree";
            }
            optimum = std::max(optimum, costs[destination]);
        }
    }
    for (const auto& [child, parent] : outcome.parents)
    {
        const auto arc = problem.arcs.find({parent, child});
        if (arc == problem.arcs.end() || child == problem.source)
        {
            return "the tree has an arc that it cannot have";
        }
        if (arc->second > optimum)
        {
            return "the tree is not optimal";
        }
        needed.insert(parent);
    }
    for (const auto& [child, parent] : outcome.parents)
    {
        if (needed.count(child) == 0)
        {
            return "the tree is not pruned";
        }
    }
    return "";
}

Schedule
PlanRounds(const Problem& problem)
{
    // A node joins in the round whose threshold is its path cost.
    const std::vector<double> costs = FindCosts(problem);
    double last = -UNREACHED;
    for (NodeId destination : problem.destinations)
    {
        last = std::max(last, costs[destination]);
    }
    const auto joins = [last](double cost) { return cost <= last && std::isfinite(cost); };
    std::map<double, uint64_t> joiners;
    for (double cost : costs)
    {
        if (joins(cost))
        {
            ++joiners[cost];
        }
    }
    Schedule schedule;
    for (const auto& [threshold, count] : joiners)
    {
        schedule.thresholds.emplace_back(threshold);
        schedule.c1 += 2 * schedule.leastC2;
        schedule.leastC2 += count;
    }
    for (const auto& [ends, weight] : problem.arcs)
    {
        const double head = costs[ends.second];
        schedule.mostC2 += joins(head) && std::max(costs[ends.first], weight) <= head ? 1 : 0;
    }
    return schedule;
}

} // namespace ns3::minmax::agenttest
