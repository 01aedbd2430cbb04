// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-weight-unit.h"

#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

std::string
GetWeightUnit(const Topology& topology)
{
    // A file's column may have one of these names too, with any unit.
    const bool hasPositions = !topology.positions.empty();
    if (topology.weight == "lifetime" && (hasPositions || topology.isDecibel))
    {
        return " 1/s";
    }
    if (hasPositions && (topology.weight == "distance" || topology.weight == "power"))
    {
        return topology.weight == "distance" ? " m" : " W";
    }
    if (!topology.isDecibel)
    {
        return "";
    }
    const auto words = SplitName(topology.weight);
    const auto namesPower = [](const auto& word) { return IsOneOf(word, "dbm rssi rss rsrp"); };
    return std::any_of(words.begin(), words.end(), namesPower) ? " dBm" : " dB";
}

std::string
DescribeUnknownWeightUnit(const Topology& topology)
{
    const bool isNamed = !topology.weight.empty() && topology.weight != "weight";
    return "in the unit of " + (isNamed ? Cite(topology.weight) : "the network's own weights");
}

} // namespace ns3::minmax
