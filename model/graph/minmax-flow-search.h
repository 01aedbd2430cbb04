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
        m_ways.reserve(2 * arcs.size());
        for (const Arc& arc : arcs)
        {
            AddWay(arc.head, arc.tail, arc.weight);
            AddWay(arc.tail, arc.head, 0);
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
            m_ways[2 * arc].room = m_arcs[arc].weight;
            m_ways[2 * arc + 1].room = 0;
        }
        m_usedArcs.clear();
        double flow = 0;
        while (flow < demand && Layer(sink))
        {
            flow += Block(sink, demand - flow);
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
            for (std::size_t way = m_nodes[vertex].first; way != NO_WAY; way = m_ways[way].next)
            {
                if (way % 2 == 0 && m_nodes[m_ways[way].to].layer == NO_LAYER)
                {
                    capacity += m_arcs[way / 2].weight;
                }
            }
        }
        return capacity;
    }

  private:
    static constexpr std::size_t NO_WAY = std::numeric_limits<std::size_t>::max();
    static constexpr uint32_t NO_LAYER = std::numeric_limits<uint32_t>::max();

    /// Way 2i runs against arc i, and way 2i + 1 along it.
    struct Way
    {
        Vertex to;
        std::size_t next;
        double room;
    };

    struct Node
    {
        std::size_t first{NO_WAY};
        std::size_t untried{NO_WAY};
        uint32_t layer{NO_LAYER};
        bool isSource{false};
    };

    void AddWay(Vertex from, Vertex to, double room)
    {
        m_ways.push_back({to, m_nodes[from].first, room});
        m_nodes[from].first = m_ways.size() - 1;
    }

    /// Numbers the vertices by their hops from the sink, up to the nearest source, if there is one.
    bool Layer(Vertex sink)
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
            // No path goes on from the sources' layer, so its ways are not followed.
            for (std::size_t way = node.first; way != NO_WAY; way = m_ways[way].next)
            {
                if (m_ways[way].room > 0 && m_nodes[m_ways[way].to].layer == NO_LAYER)
                {
                    add(m_ways[way].to, node.layer + 1);
                }
            }
        }
        return false;
    }

    /// Fills paths through the layers until none is left or the demand is met. \return the flow
    double Block(Vertex sink, double demand)
    {
        double flow = 0;
        std::vector<std::size_t> path;
        while (flow < demand)
        {
            Node& node = m_nodes[path.empty() ? sink : m_ways[path.back()].to];
            if (node.isSource)
            {
                flow += Fill(path);
                path.clear();
            }
            else if (node.untried == NO_WAY)
            {
                if (path.empty())
                {
                    break;
                }
                node.layer = NO_LAYER;
                path.pop_back();
            }
            else if (const Way& way = m_ways[node.untried];
                     way.room > 0 && m_nodes[way.to].layer == node.layer + 1)
            {
                path.push_back(node.untried);
            }
            else
            {
                node.untried = way.next;
            }
        }
        return flow;
    }

    /// The narrowest way is left with exactly no room, so rounding cannot keep the search going.
    double Fill(const std::vector<std::size_t>& path)
    {
        double amount = NO_LIMIT;
        for (const std::size_t way : path)
        {
            amount = std::min(amount, m_ways[way].room);
        }
        for (const std::size_t way : path)
        {
            if (m_ways[way | 1U].room == 0)
            {
                m_usedArcs.push_back(way / 2);
            }
            m_ways[way].room -= amount;
            m_ways[way ^ 1U].room += amount;
        }
        return amount;
    }

    const std::vector<Arc>& m_arcs;
    std::vector<Node> m_nodes;
    std::vector<Way> m_ways;
    std::vector<Vertex> m_layered;
    std::vector<std::size_t> m_usedArcs;
};

} // namespace ns3::minmax

#endif // MINMAX_FLOW_SEARCH_H
