// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TOPOLOGY_SOLVER_H
#define MINMAX_TOPOLOGY_SOLVER_H

#include "ns3/minmax-multicast-tree.h"
#include "ns3/minmax-topology.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/**
 * Compute a topology's optimal tree centrally. For positions without a range, "grow" needs no
 * arcs at all; the other algorithms get those that can matter.
 *
 * \param topology the network and the request
 * \param algorithm one of GetAlgorithmNames()
 * \throws InputError for an unknown algorithm, or one that cannot work on this topology
 */
MulticastTree SolveTopology(const Topology& topology, const std::string& algorithm = "grow");

/// \return what is wrong with a tree or its cut, or nothing if they prove the tree optimal
std::optional<std::string> VerifyTopology(const Topology& topology, const MulticastTree& tree);

/// \return the number of arcs; between positions without a range, every pair has them
uint64_t CountArcs(const Topology& topology);

/**
 * \return those arcs, ordered by tail and then head
 * \throws InputError if positions without a range have more than 20 million
 */
std::vector<Arc> ListArcs(const Topology& topology);

} // namespace ns3::minmax

#endif // MINMAX_TOPOLOGY_SOLVER_H
