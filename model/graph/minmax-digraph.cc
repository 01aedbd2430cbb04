// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-digraph.h"

#include <boost/iterator/transform_iterator.hpp>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

namespace ns3::minmax
{

Digraph
MakeDigraph(Vertex nVertices, const std::vector<Arc>& arcs)
{
    constexpr uint32_t LIMIT = std::numeric_limits<uint32_t>::max();
    if (nVertices == LIMIT || arcs.size() >= LIMIT)
    {
        throw std::invalid_argument("a graph has fewer than 2^32 - 1 vertices and arcs");
    }
    for (const Arc& arc : arcs)
    {
        const bool hasEnds = arc.tail < nVertices && arc.head < nVertices;
        if (!hasEnds || !std::isfinite(arc.weight))
        {
            throw std::invalid_argument(
                "arc " + std::to_string(arc.tail) + " -> " + std::to_string(arc.head) +
                (hasEnds ? " has no finite weight" : " has an end that is no vertex"));
        }
    }
    const auto ends = [](const Arc& arc) { return std::make_pair(arc.tail, arc.head); };
    const auto properties = [](const Arc& arc) { return ArcProperties{arc.weight}; };
    return {boost::edges_are_unsorted_multi_pass,
            boost::make_transform_iterator(arcs.begin(), +ends),
            boost::make_transform_iterator(arcs.end(), +ends),
            boost::make_transform_iterator(arcs.begin(), +properties),
            nVertices};
}

} // namespace ns3::minmax
