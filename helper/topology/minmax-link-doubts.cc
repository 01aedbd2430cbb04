// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-doubts.h"

#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// A sample of a large table keeps this from slowing the reading down.
bool
SeemsToListPairsOnce(const std::vector<Arc>& arcs)
{
    constexpr size_t ARCS_TRIED = 20'000;
    for (size_t i = 0; i < arcs.size(); i += 1 + arcs.size() / ARCS_TRIED)
    {
        if (FindArcBetween(arcs, arcs[i].head, arcs[i].tail) != nullptr)
        {
            return false;
        }
    }
    return true;
}

/// Reverses add nothing to a tree that leads away from the source.
bool
EntersEachNodeOnce(const TopologyDraft& draft)
{
    std::vector<bool> isEntered(draft.nodes.GetSize());
    isEntered[draft.topology.source] = true;
    for (const Arc& arc : draft.topology.arcs)
    {
        if (isEntered[arc.head])
        {
            return false;
        }
        isEntered[arc.head] = true;
    }
    return true;
}

} // namespace

void
WarnOfDoubtfulLinks(TopologyDraft& draft)
{
    const Topology& topology = draft.topology;
    const std::vector<Arc>& arcs = topology.arcs;
    if (arcs.empty())
    {
        return;
    }
    constexpr size_t FEWEST_TELLING_ARCS = 5; // Fewer may well lack reverses by design.
    const bool isTelling = draft.isMatrix || arcs.size() >= FEWEST_TELLING_ARCS ||
                           HasWord(topology.weight, "distance dist length metres meters km");
    if (draft.isTable && isTelling && SeemsToListPairsOnce(arcs) && !EntersEachNodeOnce(draft))
    {
        draft.Warn("each pair of nodes seems to be listed once, and was read as an arc in one "
                   "direction; if the links go both ways, add --undirected");
    }
    const auto canBeGain = [](const Arc& arc) { return arc.weight <= -10 && arc.weight >= -200; };
    const size_t gains = std::count_if(arcs.begin(), arcs.end(), canBeGain);
    // A few other values may stand for no link.
    if (draft.options.objective.empty() && topology.objective == Objective::MIN_MAX &&
        4 * gains > 3 * arcs.size())
    {
        draft.Warn("the weights look like gains in dB, of which min-max picks the weakest; settle "
                   "it with --objective=max-min or --objective=min-max");
    }
}

} // namespace ns3::minmax
