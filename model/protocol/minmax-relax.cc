// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-agent-parts.h"

#include <algorithm>

namespace ns3::minmax
{
namespace relax
{
namespace
{

/// A node's best path so far. Its cost only falls, so the cost also orders one sender's messages.
struct Route
{
    double cost{NO_ARC}; ///< The heaviest arc on the path from the source.
    NodeId parent{NO_NODE};
    NodeId creditor{NO_NODE}; ///< The neighbour that is owed an Echo, if any.

    template <class Io>
    void Fields(Io& io)
    {
        io(cost, parent, creditor);
    }
};

/// Offers a better route, and answers every offer that it equals or beats.
struct Update : Route
{
    static constexpr MessageType TYPE{48, "relax-update"};
};

/// Tells the creditor that all that its offer set off has died down.
struct Echo : Route
{
    static constexpr MessageType TYPE{49, "relax-echo"};
};

/// Tells the sender's children that the routes are final.
struct Poll : EmptyBody
{
    static constexpr MessageType TYPE{50, "relax-poll"};
};

/// Answers a Poll.
struct Tally
{
    static constexpr MessageType TYPE{51, "relax-tally"};

    /// The highest cost of a destination in the subtree, if it has one.
    double bottleneck{-NO_ARC};

    template <class Io>
    void Fields(Io& io)
    {
        io(bottleneck);
    }
};

/**
 * Distance-vector with max for a sum. The end is detected in Dijkstra and Scholten's way, except
 * that a neighbour's own update stands in for its acknowledgement.
 */
class RelaxAgent : public BasicAgent
{
  public:
    RelaxAgent(const Knowledge& knowledge, Host& host)
        : BasicAgent(knowledge, host),
          m_neighbours(knowledge.links.size())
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
        m_cost = -NO_ARC;
        m_phase = Phase::RELAXING;
        Announce();
    }

    void OnMessage(Port from, const Message& message) override
    {
        if (const auto update = Unpack<Update>(message))
        {
            OnRoute(from, *update);
        }
        else if (const auto echo = Unpack<Echo>(message))
        {
            OnRoute(from, *echo);
        }
        else if (const auto tally = Unpack<Tally>(message))
        {
            m_neighbours[from].isChild = false;
            m_neighbours[from].isKept = tally->bottleneck > -NO_ARC;
            m_bottleneck = std::max(m_bottleneck, tally->bottleneck);
            TallyIfAnswered();
        }
        else if (from == m_parent && message.type == Poll::TYPE.code)
        {
            PollChildren();
        }
        else if (const auto prune = Unpack<Prune>(message);
                 prune && from == m_parent && m_bottleneck > -NO_ARC)
        {
            Finish(*prune);
        }
    }

    void OnTimeout() override
    {
        Announce();
    }

  private:
    enum class Phase : uint8_t
    {
        IDLE,
        HOLDING,  ///< It has a better route, and gathers more before it spends a frame.
        RELAXING, ///< It waits for answers to its update.
        POLLING,
    };

    struct Neighbour
    {
        double heard{NO_ARC}; ///< Its cost.
        double told{NO_ARC};  ///< This node's cost, as last sent to it.
        bool owesEcho{false};
        bool isChild{false}; ///< By its last update, and until it has sent its tally.
        bool isKept{false};
    };

    void OnRoute(Port from, const Route& route)
    {
        Neighbour& neighbour = m_neighbours[from];
        const bool owesEcho = route.creditor == m_knowledge.self;
        if (route.cost < neighbour.heard)
        {
            neighbour.heard = route.cost;
            neighbour.owesEcho = owesEcho;
            neighbour.isChild = route.parent == m_knowledge.self;
        }
        else if (route.cost == neighbour.heard && !owesEcho)
        {
            neighbour.owesEcho = false;
        }

        const double offer = std::max(route.cost, GetArcIn(from));
        if (offer < m_cost)
        {
            Improve(from, route.cost);
        }
        else if (m_phase == Phase::RELAXING && IsSettled(from))
        {
            EchoIfSettled();
        }
        else if (m_phase == Phase::POLLING)
        {
            TallyIfAnswered(); // A child may have left, and its update been slow.
        }
    }

