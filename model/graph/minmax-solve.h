// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SOLVE_H
#define MINMAX_SOLVE_H

#include "ns3/minmax-multicast-tree.h"

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

/**
 * \file
 * The central solvers on a plain list of arcs. Everywhere, the vertices are 0 to nVertices - 1,
 * the arcs come in any order, a destination may repeat or be the source, and a vertex out of
 * range or a weight that is not finite throws std::invalid_argument.
 */

namespace ns3::minmax
{

/// Gives a vertex's name for a message. Where it is empty, vertices go by their numbers.
using VertexNamer = std::function<std::string(Vertex)>;

/// An algorithm cannot work with one of the arcs.
class ArcError : public std::invalid_argument
{
  public:
    /**
     * \param arc the arc at fault
     * \param complaint what follows "arc a -> b " in the message
     */
    ArcError(const Arc& arc, const std::string& complaint);

    /// \return the arc at fault
    const Arc& GetArc() const;

    /// \return what(), with the vertices called by their names
    std::string Describe(const VertexNamer& name) const;

  private:
    Arc m_arc;
};

/// \return the names that Solve takes, the default first
std::vector<std::string> GetAlgorithmNames();

/**
 * \return an optimal pruned tree for the destinations that can be reached, with its cut
 * \throws ArcError from "mst" and "contraction" if a weight depends on direction
 * \throws std::invalid_argument for an unknown algorithm
 */
MulticastTree Solve(Vertex nVertices,
                    const std::vector<Arc>& arcs,
                    Vertex source,
                    const std::vector<Vertex>& destinations,
                    Objective objective = Objective::MIN_MAX,
                    const std::string& algorithm = "grow");

/// \return the path whose lightest arc is heaviest (equation 45), its arcs in order, with its cut
MulticastTree FindWidestPath(Vertex nVertices,
                             const std::vector<Arc>& arcs,
                             Vertex source,
                             Vertex destination);

/**
 * O(n + m). Checks that the tree is a pruned tree of the graph, that it holds every destination
 * that can be reached and lists the others, and that its cut proves it optimal (Theorem 2).
 * \return one line that says what is wrong, or nothing if all is right
 */
std::optional<std::string> Verify(Vertex nVertices,
                                  const std::vector<Arc>& arcs,
                                  const std::vector<Vertex>& destinations,
                                  const MulticastTree& tree,
                                  const VertexNamer& name = {});

/**
 * O(n + m). The cut of equation 9, which passes Verify exactly if the tree is optimal.
 * \return in rising order, the vertices that the source reaches over arcs strictly better than the
 *         tree's bottleneck; for an empty tree, the source alone
 */
std::vector<Vertex> DrawCut(Vertex nVertices,
                            const std::vector<Arc>& arcs,
                            const MulticastTree& tree);

/// The optimum of equations 46 to 50, for the destinations that can be reached.
struct MulticastFlow
{
    double value{0};                 ///< The rate that each of them can receive.
    Vertex destination{0};           ///< One that can receive no more.
    std::vector<Vertex> cut;         ///< The source's side of a cut whose capacity is the value.
    std::vector<Vertex> unreachable; ///< Destinations that no path reaches.
};

/**
 * Takes the weights for capacities; those of parallel arcs add up.
 * \return the greatest multicast flow, or nothing if no destination can be reached
 * \throws ArcError if a capacity is negative
 */
std::optional<MulticastFlow> SolveMulticastFlow(Vertex nVertices,
                                                const std::vector<Arc>& arcs,
                                                Vertex source,
                                                const std::vector<Vertex>& destinations);

} // namespace ns3::minmax

#endif // MINMAX_SOLVE_H
