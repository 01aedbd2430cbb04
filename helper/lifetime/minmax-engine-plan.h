// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENGINE_PLAN_H
#define MINMAX_ENGINE_PLAN_H

// What a lifetime study needs where another engine than the tree's carries the data.

#include "ns3/minmax-agents.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-lifetime.h"

namespace ns3::minmax
{

/**
 * Gives the agents the engine that the options name, if they name one.
 * \return whether the source now runs another engine than the tree's
 * \throws std::invalid_argument for options that need a tree
 */
bool AdoptEngine(const Agents& agents, Vertex source, const LifetimeOptions& options);

/// \return an idle twin of the agent's engine, which can tell its timers; null for the tree's
Ptr<const Engine> MakeEngineTwin(const MinMaxApplication& agent);

/// \return whether the source's engine has had the time that it needs before it carries data
bool IsEngineWarm(const MinMaxApplication& source);

/// \return the plan of a stream that starts now. Its forecast is that of a flood.
LifetimePlan PlanForEngine(const Agents& agents,
                           const Session& session,
                           const std::vector<Arc>& links);

} // namespace ns3::minmax

#endif // MINMAX_ENGINE_PLAN_H
