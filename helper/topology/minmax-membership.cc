// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-membership.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-table-sample.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-draws.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::minmax
{

namespace
{

Vertex
FindMember(const TopologyDraft& draft, const std::string& id, const std::string& option)
{
    auto vertex = draft.nodes.Find(id);
    // Campaign tools such as SEM pass the id 7 as 7.0.
    const size_t point = id.find('.');
    if (!vertex && point != std::string::npos && id.substr(point) == ".0" &&
        IsDigits(id.substr(0, point)))
    {
        vertex = draft.nodes.Find(id.substr(0, point));
    }
    if (!vertex)
    {
        throw InputError(option + ": unknown node " + Cite(id) + "; the ids are " +
                         CiteAll(draft.nodes.GetNames()));
    }
    return *vertex;
}

Vertex
ChooseSource(TopologyDraft& draft)
{
    if (!draft.options.source.empty())
    {
        return FindMember(draft, draft.options.source, "--source");
    }
    const bool hasTerminals = !draft.terminals.empty();
    const Vertex source = draft.root.value_or(hasTerminals ? draft.terminals.front() : 0);
    draft.Explain("source " + Cite(draft.nodes.GetNames()[source]) + ", the " +
                  (draft.root     ? "file's root"
                   : hasTerminals ? "first terminal"
                                  : "first node"));
    return source;
}

/// Keep a random choice of the candidates, in order. A larger choice holds every smaller one.
void
KeepRandom(std::vector<Vertex>& candidates, uint64_t count)
{
    if (count > candidates.size())
    {
        throw InputError("--destinations asks for " + CountOf(count, "random node") +
                         ", but beside the source there are " + std::to_string(candidates.size()));
    }
    RngStream random = OpenStream(TopologyDraw::DESTINATIONS);
    for (size_t i = 0; i < count; ++i)
    {
        const auto left = static_cast<double>(candidates.size() - i);
        std::swap(candidates[i], candidates[i + static_cast<size_t>(left * random.RandU01())]);
    }
    candidates.resize(count);
    std::sort(candidates.begin(), candidates.end());
}

std::vector<Vertex>
ChooseDestinations(TopologyDraft& draft, Vertex source)
{
    constexpr std::string_view RANDOM = "random:";
    const std::string& wanted = draft.options.destinations;
    const bool isRandom = StartsWith(wanted, RANDOM);
    std::vector<Vertex> listed;
    if (wanted.empty() && !draft.terminals.empty())
    {
        listed = draft.terminals;
        draft.Explain("destinations: the file's terminals");
    }
    else if (wanted.empty() || wanted == "all" || isRandom)
    {
        listed.resize(draft.nodes.GetSize());
        std::iota(listed.begin(), listed.end(), 0);
    }
    else
    {
        for (const std::string& id : SplitOptionList(wanted, "--destinations"))
        {
            listed.push_back(FindMember(draft, id, "--destinations"));
        }
    }
    std::vector<bool> isTaken(draft.nodes.GetSize());
    isTaken[source] = true;
    std::vector<Vertex> destinations;
    for (const Vertex vertex : listed)
    {
        if (!isTaken[vertex])
        {
            isTaken[vertex] = true;
            destinations.push_back(vertex);
        }
    }
    if (isRandom)
    {
        KeepRandom(destinations,
                   ParseCount(wanted.substr(RANDOM.size()), "K of --destinations=random:K"));
    }
    return destinations;
}

} // namespace

void
ChooseMembers(TopologyDraft& draft)
{
    draft.topology.source = ChooseSource(draft);
    draft.topology.destinations = ChooseDestinations(draft, draft.topology.source);
}

} // namespace ns3::minmax
