// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LIFETIME_BOUND_H
#define MINMAX_LIFETIME_BOUND_H

#include "ns3/minmax-arc.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/// What one vertex has to spend, and what each packet of a stream costs it in any case.
struct VertexBudget
{
    double energy{0};
    double costPerPacket{0};
};

/// The optimum of the linear program lies between these two numbers of packets.
struct PacketBound
{
    double feasible{0}; ///< The program has a solution with so many.
    double upper{0};    ///< No schedule of trees delivers more.
};

/**
 * Bounds the packets that reach all reachable destinations before a vertex runs out of energy,
 * however often the tree changes.
 *
 * Let z(v, k) be the packets that v sends at its k-th power level, within its energy. Every cut
 * between the source and a destination must be crossed by T packets, where z(v, k) counts once if
 * that level reaches beyond the cut. lp_solve maximises T, and maximum flows find the cuts that
 * its solution violates. The upper bound is worked out from the dual solution, so it holds
 * whatever the solver has rounded. The search ends when the two numbers are 0.2 % apart, or after
 * a fixed amount of work.
 *
 * \param budgets one for each vertex
 * \param arcs each weighs what its tail pays to relay one packet over it; that frame also crosses
 *        all of the tail's arcs that are no heavier
 * \param source sends the stream
 * \param destinations receive it
 * \return nothing if the stream can go on for ever
 * \throws std::invalid_argument for a vertex out of range, or a negative or infinite number
 */
std::optional<PacketBound> BoundPackets(const std::vector<VertexBudget>& budgets,
                                        const std::vector<Arc>& arcs,
                                        Vertex source,
                                        const std::vector<Vertex>& destinations);

} // namespace ns3::minmax

#endif // MINMAX_LIFETIME_BOUND_H
