// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PAPER_BOUNDS_H
#define MINMAX_PAPER_BOUNDS_H

#include <cmath>

namespace ns3::minmax
{

// The paper's bounds on search-grow for one tree, with n > 1 nodes and m arcs.

constexpr double EULER_CONSTANT = 0.5772156649015329;

/// Theorem 6.
inline double
BoundMeanRounds(double n)
{
    return EULER_CONSTANT + std::log(n);
}

/// Theorem 7, on c1 + c2.
inline double
BoundMeanMessages(double n, double m)
{
    return 2 * (n - 1 - EULER_CONSTANT) - 2 * std::log(n - 1) + m;
}

/// Equation 41, on c1 + c2 where the reverse path of a one-way arc has up to rho hops.
inline double
BoundMeanOneWayMessages(double n, double m, double rho)
{
    return (1 + rho) * (n - 1 - EULER_CONSTANT - std::log(n - 1)) + m;
}

/// Equation 31, on c1 + c2 whatever the weights.
inline double
BoundWorstMessages(double n, double m)
{
    return (n - 1) * (n - 2) + m;
}

} // namespace ns3::minmax

#endif // MINMAX_PAPER_BOUNDS_H
