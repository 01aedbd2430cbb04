// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MEMBERSHIP_H
#define MINMAX_MEMBERSHIP_H

#include "ns3/minmax-topology-draft.h"

namespace ns3::minmax
{

/**
 * Set a draft's source and destinations, from its options, else from its file. Internal.
 *
 * \throws InputError for an unknown node
 */
void ChooseMembers(TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_MEMBERSHIP_H
