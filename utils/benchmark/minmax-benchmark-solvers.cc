// SPDX-License-Identifier: GPL-2.0-only

// Times the central solvers beside Boost and igraph in one run, and checks every answer.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-beams.h"
#include "ns3/minmax-positions.h"

#include <algorithm>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <exception>
#include <functional>
#include <igraph/igraph.h>
#include <malloc.h>
#include <map>
#include <numeric>
#include <random>
#include <stdexcept>
#include <sys/resource.h>

using namespace ns3::minmax;

namespace
{

constexpr double MEAN_DEGREE = 20;

double
DrawUnit(std::mt19937_64& random)
{
    return std::ldexp(static_cast<double>(random() >> 11U), -53);
}

void
Require(bool holds, const std::string& complaint)
{
    if (!holds)
    {
        throw std::runtime_error(complaint);
    }
}

/// \return the least CPU seconds of some runs
double
TimeBestOf(int nRuns, const std::function<void()>& work)
{
    double least = HUGE_VAL;
    for (int run = 0; run < nRuns; ++run)
    {
        const std::clock_t start = std::clock();
        work();
        least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
}

std::vector<Point>
DrawPoints(const std::string& shape, Vertex nVertices, std::mt19937_64& random)
{
    std::vector<Point> points(nVertices);
    for (Point& point : points)
    {
        const double u = DrawUnit(random);
        const double v = DrawUnit(random);
        const double w = DrawUnit(random);
        point = shape == "square"   ? Point{u, v, 0}
                : shape == "cube"   ? Point{u, v, w}
                : shape == "line"   ? Point{u, 2 * u, 0}
                : shape == "circle" ? Point{std::cos(7 * u), std::sin(7 * u), 0}
                : shape == "clusters"
                    ? Point{u + 1e3 * std::floor(5 * w), v + 1e3 * std::floor(3 * w), 0}
                    : Point{std::floor(3 * u), std::floor(3 * v), 0};
    }
    return points;
}

/// Vertices are numbered at random in the plane, so no solver gains from the order in memory.
std::vector<Arc>
DrawArcs(const std::string& family, Vertex nVertices, std::mt19937_64& random)
{
    std::vector<Arc> arcs;
    const auto link = [&](Vertex a, Vertex b, double weight) {
        arcs.push_back({a, b, weight});
        arcs.push_back({b, a, weight});
    };
    if (family == "geometric" || family == "lifetime")
    {
        arcs = FindArcsInRange(DrawPoints("square", nVertices, random),
                               std::sqrt(MEAN_DEGREE / (M_PI * nVertices)));
        std::vector<double> energy(nVertices);
        std::generate(energy.begin(), energy.end(), [&] { return 0.5 + DrawUnit(random); });
        for (Arc& arc : arcs)
        {
            arc.weight *= family == "lifetime" ? arc.weight / energy[arc.tail] : 1;
        }
    }
    else if (family == "rising")
    {
        for (Vertex vertex = 1; vertex < nVertices; ++vertex)
        {
            link(vertex - 1, vertex, vertex);
        }
    }
    else
    {
        // G(n,p), by the geometric gaps between chosen pairs.
        const double logMiss = std::log1p(-MEAN_DEGREE / nVertices);
        const auto gap = [&] { return std::floor(std::log1p(-DrawUnit(random)) / logMiss); };
        const double nWeights = family == "ties" ? 4 : family == "equal" ? 1 : 0x1p53;
        for (Vertex a = 1; a < nVertices; ++a)
        {
            for (auto b = static_cast<uint64_t>(gap()); b < a;
                 b += 1 + static_cast<uint64_t>(gap()))
            {
                link(a,
                     static_cast<Vertex>(b),
                     (1 + std::floor(DrawUnit(random) * nWeights)) / nWeights);
            }
        }
    }
    return arcs;
}

/// \return so many destinations for source 0, all of them if there are no more
std::vector<Vertex>
DrawDestinations(Vertex nVertices, Vertex count, std::mt19937_64& random)
{
    std::vector<Vertex> destinations(nVertices - 1);
    std::iota(destinations.begin(), destinations.end(), 1);
    if (count < destinations.size())
    {
        std::shuffle(destinations.begin(), destinations.end(), random);
        destinations.resize(count);
    }
    return destinations;
}

/// Boost's way to end a search is to throw.
struct AllSettled : std::exception
{
};

struct StopAtLast : boost::default_dijkstra_visitor
{
    const std::vector<bool>* isDestination;
    std::size_t* nWaiting;
    const std::vector<double>* label;
    double* bottleneck;

    // NOLINTNEXTLINE(readability-identifier-naming): Boost's name
    void examine_vertex(Vertex vertex, const Digraph& /*graph*/) const
    {
        if ((*isDestination)[vertex])
        {
            *bottleneck = (*label)[vertex];
            if (--*nWaiting == 0)
            {
                throw AllSettled();
            }
        }
    }
};

/// Boost finds parents and the bottleneck; it is charged for neither pruning nor a cut.
double
SolveWithBoost(const Digraph& graph, const std::vector<Vertex>& destinations)
{
    std::vector<double> label(boost::num_vertices(graph));
    std::vector<Vertex> parent(label.size());
    std::vector<bool> isDestination(label.size());
    for (const Vertex vertex : destinations)
    {
        isDestination[vertex] = true;
    }
    std::size_t nWaiting = destinations.size();
    double bottleneck = 0;
    const auto index = boost::get(boost::vertex_index, graph);
    try
    {
        boost::dijkstra_shortest_paths(
            graph,
            0,
            boost::make_iterator_property_map(parent.begin(), index),
            boost::make_iterator_property_map(label.begin(), index),
            boost::get(&ArcProperties::weight, graph),
            index,
            std::less<>(),
            [](double a, double b) { return std::max(a, b); },
            HUGE_VAL,
            0.0,
            StopAtLast{{}, &isDestination, &nWaiting, &label, &bottleneck});
    }
    catch (const AllSettled&)
    {
        return bottleneck;
    }
    return bottleneck;
}

/// \return the seconds that igraph's widest paths take on the negated weights, once built
double
TimeIgraph(Vertex nVertices, const std::vector<Arc>& arcs, double bottleneck)
{
    std::vector<igraph_integer_t> ends;
    std::vector<double> widths;
    for (const Arc& arc : arcs)
    {
        ends.insert(ends.end(), {arc.tail, arc.head});
        widths.push_back(-arc.weight);
    }
    const auto nArcs = static_cast<igraph_integer_t>(arcs.size());
    igraph_vector_int_t endsView;
    igraph_vector_t widthsView;
    igraph_vector_view(&widthsView, widths.data(), nArcs);
    igraph_t graph;
    igraph_create(&graph,
                  igraph_vector_int_view(&endsView, ends.data(), 2 * nArcs),
                  nVertices,
                  true);
    igraph_matrix_t result;
    igraph_matrix_init(&result, 0, 0);
    const double seconds = TimeBestOf(1, [&] {
        igraph_widest_path_widths_dijkstra(&graph,
                                           &result,
                                           igraph_vss_1(0),
                                           igraph_vss_all(),
                                           &widthsView,
                                           IGRAPH_OUT);
    });
    double worst = 0;
    for (Vertex vertex = 1; vertex < nVertices; ++vertex)
    {
        const double width = igraph_matrix_get(&result, 0, vertex);
        worst = std::isfinite(width) ? std::max(worst, -width) : worst;
    }
    igraph_matrix_destroy(&result);
    igraph_destroy(&graph);
    Require(worst == bottleneck, "igraph finds another bottleneck");
    return seconds;
}

void
ComparePeers(Vertex nVertices)
{
    // Freed memory is kept, or the times would depend on who happens to get fresh pages.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    std::puts("family         arcs destinations  grow_s boost_s  ratio igraph_s  ratio");
    for (const std::string family : {"geometric", "gnp", "lifetime", "ties", "equal", "rising"})
    {
        std::mt19937_64 random(nVertices);
        const std::vector<Arc> arcs = DrawArcs(family, nVertices, random);
        const Digraph graph = MakeDigraph(nVertices, arcs);
        for (const Vertex count : {nVertices - 1, Vertex{20}})
        {
            // With few destinations much depends on which, so several draws are averaged.
            const int nDraws = count == 20 ? 3 : 1;
            double ours = 0;
            double theirs = 0;
            double bottleneck = 0;
            for (int draw = 0; draw < nDraws; ++draw)
            {
                const std::vector<Vertex> destinations = DrawDestinations(nVertices, count, random);
                MulticastTree tree;
                const int nRuns = family == "rising" ? 5 : nDraws == 1 ? 3 : 1;
                ours += TimeBestOf(nRuns, [&] {
                    tree = SolveGrow(graph, 0, destinations, Objective::MIN_MAX);
                });
                theirs +=
                    TimeBestOf(nRuns, [&] { bottleneck = SolveWithBoost(graph, destinations); });
                Require(!Verify(graph, destinations, tree) && tree.GetBottleneck() == bottleneck,
                        "wrong tree on " + family);
            }
            std::printf("%-9s %9zu %12u %7.3f %7.3f %6.1f",
                        family.c_str(),
                        arcs.size(),
                        count,
                        ours / nDraws,
                        theirs / nDraws,
                        theirs / ours);
            if (nDraws == 1 && (family == "geometric" || family == "gnp"))
            {
                const double seconds = TimeIgraph(nVertices, arcs, bottleneck);
                std::printf(" %8.3f %6.1f", seconds, seconds / ours);
            }
            std::puts("");
        }
    }
}

void
CompareAlgorithms(Vertex nVertices)
{
    std::puts("seconds from a list of arcs, all destinations");
    for (const std::string family : {"geometric", "gnp", "rising"})
    {
        std::mt19937_64 random(nVertices);
        const std::vector<Arc> arcs = DrawArcs(family, nVertices, random);
        const std::vector<Vertex> all = DrawDestinations(nVertices, nVertices, random);
        std::printf("%-9s", family.c_str());
        for (const std::string& name : GetAlgorithmNames())
        {
            MulticastTree tree;
            const double seconds = TimeBestOf(1, [&] {
                tree = Solve(nVertices, arcs, 0, all, Objective::MIN_MAX, name);
            });
            Require(!Verify(nVertices, arcs, all, tree), "wrong tree from " + name);
            std::printf("  %s %.3f", name.c_str(), seconds);
        }
        std::printf("  flow %.3f\n",
                    TimeBestOf(1, [&] { SolveMulticastFlow(nVertices, arcs, 0, all); }));
    }
}

void
TimePositions(Vertex nVertices)
{
    std::puts("shape      distance_s lifetime_s  max-min_s");
    for (const std::string shape : {"square", "cube", "line", "circle", "clusters", "coincident"})
    {
        std::mt19937_64 random(nVertices);
        const std::vector<Point> points = DrawPoints(shape, nVertices, random);
        const std::vector<Vertex> all = DrawDestinations(nVertices, nVertices, random);
        const auto time = [&](const DistanceWeight& weight, Objective objective) {
            MulticastTree tree;
            const double seconds =
                TimeBestOf(1, [&] { tree = SolvePositions(points, weight, 0, all, objective); });
            Require(!VerifyPositions(points, weight, all, tree), "wrong tree on " + shape);
            return seconds;
        };
        const auto distance = [](Vertex, double length) { return length; };
        const auto lifetime = [](Vertex tail, double length) {
            return std::pow(length, 3) / (50 + tail % 101);
        };
        std::printf("%-10s %10.2f %10.2f %10.2f\n",
                    shape.c_str(),
                    time(distance, Objective::MIN_MAX),
                    time(lifetime, Objective::MIN_MAX),
                    time(distance, Objective::MAX_MIN));
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("peak memory %ld MB\n", usage.ru_maxrss / 1024);
}

void
MeasureBeams(Vertex nVertices)
{
    constexpr int nSeeds = 30;
    std::puts("mean cost over the bound\nwidth min-max heuristic   exact");
    for (const double width : {15.0, 30.0, 90.0})
    {
        double plain = 0;
        double heuristic = 0;
        double exact = 0;
        for (int seed = 1; seed <= nSeeds; ++seed)
        {
            std::mt19937_64 random(seed);
            const std::vector<Point> points = DrawPoints("square", nVertices, random);
            std::vector<Arc> arcs =
                FindArcsInRange(points, std::sqrt(MEAN_DEGREE / (M_PI * nVertices)));
            for (Arc& arc : arcs)
            {
                arc.weight *= arc.weight / (50 + arc.tail * 37 % 101);
            }
            const std::vector<Vertex> all = DrawDestinations(nVertices, nVertices, random);
            const double bound = BoundBeamCost(points, arcs, 0, all, width);
            const auto rate = [&](const MulticastTree& tree) {
                return GetBeamCost(points, tree, width) / bound / nSeeds;
            };
            plain += rate(Solve(nVertices, arcs, 0, all));
            heuristic += rate(BuildBeamTree(points, arcs, 0, all, width));
            exact += nVertices <= MAX_EXACT_BEAM_VERTICES
                         ? rate(SolveBeamsExactly(points, arcs, 0, all, width))
                         : NAN;
        }
        std::printf("%5.0f %7.3f %9.3f %7.3f\n", width, plain, heuristic, exact);
    }
}

struct Part
{
    void (*run)(Vertex);
    Vertex nVertices;
    Vertex leastVertices;
};

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        const std::map<std::string, Part> parts{{"peers", {ComparePeers, 1'000'000, 100}},
                                                {"algorithms", {CompareAlgorithms, 100'000, 100}},
                                                {"positions", {TimePositions, 100'000, 2}},
                                                {"beams", {MeasureBeams, 100, 5}}};
        const std::vector<std::string> words(argv + 1, argv + argc);
        const auto found = parts.find(words.empty() ? "peers" : words[0]);
        Require(found != parts.end() && words.size() <= 2,
                "usage: minmax-benchmark-solvers [peers|algorithms|positions|beams [NODES]]");
        Part part = found->second;
        if (words.size() == 2)
        {
            const char* end = words[1].data() + words[1].size();
            const auto [stop, error] = std::from_chars(words[1].data(), end, part.nVertices);
            Require(stop == end && error == std::errc() && part.nVertices >= part.leastVertices,
                    "NODES is a whole number, at least " + std::to_string(part.leastVertices));
        }
        std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
        part.run(part.nVertices);
        return 0;
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
