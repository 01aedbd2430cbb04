// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_AGENTS_H
#define MINMAX_AGENTS_H

#include "ns3/minmax-application.h"

#include <vector>

namespace ns3::minmax
{

using Agents = std::vector<Ptr<MinMaxApplication>>;

/// \return the agents of the whole simulation, in order of node id
Agents FindAllAgents();

/// \return the value of its attribute StartTime
Time GetAgentStartTime(const MinMaxApplication& agent);

/// \return whether the agent has yet to start, or is finding links
bool IsDiscovering(const MinMaxApplication& agent);

/// \return whether a living agent still takes a dead one for its neighbour
bool IsAnyDeathUnnoticed(const Agents& agents);

/// \return whether an agent's node has a mobility model that can move it
bool CanAnyMove(const Agents& agents);

/// \return whether a living agent's node is moving now
bool IsAnyMoving(const Agents& agents);

/// \return whether a running agent is finding links, or has a roll call or a repair to finish
bool IsAnyBusy(const Agents& agents);

/// \return a number that rises whenever any agent's arcs change, and with each rebuild
uint64_t CountLinkChanges(const Agents& agents);

/// \return whether the agents have sent only keep-alives for longer than any of their timers runs
bool HaveFallenIdle(const Agents& agents);

} // namespace ns3::minmax

#endif // MINMAX_AGENTS_H
