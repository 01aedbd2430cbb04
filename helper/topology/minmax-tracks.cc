// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-tracks.h"

#include "ns3/minmax-geodesy.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ns3::minmax
{

namespace
{

double
MeasureMetres(const Point& from, const Point& to)
{
    return std::hypot(to.x - from.x, to.y - from.y, to.z - from.z);
}

void
DescribePresence(size_t interrupted, size_t endingEarly, bool leaves, TopologyDraft& draft)
{
    std::vector<Presence>& presence = draft.topology.presence;
    const auto isLate = [](const Presence& times) { return times.entrySeconds > 0; };
    const auto late = std::count_if(presence.begin(), presence.end(), isLate);
    const size_t leaving = leaves ? endingEarly : 0;
    if (late == 0 && leaving == 0)
    {
        presence.clear();
    }
    else
    {
        draft.Explain("of " + CountOf(presence.size(), "node") +
                      ", entering after time 0: " + std::to_string(late) +
                      "; leaving before the end: " + std::to_string(leaving));
    }
    if (leaves && interrupted > 0)
    {
        draft.Warn("vehicles vanish and come back " + CountOf(interrupted, "time") +
                   "; they take part meanwhile, on the straight line between the two places");
    }
    if (!leaves && endingEarly > 0)
    {
        draft.Warn("the rows of " + CountOf(endingEarly, "node") +
                   " end early, and they stay at their last position; if they leave, call the "
                   "column of ids vehicle, in the header or with --columns");
    }
}

} // namespace

Tracks::Tracks(TopologyDraft& draft, Meaning meaning)
    : m_draft(draft),
      m_meaning(meaning)
{
}

void
Tracks::Add(std::string_view id, double seconds, const Point& position)
{
    m_draft.CheckPosition(position);
    if (m_meaning.isDegrees)
    {
        CheckDegrees(position);
    }
    CheckRoomForMove(m_sightings, m_draft.limits);
    AddMoment(seconds);
    m_sightings.push_back({m_draft.AddNode(id), seconds, position, 0});
}

void
Tracks::AddMoment(double seconds)
{
    constexpr double LATEST_DATE = 1e11; // The year 5138 in seconds, but 1973 in milliseconds.
    if (!(std::abs(seconds) < LATEST_DATE))
    {
        throw InputError("a time lies past the limit of " + FormatNumber(LATEST_DATE) + " s" +
                         (m_draft.isTable ? "; if the column holds milliseconds, call it time_ms, "
                                            "in the header or with --columns"
                                          : ""));
    }
    if (m_moments.empty() || m_moments.back() != seconds)
    {
        m_moments.push_back(seconds);
    }
}

void
Tracks::Finish()
{
    if (m_sightings.empty())
    {
        return;
    }
    StartClockNearZero();
    ConvertToMetres();
    SortByTime(m_sightings);
    if (m_meaning.entersLate)
    {
        DerivePresence(m_sightings, std::move(m_moments), m_meaning.leaves, m_draft);
    }
    MakeMoves();
}

void
Tracks::StartClockNearZero()
{
    constexpr double EARLIEST_DATE = 1e8; // 1973
    const auto [earliest, latest] = std::minmax_element(m_moments.begin(), m_moments.end());
    const double zero = *earliest < 0 || *earliest >= EARLIEST_DATE ? *earliest : 0;
    if (*latest - zero > m_draft.limits.seconds)
    {
        throw InputError("a time lies past the limit of " + FormatNumber(m_draft.limits.seconds) +
                         " s from the start");
    }
    if (zero == 0)
    {
        return;
    }
    m_draft.Explain("times count from the file's earliest");
    for (Move& sighting : m_sightings)
    {
        sighting.seconds -= zero;
    }
    for (double& moment : m_moments)
    {
        moment -= zero;
    }
}

void
Tracks::ConvertToMetres()
{
    std::vector<Point> points;
    points.reserve(m_sightings.size());
    for (const Move& sighting : m_sightings)
    {
        points.push_back(sighting.target);
    }
    BringIntoMetres(points, m_meaning.isDegrees, m_draft);
    for (size_t i = 0; i < points.size(); ++i)
    {
        m_sightings[i].target = points[i];
    }
}

void
Tracks::MakeMoves()
{
    Topology& topology = m_draft.topology;
    topology.positions.resize(m_draft.nodes.GetSize());
    std::vector<const Move*> latest(topology.positions.size());
    size_t conflicts = 0;
    for (const Move& sighting : m_sightings)
    {
        const Move* before = std::exchange(latest[sighting.node], &sighting);
        if (before == nullptr)
        {
            topology.positions[sighting.node] = sighting.target;
        }
        else if (const double metres = MeasureMetres(before->target, sighting.target); metres > 0)
        {
            const double seconds = sighting.seconds - before->seconds;
            conflicts += seconds == 0 ? 1 : 0;
            topology.moves.push_back(
                m_meaning.jumps || seconds == 0
                    ? MakeJump(sighting.node, sighting.seconds, sighting.target)
                    : Move{sighting.node, before->seconds, sighting.target, metres / seconds});
        }
    }
    // Where nodes come and go the links change, and a topology says so by having moves.
    if (topology.moves.empty() && !topology.presence.empty())
    {
        topology.moves.push_back({0, 0, topology.positions[0], 0});
    }
    SortByTime(topology.moves);
    if (conflicts > 0)
    {
        m_draft.Warn("a node is in two places at once " + CountOf(conflicts, "time") +
                     ", and jumps to the later one; if the file holds several runs, keep one");
    }
}

void
CheckRoomForMove(const std::vector<Move>& moves, const InputLimits& limits)
{
    if (moves.size() >= limits.waypoints)
    {
        throw InputError("more than the limit of " + CountOf(limits.waypoints, "waypoint"));
    }
}

void
SortByTime(std::vector<Move>& moves)
{
    std::stable_sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) {
        return a.seconds < b.seconds;
    });
}

