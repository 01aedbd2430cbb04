// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REQUEST_H
#define MINMAX_REQUEST_H

#include "ns3/minmax-solve.h"

#include <limits>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// Above every cost.
constexpr double NO_LIMIT = std::numeric_limits<double>::infinity();

/**
 * Internal: a checked multicast request. Solvers always minimise the greatest cost, which is the
 * weight under MIN_MAX and its negative under MAX_MIN (equation 43).
 */
class Request
{
  public:
    /// \throws std::invalid_argument if the source or a destination is no vertex
    Request(std::size_t nVertices,
            Vertex source,
            const std::vector<Vertex>& destinations,
            Objective objective);

    Vertex GetSource() const
    {
        return m_source;
    }

    /// \return the number of distinct destinations, without the source
    std::size_t CountDestinations() const
    {
        return m_nDestinations;
    }

    bool IsDestination(Vertex vertex) const
    {
        return m_isDestination[vertex];
    }

    double GetCost(double weight) const
    {
        return m_sign * weight;
    }

    /**
     * \param arcs a tree from the source, each arc after the arc into its tail
     * \return its paths to the destinations, without a cut; those that it lacks are unreachable
     */
    MulticastTree Prune(std::vector<Arc> arcs) const;

  private:
    Vertex m_source;
    double m_sign;
    std::vector<bool> m_isDestination;
    std::size_t m_nDestinations{0};
};

/// \throws ArcError if a weight is negative, which the named quantity cannot be
void RefuseNegative(const std::vector<Arc>& arcs, const std::string& quantity);

/// \return the shortest text that reads back as the weight
std::string FormatWeight(double weight);

/// \return the vertex's name, or its number if there is no namer
std::string NameVertex(Vertex vertex, const VertexNamer& name);

/// \return "arc a -> b"
std::string NameArc(const Arc& arc, const VertexNamer& name);

} // namespace ns3::minmax

#endif // MINMAX_REQUEST_H
