// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-topology-solver.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-position-arcs.h"
#include "ns3/minmax-solve.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

/// Nobody asked for the arcs of positions without a range, so they may not fill the memory.
constexpr size_t MOST_IMPLIED_ARCS = 20'000'000;

bool
HasImpliedArcs(const Topology& topology)
{
    return !topology.positions.empty() && !topology.range;
}

std::vector<Arc>
ListImpliedArcs(const Topology& topology, double range)
{
    std::vector<Arc> arcs = FindArcsWithin(topology.positions, range, MOST_IMPLIED_ARCS);
    WeighDistances(topology, arcs);
    return arcs;
}

VertexNamer
GetNamer(const Topology& topology)
{
    return [&topology](Vertex vertex) { return Cite(topology.names.at(vertex)); };
}

} // namespace

MulticastTree
SolveTopology(const Topology& topology, const std::string& algorithm)
{
    const std::vector<std::string> names = GetAlgorithmNames();
    if (std::find(names.begin(), names.end(), algorithm) == names.end())
    {
        throw InputError("--algorithm must be one of " + CiteAll(names) + ", not " +
                         Cite(algorithm));
    }
    const auto solve = [&](const std::vector<Arc>& arcs) {
        return Solve(topology.names.size(),
                     arcs,
                     topology.source,
                     topology.destinations,
                     topology.objective,
                     algorithm);
    };
    try
    {
        if (!HasImpliedArcs(topology))
        {
            return solve(topology.arcs);
        }
        if (algorithm == names.front())
        {
            return SolvePositions(topology.positions,
                                  GetDistanceWeight(topology),
                                  topology.source,
                                  topology.destinations,
                                  topology.objective);
        }
        // Where shorter is better for every node alike, a range that connects holds the optimum.
        const bool isLocal =
            topology.objective == Objective::MIN_MAX && topology.weight != "lifetime";
        return solve(isLocal ? ListImpliedArcs(topology, FindConnectingRange(topology.positions))
                             : ListArcs(topology));
    }
    catch (const ArcError& error)
    {
        throw InputError(error.Describe(GetNamer(topology)));
    }
    catch (const std::invalid_argument& error)
    {
        throw InputError(error.what());
    }
}

std::optional<std::string>
VerifyTopology(const Topology& topology, const MulticastTree& tree)
{
    if (HasImpliedArcs(topology))
    {
        return VerifyPositions(topology.positions,
                               GetDistanceWeight(topology),
                               topology.destinations,
                               tree);
    }
    return Verify(topology.names.size(),
                  topology.arcs,
                  topology.destinations,
                  tree,
                  GetNamer(topology));
}

uint64_t
CountArcs(const Topology& topology)
{
    if (!HasImpliedArcs(topology))
    {
        return topology.arcs.size();
    }
    const uint64_t nodes = topology.positions.size();
    const auto& energies = topology.energies;
    const uint64_t silent =
        topology.weight == "lifetime" ? std::count(energies.begin(), energies.end(), 0.0) : 0;
    return (nodes - silent) * (nodes - 1);
}

std::vector<Arc>
ListArcs(const Topology& topology)
{
    if (!HasImpliedArcs(topology))
    {
        return topology.arcs;
    }
    if (CountArcs(topology) > MOST_IMPLIED_ARCS)
    {
        throw InputError("this needs a list of the arcs, and " +
                         CountOf(topology.positions.size(), "position") +
                         " without a range have more than the limit of " +
                         std::to_string(MOST_IMPLIED_ARCS) + "; give a --range");
    }
    return ListImpliedArcs(topology, std::numeric_limits<double>::infinity());
}

} // namespace ns3::minmax
