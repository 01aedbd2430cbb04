// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-search-grow-messages.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{
namespace searchgrow
{
namespace
{

/// The paper's Search-and-Grow (section IV), with the echoes that it leaves out.
class SearchGrowAgent : public BasicAgent
{
  public:
    SearchGrowAgent(const Knowledge& knowledge, Host& host)
        : BasicAgent(knowledge, host),
          m_neighbours(knowledge.links.size(), Neighbour::OUTSIDE),
          m_isInTree(knowledge.isSource)
    {
    }

    void Start() override
    {
        if (m_knowledge.destinationCount == 0)
        {
            Finish({});
        }
        else
        {
            JoinTree(); // Its join notice tells the neighbours that the source is inside.
        }
    }

    void OnMessage(Port from, const Message& message) override
    {
        switch (message.type)
        {
        case GrowRequest::TYPE.code:
            OnGrowRequest(from, message);
            break;
        case Join::TYPE.code:
            if (const auto join = Unpack<Join>(message))
            {
                OnNotice(from, join->parent, message.round);
            }
            break;
        case JoinHeard::TYPE.code:
            Settle();
            break;
        case GrowEcho::TYPE.code:
            if (const auto echo = Unpack<GrowEcho>(message))
            {
                m_neighbours[from] = echo->destinations > 0 ? Neighbour::KEPT : Neighbour::CHILD;
                m_destinations += echo->destinations;
                Settle();
            }
            break;
        case SearchStart::TYPE.code:
            // An older one may have been overheard before the sender became the parent.
            if (from == m_parent && message.round > m_round)
            {
                Search();
            }
            break;
        case SearchReport::TYPE.code:
            if (const auto report = Unpack<SearchReport>(message))
            {
                m_lightest = std::min(m_lightest, report->lightest);
                --m_awaited;
                EndSearchIfReported();
            }
            break;
        case Prune::TYPE.code:
            if (const auto prune = Unpack<Prune>(message);
                prune && from == m_parent && m_destinations > 0)
            {
                Finish(*prune);
            }
            break;
        default:
            break;
        }
    }

    void OnDelivered() override
    {
        Settle();
    }

    void OnTimeout() override
    {
        if (!m_isInTree)
        {
            JoinTree();
        }
    }

  private:
    enum class Neighbour : uint8_t
    {
        OUTSIDE,
        ASKED,  ///< Settled by its echo, or by its notice that it has another parent.
        INSIDE, ///< In the tree, and no child.
        CHILD,  ///< With no destination below it so far.
        KEPT,   ///< A child that pruning keeps.
    };

    static bool IsChild(Neighbour neighbour)
    {
        return neighbour >= Neighbour::CHILD;
    }

    void OnGrowRequest(Port from, const Message& message)
    {
        const bool startsRound = m_isInTree && from == m_parent && message.round > m_round;
        if (m_isInTree && !startsRound && m_neighbours[from] >= Neighbour::INSIDE)
        {
            return; // Nearly every reception: an old neighbour's frame for its own children.
        }
        const auto request = Unpack<GrowRequest>(message);
        if (!request)
        {
            return;
        }
        if (startsRound)
        {
            m_round = message.round;
            m_threshold = request->threshold;
            Grow();
            return;
        }
        OnNotice(from, request->parent, message.round);
        if (!m_isInTree && GetArcIn(from) <= request->threshold)
        {
            m_round = message.round;
            m_threshold = request->threshold;
            OnOffer(from);
        }
    }

    void OnNotice(Port from, NodeId itsParent, uint32_t round)
    {
        const Neighbour was = m_neighbours[from];
        if (itsParent == m_knowledge.self || was >= Neighbour::INSIDE)
        {
            return;
        }
        m_neighbours[from] = Neighbour::INSIDE;
        if (!m_knowledge.links[from].in)
        {
            SendTo(from, round, JoinHeard{});
        }
        if (was == Neighbour::ASKED)
        {
            Settle();
        }
    }

    /// Which offer is taken changes neither the rounds nor c1, so wait a little for a light one.
    void OnOffer(Port from)
    {
        if (m_parent != NO_PORT && GetArcIn(m_parent) <= GetArcIn(from))
        {
            return;
        }
        m_parent = from;
        if (const double wait = WaitForLighterArc(m_knowledge.links, GetArcIn(from)); wait > 0)
        {
            m_host.SetTimer(wait);
        }
        else
        {
            JoinTree();
        }
    }

