// SPDX-License-Identifier: GPL-2.0-only

// By Theorem 1 any threshold may be tried, so the optimum over positions is found by bisection:
// at most 65 searches, each of one range query a point.

#include "ns3/minmax-positions.h"

#include "ns3/minmax-point-index.h"
#include "ns3/minmax-request.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

constexpr uint64_t SIGN_BIT = uint64_t{1} << 63U;

/// \return the number's place among the doubles; both zeros have the same
int64_t
RankDouble(double value)
{
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    const auto magnitude = static_cast<int64_t>(bits & ~SIGN_BIT);
    return value < 0 ? -magnitude : magnitude;
}

/// \return a double from low up to but without high, with as many doubles on either side
double
BisectDoubles(double low, double high)
{
    const int64_t first = RankDouble(low);
    const uint64_t span = static_cast<uint64_t>(RankDouble(high)) - static_cast<uint64_t>(first);
    const int64_t rank = first + static_cast<int64_t>(span / 2);
    const int64_t bits = std::abs(rank);
    double magnitude = 0;
    std::memcpy(&magnitude, &bits, sizeof bits);
    return rank < 0 ? -magnitude : magnitude;
}

/// The complete graph on some points, whose arcs exist only while they are asked for.
class PointGraph
{
  public:
    using Remaining = PointIndex::Remaining;

    PointGraph(const std::vector<Point>& points,
               const DistanceWeight& weight,
               const Request& request)
        : m_points(points),
          m_index(points),
          m_weight(weight),
          m_request(request)
    {
    }

    /// \return the state in which only the vertices that satisfy the predicate remain
    template <typename Predicate>
    Remaining Select(Predicate remains) const
    {
        Remaining remaining = m_index.GetAll();
        m_index.Query(
            remaining,
            {},
            PointIndex::Side::NEAR,
            [](double) { return true; },
            [&](Vertex vertex, double) {
                return remains(vertex) ? PointIndex::Action::KEEP : PointIndex::Action::TAKE;
            });
        return remaining;
    }

    /// Takes the remaining heads within the threshold of a tail, and appends the arcs to them.
    void Take(Remaining& remaining, Vertex tail, double threshold, std::vector<Arc>& arcs) const
    {
        Query(remaining, tail, threshold, [&](Vertex head, double distance) {
            arcs.push_back({tail, head, m_weight(tail, distance)});
            if (!std::isfinite(arcs.back().weight))
            {
                throw ArcError(arcs.back(), "has no finite weight");
            }
            return PointIndex::Action::TAKE;
        });
    }

    /// \return whether an arc within the threshold leads from the tail to a remaining head
    bool HasArc(Remaining& remaining, Vertex tail, double threshold) const
    {
        return Query(remaining, tail, threshold, [](Vertex, double) {
            return PointIndex::Action::STOP;
        });
    }

  private:
    template <typename Visit>
    bool Query(Remaining& remaining, Vertex tail, double threshold, Visit visit) const
    {
        // The weight may be dear to compute, and each answer settles all lengths on one side.
        double accepted = -NO_LIMIT;
        double refused = NO_LIMIT;
        const auto accepts = [&](double distance) {
            const double key = m_request.GetCost(distance);
            if (key > accepted && key < refused)
            {
                const double weight = m_weight(tail, distance);
                if (std::isnan(weight))
                {
                    throw std::invalid_argument("vertex " + std::to_string(tail) +
                                                " has no weight at distance " +
                                                FormatWeight(distance));
                }
                (m_request.GetCost(weight) <= threshold ? accepted : refused) = key;
            }
            return key <= accepted;
        };
        const auto side = m_request.GetCost(1) > 0 ? PointIndex::Side::NEAR : PointIndex::Side::FAR;
        return m_index.Query(remaining, m_points[tail], side, accepts, visit);
    }

    const std::vector<Point>& m_points;
    PointIndex m_index;
    const DistanceWeight& m_weight;
    const Request& m_request;
};

/// A tree that grows over a PointGraph.
struct PointSearch
{
    PointGraph::Remaining outside;
    std::vector<Vertex> tails; ///< The vertices inside that may still have a useful arc.
    std::vector<Arc> arcs;
    std::size_t nReached{0}; ///< Destinations inside.

    /// Grows until the threshold allows no more, or the tree holds so many destinations.
    void Grow(const PointGraph& graph, const Request& request, double threshold, std::size_t goal)
    {
        for (std::size_t next = 0; next < tails.size() && nReached < goal; ++next)
        {
            const std::size_t begin = arcs.size();
            graph.Take(outside, tails[next], threshold, arcs);
            for (std::size_t i = begin; i < arcs.size(); ++i)
            {
                tails.push_back(arcs[i].head);
                nReached += request.IsDestination(arcs[i].head) ? 1 : 0;
            }
        }
    }
};

constexpr double ANY_FINITE_COST = std::numeric_limits<double>::max();

PointSearch
StartSearch(const PointGraph& graph, Vertex source)
{
    return {graph.Select([source](Vertex vertex) { return vertex != source; }), {source}, {}, 0};
}

} // namespace

