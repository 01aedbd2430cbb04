// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WITNESS_H
#define MINMAX_WITNESS_H

#include "ns3/minmax-digraph.h"
#include "ns3/minmax-request.h"

#include <optional>

namespace ns3::minmax
{

/// Internal: a destination whose cheapest incoming arc bounds the optimum, if it can be reached.
struct Witness
{
    Vertex vertex;
    double bound;
};

/// O(n + m), reading memory in order. \return a witness with a high bound, if one is found
std::optional<Witness> FindWitness(const Digraph& graph, const Request& request);

} // namespace ns3::minmax

#endif // MINMAX_WITNESS_H
