// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-witness.h"

#include <algorithm>

namespace ns3::minmax
{

std::optional<Witness>
FindWitness(const Digraph& graph, const Request& request)
{
    const auto& rows = graph.m_forward;
    const auto costOf = [&](std::size_t arc) {
        return request.GetCost(rows.m_edge_properties[arc].weight);
    };

    // Links mostly weigh the same both ways, so the destination that is dearest to leave is a good
    // guess at the one that is dearest to enter. Any guess gives a valid bound.
    Witness witness{request.GetSource(), -NO_LIMIT};
    for (Vertex vertex = 0; vertex < boost::num_vertices(graph); ++vertex)
    {
        double cheapest = NO_LIMIT;
        const uint32_t end = request.IsDestination(vertex) ? rows.m_rowstart[vertex + 1] : 0;
        for (uint32_t arc = rows.m_rowstart[vertex]; arc < end && cheapest > witness.bound; ++arc)
        {
            cheapest = std::min(cheapest, costOf(arc));
        }
        if (cheapest > witness.bound && cheapest < NO_LIMIT)
        {
            witness = {vertex, cheapest};
        }
    }

    witness.bound = NO_LIMIT;
    const std::vector<Vertex>& heads = rows.m_column;
    for (auto head = std::find(heads.begin(), heads.end(), witness.vertex); head != heads.end();
         head = std::find(head + 1, heads.end(), witness.vertex))
    {
        witness.bound = std::min(witness.bound, costOf(head - heads.begin()));
    }
    const bool isUseful = witness.bound < NO_LIMIT && request.IsDestination(witness.vertex);
    return isUseful ? std::optional(witness) : std::nullopt;
}

} // namespace ns3::minmax
