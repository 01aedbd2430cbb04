// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-collect-messages.h"

#include <algorithm>
#include <functional>
#include <map>
#include <queue>
#include <unordered_map>
#include <utility>

namespace ns3::minmax
{
namespace collect
{
namespace
{

/// The network as the source has collected it.
class CollectedGraph
{
  public:
    explicit CollectedGraph(const std::vector<ArcRecord>& arcs)
    {
        for (const ArcRecord& arc : arcs)
        {
            m_nodes[arc.tail].arcs.emplace_back(arc.weight, arc.head);
            m_nodes[arc.head].isDestination = (arc.flags & ArcRecord::ENTERS_DESTINATION) != 0;
            if ((arc.flags & ArcRecord::HAS_EQUAL_REVERSE) != 0)
            {
                m_nodes[arc.head].arcs.emplace_back(arc.weight, arc.tail);
            }
        }
    }

    /// \return the source's descendants in the shallowest optimal tree, the cheapest to send back
    Tree Solve(NodeId source)
    {
        const double bottleneck = FindBottleneck(source);
        std::vector<NodeId> order{source};
        for (std::size_t i = 0; i < order.size(); ++i)
        {
            for (const auto& [weight, head] : m_nodes[order[i]].arcs)
            {
                if (weight <= bottleneck && head != source && m_nodes[head].parent == NO_NODE)
                {
                    m_nodes[head].parent = order[i];
                    order.push_back(head);
                }
            }
        }
        for (std::size_t i = order.size() - 1; i > 0; --i)
        {
            const Node& node = m_nodes[order[i]];
            if (node.IsKept())
            {
                m_nodes[node.parent].descendants += node.descendants + 1;
            }
        }
        std::vector<TreeRecord> preorder(m_nodes[source].descendants);
        for (std::size_t i = 1; i < order.size(); ++i)
        {
            Node& node = m_nodes[order[i]];
            if (node.IsKept())
            {
                std::size_t& slot = m_nodes[node.parent].nextSlot;
                preorder[slot] = {order[i], node.descendants, node.cost >= bottleneck};
                node.nextSlot = slot + 1;
                slot += node.descendants + 1;
            }
        }
        return {0, 0, bottleneck, false, preorder};
    }

  private:
    using WeightAndHead = std::pair<double, NodeId>;

    struct Node
    {
        std::vector<WeightAndHead> arcs;
        bool isDestination{false};
        bool isReached{false};
        double cost{NO_ARC}; ///< The bottleneck of its best path.
        NodeId parent{NO_NODE};
        uint32_t descendants{0};
        std::size_t nextSlot{0}; ///< Where its next child goes in the preorder.

        bool IsKept() const
        {
            return isDestination || descendants > 0;
        }
    };

    /// Prim's order (Theorem 3).
    double FindBottleneck(NodeId source)
    {
        std::priority_queue<WeightAndHead, std::vector<WeightAndHead>, std::greater<>> cut;
        cut.emplace(-NO_ARC, source);
        double threshold = -NO_ARC;
        double bottleneck = -NO_ARC;
        while (!cut.empty())
        {
            const auto [weight, head] = cut.top();
            cut.pop();
            Node& node = m_nodes[head];
            if (std::exchange(node.isReached, true))
            {
                continue;
            }
            threshold = std::max(threshold, weight);
            node.cost = threshold;
            bottleneck = node.isDestination ? threshold : bottleneck;
            for (const WeightAndHead& arc : node.arcs)
            {
                cut.push(arc);
            }
        }
        return bottleneck;
    }

    std::unordered_map<NodeId, Node> m_nodes;
};

/// Sends all arcs to the source, which solves the problem and sends the tree down itself.
class CollectAgent : public BasicAgent
{
  public:
    CollectAgent(const Knowledge& knowledge, Host& host)
        : BasicAgent(knowledge, host),
          m_isSettled(knowledge.links.size())
    {
    }

    void Start() override
    {
        m_host.BeginRound(std::nullopt);
        if (m_knowledge.destinationCount == 0)
        {
            m_host.Commit({});
            return;
        }
        Flood();
        Forward();
    }

    void OnMessage(Port from, const Message& message) override
    {
        if (const auto request = Unpack<Request>(message))
        {
            if (request->parent != m_knowledge.self)
            {
                Settle(from);
            }
            if (!m_knowledge.isSource && m_parent == NO_PORT && m_knowledge.links[from].in)
            {
                m_parent = from;
                Flood();
            }
        }
        else if (const auto full = Unpack<Arcs>(message))
        {
            m_arcs.insert(m_arcs.end(), full->arcs.begin(), full->arcs.end());
            ++m_framesReceived;
        }
        else if (const auto last = Unpack<LastArcs>(message))
        {
            m_arcs.insert(m_arcs.end(), last->arcs.begin(), last->arcs.end());
            m_framesExpected += last->fullFrames;
            Settle(from);
        }
        else if (const auto tree = Unpack<Tree>(message))
        {
            OnTree(from, *tree);
        }
        Forward();
    }

  private:
    void Settle(Port port)
    {
        if (m_isCollecting && m_knowledge.links[port].out && !m_isSettled[port])
        {
            --m_awaited;
        }
        m_isSettled[port] = true;
    }

