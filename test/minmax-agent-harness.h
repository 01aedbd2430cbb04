// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_AGENT_HARNESS_H
#define MINMAX_AGENT_HARNESS_H

// Runs agents without ns-3, in any order that their contract allows, and judges them.

#include "ns3/minmax-agent.h"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace ns3::minmax::agenttest
{

/// A multicast problem on the nodes from 0.
struct Problem
{
    uint32_t nodes{1};
    std::map<std::pair<NodeId, NodeId>, double> arcs;
    NodeId source{0};
    std::set<NodeId> destinations;
};

/// How messages travel.
struct Medium
{
    bool isBroadcast{true};
    double overhearing{1};    ///< The chance that a bystander hears a frame for several recipients.
    double stragglers{0};     ///< The share of receptions that may outlast whole rounds.
    bool vouchesEarly{false}; ///< Whether AwaitDelivery may answer too soon.
};

/// What a run built and spent.
struct Outcome
{
    std::map<NodeId, NodeId> parents;
    std::map<NodeId, Standing> standings;
    std::vector<std::optional<double>> thresholds;
    uint64_t c1{0};
    uint64_t c2{0};
    uint64_t frames{0};
    std::map<uint32_t, uint64_t> framesByRound;
    std::map<uint8_t, std::set<uint8_t>> sizesByType;
};

/// The paper's rounds, worked out centrally.
struct Schedule
{
    std::vector<std::optional<double>> thresholds;
    uint64_t c1{0};
    uint64_t leastC2{0};
    uint64_t mostC2{0};
};

/// \return a problem with ties, signed zeros, extreme weights, one-way arcs or unreachable nodes
Problem DrawProblem(uint32_t seed, uint32_t maxNodes, bool isSymmetric);

/// \return one of the media that the contract allows, or with `mayVouchEarly` one that bends it
Medium DrawMedium(uint32_t seed, bool mayVouchEarly);

/// \throws std::logic_error if an agent breaks its contract, or the run stalls or never ends
Outcome RunAgents(const Protocol& protocol,
                  const Problem& problem,
                  const Medium& medium,
                  uint32_t seed);

/// \return the bottleneck of each node's best path, or infinity where there is no path
std::vector<double> FindCosts(const Problem& problem);

/// \return what keeps the outcome from being an optimal pruned tree, or an empty string
std::string FindFault(const Problem& problem, const Outcome& outcome);

/// \return the rounds and counts that the paper gives Search-and-Grow on a problem
Schedule PlanRounds(const Problem& problem);

} // namespace ns3::minmax::agenttest

#endif // MINMAX_AGENT_HARNESS_H
