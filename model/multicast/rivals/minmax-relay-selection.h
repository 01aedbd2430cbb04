// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_RELAY_SELECTION_H
#define MINMAX_RELAY_SELECTION_H

#include "ns3/minmax-message.h"

#include <map>
#include <set>

namespace ns3::minmax
{

/// What a router knows of the symmetric links within two hops of it.
struct TwoHopView
{
    NodeId self{0};
    /// Each neighbour with its own neighbours, among which `self` is not listed.
    std::map<NodeId, std::set<NodeId>> neighbours;
    /// The router priority of `self` and of every node above. The id breaks a tie.
    std::map<NodeId, uint8_t> priorities;
};

/**
 * The election of RFC 6621, appendix A.4, in time linear in the view's links, times a logarithm.
 * \return whether the router belongs to the essential connected dominating set
 */
bool IsEcdsRelay(const TwoHopView& view);

/**
 * The greedy selection of RFC 6621, appendix B.4, among routers of equal willingness.
 * \return the multipoint relays: neighbours that together reach every node two hops away
 */
std::set<NodeId> SelectMultipointRelays(const TwoHopView& view);

} // namespace ns3::minmax

#endif // MINMAX_RELAY_SELECTION_H
