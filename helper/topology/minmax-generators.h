// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_GENERATORS_H
#define MINMAX_GENERATORS_H

#include "ns3/minmax-topology-draft.h"

namespace ns3::minmax
{

/**
 * Fill an empty draft with the network that its options ask for: links, or positions with their
 * range and the arcs within it, weighted by distance. Internal.
 *
 * \throws InputError for bad options, and if no draw is connected
 */
void GenerateNetwork(TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_GENERATORS_H
