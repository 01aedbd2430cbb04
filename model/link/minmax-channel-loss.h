// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CHANNEL_LOSS_H
#define MINMAX_CHANNEL_LOSS_H

#include "ns3/channel.h"

namespace ns3::minmax
{

/**
 * \return whether a radio channel weakens a signal on its way, so that a longer link needs more
 *         power. It does not if its models only cut at a range, fade, or fix the received power.
 */
bool HasPathLoss(const Ptr<Channel>& channel);

} // namespace ns3::minmax

#endif // MINMAX_CHANNEL_LOSS_H
