// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-timeline-json.h"

#include "ns3/minmax-picture-text.h"

namespace ns3::minmax::picture
{
namespace
{

/// Finer than a screen shows; more would double the size of the page.
constexpr int SAMPLE_DIGITS = 5;

template <typename Number>
std::string
JsonCount(Number number)
{
    return std::to_string(number);
}

std::string
JsonSample(const Timeline::Sample& sample, const Scene& scene)
{
    const auto formatJoules = [](double joules) { return Rounded(joules, SAMPLE_DIGITS); };
    const auto formatPlace = [&scene](const Point& position) {
        const Point place = scene.Project(position);
        return Rounded(place.x, SAMPLE_DIGITS) + ',' + Rounded(place.y, SAMPLE_DIGITS);
    };
    return "\n{\"time\":" + Exact(sample.seconds) + ",\"expected\":" + JsonCount(sample.expected) +
           ",\"arrived\":" + JsonCount(sample.arrived) +
           ",\"left\":" + JsonArray(sample.leftJ, formatJoules) +
           ",\"places\":" + (scene.metres > 0 ? JsonArray(sample.positions, formatPlace) : "[]") +
           '}';
}

std::string
JsonBranch(const Arc& arc)
{
    return '[' + JsonCount(arc.tail) + ',' + JsonCount(arc.head) + ',' + Rounded(arc.weight) + ']';
}

std::string
JsonCause(const RepairRecord& repair)
{
    return '[' + JsonCount(static_cast<int>(repair.cause)) + ',' + JsonCount(repair.node) + ']';
}

std::string
JsonTree(const Timeline::Tree& tree, bool hasNewMembers)
{
    const auto bottleneck = tree.tree.GetBottleneckArc();
    return "\n{\"time\":" + Exact(tree.seconds) + ",\"change\":" + JsonCount<int>(tree.change) +
           ",\"cause\":" + (tree.repair ? JsonCause(*tree.repair) : "null") +
           ",\"counts\":" + JsonArray(tree.counts, JsonCount<uint64_t>) +
           ",\"bottleneck\":" + (bottleneck ? JsonBranch(*bottleneck) : "null") +
           ",\"members\":" + (hasNewMembers ? JsonArray(tree.members, JsonCount<Vertex>) : "null") +
           ",\"arcs\":" + JsonArray(tree.tree.arcs, JsonBranch) + '}';
}

std::string
JsonDeath(const Timeline::Death& death)
{
    return "{\"time\":" + Exact(death.seconds) + ",\"node\":" + JsonCount(death.node) +
           ",\"isEmpty\":" + (death.isBatteryEmpty ? "true}" : "false}");
}

std::string
JsonEntry(const Timeline::Entry& entry)
{
    return "{\"time\":" + Exact(entry.seconds) + ",\"node\":" + JsonCount(entry.node) + '}';
}

std::string
JsonSkip(const Timeline::Skip& skip)
{
    return '[' + Exact(skip.from) + ',' + Exact(skip.to) + ']';
}

} // namespace

std::string
FormatTimeline(const Timeline& timeline, const Scene& scene)
{
    const auto formatSample = [&scene](const auto& sample) { return JsonSample(sample, scene); };
    const Timeline::Tree* previous = nullptr;
    const auto formatTree = [&previous](const Timeline::Tree& tree) {
        const bool hasNewMembers = previous == nullptr || previous->members != tree.members;
        previous = &tree;
        return JsonTree(tree, hasNewMembers);
    };
    return "{\"batteries\":" + JsonArray(timeline.GetBatteriesJ(), Exact) +
           ",\"samples\":" + JsonArray(timeline.GetSamples(), formatSample) +
           ",\"trees\":" + JsonArray(timeline.GetTrees(), formatTree) +
           ",\"deaths\":" + JsonArray(timeline.GetDeaths(), JsonDeath) +
           ",\"entries\":" + JsonArray(timeline.GetEntries(), JsonEntry) +
           ",\"skips\":" + JsonArray(timeline.GetSkips(), JsonSkip) +
           ",\"skipped\":" + Exact(timeline.GetSkippedSeconds()) + '}';
}

} // namespace ns3::minmax::picture
