// SPDX-License-Identifier: GPL-2.0-only

// A protocol from outside the module gets the same discovery, reliable delivery, counts and proof.
// This one walks a token depth first, under a threshold that rises until it meets all members.

#include "ns3/core-module.h"
#include "ns3/minmax-agent.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-topology-loader.h"

#include <algorithm>
#include <iostream>
#include <limits>

using namespace ns3;
using namespace ns3::minmax;

constexpr double NONE = std::numeric_limits<double>::infinity();

struct Token
{
    static constexpr MessageType TYPE{MessageType::FIRST_USER_CODE, "token"};

    double threshold{std::numeric_limits<double>::lowest()};
    double next{NONE}; ///< The lightest arc above the threshold so far.
    uint32_t found{0}; ///< The destinations so far.
    bool isReturning{false};

    template <class Io>
    void Fields(Io& io)
    {
        io(threshold, next, found, isReturning);
    }
};

struct Keep
{
    static constexpr MessageType TYPE{MessageType::FIRST_USER_CODE + 1, "keep"};

    template <class Io>
    void Fields(Io& /* io */)
    {
    }
};

/// To stay short, it takes every destination to be reachable.
class TokenAgent : public Agent
{
  public:
    TokenAgent(const Knowledge& knows, Host& host)
        : m_knows(knows),
          m_host(host)
    {
    }

    void Start() override
    {
        Visit(1, Token{});
    }

    void OnMessage(Port from, const Message& message) override
    {
        std::optional<Token> token = Unpack<Token>(message);
        if (!token)
        {
            Finish();
        }
        else if (token->isReturning)
        {
            if (token->found > m_found)
            {
                m_children.push_back(from);
            }
            PassOn(*token);
        }
        else if (message.round == m_round)
        {
            token->isReturning = true;
            m_host.Send(Pack(m_round, *token), {{from}});
        }
        else
        {
            m_parent = from;
            Visit(message.round, *token);
        }
    }

  private:
    void Visit(uint32_t round, Token token)
    {
        if (m_knows.isSource)
        {
            m_host.BeginRound(round == 1 ? std::nullopt : std::optional(token.threshold));
        }
        m_round = round;
        m_port = 0;
        m_children.clear();
        token.found += m_knows.isDestination ? 1 : 0;
        PassOn(token);
    }

    void PassOn(Token token)
    {
        m_found = token.found;
        for (; m_port < m_knows.links.size(); ++m_port)
        {
            const double weight = m_knows.links[m_port].out.value_or(NONE);
            if (weight <= token.threshold)
            {
                token.isReturning = false;
                m_host.Send(Pack(m_round, token), {{m_port++}});
                return;
            }
            token.next = std::min(token.next, weight);
        }
        token.isReturning = true;
        if (!m_knows.isSource)
        {
            m_host.Send(Pack(m_round, token), {{m_parent}});
        }
        else if (token.found < m_knows.destinationCount && token.next != NONE)
        {
            Visit(m_round + 1, Token{token.next});
        }
        else
        {
            Finish();
        }
    }

    void Finish()
    {
        m_host.Commit(m_children);
        // A frame for several could be overheard, and Keep does not say whom it concerns.
        for (const Port child : m_children)
        {
            m_host.Send(Pack(m_round, Keep{}), {{child}});
        }
    }

    const Knowledge& m_knows;
    Host& m_host;
    uint32_t m_round{0};
    Port m_parent{0};
    Port m_port{0};      ///< The next to try.
    uint32_t m_found{0}; ///< The token's count when it last left this node.
    std::vector<Port> m_children;
};

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    TopologyOptions wanted;
    wanted.generate = "geometric";
    wanted.nodes = 20;
    const Topology topology = LoadTopology(wanted);
    NetworkOptions links;
    links.loss = 0.1;
    const Network network(topology, links);
    const NodeContainer& nodes = network.GetNodes();

    MinMaxHelper helper;
    helper.Match(topology, links);
    helper.SetProtocol({"token", {Token::TYPE, Keep::TYPE}, [](const Knowledge& knows, Host& host) {
                            return std::make_unique<TokenAgent>(knows, host);
                        }});
    helper.Install(network.GetDevices());
    const auto session = helper.AddSession(nodes.Get(0), nodes);
    const MessageCounter messages(nodes);
    Simulator::Run();
    std::cout << "bottleneck " << session->GetTree().GetBottleneck() << " m\n" << messages;
    Simulator::Destroy();
    return session->GetStatus() == Session::Status::OPTIMAL ? 0 : 1;
}