    void JoinTree()
    {
        m_isInTree = true;
        ChooseGrowRecipients();
        if (!m_knowledge.isBroadcast)
        {
            SendRequest();
        }
        const bool isRequestTheNotice = CountRecipients() > 0;
        // Only a node with an arc to this one cares that it has joined. The parent gets the echo.
        for (Port port = 0; port < CountPorts(); ++port)
        {
            const Link& link = m_knowledge.links[port];
            if (link.in && port != m_parent && m_neighbours[port] != Neighbour::ASKED)
            {
                AddRecipient(port);
                m_awaited += link.out ? 0 : 1;
            }
        }
        if (isRequestTheNotice)
        {
            SendRequest();
        }
        else
        {
            Send(m_round, Join{GetId(m_parent)});
        }
        ++m_awaited;
        m_host.AwaitDelivery();
    }

    void Grow()
    {
        ChooseGrowRecipients();
        SendRequest();
        EndGrowthIfSettled();
    }

    void ChooseGrowRecipients()
    {
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (IsChild(m_neighbours[port]))
            {
                AddRecipient(port, Charge::C1);
            }
            else if (GetLeavingArc(port) <= m_threshold)
            {
                m_neighbours[port] = Neighbour::ASKED;
                AddRecipient(port, Charge::C2);
            }
        }
        m_awaited = CountRecipients();
        m_destinations = m_knowledge.isDestination ? 1 : 0;
    }

    void SendRequest()
    {
        Send(m_round, GrowRequest{GetId(m_parent), m_threshold});
    }

    void Settle()
    {
        --m_awaited;
        EndGrowthIfSettled();
    }

    void EndGrowthIfSettled()
    {
        if (m_awaited > 0)
        {
            return;
        }
        if (!m_knowledge.isSource)
        {
            SendTo(m_parent, m_round, GrowEcho{m_destinations});
            return;
        }
        if (m_destinations > std::exchange(m_reachedBefore, m_destinations))
        {
            m_bottleneck = m_threshold;
        }
        if (m_destinations < m_knowledge.destinationCount)
        {
            Search();
        }
        else
        {
            Finish({m_bottleneck});
        }
    }

    void Search()
    {
        m_lightest = NO_ARC;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (IsChild(m_neighbours[port]))
            {
                AddRecipient(port);
            }
            m_lightest = std::min(m_lightest, GetLeavingArc(port));
        }
        m_awaited = CountRecipients();
        Send(m_round + 1, SearchStart{});
        EndSearchIfReported();
    }

    void EndSearchIfReported()
    {
        if (m_awaited > 0)
        {
            return;
        }
        if (!m_knowledge.isSource)
        {
            SendTo(m_parent, m_round + 1, SearchReport{m_lightest}, Charge::C1);
        }
        else if (m_lightest == NO_ARC)
        {
            Finish({m_bottleneck});
        }
        else
        {
            ++m_round;
            m_threshold = m_lightest;
            m_host.BeginRound(m_threshold);
            Grow();
        }
    }

    void Finish(const Prune& prune)
    {
        FinishBelow(m_parent, m_round, prune, [this](Port port) {
            return m_neighbours[port] == Neighbour::KEPT;
        });
    }

    double GetLeavingArc(Port port) const
    {
        return m_neighbours[port] == Neighbour::OUTSIDE ? GetArcOut(port) : NO_ARC;
    }

    std::vector<Neighbour> m_neighbours;
    bool m_isInTree;
    Port m_parent{NO_PORT}; ///< Until this node joins, its lightest offer.
    uint32_t m_round{0};
    double m_threshold{-NO_ARC};
    std::size_t m_awaited{0}; ///< The answers that this phase still needs.
    uint32_t m_destinations{0};
    double m_lightest{NO_ARC};
    uint32_t m_reachedBefore{0};  ///< At the source: the destinations of the rounds before.
    double m_bottleneck{-NO_ARC}; ///< At the source: the last threshold that brought one in.
};

} // namespace
} // namespace searchgrow

Protocol
DescribeSearchGrow()
{
    using namespace searchgrow;
    return {"search-grow",
            {GrowRequest::TYPE,
             Join::TYPE,
             JoinHeard::TYPE,
             GrowEcho::TYPE,
             SearchStart::TYPE,
             SearchReport::TYPE,
             Prune::TYPE},
            MakeAgent<SearchGrowAgent>};
}

} // namespace ns3::minmax
