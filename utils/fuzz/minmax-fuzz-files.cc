// SPDX-License-Identifier: GPL-2.0-only

/**
 * \file
 * A libFuzzer target for the file readers; run.sh builds and runs it. An input is a file followed
 * by one byte that picks options. It must be refused in one line of valid UTF-8, or give a sound
 * network whose arcs read back exactly from the table that --save-graph would write.
 */

#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-arc-table.h"
#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-tracks.h"

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <utility>

using namespace ns3::minmax;

namespace
{

void
Require(bool holds, const char* claim)
{
    if (!holds)
    {
        std::cerr << "does not hold: " << claim << '\n';
        std::abort();
    }
}

void
RequireOneLine(const std::string& text)
{
    Require(CountValidUtf8(text) == text.size() && CountLineEnds(text) == 0,
            "a message is one line of UTF-8");
}

/// The low six bits pick one option, and the two high ones add flags.
TopologyOptions
PickOptions(uint8_t byte)
{
    using Choice = std::pair<std::string TopologyOptions::*, std::string>;
    std::vector<Choice> choices{{
        {&TopologyOptions::input, ""},
        {&TopologyOptions::weight, "pdr"},
        {&TopologyOptions::weight, "bandwidth"},
        {&TopologyOptions::weight, "distance"},
        {&TopologyOptions::weight, "4"},
        {&TopologyOptions::columns, "x,y"},
        {&TopologyOptions::columns, "id,lat,lon,energy"},
        {&TopologyOptions::columns, "target,-,source,gain"},
        {&TopologyOptions::columns, "time,vehicle,x,y"},
        {&TopologyOptions::decimal, "comma"},
        {&TopologyOptions::decimal, "point"},
        {&TopologyOptions::encoding, "UTF-16"},
        {&TopologyOptions::encoding, "SHIFT_JIS"},
    }};
    for (const std::string& format : GetFormatNames())
    {
        choices.emplace_back(&TopologyOptions::input, format);
    }
    constexpr size_t MOST_CHOICES = 64;
    Require(choices.size() <= MOST_CHOICES, "six bits can pick every option");
    const auto& [field, value] = choices[byte % MOST_CHOICES % choices.size()];
    TopologyOptions options;
    options.*field = value;
    options.undirected = (byte & 64U) != 0;
    options.noLink = (byte & 128U) != 0 ? std::optional(0.0) : std::nullopt;
    return options;
}

/// Limits that short inputs can reach.
InputLimits
GetLowLimits()
{
    InputLimits limits;
    limits.nodes = 300;
    limits.arcs = 400;
    limits.matrixNodes = 20;
    limits.waypoints = 200;
    limits.fileBytes = 400'000;
    limits.documentBytes = 100'000;
    limits.freeGzipBytes = 300'000;
    limits.rowBytes = 1500;
    limits.columns = 100;
    limits.idBytes = 200;
    return limits;
}

void
RequireSound(const TopologyDraft& draft)
{
    const Topology& topology = draft.topology;
    const size_t nodes = draft.nodes.GetSize();
    for (const std::string& name : draft.nodes.GetNames())
    {
        Require(!name.empty() && CountValidUtf8(name) == name.size(), "an id is UTF-8");
    }
    Require(CountValidUtf8(topology.weight) == topology.weight.size(),
            "the weight's name is UTF-8");
    for (const Arc& arc : topology.arcs)
    {
        Require(arc.tail < nodes && arc.head < nodes && arc.tail != arc.head &&
                    std::isfinite(arc.weight),
                "an arc has two ends and a finite weight");
    }
    Require(topology.positions.empty() || topology.positions.size() == nodes,
            "all have a position");
    Require(topology.energies.empty() || topology.energies.size() == nodes, "all have an energy");
    for (const Point& point : topology.positions)
    {
        Require(std::isfinite(point.x + point.y + point.z), "a position is finite");
    }
    for (const auto& messages : {topology.warnings, topology.derived})
    {
        for (const std::string& message : messages)
        {
            RequireOneLine(message);
        }
    }
}

void
RequireSoundMovement(const Topology& topology)
{
    double latest = 0;
    for (const Move& move : topology.moves)
    {
        Require(move.node < topology.positions.size() && move.seconds >= latest &&
                    move.speed >= 0 &&
                    std::isfinite(move.seconds + move.target.x + move.target.y + move.target.z),
                "moves are finite, and in order of time");
        latest = move.seconds;
    }
    Require(topology.presence.empty() || topology.presence.size() == topology.positions.size(),
            "all have a time of presence");
    for (const Presence& times : topology.presence)
    {
        Require(times.entrySeconds >= 0 && times.exitSeconds > times.entrySeconds,
                "a node leaves after it enters");
    }
    Require(topology.presence.empty() || !FindBusiestPositions(topology).empty(),
            "somebody is present at some time");
}

void
RequireRoundTrip(const std::vector<std::string>& names, const std::vector<Arc>& arcs)
{
    std::stringstream table;
    WriteArcTable(table, names, arcs);
    const TopologyOptions options;
    TopologyDraft copy(options, {});
    ReadTopologyFile(table, "saved", copy);
    Require(copy.topology.arcs.size() == arcs.size(), "a saved table has every arc");
    for (size_t i = 0; i < arcs.size(); ++i)
    {
        const Arc& arc = copy.topology.arcs[i];
        Require(copy.nodes.GetNames()[arc.tail] == names[arcs[i].tail] &&
                    copy.nodes.GetNames()[arc.head] == names[arcs[i].head] &&
                    arc.weight == arcs[i].weight,
                "a saved arc reads back exactly");
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    if (size == 0)
    {
        return 0;
    }
    const TopologyOptions options = PickOptions(data[size - 1]);
    std::istringstream file(std::string(data, data + size - 1));
    TopologyDraft draft(options, GetLowLimits());
    try
    {
        ReadTopologyFile(file, "input", draft);
    }
    catch (const InputError& error)
    {
        RequireOneLine(error.what());
        return 0;
    }
    RequireSound(draft);
    RequireSoundMovement(draft.topology);
    const auto arcs = OrderArcs(draft.nodes.GetSize(),
                                draft.topology.arcs,
                                Objective::MIN_MAX,
                                options.undirected);
    if (!arcs.empty())
    {
        RequireRoundTrip(draft.nodes.GetNames(), arcs);
    }
    return 0;
}
