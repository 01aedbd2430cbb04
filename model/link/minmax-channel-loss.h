// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CHANNEL_LOSS_H
#define MINMAX_CHANNEL_LOSS_H

#include "ns3/channel.h"
#include "ns3/node.h"

namespace ns3::minmax
{

/**
 * \return whether a radio channel weakens a signal on its way, so that a longer link needs more
 *         power. It does not if its models only cut at a range, fade, or fix the received power.
 */
bool HasPathLoss(const Ptr<Channel>& channel);

/// \return what the channel's loss models leave of a power between two nodes; they may draw for it
double PredictReceivedDbm(const Ptr<Channel>& channel,
                          double sentDbm,
                          const Node& from,
                          const Node& to);

} // namespace ns3::minmax

#endif // MINMAX_CHANNEL_LOSS_H
