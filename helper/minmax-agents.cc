// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-agents.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/minmax-node-stack.h"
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

bool
IsDiscovering(const MinMaxApplication& agent)
{
    const Survey* survey = NodeStack::Of(agent).GetSurvey();
    return survey ? survey->IsDiscovering() : agent.IsAlive();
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
        if (const Survey* survey = NodeStack::Of(*agent).GetSurvey(); survey && !dead.empty())
        {
            survey->GetNeighbours().ForEachLinked(
                [&](const Neighbour& neighbour) { isUnnoticed |= dead.count(neighbour.id) > 0; });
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
HaveFallenIdle(const Agents& agents)
{
    // Far beyond the longest back-off of a retry and the longest wait of an agent.
    const int64_t longestTimerPaces = 1000;
    Time lastFrame;
    Time longestTimer;
    for (const auto& agent : agents)
    {
        const NodeStack& stack = NodeStack::Of(*agent);
        if (const Survey* survey = stack.GetSurvey())
        {
            const Station& station = *stack.GetStation();
            lastFrame =
                std::max({lastFrame, station.lastDiscoveryFrame, station.lastConstructionFrame});
            longestTimer =
                Max(longestTimer,
                    survey->GetLongestSilence() * 2 + survey->GetPace() * longestTimerPaces);
        }
        else if (agent->IsAlive())
        {
            return false; // It has yet to start.
        }
        lastFrame = Max(lastFrame, stack.GetStopTime());
    }
    return Simulator::Now() > lastFrame + longestTimer;
}

} // namespace ns3::minmax