    void Improve(Port from, double itsCost)
    {
        if (m_phase == Phase::IDLE)
        {
            m_creditor = from;
        }
        m_phase = Phase::HOLDING;
        m_cost = std::max(itsCost, GetArcIn(from));
        m_parent = from;
        // The same wait as probe's: without it, most updates are overtaken by better ones.
        m_host.SetTimer(WaitForLowerCost(m_knowledge.links, GetArcIn(from), itsCost));
    }

    void Announce()
    {
        m_phase = Phase::RELAXING;
        const bool isEchoToo = !m_knowledge.isSource && AreAllSettled();
        for (Port port = 0; port < CountPorts(); ++port)
        {
            Neighbour& neighbour = m_neighbours[port];
            const bool mayOffer = GetArcIn(port) < neighbour.told;
            if (CanImprove(port) || mayOffer || port == m_announcedParent ||
                (isEchoToo && port == m_creditor))
            {
                neighbour.told = m_cost;
                AddRecipient(port);
            }
        }
        m_announcedParent = m_parent;
        if (isEchoToo)
        {
            BecomeIdle();
        }
        Send(ONLY_ROUND, Update{GetRoute()});
        if (m_knowledge.isSource)
        {
            EchoIfSettled();
        }
    }

    bool CanImprove(Port port) const
    {
        return std::max(m_cost, GetArcOut(port)) < m_neighbours[port].heard;
    }

    bool IsSettled(Port port) const
    {
        return !m_neighbours[port].owesEcho && !CanImprove(port);
    }

    bool AreAllSettled() const
    {
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (!IsSettled(port))
            {
                return false;
            }
        }
        return true;
    }

    void EchoIfSettled()
    {
        if (!AreAllSettled())
        {
            return;
        }
        if (m_knowledge.isSource)
        {
            PollChildren();
            return;
        }
        AddRecipient(m_creditor);
        BecomeIdle();
        Send(ONLY_ROUND, Echo{GetRoute()});
    }

    void BecomeIdle()
    {
        m_phase = Phase::IDLE;
        m_creditor = NO_PORT;
    }

    void PollChildren()
    {
        m_phase = Phase::POLLING;
        m_bottleneck = m_knowledge.isDestination ? m_cost : -NO_ARC;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (m_neighbours[port].isChild)
            {
                AddRecipient(port);
            }
        }
        Send(ONLY_ROUND, Poll{});
        TallyIfAnswered();
    }

    void TallyIfAnswered()
    {
        if (std::any_of(m_neighbours.begin(), m_neighbours.end(), [](const Neighbour& neighbour) {
                return neighbour.isChild;
            }))
        {
            return;
        }
        m_phase = Phase::IDLE;
        if (m_knowledge.isSource)
        {
            Finish({m_bottleneck});
        }
        else
        {
            SendTo(m_parent, ONLY_ROUND, Tally{m_bottleneck});
        }
    }

    void Finish(const Prune& prune)
    {
        FinishBelow(m_parent, ONLY_ROUND, prune, [this](Port port) {
            return m_neighbours[port].isKept;
        });
    }

    Route GetRoute() const
    {
        return {m_cost, GetId(m_parent), GetId(m_creditor)};
    }

    std::vector<Neighbour> m_neighbours;
    Phase m_phase{Phase::IDLE};
    double m_cost{NO_ARC};
    Port m_parent{NO_PORT};
    Port m_announcedParent{NO_PORT};
    Port m_creditor{NO_PORT};     ///< The neighbour whose offer ended this node's idleness.
    double m_bottleneck{-NO_ARC}; ///< As in its tally.
};

} // namespace
} // namespace relax

Protocol
DescribeRelax()
{
    using namespace relax;
    return {"relax",
            {Update::TYPE, Echo::TYPE, Poll::TYPE, Tally::TYPE, Prune::TYPE},
            MakeAgent<RelaxAgent>};
}

} // namespace ns3::minmax
