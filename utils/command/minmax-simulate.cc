// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-simulation.h"
#include "minmax-tree-command.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-solve.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// The rounds that Search-and-Grow takes on a topology.
struct RoundPlan
{
    std::vector<double> thresholds;
    std::vector<uint32_t> joinRounds; ///< By vertex; 0 for the source and for those that stay out.
    uint64_t c1{0};
};

/// A node joins in the round whose threshold is the bottleneck of its best path.
RoundPlan
PlanRounds(const Topology& topology)
{
    const auto n = static_cast<Vertex>(topology.names.size());
    const double sign = topology.objective == Objective::MIN_MAX ? 1 : -1;
    const double never = std::numeric_limits<double>::infinity();
    std::vector<Vertex> all(n);
    std::iota(all.begin(), all.end(), 0);
    std::vector<double> levels(n, never);
    levels[topology.source] = -never;
    std::vector<std::pair<double, Vertex>> joins;
    for (const Arc& arc :
         Solve(n, topology.arcs, topology.source, all, topology.objective, "dijkstra").arcs)
    {
        levels[arc.head] = std::max(levels[arc.tail], sign * arc.weight);
        joins.emplace_back(levels[arc.head], arc.head);
    }
    std::sort(joins.begin(), joins.end());
    double last = -never;
    for (const Vertex destination : topology.destinations)
    {
        last = std::max(last, levels[destination]);
    }

    RoundPlan plan;
    plan.joinRounds.resize(n);
    for (std::size_t joined = 0; joined < joins.size() && joins[joined].first <= last; ++joined)
    {
        const auto [level, vertex] = joins[joined];
        if (joined == 0 || level > joins[joined - 1].first)
        {
            plan.thresholds.push_back(sign * level);
            plan.c1 += 2 * joined;
        }
        plan.joinRounds[vertex] = static_cast<uint32_t>(plan.thresholds.size());
    }
    return plan;
}

class SimulateCommand : public TreeCommand
{
  protected:
    void DeclareOwn(Options& options) override
    {
        m_options.Declare(options);
        options.Add("until",
                    "SECONDS",
                    "keep the tree up to date until then, as nodes move",
                    m_untilSeconds);
    }

    void Prepare(TopologyOptions& /*network*/) override
    {
        RequireSimulatedTime("until", m_untilSeconds);
        m_trace = OpenOutput(m_options.tracePath);
    }

    Result Build(Topology& topology) override
    {
        const bool isSearchGrow = m_options.protocol == "search-grow";
        constexpr uint64_t million = 1000000;
        if (const uint64_t c1 = isSearchGrow ? PlanRounds(topology).c1 : 0; c1 >= 2 * million)
        {
            Warn(topology,
                 "search-grow will send over " + std::to_string(c1 / million) +
                     " million messages here; --protocol=probe finds the same bottleneck with "
                     "far fewer");
        }
        Simulation simulation(topology, m_options, m_trace, m_untilSeconds > 0);
        const double keepAlives = simulation.StopWhenSettled(m_untilSeconds);
        const std::string forecast =
            "the nodes would send about " + FormatNumber(std::round(keepAlives)) +
            " keep-alives until the last event; name an earlier time, or raise "
            "--ns3::minmax::MinMaxApplication::KeepAliveInterval";
        if (keepAlives > 200 * million)
        {
            throw InputError(forecast);
        }
        if (keepAlives > million)
        {
            Warn(topology, forecast);
        }
        simulation.Run();
        Result result = simulation.Conclude();
        if (isSearchGrow && result.claim == Result::Claim::OPTIMAL)
        {
            RoundPlan plan = PlanRounds(topology);
            result.picture.thresholds = std::move(plan.thresholds);
            result.picture.joinRounds = std::move(plan.joinRounds);
        }
        return result;
    }

  private:
    SimulationOptions m_options;
    double m_untilSeconds{0};
    std::ostream* m_trace{nullptr};
};

const Registration<SimulateCommand> g_simulate("simulate",
                                               "build the tree with a distributed protocol in ns-3",
                                               "--generate=geometric --nodes=100 --link=wifi");

} // namespace

} // namespace ns3::minmax
