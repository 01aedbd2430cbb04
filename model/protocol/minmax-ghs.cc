// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-ghs-messages.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{
namespace ghs
{
namespace
{

/**
 * Gallager, Humblet and Spira's minimum spanning tree, rooted at the source and pruned.
 *
 * The original needs links that keep order. Here reports carry their level, and the ends of a new
 * core each start their own half, so that a message which overtakes another can wait or be dropped.
 */
class GhsAgent : public BasicAgent
{
  public:
    GhsAgent(const Knowledge& knowledge, Host& host)
        : BasicAgent(knowledge, host),
          m_edges(knowledge.links.size())
    {
    }

    void Start() override
    {
        m_host.BeginRound(std::nullopt);
        if (m_knowledge.destinationCount == 0 || FindLightestBasicEdge() == NO_PORT)
        {
            m_host.Commit({});
            return;
        }
        WakeUp();
    }

    void OnMessage(Port from, const Message& message) override
    {
        if (!m_isAwake)
        {
            WakeUp();
        }
        if (!Handle(from, message))
        {
            m_deferred.emplace_back(from, message);
            return;
        }
        for (std::size_t i = 0; i < m_deferred.size();)
        {
            if (Handle(m_deferred[i].first, m_deferred[i].second))
            {
                m_deferred.erase(m_deferred.begin() + static_cast<std::ptrdiff_t>(i));
                i = 0;
            }
            else
            {
                ++i;
            }
        }
    }

  private:
    enum class State : uint8_t
    {
        BASIC,
        CONNECTING, ///< A Connect has gone out on it, and has no answer yet.
        BRANCH,
        REJECTED,
    };

    struct Edge
    {
        State state{State::BASIC};
        Reach beyond;
    };

    /// \return false if the message must wait
    bool Handle(Port from, const Message& message)
    {
        if (const auto initiate = Unpack<Initiate>(message))
        {
            if (m_edges[from].state == State::BRANCH && initiate->fragment.level > m_fragment.level)
            {
                Enter(from, *initiate);
            }
            return m_edges[from].state != State::CONNECTING;
        }
        if (const auto test = Unpack<Test>(message))
        {
            return OnTest(from, *test);
        }
        if (const auto report = Unpack<Report>(message))
        {
            return OnReport(from, *report);
        }
        if (const auto connect = Unpack<Connect>(message))
        {
            return OnConnect(from, connect->level);
        }
        if (const auto absorb = Unpack<Absorb>(message))
        {
            Enter(from, *absorb);
        }
        else if (const auto root = Unpack<Root>(message))
        {
            TurnToSource(from, root->reach);
        }
        else if (message.type == Accept::TYPE.code)
        {
            m_testing = NO_PORT;
            Consider(from, GetKey(from));
            ReportIfDone();
        }
        else if (message.type == Reject::TYPE.code)
        {
            MarkInternal(from);
            TestNextEdge();
        }
        else if (message.type == ChangeRoot::TYPE.code)
        {
            MoveRoot();
        }
        else if (const auto prune = Unpack<Prune>(message);
                 prune && from == m_parent && GetReach().hasDestination)
        {
            Finish(*prune);
        }
        return true;
    }

    void WakeUp()
    {
        m_isAwake = true;
        m_best = FindLightestBasicEdge();
        if (m_best != NO_PORT)
        {
            MoveRoot();
        }
    }

    bool OnConnect(Port from, uint8_t level)
    {
        if (level < m_fragment.level)
        {
            m_edges[from].state = State::BRANCH;
            m_awaited += m_isFinding ? 1 : 0;
            SendTo(from, ONLY_ROUND, Absorb{{m_fragment, m_isFinding}});
            return true;
        }
        if (m_edges[from].state != State::CONNECTING)
        {
            return false;
        }
        Enter(from, {{static_cast<uint8_t>(level + 1), GetKey(from).low}, true});
        return true;
    }

    void Enter(Port parent, const Initiate& initiate)
    {
        m_fragment = initiate.fragment;
        m_isFinding = initiate.isFinding;
        m_parent = parent;
        m_edges[parent] = {State::BRANCH, {}};
        m_best = NO_PORT;
        m_lightest = {};
        m_toSource = NO_PORT;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (port != parent && m_edges[port].state == State::BRANCH)
            {
                AddRecipient(port);
            }
        }
        m_awaited = m_isFinding ? CountRecipients() : 0;
        Send(ONLY_ROUND, initiate);
        if (m_isFinding)
        {
            TestNextEdge();
        }
    }

    void TestNextEdge()
    {
        m_testing = FindLightestBasicEdge();
        if (m_testing != NO_PORT)
        {
            SendTo(m_testing, ONLY_ROUND, Test{m_fragment});
        }
        ReportIfDone();
    }

