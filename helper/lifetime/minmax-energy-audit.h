// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENERGY_AUDIT_H
#define MINMAX_ENERGY_AUDIT_H

#include "ns3/minmax-agents.h"
#include "ns3/minmax-lifetime.h"

#include <map>
#include <set>
#include <vector>

namespace ns3::minmax
{

/// Reads all nodes' meters for a study's report, and bounds what any trees could make of them.
class EnergyAudit
{
  public:
    /// \throws std::invalid_argument if a node has no meter
    explicit EnergyAudit(const Agents& agents);

    /// The first tree stands, so the time for which radios are on counts from now.
    void BeginStream();

    /// Lets the bound use all arcs that the nodes know now.
    void NoteArcs();

    /// \return each node's battery, without the time of its death
    std::vector<NodeEnergy> ListEnergy() const;

    /**
     * Fills in the report's bound, for the batteries as they were when the study was made.
     * \param report has the longest delay
     * \param source sends the stream
     * \param members those that wanted it all the time
     * \param failed nodes that died with energy left; no member that they cut off is counted
     */
    void Bound(LifetimeReport& report,
               Ptr<MinMaxApplication> source,
               const std::vector<Vertex>& members,
               const std::set<Vertex>& failed) const;

  private:
    struct Account
    {
        Ptr<MinMaxApplication> agent;
        Ptr<EnergyMeter> meter;
        double startJ;
        MeterReading atFirstTree{};
        std::map<Vertex, double> transmitW{}; ///< For a data frame, by head.
    };

    std::vector<Account> m_accounts;
};

} // namespace ns3::minmax

#endif // MINMAX_ENERGY_AUDIT_H
