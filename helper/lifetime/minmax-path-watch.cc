// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-path-watch.h"

#include "ns3/minmax-solve.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace ns3::minmax
{

void
PathWatch::SetArcs(std::vector<Arc> arcs)
{
    m_arcs = std::move(arcs);
}

PathWatch::Finding
PathWatch::Review(Vertex source,
                  const std::vector<Vertex>& members,
                  const std::function<bool(Vertex)>& isAlive)
{
    std::vector<Arc> arcs;
    std::copy_if(m_arcs.begin(), m_arcs.end(), std::back_inserter(arcs), [&](const Arc& arc) {
        return isAlive(arc.tail) && isAlive(arc.head);
    });
    std::vector<Vertex> living;
    std::copy_if(members.begin(), members.end(), std::back_inserter(living), isAlive);
    const MulticastTree tree = Solve(NodeList::GetNNodes(), arcs, source, living);
    for (const Arc& arc : tree.arcs)
    {
        m_everReached.insert(arc.head);
    }
    const std::vector<Vertex>& lost = tree.unreachable;
    const auto wasReached = [this](Vertex member) { return m_everReached.count(member) > 0; };
    return {std::any_of(lost.begin(), lost.end(), wasReached),
            lost.size() == living.size(),
            living.empty() || !isAlive(source)};
}

} // namespace ns3::minmax
