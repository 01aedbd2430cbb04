// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-tree-mirror.h"

namespace ns3::minmax
{

void
TreeMirror::Begin(uint32_t tree)
{
    *this = {};
    m_tree = tree;
}

uint32_t
TreeMirror::GetTree() const
{
    return m_tree;
}

void
TreeMirror::SetChildren(Place& place, const std::vector<Branch>& branches)
{
    place.isHeld = true;
    place.children.clear();
    place.children.reserve(branches.size());
    for (const Branch& branch : branches)
    {
        place.children.emplace_back(branch.child, branch.weight);
    }
}

bool
TreeMirror::Commit(NodeId node, const std::vector<Branch>& branches)
{
    SetChildren(m_places[node], branches);
    for (const Branch& branch : branches)
    {
        m_places[branch.child].parent = node;
    }
    m_named += branches.size();
    return ++m_committed == m_named;
}

bool
TreeMirror::Move(const NodePlace& place)
{
    Place& known = m_places[place.node];
    const bool isGrafted = place.parent && place.parent != known.parent;
    known.parent = place.parent;
    SetChildren(known, place.branches);
    return isGrafted;
}

TreeMirror::Walk
TreeMirror::WalkFrom(Vertex source, const std::function<bool(Vertex)>& isAlive) const
{
    Walk walk;
    const auto visit = [&](Vertex tail) {
        const auto place = m_places.find(tail);
        if (place == m_places.end())
        {
            return;
        }
        for (const auto& [head, weight] : place->second.children)
        {
            const auto child = m_places.find(head);
            if (head != source && isAlive(head) && child != m_places.end() &&
                child->second.isHeld && child->second.parent == tail)
            {
                walk.arcs.push_back({tail, head, weight});
            }
            else
            {
                walk.isWhole = false;
            }
        }
    };
    visit(source);
    // A protocol that names one child twice must not send this round for ever.
    for (std::size_t next = 0; next < walk.arcs.size() && next < m_places.size(); ++next)
    {
        visit(walk.arcs[next].head);
    }
    return walk;
}

} // namespace ns3::minmax
