// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_INPUT_LIMITS_H
#define MINMAX_INPUT_LIMITS_H

#include <cstddef>
#include <cstdint>

namespace ns3::minmax
{

/// The sizes past which input is refused. Internal; tests and the fuzzer lower them.
struct InputLimits
{
    size_t nodes{10'000'000};
    size_t arcs{100'000'000};
    size_t matrixNodes{5'000};
    size_t waypoints{10'000'000};
    uint64_t fileBytes{uint64_t{4} << 30U};      ///< After unpacking.
    size_t documentBytes{size_t{512} << 20U};    ///< XML, JSON and GML are held in memory.
    uint64_t freeGzipBytes{uint64_t{32} << 20U}; ///< What a gzip may unpack to at any ratio.
    uint64_t gzipRatio{100};
    size_t rowBytes{size_t{1} << 20U};
    size_t columns{16'384};
    size_t idBytes{1024};
    size_t nesting{100};
    double metres{1e12};
    double seconds{1e9}; ///< ns-3's clock ends at nine times this.
};

} // namespace ns3::minmax

#endif // MINMAX_INPUT_LIMITS_H
