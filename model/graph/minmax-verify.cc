// SPDX-License-Identifier: GPL-2.0-only

// O(n + m). The check of Theorem 2.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-reach.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// Holds one tree against a graph. Each step relies on those before it, and returns its complaint.
class Verifier
{
  public:
    using Complaint = std::optional<std::string>;

    Verifier(const Digraph& graph,
             const std::vector<Vertex>& destinations,
             const MulticastTree& tree,
             const VertexNamer& name)
        : m_graph(graph),
          m_nVertices(boost::num_vertices(graph)),
          m_request(m_nVertices, tree.source, destinations, tree.objective),
          m_tree(tree),
          m_name(name),
          m_arcInto(m_nVertices)
    {
    }

    Complaint CheckShape()
    {
        std::vector<bool> isRelay(m_nVertices);
        for (const Arc& arc : m_tree.arcs)
        {
            if (arc.tail >= m_nVertices || arc.head >= m_nVertices)
            {
                return NameArc(arc, {}) + " of the tree has an end that is no vertex";
            }
            if (!IsInTree(arc.tail))
            {
                return NameArc(arc, m_name) + " does not hang from the source by earlier arcs";
            }
            if (IsInTree(arc.head))
            {
                return "node " + NameVertex(arc.head, m_name) + " has a parent too many";
            }
            m_arcInto[arc.head] = &arc;
            isRelay[arc.tail] = true;
        }
        for (const Arc& arc : m_tree.arcs)
        {
            if (!isRelay[arc.head] && !m_request.IsDestination(arc.head))
            {
                return "the tree is not pruned: leaf " + NameVertex(arc.head, m_name) +
                       " is no destination";
            }
        }
        return std::nullopt;
    }

    Complaint CheckArcs() const
    {
        std::vector<bool> isFound(m_nVertices);
        for (const auto edge : AllArcs(m_graph))
        {
            const Arc arc = GetArc(m_graph, edge);
            const Arc* used = m_arcInto[arc.head];
            if (used != nullptr && used->tail == arc.tail && used->weight == arc.weight)
            {
                isFound[arc.head] = true;
            }
        }
        for (const Arc& arc : m_tree.arcs)
        {
            if (!isFound[arc.head])
            {
                return "the graph has no " + NameArc(arc, m_name) + " of weight " +
                       FormatWeight(arc.weight);
            }
        }
        return std::nullopt;
    }

    Complaint CheckDestinations() const
    {
        std::vector<Vertex> missing;
        for (Vertex vertex = 0; vertex < m_nVertices; ++vertex)
        {
            if (m_request.IsDestination(vertex) && !IsInTree(vertex))
            {
                missing.push_back(vertex);
            }
        }
        if (!missing.empty())
        {
            for (const Arc& arc : Reach(m_graph, m_request, NO_LIMIT))
            {
                if (m_request.IsDestination(arc.head) && !IsInTree(arc.head))
                {
                    return "destination " + NameVertex(arc.head, m_name) +
                           " can be reached but is not in the tree";
                }
            }
        }
        std::vector<Vertex> listed = m_tree.unreachable;
        std::sort(listed.begin(), listed.end());
        if (listed != missing)
        {
            return "the list of unreachable destinations is wrong";
        }
        return std::nullopt;
    }

    Complaint CheckCut() const
    {
        if (m_tree.arcs.empty())
        {
            return std::nullopt;
        }
        std::vector<bool> isInside(m_nVertices);
        for (const Vertex vertex : m_tree.cut)
        {
            if (vertex >= m_nVertices)
            {
                return "the cut holds " + std::to_string(vertex) + ", which is no vertex";
            }
            isInside[vertex] = true;
        }
        if (!isInside[m_tree.source])
        {
            return "the cut does not hold the source";
        }
        if (std::none_of(m_tree.arcs.begin(), m_tree.arcs.end(), [&](const Arc& arc) {
                return m_request.IsDestination(arc.head) && !isInside[arc.head];
            }))
        {
            return "the cut separates no destination of the tree from the source";
        }
        // Some arc of the tree crosses the cut, so it is enough that no better arc does.
        const double bottleneck = m_tree.GetBottleneck();
        for (const auto edge : AllArcs(m_graph))
        {
            const Arc arc = GetArc(m_graph, edge);
            if (m_request.GetCost(arc.weight) < m_request.GetCost(bottleneck) &&
                isInside[arc.tail] && !isInside[arc.head])
            {
                return NameArc(arc, m_name) + " crosses the cut with weight " +
                       FormatWeight(arc.weight) + ", better than the bottleneck " +
                       FormatWeight(bottleneck);
            }
        }
        return std::nullopt;
    }

  private:
    bool IsInTree(Vertex vertex) const
    {
        return vertex == m_tree.source || m_arcInto[vertex] != nullptr;
    }

    const Digraph& m_graph;
    Vertex m_nVertices;
    Request m_request;
    const MulticastTree& m_tree;
    const VertexNamer& m_name;
    std::vector<const Arc*> m_arcInto;
};

} // namespace

std::optional<std::string>
Verify(const Digraph& graph,
       const std::vector<Vertex>& destinations,
       const MulticastTree& tree,
       const VertexNamer& name)
{
    Verifier verifier(graph, destinations, tree, name);
    if (auto complaint = verifier.CheckShape())
    {
        return complaint;
    }
    if (auto complaint = verifier.CheckArcs())
    {
        return complaint;
    }
    if (auto complaint = verifier.CheckDestinations())
    {
        return complaint;
    }
    return verifier.CheckCut();
}

} // namespace ns3::minmax
