// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-request.h"

#include <array>
#include <charconv>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

Request::Request(std::size_t nVertices,
                 Vertex source,
                 const std::vector<Vertex>& destinations,
                 Objective objective)
    : m_source(source),
      m_sign(objective == Objective::MIN_MAX ? 1 : -1),
      m_isDestination(nVertices)
{
    if (source >= nVertices)
    {
        throw std::invalid_argument("source " + std::to_string(source) + " is no vertex");
    }
    for (const Vertex vertex : destinations)
    {
        if (vertex >= nVertices)
        {
            throw std::invalid_argument("destination " + std::to_string(vertex) + " is no vertex");
        }
        if (vertex != source && !m_isDestination[vertex])
        {
            m_isDestination[vertex] = true;
            ++m_nDestinations;
        }
    }
}

MulticastTree
Request::Prune(std::vector<Arc> arcs) const
{
    MulticastTree tree;
    tree.source = m_source;
    tree.objective = m_sign > 0 ? Objective::MIN_MAX : Objective::MAX_MIN;
    const bool isBroadcast = m_nDestinations + 1 == m_isDestination.size();
    if (isBroadcast && arcs.size() == m_nDestinations)
    {
        tree.arcs = std::move(arcs);
        return tree;
    }

    std::vector<uint8_t> isRelay(m_isDestination.size());
    uint8_t* relays = isRelay.data();
    std::size_t nReached = 0;
    auto kept = arcs.end();
    for (auto arc = arcs.end(), first = arcs.begin(); arc != first;)
    {
        const Arc candidate = *--arc;
        const bool isDestination = m_isDestination[candidate.head];
        if (isDestination || relays[candidate.head] != 0)
        {
            nReached += isDestination ? 1 : 0;
            relays[candidate.tail] = 1;
            *--kept = candidate;
        }
    }
    arcs.erase(arcs.begin(), kept);
    if (arcs.size() < arcs.capacity() / 4)
    {
        arcs.shrink_to_fit();
    }
    tree.arcs = std::move(arcs);

    if (nReached < m_nDestinations)
    {
        std::vector<bool> isMissing = m_isDestination;
        for (const Arc& arc : tree.arcs)
        {
            isMissing[arc.head] = false;
        }
        for (Vertex vertex = 0; vertex < isMissing.size(); ++vertex)
        {
            if (isMissing[vertex])
            {
                tree.unreachable.push_back(vertex);
            }
        }
    }
    return tree;
}

void
RefuseNegative(const std::vector<Arc>& arcs, const std::string& quantity)
{
    for (const Arc& arc : arcs)
    {
        if (arc.weight < 0)
        {
            throw ArcError(arc,
                           "weighs " + FormatWeight(arc.weight) + ", but a " + quantity +
                               " cannot be negative");
        }
    }
}

std::string
FormatWeight(double weight)
{
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), weight).ptr};
}

std::string
NameVertex(Vertex vertex, const VertexNamer& name)
{
    return name ? name(vertex) : std::to_string(vertex);
}

std::string
NameArc(const Arc& arc, const VertexNamer& name)
{
    return "arc " + NameVertex(arc.tail, name) + " -> " + NameVertex(arc.head, name);
}

} // namespace ns3::minmax
