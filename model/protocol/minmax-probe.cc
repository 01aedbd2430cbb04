// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-probe-bounds.h"
#include "ns3/minmax-probe-messages.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace ns3::minmax
{
namespace probe
{
namespace
{

/// Tries thresholds in waves. What a wave has built within the next threshold is not built again.
class ProbeAgent : public BasicAgent
{
  public:
    /// \param isBisect whether to do without kept joins and the incoming-arc bound
    ProbeAgent(const Knowledge& knowledge, Host& host, bool isBisect = false)
        : BasicAgent(knowledge, host),
          m_isBisect(isBisect),
          m_neighbours(knowledge.links.size())
    {
    }

    void Start() override
    {
        if (m_knowledge.destinationCount == 0)
        {
            m_host.Commit({});
            return;
        }
        double lightest = NO_ARC;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            lightest = std::min(lightest, GetArcOut(port));
        }
        m_bounds = std::make_unique<Bounds>(lightest, !m_isBisect);
        m_cost = -NO_ARC;
        m_host.BeginRound(std::nullopt);
        Spread(true);
        EndWaves();
    }

    void OnMessage(Port from, const Message& message) override
    {
        if (const auto first = Unpack<FirstRequest>(message))
        {
            OnRequest(from, *first, Wave{});
        }
        else if (auto request = Unpack<Request>(message))
        {
            request->wave.number = message.round;
            OnRequest(from, request->place, request->wave);
        }
        else if (const auto report = Unpack<Report>(message))
        {
            OnReport(from, message.round, *report);
        }
        else if (const auto join = Unpack<Join>(message))
        {
            OnPlace(from, message.round, *join);
        }
        else if (const auto prune = Unpack<FinalPrune>(message))
        {
            if (from == m_parent && m_summary.destinations > 0 && m_cost <= prune->bottleneck)
            {
                Finish(message.round, *prune);
            }
        }
        EndWaves();
    }

    void OnTimeout() override
    {
        if (m_offer != NO_PORT)
        {
            TakeOffer();
        }
    }

  private:
    /// The newest that has been heard from a neighbour.
    struct Neighbour
    {
        double cost{NO_ARC};
        uint32_t heardIn{0};
        bool isAwaited{false};
    };

    struct Child
    {
        Port port;
        uint32_t reportedIn;
        double cost;
        Summary summary;
    };

    bool Stands(const Wave& wave, uint32_t confirmedIn, double cost) const
    {
        return m_isBisect ? confirmedIn == wave.number : wave.Keeps(confirmedIn, cost);
    }

    bool IsInside(Port port) const
    {
        return Stands(m_wave, m_neighbours[port].heardIn, m_neighbours[port].cost);
    }

    /// Parent and child both apply this, so a request need not list the children that it concerns.
    bool IsStale(const Wave& wave, uint32_t reportedIn, const Summary& summary) const
    {
        return !Stands(wave, reportedIn, summary.horizon) ||
               (reportedIn != FIRST_WAVE && summary.bound <= wave.threshold);
    }

    void OnPlace(Port from, uint32_t round, const Place& place)
    {
        Neighbour& neighbour = m_neighbours[from];
        if (round < neighbour.heardIn)
        {
            return;
        }
        neighbour.heardIn = round;
        neighbour.cost = place.cost;
        if (neighbour.isAwaited && place.parent != m_knowledge.self && IsInside(from))
        {
            neighbour.isAwaited = false;
            --m_awaited;
        }
    }

    void OnReport(Port from, uint32_t round, const Report& report)
    {
        OnPlace(from, round, report.place);
        if (report.place.parent == m_knowledge.self && m_neighbours[from].isAwaited)
        {
            m_children.push_back({from, round, report.place.cost, report.summary});
            m_neighbours[from].isAwaited = false;
            --m_awaited;
        }
    }

    void OnRequest(Port from, const Place& place, const Wave& wave)
    {
        OnPlace(from, wave.number, place);
        if (m_knowledge.isSource || wave.number <= m_confirmedIn || wave.number < m_wave.number)
        {
            return;
        }
        if (Stands(wave, m_confirmedIn, m_cost))
        {
            if (from == m_parent && IsStale(wave, m_confirmedIn, m_summary))
            {
                m_wave = wave;
                Spread(false);
            }
        }
        else if (GetArcIn(from) <= wave.threshold)
        {
            m_wave = wave;
            OnOffer(from);
        }
    }

    void OnOffer(Port from)
    {
        const double weight = GetArcIn(from);
        const double wait = WaitForLighterArc(m_knowledge.links, weight) +
                            WaitForLowerCost(m_knowledge.links, weight, m_neighbours[from].cost);
        if (m_offer != NO_PORT && std::pair(m_wait, GetArcIn(m_offer)) <= std::pair(wait, weight))
        {
            return;
        }
        m_offer = from;
        m_wait = wait;
        if (wait > 0)
        {
            m_host.SetTimer(wait);
        }
        else
        {
            TakeOffer();
        }
    }

    void TakeOffer()
    {
        m_parent = m_offer;
        m_offer = NO_PORT;
        m_cost = std::max(m_neighbours[m_parent].cost, GetArcIn(m_parent));
        m_leastCost = std::min(m_leastCost, m_cost);
        Spread(true);
        EndWaves();
    }

    /// Pass the wave on. A node with a new place tells all that have a usable arc to it, too.
    void Spread(bool hasNewPlace)
    {
        m_confirmedIn = m_wave.number;
        m_isInWave = true;
        ChooseWhomToAwait();
        const bool asks = m_awaited > 0;
        if (!m_knowledge.isBroadcast)
        {
            SendRequest();
        }
        for (Port port = 0; hasNewPlace && port < CountPorts(); ++port)
        {
            if (GetArcIn(port) <= m_wave.ceiling && port != m_parent &&
                !m_neighbours[port].isAwaited)
            {
                AddRecipient(port);
            }
        }
        if (m_knowledge.isBroadcast && asks)
        {
            SendRequest();
        }
        else if (!m_knowledge.isBroadcast || m_knowledge.isSource)
        {
            Send(m_wave.number, Join{GetPlace()});
        }
        // Otherwise the report follows at once, and goes to these recipients as well.
    }

    void ChooseWhomToAwait()
    {
        const auto await = [this](Port port) {
            m_neighbours[port].isAwaited = true;
            ++m_awaited;
            AddRecipient(port);
        };
        const auto isDropped = [this](const Child& child) {
            return !Stands(m_wave, child.reportedIn, child.cost);
        };
        const auto isFresh = [this](const Child& child) {
            return !IsStale(m_wave, child.reportedIn, child.summary);
        };
        m_children.erase(std::remove_if(m_children.begin(), m_children.end(), isDropped),
                         m_children.end());
        const auto stale = std::partition(m_children.begin(), m_children.end(), isFresh);
        std::for_each(stale, m_children.end(), [&](const Child& child) { await(child.port); });
        m_children.erase(stale, m_children.end());
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (GetArcOut(port) <= m_wave.threshold && !IsInside(port))
            {
                await(port);
            }
        }
    }

    void SendRequest()
    {
        if (m_wave.number == FIRST_WAVE)
        {
            Send(FIRST_WAVE, FirstRequest{GetPlace()});
        }
        else
        {
            Send(m_wave.number, Request{GetPlace(), m_wave});
        }
    }

    /// Report once nothing is awaited. The source goes on, maybe through waves that ask nobody.
    void EndWaves()
    {
        while (m_isInWave && m_awaited == 0)
        {
            m_isInWave = false;
            m_summary = Summarise();
            if (!m_knowledge.isSource)
            {
                SendTo(m_parent, m_wave.number, Report{GetPlace(), m_summary});
            }
            else if (const auto next = m_bounds->Advance(m_wave, m_summary))
            {
                m_wave = *next;
                m_host.BeginRound(m_wave.threshold);
                Spread(m_isBisect);
            }
            else
            {
                Finish(m_wave.number,
                       {m_summary.bottleneck, 0, m_bounds->IsLowerFromIncomingArcs()});
            }
        }
    }

    Summary Summarise() const
    {
        Summary sum;
        sum.horizon = m_cost;
        double lightestLeaving = NO_ARC;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            if (GetArcOut(port) > m_wave.ceiling)
            {
                continue;
            }
            if (IsInside(port))
            {
                sum.horizon = std::max(sum.horizon, m_neighbours[port].cost);
            }
            else
            {
                lightestLeaving = std::min(lightestLeaving, GetArcOut(port));
            }
        }
        double incomingBound = -NO_ARC;
        if (m_knowledge.isDestination)
        {
            sum.destinations = 1;
            sum.bottleneck = m_cost;
            incomingBound = GetLightestArcIn();
        }
        for (const Child& child : m_children)
        {
            sum.destinations += child.summary.destinations;
            sum.bottleneck = std::max(sum.bottleneck, child.summary.bottleneck);
            sum.horizon = std::max(sum.horizon, child.summary.horizon);
            if (child.reportedIn == FIRST_WAVE)
            {
                incomingBound = std::max(incomingBound, child.summary.bound);
            }
            else
            {
                lightestLeaving = std::min(lightestLeaving, child.summary.bound);
            }
        }
        sum.bound = m_wave.number == FIRST_WAVE ? incomingBound : lightestLeaving;
        return sum;
    }

    void Finish(uint32_t round, FinalPrune prune)
    {
        prune.depth += m_knowledge.isSource ? 0 : 1;
        // A failed wave gave a lower cost to every node inside the cut.
        const double least = prune.isProvedByIncomingArcs ? GetLightestArcIn() : m_leastCost;
        Certify(m_parent, prune.depth, prune.bottleneck, least >= prune.bottleneck);
        std::vector<bool> isKept(CountPorts());
        for (const Child& child : m_children)
        {
            isKept[child.port] = child.summary.destinations > 0;
        }
        CommitAndPrune(round, prune, [&isKept](Port port) { return bool{isKept[port]}; });
    }

    double GetLightestArcIn() const
    {
        double lightest = NO_ARC;
        for (Port port = 0; port < CountPorts(); ++port)
        {
            lightest = std::min(lightest, GetArcIn(port));
        }
        return lightest;
    }

    Place GetPlace() const
    {
        return {GetId(m_parent), m_cost};
    }

    const bool m_isBisect;
    std::vector<Neighbour> m_neighbours;
    std::vector<Child> m_children;
    std::unique_ptr<Bounds> m_bounds; ///< At the source only.
    Wave m_wave;                      ///< The last that has concerned this node.
    Port m_offer{NO_PORT};            ///< The best so far, while this node waits to join.
    double m_wait{0};                 ///< The hops for which that offer is worth waiting.
    Port m_parent{NO_PORT};
    double m_cost{NO_ARC};
    double m_leastCost{NO_ARC}; ///< Of all the places that it has had.
    uint32_t m_confirmedIn{0};  ///< The last wave that this node has passed on.
    bool m_isInWave{false};     ///< Whether it has yet to report on that wave.
    std::size_t m_awaited{0};
    Summary m_summary; ///< As last reported.
};

std::vector<MessageType>
ListTypes()
{
    return {Join::TYPE, FirstRequest::TYPE, Request::TYPE, Report::TYPE, FinalPrune::TYPE};
}

} // namespace
} // namespace probe

Protocol
DescribeProbe()
{
    return {"probe", probe::ListTypes(), MakeAgent<probe::ProbeAgent>};
}

Protocol
DescribeBisect()
{
    return {"bisect", probe::ListTypes(), [](const Knowledge& knowledge, Host& host) {
                return std::make_unique<probe::ProbeAgent>(knowledge, host, true);
            }};
}

} // namespace ns3::minmax
