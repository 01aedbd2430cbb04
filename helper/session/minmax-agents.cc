// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-agents.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/minmax-node-access.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <set>

namespace ns3::minmax
{

Agents
FindAllAgents()
{
    Agents agents;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto agent = MinMaxApplication::Find(*node))
        {
            agents.push_back(agent);
        }
    }
    return agents;
}

Time
GetAgentStartTime(const MinMaxApplication& agent)
{
    TimeValue start;
    agent.GetAttribute("StartTime", start);
    return start.Get();
}

bool
IsDiscovering(const MinMaxApplication& agent)
{
    return agent.GetAccess().IsDiscovering();
}

bool
IsAnyDeathUnnoticed(const Agents& agents)
{
    std::set<NodeId> dead;
    for (const auto& agent : agents)
    {
        if (!agent->IsAlive())
        {
            dead.insert(agent->GetNode()->GetId());
        }
    }
    bool isUnnoticed = false;
    for (const auto& agent : agents)
    {
        for (const NodeId neighbour : agent->GetAccess().ListNeighbours())
        {
            isUnnoticed |= dead.count(neighbour) > 0;
        }
    }
    return isUnnoticed;
}

bool
CanAnyMove(const Agents& agents)
{
    return std::any_of(agents.begin(), agents.end(), [](const Ptr<MinMaxApplication>& agent) {
        const auto mobility = agent->GetNode()->GetObject<MobilityModel>();
        return mobility && !DynamicCast<ConstantPositionMobilityModel>(mobility);
    });
}

bool
IsAnyMoving(const Agents& agents)
{
    return std::any_of(agents.begin(), agents.end(), [](const Ptr<MinMaxApplication>& agent) {
        const auto mobility = agent->GetNode()->GetObject<MobilityModel>();
        return agent->IsAlive() && mobility && mobility->GetVelocity().GetLength() > 0;
    });
}

bool
IsAnyBusy(const Agents& agents)
{
    return std::any_of(agents.begin(), agents.end(), [](const Ptr<MinMaxApplication>& agent) {
        return agent->GetAccess().IsBusy() ||
               (agent->GetAccess().IsRunning() && IsDiscovering(*agent));
    });
}

uint64_t
CountLinkChanges(const Agents& agents)
{
    uint64_t changes = 0;
    for (const auto& agent : agents)
    {
        changes += agent->GetAccess().CountLinkChanges();
    }
    return changes;
}

bool
HaveFallenIdle(const Agents& agents)
{
    Time lastFrame;
    Time longestTimer;
    for (const auto& agent : agents)
    {
        const NodeAccess& node = agent->GetAccess();
        if (agent->IsAlive() && !node.IsRunning())
        {
            return false; // It has yet to start.
        }
        lastFrame = Max(lastFrame, node.GetLastActivity());
        longestTimer = Max(longestTimer, node.GetLongestTimer());
    }
    return Simulator::Now() > lastFrame + longestTimer;
}

} // namespace ns3::minmax
