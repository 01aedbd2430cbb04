// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_DOUBTS_H
#define MINMAX_LINK_DOUBTS_H

#include "ns3/minmax-topology-draft.h"

namespace ns3::minmax
{

/**
 * Warn where a file's links were read as it says, but probably not as it means: each pair listed
 * once in a table of arcs, or gains in dB under the objective min-max. Internal.
 *
 * \param draft with its objective chosen and its arcs in order
 */
void WarnOfDoubtfulLinks(TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_LINK_DOUBTS_H
