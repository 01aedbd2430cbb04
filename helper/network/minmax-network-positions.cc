// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network-link.h"
#include "ns3/minmax-roaming-model.h"
#include "ns3/minmax-topology-draws.h"
#include "ns3/object-factory.h"
#include "ns3/waypoint-mobility-model.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::minmax
{

namespace
{

/// Later than any run ends, and well within what a Time holds.
constexpr double LAST_WAYPOINT_SECONDS = 1e9;

/// Ends a route at the given time, wherever the node is by then.
void
CutRoute(std::vector<Waypoint>& route, const Time& time)
{
    Waypoint& last = route.back();
    if (last.time < time)
    {
        const Vector position = last.position;
        route.emplace_back(time, position);
    }
    else if (last.time > time)
    {
        const Waypoint& start = route[route.size() - 2];
        if (start.time == time)
        {
            route.pop_back();
            return;
        }
        const double share = (time - start.time).GetDouble() / (last.time - start.time).GetDouble();
        last = Waypoint(time, Interpolate(start.position, last.position, share));
    }
}

void
ExtendRoute(std::vector<Waypoint>& route, const Move& move)
{
    const Time start = Seconds(std::clamp(move.seconds, 0.0, LAST_WAYPOINT_SECONDS));
    CutRoute(route, start);
    const Vector here = route.back().position;
    Vector target = AsVector(move.target);
    double seconds = CalculateDistance(here, target) / move.speed;
    if (move.speed <= 0 || CalculateDistance(here, target) == 0)
    {
        return;
    }
    if (seconds > LAST_WAYPOINT_SECONDS)
    {
        target = Interpolate(here, target, LAST_WAYPOINT_SECONDS / seconds);
        seconds = LAST_WAYPOINT_SECONDS;
    }
    route.emplace_back(start + Max(Seconds(seconds), TimeStep(1)), target);
}

void
PlaceRoamingNodes(const Topology& topology, const Roaming& roaming, const NodeContainer& nodes)
{
    const bool isValid = roaming.speed > 0 && std::min(roaming.width, roaming.height) >= 0 &&
                         roaming.width + roaming.height > 0 &&
                         std::isfinite(roaming.speed + roaming.width + roaming.height);
    if (!isValid || topology.positions.size() != nodes.GetN() ||
        topology.moves.size() != nodes.GetN())
    {
        throw InputError("roaming needs a rectangle, a speed above zero, and a position and a move "
                         "for each node");
    }
    std::vector<Point> targets = topology.positions;
    for (const Move& move : topology.moves)
    {
        targets.at(move.node) = move.target;
    }
    for (Vertex vertex = 0; vertex < nodes.GetN(); ++vertex)
    {
        nodes.Get(vertex)->AggregateObject(
            CreateObject<RoamingModel>(roaming,
                                       AsVector(topology.positions[vertex]),
                                       AsVector(targets[vertex]),
                                       OpenWaypointStream(vertex)));
    }
}

} // namespace

Vector
AsVector(const Point& point)
{
    return {point.x, point.y, point.z};
}

void
PlaceNodes(const Topology& topology, const NodeContainer& nodes)
{
    if (topology.roaming)
    {
        PlaceRoamingNodes(topology, *topology.roaming, nodes);
        return;
    }
    std::map<Vertex, std::vector<Waypoint>> routes;
    for (const Move& move : topology.moves)
    {
        auto& route = routes[move.node];
        if (route.empty())
        {
            route.emplace_back(Time(), AsVector(topology.positions.at(move.node)));
        }
        ExtendRoute(route, move);
    }

    for (Vertex vertex = 0; vertex < topology.positions.size(); ++vertex)
    {
        if (const auto route = routes.find(vertex); route != routes.end())
        {
            // A lazy model schedules nothing, so the moves do not keep a finished run going.
            const auto model =
                CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", BooleanValue(true));
            for (const Waypoint& waypoint : route->second)
            {
                model->AddWaypoint(waypoint);
            }
            nodes.Get(vertex)->AggregateObject(model);
        }
        else
        {
            const auto model = CreateObject<ConstantPositionMobilityModel>();
            model->SetPosition(AsVector(topology.positions[vertex]));
            nodes.Get(vertex)->AggregateObject(model);
        }
    }
}

} // namespace ns3::minmax
