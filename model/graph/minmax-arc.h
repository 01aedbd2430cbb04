// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ARC_H
#define MINMAX_ARC_H

#include <cstdint>

namespace ns3::minmax
{

/// A node of a graph. In a session's results it is the ns-3 node id.
using Vertex = uint32_t;

/// A weighted, directed link.
struct Arc
{
    Vertex tail;   ///< The sender.
    Vertex head;   ///< The receiver.
    double weight; ///< Any finite number.
};

/// Which end of the weights a tree's bottleneck is at.
enum class Objective
{
    MIN_MAX, ///< Make the heaviest arc as light as possible.
    MAX_MIN, ///< Make the lightest arc as heavy as possible.
};

/// A position in metres.
struct Point
{
    double x{0}; ///< The first axis of the plane.
    double y{0}; ///< The second.
    double z{0}; ///< The height.
};

} // namespace ns3::minmax

#endif // MINMAX_ARC_H
