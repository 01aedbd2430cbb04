// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LIFETIME_PLAN_H
#define MINMAX_LIFETIME_PLAN_H

#include "ns3/minmax-agents.h"
#include "ns3/minmax-lifetime.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// Computes the trees that no protocol builds, and predicts any tree's lifetime. It looks at all
/// nodes at once, which no protocol may.
class LifetimePlanner
{
  public:
    /// \throws std::invalid_argument for a tree or a beamwidth that does not suit the nodes
    LifetimePlanner(Agents agents, Vertex source, const LifetimeOptions& options);

    /// \return whether the tree is left to the agents' protocol
    bool IsByProtocol() const;

    /// \return whether the agents run another engine than the tree's
    bool IsByEngine() const;

    bool IsFlood() const;

    /// Computes a baseline or a beam tree on the discovered arcs, and gives each node its part.
    LifetimePlan Install(const Session& session, uint32_t number) const;

    /// Fills in what follows from the frames that the nodes now send on the tree of that number.
    void Assess(LifetimePlan& plan, const Session& session, uint32_t number) const;

  private:
    std::vector<Arc> ListPowerArcs(bool weighsLifetime) const;
    std::vector<Arc> WeighByLifetime(std::vector<Arc> powerArcs) const;
    std::vector<Point> ListPoints() const;
    /// The search by brute force ignores a radio's least power, so its best tree may not exist.
    bool CanBeamFallBelowLeastPower() const;
    void InstallBranches(const MulticastTree& tree, uint32_t session, uint32_t number) const;

    Agents m_agents;
    Vertex m_source;
    std::string m_kind;
    bool m_weighsLifetime; ///< A baseline minimises the lifetime weight, and not power.
    std::optional<double> m_beamwidth;
    bool m_isByEngine;
};

} // namespace ns3::minmax

#endif // MINMAX_LIFETIME_PLAN_H
