// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PRESENCE_H
#define MINMAX_PRESENCE_H

#include "ns3/minmax-application.h"
#include "ns3/minmax-session.h"
#include "ns3/minmax-topology.h"

#include <functional>
#include <vector>

namespace ns3::minmax
{

/// \file
/// Lets each node of a simulation take part only while its topology says that it is present.

/// Does an action at a time that counts from the start of the simulation.
using ActionScheduler = std::function<void(Time, std::function<void()>)>;

/// \return when the session can begin: at --start, or when the source enters if that is later
double GetSessionStartSeconds(const Topology& topology, double startSeconds);

/// \return whether a node is present when the session can begin
bool IsPresentAtSessionStart(const Topology& topology, Vertex vertex, double startSeconds);

/**
 * Starts each application when its node enters, and stops it and its radio when the node leaves.
 * A battery is drawn on, and a destination is a member, only in between.
 *
 * \param topology the times, the source and the destinations
 * \param startSeconds no application starts sooner
 * \param applications by vertex, with their batteries installed
 * \param session its members are the destinations that are present at its start
 * \param schedule takes the joins and leaves
 * \throws InputError if the source has left by the start
 */
void FollowPresence(const Topology& topology,
                    double startSeconds,
                    const std::vector<Ptr<MinMaxApplication>>& applications,
                    Ptr<Session> session,
                    const ActionScheduler& schedule);

/// At the end of a run, warns if the source has left, or if other nodes have yet to enter.
void WarnOfAbsentNodes(Topology& topology);

} // namespace ns3::minmax

#endif // MINMAX_PRESENCE_H