double
Distance(const Point& a, const Point& b)
{
    const double dx = a.x - b.x;
    const double dy = a.y - b.y;
    const double dz = a.z - b.z;
    return std::sqrt(dx * dx + dy * dy + dz * dz);
}

std::vector<Arc>
FindArcsInRange(const std::vector<Point>& points, double range, std::size_t maxArcs)
{
    const PointIndex index(points);
    PointIndex::Remaining all = index.GetAll();
    std::vector<Arc> arcs;
    for (Vertex tail = 0; tail < points.size(); ++tail)
    {
        const auto begin = static_cast<std::ptrdiff_t>(arcs.size());
        const auto add = [&](Vertex head, double distance) {
            if (head != tail)
            {
                if (arcs.size() == maxArcs)
                {
                    throw std::length_error("more than " + std::to_string(maxArcs) +
                                            " arcs lie within range " + FormatWeight(range));
                }
                arcs.push_back({tail, head, distance});
            }
            return PointIndex::Action::KEEP;
        };
        const auto isInRange = [range](double distance) { return distance <= range; };
        index.Query(all, points[tail], PointIndex::Side::NEAR, isInRange, add);
        std::sort(arcs.begin() + begin, arcs.end(), [](const Arc& a, const Arc& b) {
            return a.head < b.head;
        });
    }
    return arcs;
}

double
FindConnectingRange(const std::vector<Point>& points)
{
    if (points.size() < 2)
    {
        return 0;
    }
    std::vector<Vertex> all(points.size());
    std::iota(all.begin(), all.end(), 0);
    const auto length = [](Vertex, double distance) { return distance; };
    return SolvePositions(points, length, 0, all).GetBottleneck();
}

MulticastTree
SolvePositions(const std::vector<Point>& points,
               const DistanceWeight& weight,
               Vertex source,
               const std::vector<Vertex>& destinations,
               Objective objective)
{
    const Request request(points.size(), source, destinations, objective);
    const PointGraph graph(points, weight, request);
    PointSearch kept = StartSearch(graph, source);
    PointSearch trial = kept;
    trial.Grow(graph, request, ANY_FINITE_COST, request.CountDestinations());
    const std::size_t nReachable = trial.nReached;
    MulticastTree best = request.Prune(std::move(trial.arcs));

    // The optimum is from low to high, and no arc cheaper than low leaves the kept tree.
    double low = -ANY_FINITE_COST;
    double high = nReachable > 0 ? request.GetCost(best.GetBottleneck()) : low;
    while (low < high)
    {
        const double threshold = BisectDoubles(low, high);
        trial = kept;
        trial.Grow(graph, request, threshold, nReachable);
        if (trial.nReached == nReachable)
        {
            best = request.Prune(std::move(trial.arcs));
            high = request.GetCost(best.GetBottleneck());
        }
        else
        {
            kept = std::move(trial);
            low = std::nextafter(threshold, NO_LIMIT);
        }
        const double justBelow = std::nextafter(high, -NO_LIMIT);
        const auto isSpent = [&](Vertex tail) {
            return !graph.HasArc(kept.outside, tail, justBelow);
        };
        kept.tails.erase(std::remove_if(kept.tails.begin(), kept.tails.end(), isSpent),
                         kept.tails.end());
        if (kept.tails.empty())
        {
            break;
        }
    }
    for (Vertex vertex = 0; vertex < points.size(); ++vertex)
    {
        if (!kept.outside.hasPoint[vertex])
        {
            best.cut.push_back(vertex);
        }
    }
    return best;
}

std::optional<std::string>
VerifyPositions(const std::vector<Point>& points,
                const DistanceWeight& weight,
                const std::vector<Vertex>& destinations,
                const MulticastTree& tree)
{
    const Request request(points.size(), tree.source, destinations, tree.objective);
    const PointGraph graph(points, weight, request);

    // Verify needs few of the arcs: the tree's, paths to all that can be reached, and any that
    // cross the cut below the bottleneck.
    PointSearch search = StartSearch(graph, tree.source);
    search.Grow(graph, request, ANY_FINITE_COST, request.CountDestinations());
    std::vector<Arc> arcs = std::move(search.arcs);
    for (const Arc& arc : tree.arcs)
    {
        if (arc.tail < points.size() && arc.head < points.size())
        {
            const double real = weight(arc.tail, Distance(points[arc.tail], points[arc.head]));
            if (std::isfinite(real))
            {
                arcs.push_back({arc.tail, arc.head, real});
            }
        }
    }
    std::vector<Vertex> cut = tree.cut;
    std::sort(cut.begin(), cut.end());
    PointGraph::Remaining outside = graph.Select(
        [&](Vertex vertex) { return !std::binary_search(cut.begin(), cut.end(), vertex); });
    const double justBelow = std::nextafter(request.GetCost(tree.GetBottleneck()), -NO_LIMIT);
    for (const Vertex tail : cut)
    {
        if (tail < points.size() && !tree.arcs.empty())
        {
            graph.Take(outside, tail, justBelow, arcs);
        }
    }
    return Verify(static_cast<Vertex>(points.size()), arcs, destinations, tree);
}

} // namespace ns3::minmax
