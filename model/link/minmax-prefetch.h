// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PREFETCH_H
#define MINMAX_PREFETCH_H

#include <cstddef>

namespace ns3::minmax
{

/**
 * In a large network a reception mostly waits for memory. Fetched together, the receivers of a
 * broadcast cost one wait for each of these steps. None of this changes a result.
 */
enum class PrefetchStep
{
    OWN_FIELDS, ///< What lies at a known address.
    POINTED_TO, ///< What those fields lead to.
};

constexpr std::size_t CACHE_LINE_BYTES = 64;

/// Asks the processor for the start of an object, where its most used fields are, and goes on.
inline void
PrefetchStart(const void* object, std::size_t cacheLines)
{
    for (std::size_t line = 0; line < cacheLines; ++line)
    {
        __builtin_prefetch(static_cast<const char*>(object) + line * CACHE_LINE_BYTES);
    }
    // GCC drops the calls of a function that does nothing but prefetch.
    asm volatile("");
}

} // namespace ns3::minmax

#endif // MINMAX_PREFETCH_H
