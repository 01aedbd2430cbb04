// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-arc-order.h"

#include <algorithm>
#include <numeric>

namespace ns3::minmax
{

std::vector<Arc>
OrderArcs(Vertex nodes, std::vector<Arc> arcs, Objective objective, bool addsReverses)
{
    std::vector<size_t> ends(size_t{nodes} + 1);
    for (const Arc& arc : arcs)
    {
        ++ends[arc.tail + 1];
        ends[arc.head + 1] += addsReverses ? 1 : 0;
    }
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<Arc> ordered(ends.back());
    for (const Arc& arc : arcs)
    {
        ordered[ends[arc.tail]++] = arc;
        if (addsReverses)
        {
            ordered[ends[arc.head]++] = {arc.head, arc.tail, arc.weight};
        }
    }
    arcs = std::vector<Arc>();

    const double sign = objective == Objective::MIN_MAX ? 1 : -1;
    const auto isBefore = [sign](const Arc& a, const Arc& b) {
        return a.head != b.head ? a.head < b.head : sign * a.weight < sign * b.weight;
    };
    for (Vertex tail = 0; tail < nodes; ++tail)
    {
        std::sort(ordered.data() + (tail == 0 ? 0 : ends[tail - 1]),
                  ordered.data() + ends[tail],
                  isBefore);
    }
    const auto areParallel = [](const Arc& a, const Arc& b) {
        return a.tail == b.tail && a.head == b.head;
    };
    ordered.erase(std::unique(ordered.begin(), ordered.end(), areParallel), ordered.end());
    return ordered;
}

const Arc*
FindArcBetween(const std::vector<Arc>& arcs, Vertex tail, Vertex head)
{
    const auto found = std::partition_point(arcs.begin(), arcs.end(), [=](const Arc& arc) {
        return arc.tail != tail ? arc.tail < tail : arc.head < head;
    });
    return found != arcs.end() && found->tail == tail && found->head == head ? &*found : nullptr;
}

} // namespace ns3::minmax
