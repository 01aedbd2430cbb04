// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_AGENT_PARTS_H
#define MINMAX_AGENT_PARTS_H

// What the module's own agents share. Internal: no public header includes it.

#include "ns3/minmax-agent.h"

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

constexpr Port NO_PORT = std::numeric_limits<Port>::max();
constexpr NodeId NO_NODE = std::numeric_limits<NodeId>::max();

/// The lightest arc of an empty set. Negated, the heaviest.
constexpr double NO_ARC = std::numeric_limits<double>::infinity();

/// The round of every message in a protocol that has no rounds.
constexpr uint32_t ONLY_ROUND = 1;

/// The base of a body whose type says everything.
struct EmptyBody
{
    template <class Io>
    void Fields(Io& /* io */)
    {
    }
};

/// The last wave. It concerns each child of the sender that has reported a destination.
struct Prune
{
    static constexpr MessageType TYPE{16, "prune"};

    double bottleneck{-NO_ARC};
    double cost{-NO_ARC}; ///< The heaviest arc on the sender's path from the source.
    uint32_t depth{0};    ///< The sender's.

    template <class Io>
    void Fields(Io& io)
    {
        io(bottleneck, cost, depth);
    }
};

/**
 * How many hops a node should wait for a lighter offer than one over an arc of this weight.
 * Waiting longer for a heavier arc lets nodes join in nearly Prim's order, which keeps the tree's
 * total power low. No protocol's correctness depends on it.
 */
double WaitForLighterArc(const std::vector<Link>& links, double weight);

/**
 * How many more hops it should wait if that arc would be the heaviest of its path, whose heaviest
 * so far is `cost`. The wait is proportional to the rise, so such waits add up to about the same
 * time on any path with the same bottleneck, and the lower bottleneck tends to arrive first.
 */
double WaitForLowerCost(const std::vector<Link>& links, double weight, double cost);

/// An agent with its knowledge, its host, and a list of recipients that is reused between sends.
class BasicAgent : public Agent
{
  public:
    BasicAgent(const Knowledge& knowledge, Host& host)
        : m_knowledge(knowledge),
          m_host(host)
    {
    }

  protected:
    Port CountPorts() const
    {
        return static_cast<Port>(m_knowledge.links.size());
    }

    NodeId GetId(Port port) const
    {
        return port == NO_PORT ? NO_NODE : m_knowledge.links[port].neighbour;
    }

    double GetArcIn(Port port) const
    {
        return m_knowledge.links[port].in.value_or(NO_ARC);
    }

    double GetArcOut(Port port) const
    {
        return m_knowledge.links[port].out.value_or(NO_ARC);
    }

    /// Names a recipient of the next Send.
    void AddRecipient(Port port, Charge charge = Charge::NONE)
    {
        m_recipients.push_back({port, charge});
    }

    std::size_t CountRecipients() const
    {
        return m_recipients.size();
    }

    /// Sends to the recipients that were added since the last Send, if any.
    template <class Body>
    void Send(uint32_t round, const Body& body)
    {
        if (!m_recipients.empty())
        {
            m_host.Send(Pack(round, body), m_recipients);
            m_recipients.clear();
        }
    }

    template <class Body>
    void SendTo(Port port, uint32_t round, const Body& body, Charge charge = Charge::NONE)
    {
        AddRecipient(port, charge);
        Send(round, body);
    }

    /// Commits this node with the children for which `isKept(port)` holds, and tells them.
    template <class Body, class IsKept>
    void CommitAndPrune(uint32_t round, const Body& prune, IsKept isKept)
    {
        std::vector<Port> children;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (isKept(port))
            {
                children.push_back(port);
                AddRecipient(port);
            }
        }
        m_host.Commit(children);
        Send(round, prune);
    }

    /**
     * Certifies and commits this node, in a tree in which each path is a best one.
     * \param parent NO_PORT at the source
     * \param prune as the parent sent it; at the source, with the bottleneck alone
     */
    template <class IsKept>
    void FinishBelow(Port parent, uint32_t round, Prune prune, IsKept isKept)
    {
        if (!m_knowledge.isSource)
        {
            prune.cost = std::max(prune.cost, GetArcIn(parent));
            ++prune.depth;
        }
        Certify(parent, prune.depth, prune.bottleneck, prune.cost >= prune.bottleneck);
        CommitAndPrune(round, prune, isKept);
    }

    void Certify(Port parent, double rank, double bottleneck, bool isBehindCut)
    {
        m_host.Certify(m_knowledge.isSource ? Standing{std::nullopt, rank, bottleneck, false}
                                            : Standing{parent, rank, bottleneck, isBehindCut});
    }

    const Knowledge& m_knowledge;
    Host& m_host;

  private:
    std::vector<Recipient> m_recipients;
};

/// A Protocol::makeAgent for an agent that is made from its knowledge and its host.
template <class T>
std::unique_ptr<Agent>
MakeAgent(const Knowledge& knowledge, Host& host)
{
    return std::make_unique<T>(knowledge, host);
}

Protocol DescribeSearchGrow();
Protocol DescribeProbe();
Protocol DescribeBisect();
Protocol DescribeRelax();
Protocol DescribeGhs();
Protocol DescribeCollect();

} // namespace ns3::minmax

#endif // MINMAX_AGENT_PARTS_H
