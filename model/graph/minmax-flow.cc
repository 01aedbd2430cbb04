// SPDX-License-Identifier: GPL-2.0-only

// The multicast flow is the least of the destinations' maximum flows. Two facts spare most of that
// work: a flow need only be pushed up to the least so far, and a destination that has had its
// turn may serve as a source, since no smaller cut can separate it from the real one. So flow is
// sought backwards from each destination, and soon finds a source nearby. Boost's algorithms
// could use neither fact.

#include "ns3/minmax-flow-search.h"
#include "ns3/minmax-reach.h"

#include <algorithm>
#include <random>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// In a mixed order a source is soon near every sink, also on a ring. The order is always the
/// same, which std::shuffle does not promise between libraries.
void
Mix(std::vector<Vertex>& vertices)
{
    std::mt19937 random(static_cast<uint32_t>(vertices.size()));
    for (std::size_t i = 1; i < vertices.size(); ++i)
    {
        std::swap(vertices[i], vertices[random() % (i + 1)]);
    }
}

} // namespace

std::optional<MulticastFlow>
SolveMulticastFlow(Vertex nVertices,
                   const std::vector<Arc>& arcs,
                   Vertex source,
                   const std::vector<Vertex>& destinations)
{
    const Request request(nVertices, source, destinations, Objective::MIN_MAX);
    const MulticastTree reach =
        request.Prune(Reach(MakeDigraph(nVertices, arcs), request, NO_LIMIT));
    RefuseNegative(arcs, "capacity");
    std::vector<Vertex> sinks;
    for (const Arc& arc : reach.arcs)
    {
        if (request.IsDestination(arc.head))
        {
            sinks.push_back(arc.head);
        }
    }
    if (sinks.empty())
    {
        return std::nullopt;
    }
    Mix(sinks);

    MulticastFlow flow{NO_LIMIT, source, {}, reach.unreachable};
    std::vector<Vertex> sinkSide;
    FlowSearch search(nVertices, arcs);
    search.AddSource(source);
    for (const Vertex sink : sinks)
    {
        if (!search.CanSend(sink, flow.value) && search.GetCutCapacity() < flow.value)
        {
            flow.value = search.GetCutCapacity();
            flow.destination = sink;
            sinkSide = search.GetSinkSide();
        }
        search.AddSource(sink);
    }
    if (sinkSide.empty())
    {
        throw std::invalid_argument("the multicast flow is too large for a double");
    }
    std::sort(sinkSide.begin(), sinkSide.end());
    for (Vertex vertex = 0; vertex < nVertices; ++vertex)
    {
        if (!std::binary_search(sinkSide.begin(), sinkSide.end(), vertex))
        {
            flow.cut.push_back(vertex);
        }
    }
    return flow;
}

} // namespace ns3::minmax