    bool OnTest(Port from, const Fragment& fragment)
    {
        if (fragment.level > m_fragment.level)
        {
            return false;
        }
        if (fragment.level < m_fragment.level || fragment.core != m_fragment.core)
        {
            SendTo(from, ONLY_ROUND, Accept{});
            return true;
        }
        MarkInternal(from);
        if (from == m_testing)
        {
            TestNextEdge(); // Two tests that cross answer each other.
        }
        else
        {
            SendTo(from, ONLY_ROUND, Reject{});
        }
        return true;
    }

    bool OnReport(Port from, const Report& report)
    {
        if (report.level != m_fragment.level)
        {
            return report.level < m_fragment.level;
        }
        if (from != m_parent)
        {
            m_edges[from].beyond = report.reach;
            m_toSource = report.hasSource ? from : m_toSource;
            Consider(from, report.lightest);
            --m_awaited;
            ReportIfDone();
            return true;
        }
        if (m_isFinding)
        {
            return false; // The other half of the core has finished first.
        }
        if (m_lightest < report.lightest)
        {
            MoveRoot();
        }
        else if (report.lightest.weight == NO_ARC && HasSource())
        {
            TurnToSource(from, report.reach);
        }
        return true;
    }

    void Consider(Port port, const EdgeKey& edge)
    {
        if (edge < m_lightest)
        {
            m_lightest = edge;
            m_best = port;
        }
    }

    void ReportIfDone()
    {
        if (m_awaited == 0 && m_testing == NO_PORT)
        {
            m_isFinding = false;
            SendTo(m_parent,
                   ONLY_ROUND,
                   Report{m_fragment.level, m_lightest, HasSource(), GetReach()});
        }
    }

    void MoveRoot()
    {
        if (m_edges[m_best].state == State::BRANCH)
        {
            SendTo(m_best, ONLY_ROUND, ChangeRoot{});
        }
        else
        {
            m_edges[m_best].state = State::CONNECTING;
            SendTo(m_best, ONLY_ROUND, Connect{m_fragment.level});
        }
    }

    void TurnToSource(Port from, const Reach& reach)
    {
        m_edges[from].beyond = reach;
        m_parent = m_toSource;
        if (m_knowledge.isSource)
        {
            Finish({GetReach().heaviest});
            return;
        }
        m_edges[m_parent].beyond = {};
        SendTo(m_parent, ONLY_ROUND, Root{GetReach()});
    }

    void Finish(const Prune& prune)
    {
        FinishBelow(m_parent, ONLY_ROUND, prune, [this](Port port) {
            return m_edges[port].beyond.hasDestination;
        });
    }

    void MarkInternal(Port port)
    {
        if (m_edges[port].state == State::BASIC)
        {
            m_edges[port].state = State::REJECTED;
        }
    }

    bool HasSource() const
    {
        return m_knowledge.isSource || m_toSource != NO_PORT;
    }

    Reach GetReach() const
    {
        Reach reach{m_knowledge.isDestination};
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (const Reach& beyond = m_edges[port].beyond; beyond.hasDestination)
            {
                reach = {true, std::max({reach.heaviest, beyond.heaviest, GetArcOut(port)})};
            }
        }
        return reach;
    }

    EdgeKey GetKey(Port port) const
    {
        const NodeId other = GetId(port);
        return {GetArcOut(port),
                std::min(m_knowledge.self, other),
                std::max(m_knowledge.self, other)};
    }

    Port FindLightestBasicEdge() const
    {
        // Ports rise with the neighbour's id, so the first of equal weights has the lowest key.
        Port lightest = NO_PORT;
        double weight = NO_ARC;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (m_edges[port].state == State::BASIC && GetArcOut(port) < weight)
            {
                lightest = port;
                weight = GetArcOut(port);
            }
        }
        return lightest;
    }

    std::vector<Edge> m_edges;
    std::vector<std::pair<Port, Message>> m_deferred;
    bool m_isAwake{false};
    Fragment m_fragment;
    bool m_isFinding{false};
    Port m_parent{NO_PORT}; ///< Towards the core, and in the end towards the source.
    Port m_testing{NO_PORT};
    Port m_best{NO_PORT}; ///< Towards m_lightest.
    Port m_toSource{NO_PORT};
    EdgeKey m_lightest;
    std::size_t m_awaited{0};
};

} // namespace
} // namespace ghs

Protocol
DescribeGhs()
{
    return {"ghs",
            {ghs::Connect::TYPE,
             ghs::Initiate::TYPE,
             ghs::Absorb::TYPE,
             ghs::Test::TYPE,
             ghs::Accept::TYPE,
             ghs::Reject::TYPE,
             ghs::Report::TYPE,
             ghs::ChangeRoot::TYPE,
             ghs::Root::TYPE,
             Prune::TYPE},
            MakeAgent<ghs::GhsAgent>,
            true};
}

} // namespace ns3::minmax
