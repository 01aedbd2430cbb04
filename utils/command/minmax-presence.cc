// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-presence.h"

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

double
GetSessionStartSeconds(const Topology& topology, double startSeconds)
{
    return topology.presence.empty()
               ? startSeconds
               : std::max(startSeconds, topology.presence[topology.source].entrySeconds);
}

bool
IsPresentAtSessionStart(const Topology& topology, Vertex vertex, double startSeconds)
{
    const Presence times = topology.presence.empty() ? Presence() : topology.presence[vertex];
    const double sessionStart = GetSessionStartSeconds(topology, startSeconds);
    return times.entrySeconds <= sessionStart && sessionStart < times.exitSeconds;
}

void
FollowPresence(const Topology& topology,
               double startSeconds,
               const std::vector<Ptr<MinMaxApplication>>& applications,
               Ptr<Session> session,
               const ActionScheduler& schedule)
{
    if (topology.presence.empty())
    {
        return;
    }
    if (!IsPresentAtSessionStart(topology, topology.source, startSeconds))
    {
        throw InputError("the source " + Cite(topology.names[topology.source]) + " leaves at " +
                         FormatNumber(topology.presence[topology.source].exitSeconds) +
                         " s; choose an earlier --start or another --source");
    }
    for (Vertex vertex = 0; vertex < applications.size(); ++vertex)
    {
        const Ptr<MinMaxApplication> application = applications[vertex];
        const auto [entry, exit] = topology.presence[vertex];
        application->SetStartTime(Seconds(std::max(startSeconds, entry)));
        if (const auto meter = EnergyMeter::Find(application->GetNode()); meter && entry > 0)
        {
            meter->SuspendFor(Seconds(entry));
        }
        if (std::isfinite(exit))
        {
            // ns-3 takes a stop time of zero for none.
            application->SetStopTime(Max(Seconds(exit), TimeStep(1)));
            Simulator::ScheduleWithContext(vertex,
                                           Seconds(exit),
                                           &Transceiver::SwitchOff,
                                           application->GetTransceiver());
        }
    }
    const double sessionStart = GetSessionStartSeconds(topology, startSeconds);
    for (const Vertex destination : topology.destinations)
    {
        const Ptr<Node> node = applications[destination]->GetNode();
        const auto [entry, exit] = topology.presence[destination];
        if (entry > sessionStart)
        {
            schedule(Seconds(entry), [session, node] { session->Join(node); });
        }
        if (exit > sessionStart && std::isfinite(exit))
        {
            schedule(Seconds(exit), [session, node] { session->Leave(node); });
        }
    }
}

void
WarnOfAbsentNodes(Topology& topology)
{
    const std::vector<Presence>& presence = topology.presence;
    const double now = Simulator::Now().GetSeconds();
    if (!presence.empty() && presence[topology.source].exitSeconds <= now)
    {
        topology.warnings.push_back("the source left at " +
                                    FormatNumber(presence[topology.source].exitSeconds) +
                                    " s; choose an earlier --until, or a --source that stays");
    }
    const auto isToCome = [now](const Presence& times) { return times.entrySeconds > now; };
    if (const auto late = std::count_if(presence.begin(), presence.end(), isToCome); late > 0)
    {
        topology.warnings.push_back(
            CountOf(late, "node") + " had yet to enter when the run ended at " +
            FormatRoughly(now) + " s, and took no part (see --start and --until)");
    }
}

} // namespace ns3::minmax
