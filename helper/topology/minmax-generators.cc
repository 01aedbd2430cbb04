// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-generators.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-position-arcs.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-draws.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>

namespace ns3::minmax
{

namespace
{

constexpr double GEOMETRIC_RANGE = 50;
constexpr double GRID_SPACING = 40;
constexpr double GRID_REACH = 1.25; ///< In spacings: past the neighbours, short of the diagonal.

double
GetMeanDegree(Vertex nodes)
{
    return std::log(nodes) + 6;
}

/// \return the share of pairs that must be linked to give the mean degree
double
GetLinkProbability(Vertex nodes)
{
    return std::min(1.0, GetMeanDegree(nodes) / std::max(1.0, nodes - 1.0));
}

void
CheckArcCount(const TopologyDraft& draft, double arcs)
{
    if (arcs > static_cast<double>(draft.limits.arcs))
    {
        throw InputError("--nodes gives about " + FormatNumber(std::round(arcs)) +
                         " arcs, more than the limit of " + std::to_string(draft.limits.arcs));
    }
}

bool
IsConnected(Vertex nodes, const std::vector<Arc>& arcs)
{
    boost::disjoint_sets_with_storage<> parts(nodes);
    Vertex count = nodes;
    for (const Arc& arc : arcs)
    {
        if (arc.tail < arc.head && parts.find_set(arc.tail) != parts.find_set(arc.head))
        {
            parts.union_set(arc.tail, arc.head);
            --count;
        }
    }
    return count == 1;
}

/// Call a function that replaces the draft's arcs until they connect it.
template <typename Draw>
void
DrawUntilConnected(TopologyDraft& draft, Vertex nodes, const Draw& draw)
{
    // A hopeless request ends within seconds, unless one draw takes that long.
    const Vertex most = std::clamp<Vertex>(2'000'000 / nodes, 10, 1000);
    for (Vertex draws = 1; draws <= most; ++draws)
    {
        draw();
        if (IsConnected(nodes, draft.topology.arcs))
        {
            if (draws > 1)
            {
                draft.Explain("the first connected network is draw " + std::to_string(draws));
            }
            return;
        }
    }
    throw InputError("none of " + CountOf(most, "draw") + " of " + CountOf(nodes, "node") +
                     " was connected; raise --range or lower --side");
}

/// \return how often two random points of a rectangle lie within a range of each other, for a
///         range of at most its shorter side
double
GetShareInRange(double range, double width = 1, double height = 1)
{
    const double x = range / width;
    const double y = range / height;
    return x * y * (M_PI - 4 * (x + y) / 3 + x * y / 2);
}

/// Sends each node off to its first waypoint, if --speed asks for movement.
void
StartRoaming(TopologyDraft& draft, double width, double height)
{
    const double speed = draft.options.speed.value_or(0);
    if (speed == 0 || width + height == 0)
    {
        return;
    }
    // Each waypoint costs time to draw, however few frames are sent meanwhile.
    const double greatestSpeed = 10 * std::max(width, height);
    if (speed > greatestSpeed)
    {
        throw InputError("--speed must be at most " + FormatRoughly(greatestSpeed) +
                         " m/s, which crosses the area ten times a second");
    }
    Topology& topology = draft.topology;
    topology.roaming = Roaming{width, height, speed};
    RngStream random = OpenStream(TopologyDraw::FIRST_WAYPOINTS);
    for (Vertex vertex = 0; vertex < topology.positions.size(); ++vertex)
    {
        const double x = width * random.RandU01();
        const double y = height * random.RandU01();
        topology.moves.push_back({vertex, 0, {x, y, 0}, speed});
    }
}

/// \return the range, as a share of the side, that links two random points of a square so often
double
FindRangeInSides(double probability)
{
    double low = 0;
    double high = 1;
    for (int step = 0; step < 60; ++step)
    {
        const double middle = (low + high) / 2;
        (GetShareInRange(middle) < probability ? low : high) = middle;
    }
    return high;
}

void
GenerateGeometric(TopologyDraft& draft, Vertex nodes, RngStream& random)
{
    const double range = draft.options.range.value_or(GEOMETRIC_RANGE);
    const double side =
        draft.options.side.value_or(range / FindRangeInSides(GetLinkProbability(nodes)));
    const double height = draft.options.height.value_or(side);
    draft.CheckPosition({side, height, 0});
    const double leastShare = GetShareInRange(std::min({range, side, height}), side, height);
    CheckArcCount(draft, leastShare * nodes * (nodes - 1));
    if (!draft.options.range)
    {
        draft.Explain("range " + FormatNumber(range) + " m");
    }
    if (!draft.options.side)
    {
        draft.Explain("side " + FormatRoughly(side) + " m, for a mean degree of " +
                      FormatRoughly(GetLinkProbability(nodes) * (nodes - 1)));
    }
    Topology& topology = draft.topology;
    topology.range = range;
    topology.positions.resize(nodes);
    DrawUntilConnected(draft, nodes, [&] {
        for (Point& point : topology.positions)
        {
            point.x = side * random.RandU01();
            point.y = height * random.RandU01();
        }
        topology.arcs = std::vector<Arc>(); // Frees the last draw's before the next is made.
        topology.arcs = FindArcsWithin(topology.positions, range, draft.limits.arcs);
    });
    StartRoaming(draft, side, height);
}

void
GenerateGrid(TopologyDraft& draft, Vertex nodes, RngStream& /*random*/)
{
    const TopologyOptions& options = draft.options;
    const double aspect = options.side && options.height ? *options.side / *options.height : 1;
    const auto columns =
        static_cast<Vertex>(std::clamp<double>(std::ceil(std::sqrt(nodes * aspect)), 1, nodes));
    const Vertex rows = (nodes + columns - 1) / columns;
    const double across =
        options.side ? *options.side / std::max(1.0, columns - 1.0) : GRID_SPACING;
    const double down =
        options.height && aspect != 1 && rows > 1 ? *options.height / (rows - 1) : across;
    const double range = options.range.value_or(GRID_REACH * std::max(across, down));
    Topology& topology = draft.topology;
    for (Vertex vertex = 0; vertex < nodes; ++vertex)
    {
        const Vertex row = vertex / columns;
        topology.positions.push_back({across * (vertex % columns), down * row, 0});
    }
    topology.range = range;
    topology.arcs = FindArcsWithin(topology.positions, range, draft.limits.arcs);
    draft.Explain(CountOf(columns, "column") + ", " + FormatRoughly(across) + " m apart" +
                  (down == across ? "" : ", rows " + FormatRoughly(down) + " m apart") +
                  (options.range ? "" : ", range " + FormatRoughly(range) + " m"));
    const double width = options.side.value_or(across * (columns - 1));
    StartRoaming(draft, width, options.height.value_or(width));
}

/// Batagelj and Brandes, Phys. Rev. E 71, 036113: draw how many pairs to skip, not every pair.
void
GenerateGnp(TopologyDraft& draft, Vertex nodes, RngStream& random)
{
    const double probability = GetLinkProbability(nodes);
    CheckArcCount(draft, probability * nodes * (nodes - 1));
    draft.Explain("link probability " + FormatRoughly(probability) + ", for a mean degree of " +
                  FormatRoughly(probability * (nodes - 1)));
    const double logOfMiss = std::log1p(-probability);
    DrawUntilConnected(draft, nodes, [&] {
        draft.topology.arcs.clear();
        Vertex high = 1;
        for (uint64_t low = 0; high < nodes; ++low)
        {
            low += static_cast<uint64_t>(std::log(random.RandU01()) / logOfMiss);
            while (low >= high && high < nodes)
            {
                low -= high++;
            }
            if (high < nodes)
            {
                draft.AddEdge(low, high, random.RandU01());
            }
        }
    });
}

void
GeneratePath(TopologyDraft& draft, Vertex nodes, RngStream& random)
{
    for (Vertex vertex = 1; vertex < nodes; ++vertex)
    {
        draft.AddEdge(vertex - 1, vertex, random.RandU01());
    }
}

void
GenerateComplete(TopologyDraft& draft, Vertex nodes, RngStream& random)
{
    CheckArcCount(draft, nodes * (nodes - 1.0));
    for (Vertex high = 1; high < nodes; ++high)
    {
        for (Vertex low = 0; low < high; ++low)
        {
            draft.AddEdge(low, high, random.RandU01());
        }
    }
}

} // namespace

void
GenerateNetwork(TopologyDraft& draft)
{
    const std::map<std::string, void (*)(TopologyDraft&, Vertex, RngStream&)> generators{
        {"geometric", GenerateGeometric},
        {"gnp", GenerateGnp},
        {"grid", GenerateGrid},
        {"path", GeneratePath},
        {"complete", GenerateComplete}};
    const TopologyOptions& options = draft.options;
    const auto generator = generators.find(options.generate);
    if (generator == generators.end())
    {
        throw InputError("--generate must be geometric, gnp, grid, path or complete, not " +
                         Cite(options.generate));
    }
    const uint64_t nodes = options.nodes.value_or(0);
    if (nodes == 0 || nodes > draft.limits.nodes)
    {
        throw InputError("--generate needs --nodes, from 1 to the limit of " +
                         std::to_string(draft.limits.nodes));
    }
    if (!IsOneOf(options.generate, "geometric grid"))
    {
        draft.topology.weight = "uniform";
        if (!options.weight.empty() && options.weight != draft.topology.weight)
        {
            throw InputError("--generate=" + options.generate + " draws uniform weights, not " +
                             Cite(options.weight) + "; geometric and grid have positions");
        }
    }
    RngStream random = OpenStream(TopologyDraw::NETWORK);
    generator->second(draft, nodes, random);
    draft.AddNumberedNodes(nodes, 0);
}

} // namespace ns3::minmax
