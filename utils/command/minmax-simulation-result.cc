// SPDX-License-Identifier: GPL-2.0-only

// What a simulation reports once it has run.

#include "minmax-simulation.h"

#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-battery.h"
#include "ns3/minmax-connectivity.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-paper-bounds.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ns3::minmax
{

Result
Simulation::Conclude()
{
    Outcome outcome;
    outcome.tree = m_session->GetTree();
    outcome.arcs = m_session->GetArcs();
    outcome.reason = m_session->GetReason();
    outcome.started = m_session->GetStartTime();
    outcome.finished = m_session->GetFinishTime();
    outcome.isRefreshed = m_session->GetStatus() == Session::Status::HEURISTIC;
    return Conclude(std::move(outcome));
}

Result
Simulation::Conclude(Outcome outcome)
{
    Result result;
    result.tree = std::move(outcome.tree);
    result.claim = outcome.isBaseline || outcome.isRefreshed ? Result::Claim::HEURISTIC
                                                             : Result::Claim::OPTIMAL;
    if (outcome.isRefreshed)
    {
        result.tree.cut.clear();
    }
    if (std::string warning =
            outcome.deliveryRatio ? m_session->GetDeliveryWarning(outcome.deliveryRatio) : "";
        !warning.empty())
    {
        m_topology.warnings.push_back(std::move(warning));
    }
    std::vector<Arc> used = std::move(outcome.arcs);
    if (!outcome.reason.empty())
    {
        result.claim = Result::Claim::FAILED;
        result.reason = outcome.reason;
        result.tree = {m_topology.source, m_topology.objective, {}, {}, {}};
        used.clear();
        for (const auto& agent : m_agents)
        {
            const std::vector<Arc> arcs = agent->GetArcs();
            used.insert(used.end(), arcs.begin(), arcs.end());
        }
    }
    const auto protocol = outcome.isBaseline ? std::nullopt : std::optional(m_options.protocol);
    result.fields.Add("protocol", protocol).Add("link", m_options.network.link);
    result.AddLine("protocol",
                   (protocol ? *protocol + " over " : "none builds a tree here; the link is ") +
                       m_options.network.link);
    DescribeLinks(result, used, outcome);
    m_topology.arcs = std::move(used);
    m_topology.destinations = m_session->GetDestinations();

    // A round without a threshold is printed as null, unless no round has one.
    std::vector<double> thresholds;
    for (const std::optional<double>& threshold : m_session->GetThresholds())
    {
        thresholds.push_back(threshold.value_or(std::nan("")));
    }
    if (std::all_of(thresholds.begin(), thresholds.end(), [](double t) { return std::isnan(t); }))
    {
        thresholds.clear();
    }
    const auto started = ToSeconds(outcome.started);
    const auto finished = ToSeconds(outcome.finished);
    result.fields.Add("constructions", m_session->GetConstructions())
        .Add("started_s", started)
        .Add("finished_s", finished)
        .Add("build_s", finished ? ToSeconds(*outcome.finished - *outcome.started) : std::nullopt)
        .Add("thresholds", thresholds);
    if (finished)
    {
        result.AddLine("built",
                       "from " + FormatNumber(*started) + " s to " + FormatNumber(*finished) +
                           " s");
    }
    if (m_session->GetConstructions() > 1)
    {
        result.AddLine("",
                       "the counts cover all " + std::to_string(m_session->GetConstructions()) +
                           " constructions");
    }
    DescribeRepairs(result, outcome);
    result.AddMessages(m_counter->GetTally(), m_topology, protocol == "search-grow");
    return result;
}

void
Simulation::DescribeRepairs(Result& result, const Outcome& outcome) const
{
    constexpr std::array CAUSES{"death", "broken-arc", "join", "leave"};
    constexpr std::array EVENTS{" died", " lost its arc", " joined", " left"};
    constexpr std::array REMEDIES{"none", "prune", "graft", "rebuild", "refresh"};
    constexpr std::size_t MOST_LINES = 10;
    const std::vector<RepairRecord>& records = m_session->GetRepairs();
    std::vector<JsonObject> repairs;
    for (const RepairRecord& record : records)
    {
        const auto cause = static_cast<std::size_t>(record.cause);
        const std::string remedy = REMEDIES.at(static_cast<std::size_t>(record.remedy));
        const std::string& node = m_topology.names[record.node];
        Time time = record.began;
        for (const ScaledStretch& stretch : outcome.scaled)
        {
            time += outcome.finished.value() + stretch.start <= time ? stretch.length : Time();
        }
        const double began = ToExactSeconds(time);
        const auto seconds = record.ended ? ToSeconds(*record.ended - record.began) : std::nullopt;
        repairs.emplace_back()
            .Add("cause", CAUSES.at(cause))
            .Add("node", node)
            .Add("time_s", began)
            .Add("remedy", seconds ? std::optional(remedy) : std::nullopt)
            .Add("frames", record.frames)
            .Add("duration_s", seconds);
        if (repairs.size() <= MOST_LINES)
        {
            const std::string ending = !seconds ? "not mended when the run ended"
                                       : record.remedy == RepairRecord::Remedy::NONE
                                           ? "the tree held"
                                           : "mended by a " + remedy + " in " +
                                                 CountOf(record.frames, "frame") + " and " +
                                                 FormatRoughly(*seconds) + " s";
            result.AddLine(repairs.size() == 1 ? "repairs" : "",
                           "node " + node + EVENTS.at(cause) + " at " + FormatRoughly(began) +
                               " s: " + ending);
        }
    }
    if (records.size() > MOST_LINES)
    {
        result.AddLine("",
                       "and " + std::to_string(records.size() - MOST_LINES) + " more; see --json");
    }
    result.fields.Add("repairs", repairs).Add("refreshes", m_session->GetRefreshes());
    if (m_session->GetRefreshes() > 0)
    {
        result.AddLine("movement",
                       CountOf(m_session->GetRefreshes(), "refresh wave") +
                           " made trees without a proof");
    }
}

void
Simulation::DescribeLinks(Result& result, const std::vector<Arc>& used, const Outcome& outcome)
{
    const std::set<Vertex>& diedSince = outcome.diedSince;
    const auto n = static_cast<Vertex>(m_agents.size());
    uint64_t withoutReversePath = 0;
    uint64_t macRetries = 0;
    uint64_t macDrops = 0;
    uint64_t dropped = 0;
    std::vector<std::string> dead;
    for (Vertex vertex = 0; vertex < n; ++vertex)
    {
        const MinMaxApplication& agent = *m_agents[vertex];
        withoutReversePath += agent.CountArcsWithoutWayBack();
        macRetries += agent.GetMacRetries();
        macDrops += agent.GetMacDrops();
        dropped += agent.GetDroppedFrames();
        if (!agent.IsAlive())
        {
            dead.push_back(m_topology.names[vertex]);
            result.picture.dead.push_back(vertex);
        }
    }

    withoutReversePath = outcome.arcsWithoutReversePath.value_or(withoutReversePath);

    // Where nodes move, the topology's arcs are only those of the first moment.
    std::optional<uint64_t> existing;
    std::optional<uint64_t> discovered;
    if (m_topology.moves.empty() && outcome.hasDiscovered)
    {
        const auto wasAlive = [&](Vertex vertex) {
            return m_agents[vertex]->IsAlive() || diedSince.count(vertex) > 0;
        };
        existing = 0;
        discovered = 0;
        for (const Arc& arc : m_topology.arcs)
        {
            if (wasAlive(arc.tail) && wasAlive(arc.head))
            {
                ++*existing;
                *discovered += FindArcBetween(used, arc.tail, arc.head) ? 1 : 0;
            }
        }
        const std::string share = std::to_string(*discovered) + " of the topology's " +
                                  CountOf(*existing, "arc") +
                                  (dead.size() == diedSince.size() ? "" : " among the living");
        result.AddLine("discovered", share);
        if (*discovered < *existing && result.claim != Result::Claim::FAILED)
        {
            m_topology.warnings.push_back(
                std::string(outcome.isBaseline ? "the result rests on"
                                               : "the result is optimal for") +
                " the arcs that were discovered: " + share + "; " +
                std::to_string(withoutReversePath) + " were heard, but no reverse path was found");
        }
    }
    const auto oneWay = std::count_if(used.begin(), used.end(), [&](const Arc& arc) {
        return !FindArcBetween(used, arc.head, arc.tail);
    });
    std::optional<uint32_t> rho;
    std::optional<double> bound;
    if (oneWay > 0 && outcome.hasDiscovered)
    {
        rho = GetHopDiameter(n, used, m_topology.source);
        bound = BoundMeanOneWayMessages(n, static_cast<double>(used.size()), *rho);
        result.AddLine("one-way",
                       CountOf(oneWay, "arc") + " used; rho = " + std::to_string(*rho) +
                           ", so the paper's average c1 + c2 is at most " +
                           std::to_string(std::llround(*bound)) + " (equation 41)");
    }
    result.fields.Add("topology_arcs", existing)
        .Add("discovered_arcs", discovered)
        .Add("one_way_arcs", oneWay)
        .Add("arcs_without_way_back", withoutReversePath)
        .Add("rho", rho)
        .Add("one_way_bound", bound)
        .Add("mac_retries", macRetries)
        .Add("mac_drops", macDrops)
        .Add("dropped_frames", dropped)
        .Add("dead", dead);
    if (macRetries + macDrops + dropped > 0)
    {
        result.AddLine("radio",
                       std::to_string(macRetries) + " MAC retries, " +
                           CountOf(macDrops, "MAC drop") + ", " + CountOf(dropped, "bad frame"));
    }
    if (!dead.empty())
    {
        result.AddLine("dead", CountOf(dead.size(), "node"));
    }
}

} // namespace ns3::minmax
