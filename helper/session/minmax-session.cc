// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-session.h"

#include "ns3/boolean.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-session-observer.h"
#include "ns3/node-list.h"
#include "ns3/simulation-singleton.h"
#include "ns3/trace-source-accessor.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(Session);

namespace
{

/// Numbers the sessions of one simulation, whichever helper adds them.
struct SessionNumbers
{
    uint32_t last{0};
};

void
TellMembership(Ptr<MinMaxApplication> agent, uint32_t session, bool isMember)
{
    agent->GetAccess().ChangeMembership(session, isMember);
}

void
TellBeginning(Ptr<MinMaxApplication> source, uint32_t session, uint32_t destinationCount)
{
    source->GetAccess().BeginSession(session, destinationCount);
}

void
TellRebuild(Ptr<MinMaxApplication> source, bool findsNewLinks)
{
    source->GetAccess().Rebuild(findsNewLinks);
}

} // namespace

TypeId
Session::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::minmax::Session")
            .SetParent<Object>()
            .SetGroupName("MinMaxTree")
            .AddAttribute("PrintWarning",
                          "Whether Simulator::Destroy prints a warning to standard error if the "
                          "members got less than 90 % of the stream.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Session::m_printsWarning),
                          MakeBooleanChecker())
            .AddTraceSource("Built",
                            "A tree is finished or mended, and proved optimal.",
                            MakeTraceSourceAccessor(&Session::m_builtTrace),
                            "ns3::minmax::Session::BuiltTracedCallback")
            .AddTraceSource("Refreshed",
                            "Among moving nodes, the source has changed to a tree without a proof.",
                            MakeTraceSourceAccessor(&Session::m_refreshedTrace),
                            "ns3::minmax::Session::BuiltTracedCallback")
            .AddTraceSource("Repaired",
                            "The tree holds again after a death, a broken arc, a join or a leave.",
                            MakeTraceSourceAccessor(&Session::m_repairedTrace),
                            "ns3::minmax::Session::RepairedTracedCallback");
    return tid;
}

Session::Session() = default;
Session::~Session() = default;

void
Session::Open(Ptr<Node> source, const NodeContainer& destinations)
{
    m_observer = std::make_unique<Observer>(*this, MinMaxApplication::Of(source));
    m_id = ++SimulationSingleton<SessionNumbers>::Get()->last;
    if (m_id >= Frame::SESSION_LIMIT)
    {
        throw std::invalid_argument("a simulation has room for 65535 sessions");
    }
    std::vector<bool> isListed(NodeList::GetNNodes());
    isListed[source->GetId()] = true;
    for (auto node = destinations.Begin(); node != destinations.End(); ++node)
    {
        if (!isListed[(*node)->GetId()])
        {
            isListed[(*node)->GetId()] = true;
            MinMaxApplication::Of(*node)->GetAccess().PresetMembership(m_id, true);
            m_observer->destinations.push_back((*node)->GetId());
        }
    }
    m_observer->Connect();
    Simulator::ScheduleDestroy(&Session::End, Ptr<Session>(this));
}

void
Session::End()
{
    m_observer->endTime = Simulator::Now();
    if (const std::string warning = GetDeliveryWarning(); m_printsWarning && !warning.empty())
    {
        std::cerr << "minmax-tree: warning: session " << m_id << ": " << warning << "\n";
    }
}

void
Session::DoDispose()
{
    if (m_observer)
    {
        m_observer->Release();
    }
    Object::DoDispose();
}

void
Session::Begin()
{
    m_hasBegun = true;
    if (!m_observer->source->GetAccess().HasTreeEngine())
    {
        m_observer->OnOtherEngine();
    }
    Simulator::ScheduleWithContext(m_observer->tree.source,
                                   Time(),
                                   &TellBeginning,
                                   m_observer->source,
                                   m_id,
                                   static_cast<uint32_t>(m_observer->destinations.size()));
}