    void Flood()
    {
        m_isCollecting = true;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            const Link& link = m_knowledge.links[port];
            const bool isAsked = link.out && !m_isSettled[port];
            m_awaited += isAsked ? 1 : 0;
            if (isAsked || (link.in && port != m_parent))
            {
                AddRecipient(port);
            }
            // The lower end reports a two-way edge. The parent's arc is there to carry the flag.
            const bool isTwoWay = link.in == link.out;
            if (link.in && (!isTwoWay || m_knowledge.self < link.neighbour || port == m_parent))
            {
                const int flags = (isTwoWay ? ArcRecord::HAS_EQUAL_REVERSE : 0) |
                                  (m_knowledge.isDestination ? ArcRecord::ENTERS_DESTINATION : 0);
                m_arcs.push_back(
                    {link.neighbour, m_knowledge.self, *link.in, static_cast<uint8_t>(flags)});
            }
        }
        Send(ONLY_ROUND, Request{GetId(m_parent)});
    }

    /// Pass full frames on as they fill, and the rest once the subtree is complete.
    void Forward()
    {
        if (!m_isCollecting)
        {
            return;
        }
        while (!m_knowledge.isSource && m_arcs.size() > ArcRecord::PER_FRAME)
        {
            const auto first = m_arcs.end() - ArcRecord::PER_FRAME;
            SendTo(m_parent, ONLY_ROUND, Arcs{{first, m_arcs.end()}});
            m_arcs.erase(first, m_arcs.end());
            ++m_framesSent;
        }
        if (m_awaited > 0 || m_framesReceived < m_framesExpected)
        {
            return;
        }
        m_isCollecting = false;
        if (m_knowledge.isSource)
        {
            Distribute(NO_PORT, CollectedGraph(m_arcs).Solve(m_knowledge.self));
        }
        else
        {
            SendTo(m_parent, ONLY_ROUND, LastArcs{m_framesSent, m_arcs});
        }
        m_arcs = {};
    }

    void OnTree(Port from, const Tree& slice)
    {
        m_slices[slice.offset] = slice.nodes;
        m_nodesReceived += slice.nodes.size();
        if (m_nodesReceived == slice.total)
        {
            std::vector<TreeRecord> preorder;
            for (const auto& [offset, nodes] : std::exchange(m_slices, {}))
            {
                preorder.insert(preorder.end(), nodes.begin(), nodes.end());
            }
            Distribute(from, {0, 0, slice.bottleneck, slice.isBehindCut, preorder});
        }
    }

    void Distribute(Port parent, const Tree& whole)
    {
        const std::vector<TreeRecord>& preorder = whole.nodes;
        std::vector<Port> children;
        std::vector<std::size_t> starts;
        for (std::size_t i = 0; i < preorder.size(); i += std::size_t{preorder[i].descendants} + 1)
        {
            const Port port = FindPort(preorder[i].node);
            if (port == NO_PORT || preorder[i].descendants >= preorder.size() - i)
            {
                return; // Not a subtree of this node: better no tree than a wrong one.
            }
            children.push_back(port);
            starts.push_back(i);
        }
        Certify(parent, -static_cast<double>(preorder.size()), whole.bottleneck, whole.isBehindCut);
        m_host.Commit(children);
        for (std::size_t child = 0; child < children.size(); ++child)
        {
            const TreeRecord* const root = &preorder[starts[child]];
            Tree slice{root->descendants, 0, whole.bottleneck, root->isBehindCut, {}};
            do
            {
                const auto count =
                    std::min<uint32_t>(TreeRecord::PER_FRAME, slice.total - slice.offset);
                slice.nodes.assign(root + 1 + slice.offset, root + 1 + slice.offset + count);
                SendTo(children[child], ONLY_ROUND, slice);
                slice.offset += count;
            } while (slice.offset < slice.total);
        }
    }

    Port FindPort(NodeId node) const
    {
        const std::vector<Link>& links = m_knowledge.links;
        const auto link =
            std::partition_point(links.begin(), links.end(), [node](const Link& candidate) {
                return candidate.neighbour < node;
            });
        return link != links.end() && link->neighbour == node
                   ? static_cast<Port>(link - links.begin())
                   : NO_PORT;
    }

    std::vector<bool> m_isSettled; ///< Whether the neighbour has another parent, or has finished.
    bool m_isCollecting{false};
    Port m_parent{NO_PORT}; ///< On that path to the source, which is not the final tree.
    std::size_t m_awaited{0};
    std::vector<ArcRecord> m_arcs;
    uint32_t m_framesSent{0};
    uint32_t m_framesReceived{0};
    uint32_t m_framesExpected{0};
    std::map<uint32_t, std::vector<TreeRecord>> m_slices;
    std::size_t m_nodesReceived{0};
};

} // namespace
} // namespace collect

Protocol
DescribeCollect()
{
    using namespace collect;
    return {"collect",
            {Request::TYPE, Arcs::TYPE, LastArcs::TYPE, Tree::TYPE},
            MakeAgent<CollectAgent>};
}

} // namespace ns3::minmax
