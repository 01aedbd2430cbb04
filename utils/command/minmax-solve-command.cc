// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-tree-command.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-solve.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-solver.h"
#include "ns3/minmax-weight-unit.h"

#include <algorithm>

namespace ns3::minmax
{
namespace
{

void
AddMulticastFlow(const Topology& topology, Result& result)
{
    const std::vector<std::string>& names = topology.names;
    std::optional<MulticastFlow> flow;
    try
    {
        flow = SolveMulticastFlow(static_cast<Vertex>(names.size()),
                                  ListArcs(topology),
                                  topology.source,
                                  topology.destinations);
    }
    catch (const ArcError& error)
    {
        throw InputError("--flow: " +
                         error.Describe([&names](Vertex vertex) { return Cite(names[vertex]); }));
    }
    if (!flow)
    {
        result.fields.Add("multicast_flow", std::nullopt)
            .Add("flow_destination", std::nullopt)
            .Add("flow_cut", std::nullopt);
        return;
    }
    std::vector<std::string_view> cut;
    for (const Vertex vertex : flow->cut)
    {
        cut.emplace_back(names[vertex]);
    }
    result.fields.Add("multicast_flow", flow->value)
        .Add("flow_destination", names[flow->destination])
        .Add("flow_cut", cut);
    result.AddLine("flow",
                   FormatNumber(flow->value) + GetWeightUnit(topology) +
                       " over many paths, where one tree carries " +
                       FormatNumber(result.tree.GetBottleneck()) + GetWeightUnit(topology));
    result.AddLine("",
                   "no more leaves the cut around " + CountOf(cut.size(), "node") + " toward " +
                       names[flow->destination]);
}

bool
DoAllEnterTogether(const std::vector<Presence>& presence)
{
    return std::all_of(presence.begin(), presence.end(), [&presence](const Presence& times) {
        return times.entrySeconds == presence[0].entrySeconds;
    });
}

class SolveCommand : public TreeCommand
{
  protected:
    void DeclareOwn(Options& options) override
    {
        options.AddChoice("algorithm", GetAlgorithmNames(), "the solver", m_algorithm);
        options.AddFlag("flow",
                        "take the weights for capacities, and add the greatest multicast flow",
                        m_wantsFlow);
    }

    void Prepare(TopologyOptions& network) override
    {
        network.needsRange = false;
        if (m_wantsFlow && network.objective == "min-max")
        {
            throw InputError("--flow takes the weights for capacities, so it cannot be min-max");
        }
        if (m_wantsFlow)
        {
            network.objective = "max-min";
        }
    }

    Result Build(Topology& topology) override
    {
        if (!DoAllEnterTogether(topology.presence))
        {
            Warn(topology,
                 "the nodes enter at different times, but solve keeps each at its first position; "
                 "simulate follows them");
        }
        Result result;
        result.tree = SolveTopology(topology, m_algorithm);
        result.fields.Add("algorithm", m_algorithm);
        if (m_wantsFlow)
        {
            AddMulticastFlow(topology, result);
        }
        return result;
    }

  private:
    std::string m_algorithm{GetAlgorithmNames().front()};
    bool m_wantsFlow{false};
};

const Registration<SolveCommand> g_solve("solve",
                                         "compute the tree centrally",
                                         "--generate=gnp --nodes=1000 --destinations=random:20");

} // namespace
} // namespace ns3::minmax
