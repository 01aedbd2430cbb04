// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FLOW_SEARCH_H
#define MINMAX_FLOW_SEARCH_H

#include "ns3/minmax-request.h"

#include <algorithm>
#include <limits>
#include <vector>

/// \file
/// Internal: the maximum flows behind the multicast flow and the bound on lifetime.

namespace ns3::minmax
{

/// Dinic's algorithm on the reversed graph, at a cost that depends only on the part it visits.
class FlowSearch
{
  public:
    /// \param arcs weigh their capacities, and must outlive the search
    FlowSearch(Vertex nVertices, const std::vector<Arc>& arcs)
        : m_arcs(arcs),
          m_nodes(nVertices)
    {
        m_edges.reserve(2 * arcs.size());
        for (const Arc& arc : arcs)
        {
            AddEdge(arc.head, arc.tail, arc.weight);
            AddEdge(arc.tail, arc.head, 0);
        }
    }

    void AddSource(Vertex vertex)
    {
        m_nodes[vertex].isSource = true;
    }

    /// \return whether the sources can send so much to the sink; if not, GetSinkSide says why
    bool CanSend(Vertex sink, double demand)
    {
        for (const std::size_t arc : m_usedArcs)
        {
            m_edges[2 * arc].residual = m_arcs[arc].weight;
            m_edges[2 * arc + 1].residual = 0;
        }
        m_usedArcs.clear();
        double flow = 0;
        while (flow < demand && BuildLayers(sink))
        {
            flow += PushBlockingFlow(sink, demand - flow);
        }
        return flow >= demand;
    }

    /// \return the sink's side of a minimum cut, after CanSend has said no
    const std::vector<Vertex>& GetSinkSide() const
    {
        return m_layered;
    }

    /// \return that cut's capacity, from the given weights, so free of the flow's rounding
    double GetCutCapacity() const
    {
        double capacity = 0;
        for (const Vertex vertex : m_layered)
        {
            for (std::size_t edge = m_nodes[vertex].first; edge != NO_EDGE;
                 edge = m_edges[edge].next)
            {
                if (edge % 2 == 0 && m_nodes[m_edges[edge].to].layer == NO_LAYER)
                {
                    capacity += m_arcs[edge / 2].weight;
                }
            }
        }
        return capacity;
    }

  private:
    static constexpr std::size_t NO_EDGE = std::numeric_limits<std::size_t>::max();
    static constexpr uint32_t NO_LAYER = std::numeric_limits<uint32_t>::max();

    /// An edge of the residual graph. Edge 2i runs against arc i, and edge 2i + 1 along it.
    struct Edge
    {
        Vertex to;
        std::size_t next; ///< The next edge out of the same vertex.
        double residual;  ///< The capacity that is left.
    };

    struct Node
    {
        std::size_t first{NO_EDGE};   ///< The start of its list of edges.
        std::size_t untried{NO_EDGE}; ///< Where the blocking flow goes on in that list.
        uint32_t layer{NO_LAYER};
        bool isSource{false};
    };

    void AddEdge(Vertex from, Vertex to, double residual)
    {
        m_edges.push_back({to, m_nodes[from].first, residual});
        m_nodes[from].first = m_edges.size() - 1;
    }

    /// Numbers the vertices by their hops from the sink, up to the nearest source, if there is one.
    bool BuildLayers(Vertex sink)
    {
        for (const Vertex vertex : m_layered)
        {
            m_nodes[vertex].layer = NO_LAYER;
        }
        m_layered.clear();
        uint32_t sourceLayer = NO_LAYER;
        const auto add = [&](Vertex vertex, uint32_t layer) {
            m_nodes[vertex].layer = layer;
            m_nodes[vertex].untried = m_nodes[vertex].first;
            m_layered.push_back(vertex);
            sourceLayer = m_nodes[vertex].isSource ? layer : sourceLayer;
        };
        add(sink, 0);
        for (std::size_t next = 0; next != m_layered.size();)
        {
            const Node& node = m_nodes[m_layered[next++]];
            if (node.layer == sourceLayer)
            {
                return true;
            }
            // No path goes on from the sources' layer, so its edges are not followed.
            for (std::size_t edge = node.first; edge != NO_EDGE; edge = m_edges[edge].next)
            {
                if (m_edges[edge].residual > 0 && m_nodes[m_edges[edge].to].layer == NO_LAYER)
                {
                    add(m_edges[edge].to, node.layer + 1);
                }
            }
        }
        return false;
    }

    /// Augments paths through the layers until none is left or the demand is met. \return the flow
    double PushBlockingFlow(Vertex sink, double demand)
    {
        double flow = 0;
        std::vector<std::size_t> path;
        while (flow < demand)
        {
            Node& node = m_nodes[path.empty() ? sink : m_edges[path.back()].to];
            if (node.isSource)
            {
                flow += Augment(path);
                path.clear();
            }
            else if (node.untried == NO_EDGE)
            {
                if (path.empty())
                {
                    break;
                }
                node.layer = NO_LAYER;
                path.pop_back();
            }
            else if (const Edge& edge = m_edges[node.untried];
                     edge.residual > 0 && m_nodes[edge.to].layer == node.layer + 1)
            {
                path.push_back(node.untried);
            }
            else
            {
                node.untried = edge.next;
            }
        }
        return flow;
    }

    /// The narrowest edge is left with exactly zero, so rounding cannot keep the search going.
    double Augment(const std::vector<std::size_t>& path)
    {
        double amount = NO_LIMIT;
        for (const std::size_t edge : path)
        {
            amount = std::min(amount, m_edges[edge].residual);
        }
        for (const std::size_t edge : path)
        {
            if (m_edges[edge | 1U].residual == 0)
            {
                m_usedArcs.push_back(edge / 2);
            }
            m_edges[edge].residual -= amount;
            m_edges[edge ^ 1U].residual += amount;
        }
        return amount;
    }

    const std::vector<Arc>& m_arcs;
    std::vector<Node> m_nodes;
    std::vector<Edge> m_edges;
    std::vector<Vertex> m_layered;       ///< The vertices that the last search reached.
    std::vector<std::size_t> m_usedArcs; ///< Those with a flow, which the next sink must clear.
};

} // namespace ns3::minmax

#endif // MINMAX_FLOW_SEARCH_H
