// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-helper.h"

#include "ns3/double.h"
#include "ns3/minmax-agent.h"
#include "ns3/minmax-agents.h"
#include "ns3/minmax-engine-names.h"
#include "ns3/minmax-network.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

void
StopIfSettled(const Agents& agents, const std::vector<Ptr<Session>>& sessions)
{
    const auto isUnfinished = [](const Ptr<Session>& session) {
        return session->GetStatus() == Session::Status::UNFINISHED;
    };
    const auto hasGivenUp = [](const Ptr<Session>& session) {
        return session->GetStatus() == Session::Status::FAILED && !session->GetFinishTime();
    };
    // Nodes that have come to rest will soon prove their tree again; moving ones never settle.
    const auto isRefreshed = [](const Ptr<Session>& session) {
        return session->GetStatus() == Session::Status::HEURISTIC && session->GetRefreshes() > 0;
    };
    const bool isMoving = IsAnyMoving(agents);
    const bool isSettled =
        std::none_of(sessions.begin(), sessions.end(), isUnfinished) &&
        (isMoving || (std::none_of(sessions.begin(), sessions.end(), isRefreshed) &&
                      !IsAnyBusy(agents) && !IsAnyDeathUnnoticed(agents)));
    if (isSettled || std::all_of(sessions.begin(), sessions.end(), hasGivenUp) ||
        HaveFallenIdle(agents))
    {
        Simulator::Stop();
    }
    else
    {
        Simulator::Schedule(MilliSeconds(250), &StopIfSettled, agents, sessions);
    }
}

} // namespace

MinMaxHelper::MinMaxHelper()
{
    m_factory.SetTypeId(MinMaxApplication::GetTypeId());
}

void
MinMaxHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    // ns-3 ignores a value that a setter refuses while it constructs an object.
    if (!CreateObject<MinMaxApplication>()->SetAttributeFailSafe(name, value))
    {
        throw std::invalid_argument("the agents have no attribute " + name + " with that value");
    }
    m_factory.Set(name, value);
}

void
MinMaxHelper::SetEngine(const std::string& name)
{
    SetAttribute("Engine", TypeIdValue(FindEngine(name)));
}

void
MinMaxHelper::SetProtocol(const Protocol& protocol)
{
    m_protocol = std::make_shared<const Protocol>(protocol);
}

void
MinMaxHelper::SetWeightCallback(WeightCallback weight)
{
    m_weight = weight;
}

void
MinMaxHelper::Match(const Topology& topology, const NetworkOptions& options)
{
    const bool isRadio = options.link == "wifi" || options.link == "lr-wpan";
    const bool isMeasured = isRadio || !topology.moves.empty();
    const std::string measured = topology.positions.empty() ? "signal" : topology.weight;
    SetAttribute("Weight", StringValue(isMeasured ? measured : "link"));
    SetAttribute("Objective",
                 StringValue(topology.objective == Objective::MIN_MAX ? "min-max" : "max-min"));
    SetAttribute("PathLossExponent", DoubleValue(topology.pathLoss.exponent));
}

ApplicationContainer
MinMaxHelper::Install(const NetDeviceContainer& devices)
{
    std::map<uint32_t, NetDeviceContainer> byNode;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        byNode[(*device)->GetNode()->GetId()].Add(*device);
    }
    ApplicationContainer applications;
    for (const auto& [id, own] : byNode)
    {
        const Ptr<Node> node = own.Get(0)->GetNode();
        if (MinMaxApplication::Find(node))
        {
            throw std::invalid_argument("node " + std::to_string(id) + " has an agent already");
        }
        const auto agent = m_factory.Create<MinMaxApplication>();
        agent->SetDevices(own);
        if (m_protocol)
        {
            agent->SetProtocol(m_protocol);
        }
        if (!m_weight.IsNull())
        {
            agent->SetWeightCallback(m_weight);
        }
        node->AddApplication(agent);
        applications.Add(agent);
        m_agents.push_back(agent);
    }
    return applications;
}

int64_t
MinMaxHelper::AssignStreams(int64_t stream)
{
    int64_t used = 0;
    for (const auto& agent : m_agents)
    {
        used += agent->AssignStreams(stream + used);
    }
    return used;
}

Ptr<Session>
MinMaxHelper::OpenSession(Ptr<Node> source, const NodeContainer& destinations)
{
    const auto session = CreateObject<Session>();
    session->Open(source, destinations);
    m_sessions.push_back(session);
    return session;
}

Ptr<Session>
MinMaxHelper::AddSession(Ptr<Node> source, const NodeContainer& destinations, const Time& start)
{
    if (start.IsStrictlyNegative())
    {
        throw std::invalid_argument("a session cannot start in the past");
    }
    const Ptr<Session> session = OpenSession(source, destinations);
    Simulator::Schedule(start, &Session::Begin, session);
    return session;
}

Ptr<Session>
MinMaxHelper::AddSession(Ptr<Node> source, const NodeContainer& destinations)
{
    const Ptr<Session> session = OpenSession(source, destinations);
    Simulator::ScheduleNow(&Session::BeginAfterDiscovery, session, std::size_t{0});
    return session;
}

void
MinMaxHelper::StopWhenSettled(const Time& notBefore) const
{
    Simulator::Schedule(Max(notBefore, Time()) + TimeStep(1), &StopIfSettled, m_agents, m_sessions);
}

} // namespace ns3::minmax
