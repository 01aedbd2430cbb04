// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-listed-links.h"

#include "ns3/minmax-text.h"

#include <algorithm>
#include <iterator>

namespace ns3::minmax
{

ListedLinks::ListedLinks(TopologyDraft& draft)
    : m_draft(draft)
{
}

void
ListedLinks::Add(Vertex tail, Vertex head, std::optional<double> weight)
{
    m_draft.AddArc(tail, head, weight);
    m_ends.emplace_back(tail, head);
}

void
ListedLinks::AddReverses(Lone lone)
{
    std::sort(m_ends.begin(), m_ends.end());
    const std::vector<Arc>& arcs = m_draft.topology.arcs;
    std::vector<Arc> loneArcs;
    std::copy_if(arcs.begin(), arcs.end(), std::back_inserter(loneArcs), [this](const Arc& arc) {
        return !std::binary_search(m_ends.begin(), m_ends.end(), std::pair(arc.head, arc.tail));
    });
    if (loneArcs.size() == arcs.size())
    {
        m_draft.Explain("links go both ways, as no pair is listed in both directions");
    }
    else if (lone == Lone::BOTH_WAYS_IF_ALL_ARE || loneArcs.empty())
    {
        m_draft.Explain("links are directed, as pairs are listed in both directions");
        return;
    }
    else
    {
        m_draft.Explain("each direction has its own weight; one weight serves both on " +
                        CountOf(loneArcs.size(), "link") + " listed once");
    }
    for (const Arc& arc : loneArcs)
    {
        m_draft.AddArc(arc.head, arc.tail, arc.weight);
    }
}

} // namespace ns3::minmax
