// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TOPOLOGY_DRAWS_H
#define MINMAX_TOPOLOGY_DRAWS_H

#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

#include <cstdint>

namespace ns3::minmax
{

/// What is drawn for a topology, each from a stream of its own. Internal.
enum class TopologyDraw
{
    NETWORK = 0,
    DESTINATIONS = 1,
    BATTERIES = 2,
};

/**
 * \return the numbers that a random variable gives after SetStream(draw). Creating such a variable
 *         would also use up an automatic stream, and so change the draws of a user's own objects.
 */
inline RngStream
OpenStream(TopologyDraw draw)
{
    constexpr uint64_t FIRST_FIXED_STREAM = uint64_t{1} << 63U;
    return {RngSeedManager::GetSeed(),
            FIRST_FIXED_STREAM + static_cast<uint64_t>(draw),
            RngSeedManager::GetRun()};
}

} // namespace ns3::minmax

#endif // MINMAX_TOPOLOGY_DRAWS_H
