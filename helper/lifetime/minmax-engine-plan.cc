// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-engine-plan.h"

#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-baselines.h"
#include "ns3/minmax-engine-names.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/node-list.h"

#include <stdexcept>

namespace ns3::minmax
{

bool
AdoptEngine(const Agents& agents, Vertex source, const LifetimeOptions& options)
{
    const bool isRival = IsRivalName(options.tree);
    if (!isRival && MinMaxApplication::Of(NodeList::GetNode(source))->GetAccess().HasTreeEngine())
    {
        return false;
    }
    if (!isRival && options.tree != "min-max")
    {
        throw std::invalid_argument("the tree " + options.tree + " needs the engine min-max");
    }
    const std::string name = isRival ? options.tree : "this engine";
    if (options.beamwidth || !options.rebuild.IsZero() || options.findsBound)
    {
        throw std::invalid_argument(name +
                                    " has no tree to rebuild, to bound or to aim beams along");
    }
    if (options.stop == "cut-off" && options.links.empty())
    {
        throw std::invalid_argument(name + " discovers no links, so a cut-off can be told only "
                                           "from given links between nodes that stand still");
    }
    for (const auto& agent : isRival ? agents : Agents())
    {
        agent->GetAccess().SetEngine(FindEngine(options.tree));
    }
    return true;
}

Ptr<const Engine>
MakeEngineTwin(const MinMaxApplication& agent)
{
    if (agent.GetAccess().HasTreeEngine())
    {
        return nullptr;
    }
    TypeIdValue type;
    agent.GetAttribute("Engine", type);
    ObjectFactory factory;
    factory.SetTypeId(type.Get());
    return factory.Create<Engine>();
}

bool
IsEngineWarm(const MinMaxApplication& source)
{
    return source.GetAccess().IsRunning() &&
           Simulator::Now() >= GetAgentStartTime(source) + MakeEngineTwin(source)->GetWarmUpTime();
}

LifetimePlan
PlanForEngine(const Agents& agents, const Session& session, const std::vector<Arc>& links)
{
    LifetimePlan plan;
    plan.isByEngine = true;
    plan.arcs = links;
    plan.tree.source = session.GetTree().source;
    const auto source = MinMaxApplication::Of(NodeList::GetNode(plan.tree.source));
    plan.started = GetAgentStartTime(*source);
    plan.finished = Simulator::Now();
    if (!links.empty())
    {
        std::vector<Arc> hops;
        for (const Arc& link : links)
        {
            hops.push_back({link.tail, link.head, 1});
        }
        plan.tree = BuildBaseline(NodeList::GetNNodes(),
                                  hops,
                                  plan.tree.source,
                                  session.GetDestinations(),
                                  "spt");
        for (Arc& arc : plan.tree.arcs)
        {
            const Arc* link = FindArcBetween(links, arc.tail, arc.head);
            if (!link)
            {
                throw std::invalid_argument("a study's links must be ordered by tail and head");
            }
            arc = *link;
        }
        plan.depth = GetDepth(plan.tree);
    }
    plan.tree.objective = source->GetAccess().GetSettings().objective;

    for (const auto& agent : agents)
    {
        const Ptr<Transceiver> radio = agent->GetTransceiver();
        const std::size_t frames = radio->GetMedium().isBroadcast ? 1 : radio->GetPeers().size();
        const std::vector<std::optional<double>> powersDbm(frames, radio->GetFullPowerDbm());
        const double watts = EnergyMeter::Find(agent->GetNode())
                                 ->GetPowerDraw()
                                 .GetRelayW(powersDbm, agent->GetStreamDuty());
        plan.framesPerPacket += frames;
        if (watts > 0 && agent->IsAlive())
        {
            const double seconds = GetRemainingEnergyJ(agent->GetNode()).value_or(0) / watts;
            plan.predictedSeconds = std::min(plan.predictedSeconds.value_or(seconds), seconds);
        }
    }
    return plan;
}

} // namespace ns3::minmax
