// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SELECT_H
#define MINMAX_SELECT_H

#include <algorithm>
#include <cstddef>

namespace ns3::minmax
{

/**
 * Internal: std::nth_element in linear time at worst, which the standard promises only on average
 * and the solvers' bounds need. A step that discards little is followed by one whose pivot is the
 * median of medians (Blum, Floyd, Pratt, Rivest and Tarjan).
 */
template <typename Iterator, typename Less>
void
SelectNth(Iterator first, Iterator nth, Iterator last, Less less)
{
    constexpr std::ptrdiff_t GROUP = 5;
    bool isSlow = false;
    while (last - first > GROUP)
    {
        const std::ptrdiff_t size = last - first;
        Iterator chosen = first + size / 2;
        if (isSlow)
        {
            Iterator medians = first;
            for (Iterator five = first; last - five >= GROUP; five += GROUP)
            {
                std::sort(five, five + GROUP, less);
                std::iter_swap(medians++, five + GROUP / 2);
            }
            chosen = first + (medians - first) / 2;
            SelectNth(first, chosen, medians, less);
        }
        const auto pivot = *chosen;
        const Iterator equal =
            std::partition(first, last, [&](const auto& a) { return less(a, pivot); });
        if (nth < equal)
        {
            last = equal;
        }
        else
        {
            first = std::partition(equal, last, [&](const auto& a) { return !less(pivot, a); });
            if (nth < first)
            {
                return;
            }
        }
        isSlow = !isSlow && last - first > size - size / 8;
    }
    std::sort(first, last, less);
}

} // namespace ns3::minmax

#endif // MINMAX_SELECT_H