void
Session::BeginAfterDiscovery(std::size_t firstBusy)
{
    // A node that starts much later than the source, such as a vehicle, joins in when it comes.
    constexpr double AWAITED_SECONDS = 1;
    const Agents& agents = m_observer->agents;
    const Time sourceStart = GetAgentStartTime(*m_observer->source);
    const auto isAwaited = [&](const Ptr<MinMaxApplication>& agent) {
        return IsDiscovering(*agent) &&
               !(CanAnyMove({agent}) &&
                 GetAgentStartTime(*agent) > sourceStart + Seconds(AWAITED_SECONDS));
    };
    // Each poll resumes at the agent that was busy last, so only the final one visits them all.
    const bool isFullPass = firstBusy == 0;
    while (firstBusy < agents.size() && !isAwaited(agents[firstBusy]))
    {
        ++firstBusy;
    }
    if (firstBusy < agents.size())
    {
        Simulator::Schedule(
            Max(MilliSeconds(10), GetAgentStartTime(*agents[firstBusy]) - Simulator::Now()),
            &Session::BeginAfterDiscovery,
            Ptr<Session>(this),
            firstBusy);
    }
    else if (isFullPass)
    {
        Begin();
    }
    else
    {
        BeginAfterDiscovery(0);
    }
}

void
Session::Join(Ptr<Node> node)
{
    ChangeMembership(node, true);
}

void
Session::Leave(Ptr<Node> node)
{
    ChangeMembership(node, false);
}

void
Session::ChangeMembership(Ptr<Node> node, bool isMember)
{
    const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(node);
    const Vertex id = node->GetId();
    std::vector<Vertex>& destinations = m_observer->destinations;
    const auto found = std::find(destinations.begin(), destinations.end(), id);
    if (id == m_observer->tree.source || isMember == (found != destinations.end()))
    {
        return;
    }
    if (isMember)
    {
        destinations.push_back(id);
    }
    else
    {
        destinations.erase(found);
    }
    if (!m_hasBegun)
    {
        agent->GetAccess().PresetMembership(m_id, isMember);
        return;
    }
    Simulator::ScheduleWithContext(id, Time(), &TellMembership, agent, m_id, isMember);
    m_observer->OnMembership(id, isMember);
}

void
Session::Rebuild()
{
    RequestRebuild(true);
}

void
Session::RebuildOnKnownLinks()
{
    RequestRebuild(false);
}

void
Session::RequestRebuild(bool findsNewLinks)
{
    m_observer->repairs.StopCounting();
    Simulator::ScheduleWithContext(m_observer->tree.source,
                                   Time(),
                                   &TellRebuild,
                                   m_observer->source,
                                   findsNewLinks);
}

uint32_t
Session::GetId() const
{
    return m_id;
}

Session::Status
Session::GetStatus() const
{
    return m_observer->status;
}

const std::string&
Session::GetReason() const
{
    return m_observer->reason;
}

const MulticastTree&
Session::GetTree() const
{
    return m_observer->tree;
}

uint32_t
Session::GetTreeNumber() const
{
    return m_observer->treeNumber;
}

const std::vector<Arc>&
Session::GetArcs() const
{
    return m_observer->arcs;
}

const std::vector<Vertex>&
Session::GetDestinations() const
{
    return m_observer->destinations;
}

const std::vector<std::optional<double>>&
Session::GetThresholds() const
{
    return m_observer->thresholds;
}

uint32_t
Session::GetConstructions() const
{
    return m_observer->constructions;
}

uint32_t
Session::GetRefreshes() const
{
    return m_observer->refreshes;
}

const std::vector<RepairRecord>&
Session::GetRepairs() const
{
    return m_observer->repairs.GetRecords();
}

std::optional<Time>
Session::GetStartTime() const
{
    return m_observer->startTime;
}

std::optional<Time>
Session::GetFinishTime() const
{
    return m_observer->finishTime;
}

std::string
Session::GetDeliveryWarning(std::optional<double> ratio) const
{
    constexpr double LEAST_GOOD_RATIO = 0.9;
    if (!ratio)
    {
        ratio = m_observer->delivery.GetRatio(m_observer->endTime ? *m_observer->endTime
                                                                  : Simulator::Now());
    }
    if (ratio.value_or(1) >= LEAST_GOOD_RATIO)
    {
        return "";
    }
    std::ostringstream warning;
    warning << "the delivery ratio is only " << std::floor(ratio.value_or(0) * 1000) / 1000
            << "; the likely cause is that " << m_observer->ExplainLoss();
    return warning.str();
}

} // namespace ns3::minmax
