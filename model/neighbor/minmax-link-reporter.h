// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_REPORTER_H
#define MINMAX_LINK_REPORTER_H

#include "ns3/minmax-neighbour-table.h"
#include "ns3/minmax-transmit-queue.h"

#include <vector>

namespace ns3::minmax
{

/**
 * Tells the tail of each accepted arc its weight, and takes in the weights of this node's own arcs.
 * A neighbour with which both have happened is linked both ways.
 */
class LinkReporter
{
  public:
    LinkReporter(const NodeContext& context, NeighbourTable& neighbours, TransmitQueue& queue);

    /// Accepts the arc from a neighbour, or gives it another weight, and begins to report it.
    void Accept(Neighbour& tail, double weight, double neededPowerDbm);

    /// \return whether the report concerns this node
    bool Receive(Neighbour& head, const LinkReport& report);

    /**
     * Ends the reporting that is hopeless, and sends what is due: on a contended medium one frame,
     * which is this node's share of the channel.
     * \param serial counts the frames, on a lossy medium
     * \return whether it has sent anything
     */
    bool SendDue(uint16_t& serial);

    bool IsIdle() const;

    /// \return the tails that never answered, since the last call
    std::vector<NodeId> TakeSilent();

    void Clear();

  private:
    /// Gives up on the tails that never answer. \return who is due, the least tried first
    std::vector<Neighbour*> Review();
    void BeginReporting(Neighbour& tail);
    ArcValue Attempt(Neighbour& tail);
    Time GetPatience(const Neighbour& tail) const;

    const NodeContext& m_context;
    NeighbourTable& m_neighbours;
    TransmitQueue& m_queue;
    Time m_reportsEnd; ///< When the neighbours' runs of reports will have arrived.
    std::vector<NodeId> m_toConfirm;
    std::vector<NodeId> m_silent;
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_REPORTER_H
