// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-agent-harness.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <memory>
#include <random>
#include <stdexcept>

namespace ns3::minmax::agenttest
{
namespace
{

void
Require(bool holds, const char* complaint)
{
    if (!holds)
    {
        throw std::logic_error(complaint);
    }
}

/// The agents of one run, and the events between them.
class AgentWorld
{
  public:
    AgentWorld(const Protocol& protocol,
               const Problem& problem,
               const Medium& medium,
               uint32_t seed)
        : m_protocol(protocol),
          m_problem(problem),
          m_medium(medium),
          m_random(seed)
    {
        std::vector<std::map<NodeId, Link>> links(problem.nodes);
        for (const auto& [ends, weight] : problem.arcs)
        {
            links[ends.first][ends.second].out = weight;
            links[ends.second][ends.first].in = weight;
        }
        for (NodeId id = 0; id < problem.nodes; ++id)
        {
            Knowledge& knows = m_nodes.emplace_back(*this).knows;
            knows.self = id;
            knows.isSource = id == problem.source;
            knows.isDestination = problem.destinations.count(id) > 0;
            knows.destinationCount =
                knows.isSource ? static_cast<uint32_t>(problem.destinations.size()) : 0;
            knows.isBroadcast = medium.isBroadcast;
            for (auto [neighbour, link] : links[id])
            {
                link.neighbour = neighbour;
                knows.links.push_back(link);
            }
        }
    }

    Outcome Run()
    {
        m_nodes[m_problem.source].GetAgent().Start();
        for (uint32_t steps = 0; !m_events.empty(); ++steps)
        {
            Require(steps < 10'000'000, "the run does not end");
            auto event = m_events.extract(m_events.begin());
            m_now = event.key();
            event.mapped()();
        }
        Require(m_committed.size() == m_outcome.parents.size() + 1, "a node never committed");
        for (std::size_t round = 1; round <= m_outcome.thresholds.size(); ++round)
        {
            m_outcome.c1 += m_charges[{round, Charge::C1}];
            m_outcome.c2 += m_charges[{round, Charge::C2}];
        }
        return m_outcome;
    }

  private:
    struct Node : Host
    {
        explicit Node(AgentWorld& owner)
            : world(owner)
        {
        }

        Agent& GetAgent()
        {
            if (!agent)
            {
                agent = world.m_protocol.makeAgent(knows, *this);
            }
            return *agent;
        }

        void Send(const Message& message, const std::vector<Recipient>& recipients) override
        {
            world.Transmit(*this, message, recipients);
        }

        void AwaitDelivery() override
        {
            const double from =
                world.m_medium.vouchesEarly ? world.m_now : std::max(world.m_now, lastArrival);
            world.m_events.emplace(from + world.Draw(), [this] { agent->OnDelivered(); });
        }

        void SetTimer(double hops) override
        {
            Require(hops >= 0 && std::isfinite(hops), "a timer is negative or endless");
            world.m_events.emplace(world.m_now + world.DrawDelay(), [this, mine = ++timer] {
                if (mine == timer)
                {
                    agent->OnTimeout();
                }
            });
        }

        void BeginRound(std::optional<double> threshold) override
        {
            Require(knows.isSource, "only the source begins a round");
            world.m_outcome.thresholds.push_back(threshold);
        }

        void Certify(const Standing& standing) override
        {
            const auto& parents = world.m_outcome.parents;
            Require(knows.isSource
                        ? !standing.parent
                        : standing.parent &&
                              knows.links.at(*standing.parent).neighbour == parents.at(knows.self),
                    "a node mistakes its parent");
            world.m_outcome.standings[knows.self] = standing;
        }

        void Commit(const std::vector<Port>& children) override
        {
            std::map<NodeId, NodeId>& parents = world.m_outcome.parents;
            Require(knows.isSource || parents.count(knows.self) > 0, "an unnamed node committed");
            Require(world.m_committed.insert(knows.self).second, "a node committed twice");
            for (Port port : children)
            {
                const NodeId child = knows.links.at(port).neighbour;
                Require(parents.emplace(child, knows.self).second, "a node has two parents");
            }
        }

        AgentWorld& world;
        Knowledge knows;
        std::unique_ptr<Agent> agent;
        double lastArrival{0}; ///< Of the messages that AwaitDelivery can vouch for.
        uint64_t timer{0};
    };

    void Transmit(Node& sender, const Message& message, const std::vector<Recipient>& recipients)
    {
        const std::vector<MessageType>& types = m_protocol.messageTypes;
        Require(std::any_of(types.begin(),
                            types.end(),
                            [&](const MessageType& type) { return type.code == message.type; }),
                "a message's type is not declared");
        Require(message.size <= Message::AGENT_CAPACITY, "a body is too long");
        const std::vector<Link>& links = sender.knows.links;
        std::vector<bool> isNamed(links.size());
        for (const Recipient& recipient : recipients)
        {
            Require(!isNamed.at(recipient.port), "a recipient is named twice");
            isNamed[recipient.port] = true;
            ++m_charges[{message.round, recipient.charge}];
        }
        const bool isShared = m_medium.isBroadcast && recipients.size() > 1;
        const std::size_t frames = isShared ? 1 : recipients.size();
        m_outcome.frames += frames;
        m_outcome.framesByRound[message.round] += frames;
        m_outcome.sizesByType[message.type].insert(message.size);
        for (Port port = 0; port < links.size(); ++port)
        {
            if (isNamed[port] || (isShared && links[port].out && Draw() < m_medium.overhearing))
            {
                const double arrival = m_now + DrawDelay();
                if (isNamed[port] && links[port].out)
                {
                    sender.lastArrival = std::max(sender.lastArrival, arrival);
                }
                Deliver(arrival, sender.knows.self, m_nodes[links[port].neighbour], message);
            }
        }
    }

    void Deliver(double arrival, NodeId sender, Node& receiver, const Message& message)
    {
        Port from = 0;
        while (receiver.knows.links[from].neighbour != sender)
        {
            ++from;
        }
        m_events.emplace(arrival, [&receiver, from, message] {
            receiver.GetAgent().OnMessage(from, message);
        });
    }

    /// The standard distributions differ between libraries, and the seeds must not.
    double Draw()
    {
        return std::ldexp(static_cast<double>(m_random()), -32);
    }

    double DrawDelay()
    {
        return Draw() < m_medium.stragglers ? std::pow(10.0, 5 * Draw()) : Draw();
    }

    const Protocol& m_protocol;
    const Problem& m_problem;
    const Medium m_medium;
    std::mt19937 m_random;
    std::deque<Node> m_nodes;
    std::multimap<double, std::function<void()>> m_events;
    double m_now{0};
    std::set<NodeId> m_committed;
    std::map<std::pair<std::size_t, Charge>, uint64_t> m_charges;
    Outcome m_outcome;
};

} // namespace

Outcome
RunAgents(const Protocol& protocol, const Problem& problem, const Medium& medium, uint32_t seed)
{
    return AgentWorld(protocol, problem, medium, seed).Run();
}

} // namespace ns3::minmax::agenttest
