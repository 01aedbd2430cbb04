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
    FIRST_WAYPOINTS = 3,
};

/// ns-3 adds this to the number that SetStream is given.
constexpr uint64_t FIRST_FIXED_STREAM = uint64_t{1} << 63U;

/**
 * \return the numbers that a random variable gives after SetStream(draw). Creating such a variable
 *         would also use up an automatic stream, and so change the draws of a user's own objects.
 */
inline RngStream
OpenStream(TopologyDraw draw)
{
    return {RngSeedManager::GetSeed(),
            FIRST_FIXED_STREAM + static_cast<uint64_t>(draw),
            RngSeedManager::GetRun()};
}

/// \return the stream of one node's later waypoints, far beyond those that a script assigns
inline RngStream
OpenWaypointStream(uint32_t vertex)
{
    return {RngSeedManager::GetSeed(),
            FIRST_FIXED_STREAM + (uint64_t{1} << 62U) + vertex,
            RngSeedManager::GetRun()};
}

} // namespace ns3::minmax

#endif // MINMAX_TOPOLOGY_DRAWS_H
