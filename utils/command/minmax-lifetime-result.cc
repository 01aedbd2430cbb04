// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-lifetime-result.h"

#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <cmath>
#include <utility>

namespace ns3::minmax
{

namespace
{

std::string
ShowShare(double share)
{
    return ShowFigure(std::round(1000 * share) / 10, " %");
}

JsonObject&
AddUse(JsonObject& object, const EnergyUse& use)
{
    return object.Add("transmit_j", use.transmitJ)
        .Add("receive_j", use.receiveJ)
        .Add("idle_j", use.idleJ)
        .Add("control_j", use.controlJ)
        .Add("spent_j", use.GetTotalJ());
}

void
DescribeCarrier(Result& result, const LifetimeOptions& study, const LifetimeReport& report)
{
    const LifetimePlan plan = report.plan.value_or(LifetimePlan());
    const bool hasBaselineWeight = plan.isCentral && study.tree != "min-max";
    result.fields.Add("tree_kind", study.tree)
        .Add("baseline_weight",
             hasBaselineWeight ? std::optional(study.baselineWeight) : std::nullopt)
        .Add("central", plan.isCentral)
        .Add("trees", report.trees)
        .Add("failed_rebuilds", report.failedRebuilds)
        .Add("total_power_w", plan.isByEngine ? std::nullopt : std::optional(plan.totalPowerW))
        .Add("predicted_first_death_s", plan.isByEngine ? std::nullopt : plan.predictedSeconds);
    if (plan.isByEngine)
    {
        result.AddLine(
            "carrier",
            study.tree + (plan.tree.arcs.empty()
                              ? ", which has no tree"
                              : ", which has no tree; the one shown is the paths of fewest hops"));
        return;
    }
    result.AddLine("carrier",
                   study.tree + (hasBaselineWeight ? " by " + study.baselineWeight : "") +
                       (plan.isCentral ? ", computed centrally and installed at no cost" : "") +
                       "; depth " + CountOf(plan.depth, "hop") + ", total power " +
                       ShowFigure(plan.totalPowerW, " W"));
    if (study.tree == "flood")
    {
        result.AddLine("", "every node forwards, so the tree shown does not set the lifetime");
    }
    else if (report.trees > 1)
    {
        result.AddLine("", "the tree shown is the first of " + std::to_string(report.trees));
    }
    if (!study.beamwidth)
    {
        return;
    }
    const auto getGap = [&](const std::optional<double>& best) {
        // The two are worked out in different ways, so their last digits differ. Adding 0.0 turns
        // a rounded -0 into 0.
        constexpr double steps = 1e9;
        return best && plan.predictedSeconds
                   ? std::optional(
                         std::round(steps * (1 - *plan.predictedSeconds / *best)) / steps + 0.0)
                   : std::nullopt;
    };
    result.fields.Add("beamwidth_deg", study.beamwidth)
        .Add("beam_bound_s", plan.beamBoundSeconds)
        .Add("beam_bound_gap", getGap(plan.beamBoundSeconds))
        .Add("beam_optimum_s", plan.beamOptimumSeconds)
        .Add("beam_optimum_gap", getGap(plan.beamOptimumSeconds));
    result.AddLine("beams", "a heuristic, since arc weights do not capture a beam's cost");
    const auto addGap = [&](const std::optional<double>& best, const std::string& name) {
        if (const auto gap = getGap(best))
        {
            result.AddLine("", ShowShare(*gap) + " below " + name + ", " + ShowDuration(best));
        }
    };
    addGap(plan.beamBoundSeconds, "the upper bound");
    addGap(plan.beamOptimumSeconds, "the best tree by brute force");
}

void
DescribeStream(Result& result,
               Topology& topology,
               const LifetimeOptions& study,
               const LifetimeReport& report)
{
    std::vector<JsonObject> living;
    for (const LivingStep& step : report.living)
    {
        living.emplace_back().Add("time_s", ToSeconds(step.time)).Add("nodes", step.nodes);
    }
    const auto firstDead =
        report.firstDead ? std::optional(topology.names[*report.firstDead]) : std::nullopt;
    result.fields.Add("first_death_s", ToSeconds(report.firstDeath))
        .Add("first_dead", firstDead)
        .Add("cut_off_s", ToSeconds(report.cutOff))
        .Add("none_left_s", ToSeconds(report.noneLeft))
        .Add("ended_s", ToSeconds(report.ended))
        .Add("ended_by", report.endedBy)
        .Add("packets", report.packets)
        .Add("delivery_ratio", report.deliveryRatio)
        .Add("mean_delay_s", ToSeconds(report.meanDelay))
        .Add("max_delay_s", ToSeconds(report.longestDelay))
        .Add("living", living);
    if (!report.plan)
    {
        return;
    }
    result.AddLine("first death",
                   ShowDuration(ToSeconds(report.firstDeath)) +
                       (report.firstDeath ? " after the first tree stood" : "") +
                       (firstDead ? ", node " + *firstDead : "") +
                       (report.plan->isByEngine ? ""
                                                : "; predicted for that tree: " +
                                                      ShowDuration(report.plan->predictedSeconds)));
    if (report.cutOff)
    {
        result.AddLine("cut off", ShowDuration(ToSeconds(report.cutOff)));
    }
    result.AddLine("ended",
                   ShowDuration(ToSeconds(report.ended)) + ", by " + report.endedBy + ", with " +
                       CountOf(report.living.back().nodes, "living node"));
    result.AddLine("data",
                   CountOf(report.packets, "packet") + "; delivery ratio " +
                       ShowFigure(report.deliveryRatio, "") + ", mean delay " +
                       ShowFigure(ToSeconds(report.meanDelay), " s"));
    if (report.emptyBeforeStream > 0)
    {
        topology.warnings.push_back(
            CountOf(report.emptyBeforeStream, "node") +
            " had no energy left when the first tree stood, so the first death is at 0 s");
    }
    if (report.endedBy == "until" && !study.until)
    {
        topology.warnings.emplace_back("the run was cut short at the end of ns-3's clock");
    }
    if (report.failedRebuilds > 0)
    {
        topology.warnings.push_back(CountOf(report.failedRebuilds, "rebuild") +
                                    " failed; the last cause: " + report.failure);
    }
    if (!topology.moves.empty() && (report.cutOff || report.noneLeft))
    {
        topology.warnings.emplace_back("nodes move, so a lost path is dated by the tree that "
                                       "found it, which is later than its loss");
    }
}

void
DescribeEnergy(Result& result,
               Topology& topology,
               const LifetimeSetting& setting,
               const LifetimeReport& report)
{
    const auto getRadiated = [&setting](double joules) {
        return setting.hasTransmitPower ? std::optional(joules) : std::nullopt;
    };
    EnergyUse total;
    double initialJ = 0;
    double radiatedJ = 0;
    double onShares = 0;
    uint32_t nRadios = 0;
    std::vector<JsonObject> nodes;
    for (const NodeEnergy& node : report.energy)
    {
        JsonObject& object = nodes.emplace_back();
        object.Add("node", topology.names[node.node]).Add("battery_j", node.initialJ);
        AddUse(object, node.use)
            .Add("left_j", node.leftJ)
            .Add("death_s", ToSeconds(node.death))
            .Add("radiated_j", getRadiated(node.radiatedJ))
            .Add("radio_on_share", node.radioOnShare);
        radiatedJ += node.radiatedJ;
        onShares += node.radioOnShare.value_or(0);
        nRadios += node.radioOnShare ? 1 : 0;
        total.transmitJ += node.use.transmitJ;
        total.receiveJ += node.use.receiveJ;
        total.idleJ += node.use.idleJ;
        total.controlJ += node.use.controlJ;
        initialJ += node.initialJ;
        result.picture.energyLeft.push_back(node.leftJ);
    }
    std::optional<double> defaultJ;
    if (HasDefaultBatteries(topology))
    {
        defaultJ = report.energy.front().initialJ / (0.5 + topology.batteryDraws.front());
    }
    const auto onShare =
        report.plan && nRadios > 0 ? std::optional(onShares / nRadios) : std::nullopt;
    result.fields.Add("energy_model", setting.energy)
        .Add("radio", setting.radio.empty() ? std::nullopt : std::optional(setting.radio))
        .Add("default_battery_j", defaultJ);
    AddUse(result.fields, total)
        .Add("radiated_j", getRadiated(radiatedJ))
        .Add("radio_on_share", onShare)
        .Add("energy", nodes);
    result.AddLine(
        "energy",
        (setting.radio.empty() ? setting.energy : setting.radio) + "; the mean battery held " +
            ShowFigure(initialJ / static_cast<double>(nodes.size()), " J") +
            (onShare.value_or(1) < 1
                 ? ", and radios were on for " + FormatRoughly(100 * *onShare, 3) + " % of the time"
                 : ""));
    result.AddLine("",
                   "all nodes spent " + ShowFigure(total.transmitJ, " J to transmit, ") +
                       ShowFigure(total.receiveJ, " J to receive, ") +
                       ShowFigure(total.idleJ, " J idle, ") +
                       ShowFigure(total.controlJ, " J on control"));
    if (setting.energy != "transmit-only" && report.plan && !report.plan->isByEngine)
    {
        result.AddLine("", "the prediction counts only the stream, without control or overhearing");
    }
    if (total.idleJ > total.GetTotalJ() / 2)
    {
        topology.warnings.push_back("idling took " + ShowShare(total.idleJ / total.GetTotalJ()) +
                                    " of the energy, which hides the tree's effect; "
                                    "--energy=first-order leaves it out");
    }
    if (total.controlJ > total.GetTotalJ() / 2)
    {
        topology.warnings.push_back("control frames took " +
                                    ShowShare(total.controlJ / total.GetTotalJ()) +
                                    " of the energy, which hides the tree's effect");
    }
}

void
DescribeFastForward(Result& result, const LifetimeReport& report)
{
    Time scaled;
    std::vector<JsonObject> stretches;
    for (const ScaledStretch& stretch : report.scaled)
    {
        scaled += stretch.length;
        stretches.emplace_back()
            .Add("start_s", ToSeconds(stretch.start))
            .Add("length_s", ToSeconds(stretch.length))
            .Add("window_s", ToSeconds(stretch.window));
    }
    result.fields.Add("simulated_s", ToSeconds(report.ended - scaled))
        .Add("scaled_s", ToSeconds(scaled))
        .Add("scaled_packets", report.scaledPackets)
        .Add("fast_forward", stretches);
    if (!stretches.empty())
    {
        result.AddLine("fast-forward",
                       ShowDuration(ToSeconds(report.ended - scaled)) + " simulated, and " +
                           ShowDuration(ToSeconds(scaled)) + " scaled from them in " +
                           CountOf(stretches.size(), "jump"));
        result.AddLine("",
                       "counts of frames and packets cover only the simulated part; the rest has " +
                           CountOf(report.scaledPackets, "packet"));
    }
}

void
DescribeBound(Result& result, Topology& topology, const LifetimeReport& report)
{
    result.fields.Add("lifetime_bound_s", report.boundSeconds);
    if (!report.boundSeconds)
    {
        return;
    }
    const std::optional<double> death = ToSeconds(report.firstDeath);
    result.AddLine(
        "bound",
        "no schedule of trees puts off the first death beyond " +
            ShowDuration(report.boundSeconds) +
            (death ? "; this run got to " + ShowShare(*death / *report.boundSeconds) : ""));
    if (report.boundGap > 0.02)
    {
        topology.warnings.push_back("the bound holds, but its search was cut short: the linear "
                                    "program's optimum may be up to " +
                                    ShowShare(report.boundGap) + " lower");
    }
    if (death > report.boundSeconds)
    {
        topology.warnings.emplace_back("the run outlasted the bound, which holds only for runs "
                                       "that bring every packet to every destination");
    }
}

} // namespace

bool
HasDefaultBatteries(const Topology& topology)
{
    return topology.energies.empty() || topology.hasDefaultEnergies;
}

std::string
ShowFigure(const std::optional<double>& number, const std::string& unit)
{
    return number ? FormatRoughly(*number, 6) + unit : "none";
}

std::string
ShowDuration(const std::optional<double>& seconds)
{
    constexpr double HOUR = 3600;
    constexpr double DAY = 24 * HOUR;
    constexpr double YEAR = 365.25 * DAY;
    if (!seconds || *seconds < HOUR)
    {
        return ShowFigure(seconds, " s");
    }
    const auto [length, name] = *seconds < 2 * DAY    ? std::pair(HOUR, " hours")
                                : *seconds < 2 * YEAR ? std::pair(DAY, " days")
                                                      : std::pair(YEAR, " years");
    return FormatNumber(std::round(*seconds)) + " s (" + FormatRoughly(*seconds / length, 4) +
           name + ")";
}

void
DescribeLifetime(Result& result,
                 Topology& topology,
                 const LifetimeSetting& setting,
                 const LifetimeReport& report)
{
    DescribeCarrier(result, setting.study, report);
    DescribeStream(result, topology, setting.study, report);
    if (setting.study.findsBound)
    {
        DescribeBound(result, topology, report);
    }
    DescribeFastForward(result, report);
    DescribeEnergy(result, topology, setting, report);
}

} // namespace ns3::minmax