Move
MakeJump(Vertex node, double seconds, const Point& target)
{
    // A move that begins at the very time of the jump must find the node there already.
    constexpr double LEAD_SECONDS = 1e-6;
    return {node,
            std::max(0.0, seconds - LEAD_SECONDS),
            target,
            std::numeric_limits<double>::infinity()};
}

Point
FollowMove(const Point& start, const Move& move, double seconds)
{
    const double metres = MeasureMetres(start, move.target);
    const double covered = move.speed * (seconds - move.seconds);
    if (std::isinf(move.speed) || covered >= metres)
    {
        return move.target;
    }
    const double share = covered / metres;
    return {start.x + share * (move.target.x - start.x),
            start.y + share * (move.target.y - start.y),
            start.z + share * (move.target.z - start.z)};
}

void
DerivePresence(const std::vector<Move>& sightings,
               std::vector<double> moments,
               bool leaves,
               TopologyDraft& draft)
{
    for (const Move& sighting : sightings)
    {
        moments.push_back(sighting.seconds);
    }
    std::sort(moments.begin(), moments.end());
    moments.erase(std::unique(moments.begin(), moments.end()), moments.end());

    std::vector<Presence>& presence = draft.topology.presence;
    presence.resize(draft.nodes.GetSize());
    std::vector<std::optional<size_t>> lastSeen(presence.size());
    size_t now = 0;
    size_t interrupted = 0;
    for (const Move& sighting : sightings)
    {
        while (moments[now] < sighting.seconds)
        {
            ++now;
        }
        const auto before = std::exchange(lastSeen[sighting.node], now);
        interrupted += before && *before + 1 < now ? 1 : 0;
        // A table may simply count its times from 1; a road is empty until a vehicle comes.
        if (!before && (leaves || now > 0))
        {
            presence[sighting.node].entrySeconds = sighting.seconds;
        }
    }
    // A file need not list the steps in which the road is empty.
    double step = std::numeric_limits<double>::infinity();
    for (size_t i = 1; i < moments.size(); ++i)
    {
        step = std::min(step, moments[i] - moments[i - 1]);
    }
    size_t endingEarly = 0;
    for (size_t node = 0; node < presence.size(); ++node)
    {
        const size_t next = lastSeen[node].value_or(moments.size()) + 1;
        endingEarly += next < moments.size() ? 1 : 0;
        if (leaves && next < moments.size())
        {
            const double last = moments[next - 1];
            presence[node].exitSeconds = std::max(last + step, std::nextafter(last, moments[next]));
        }
    }
    DescribePresence(interrupted, endingEarly, leaves, draft);
}

std::vector<Point>
FindBusiestPositions(const Topology& topology)
{
    std::vector<std::pair<double, int>> changes;
    for (const Presence& times : topology.presence)
    {
        changes.emplace_back(times.entrySeconds, 1);
        changes.emplace_back(times.exitSeconds, -1);
    }
    std::sort(changes.begin(), changes.end());
    std::pair<int, double> busiest{0, 0};
    int present = 0;
    for (const auto& [seconds, change] : changes)
    {
        present += change;
        busiest = std::max(busiest, {present, seconds});
    }
    const double moment = busiest.second;

    std::vector<Point> starts = topology.positions;
    std::vector<const Move*> current(starts.size());
    const auto locate = [&](Vertex node, double seconds) {
        return current[node] ? FollowMove(starts[node], *current[node], seconds) : starts[node];
    };
    for (const Move& move : topology.moves)
    {
        if (move.seconds <= moment)
        {
            starts[move.node] = locate(move.node, move.seconds);
            current[move.node] = &move;
        }
    }
    std::vector<Point> positions;
    for (Vertex node = 0; node < topology.presence.size(); ++node)
    {
        const Presence& times = topology.presence[node];
        if (times.entrySeconds <= moment && moment < times.exitSeconds)
        {
            positions.push_back(locate(node, moment));
        }
    }
    return positions;
}

} // namespace ns3::minmax
