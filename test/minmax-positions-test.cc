// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-positions.h"
#include "ns3/minmax-solve.h"
#include "ns3/test.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// \return points in a square, a cube, a line, a circle or clusters, or many on few spots
std::vector<Point>
DrawPoints(GraphDice& dice, std::size_t count)
{
    const uint32_t kind = dice.Below(6);
    std::vector<Point> points(count);
    for (Point& point : points)
    {
        const double u = dice.Unit();
        const double v = dice.Unit();
        const double w = dice.Unit();
        const std::vector<Point> shapes{{u, v, 0},
                                        {u, v, w},
                                        {u, 2 * u, -u},
                                        {std::cos(7 * u), std::sin(7 * u), 0},
                                        {u + 1000 * std::floor(4 * w * w), v, 0},
                                        {std::floor(3 * u), std::floor(3 * v), 0}};
        point = shapes[kind];
    }
    return points;
}

std::vector<Arc>
ListAllPairs(const std::vector<Point>& points, const DistanceWeight& weight)
{
    std::vector<Arc> arcs;
    for (Vertex tail = 0; tail < points.size(); ++tail)
    {
        for (Vertex head = 0; head < points.size(); ++head)
        {
            const Arc arc{tail, head, weight(tail, Distance(points[tail], points[head]))};
            if (tail != head && std::isfinite(arc.weight))
            {
                arcs.push_back(arc);
            }
        }
    }
    return arcs;
}

class PairsInRange : public TestCase
{
  public:
    PairsInRange()
        : TestCase("the pairs in range, and the least connecting range, agree with all pairs")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 300; ++seed)
        {
            GraphDice dice(seed);
            const std::vector<Point> points = DrawPoints(dice, 2 + dice.Below(100));
            GraphCase g{static_cast<Vertex>(points.size()), {}, 0, {}};
            const double range = FindConnectingRange(points);
            const auto isConnected = [&](double limit) {
                g.arcs = ListAllPairs(points,
                                      [&](Vertex, double d) { return d <= limit ? d : HUGE_VAL; });
                const std::vector<int> hops = CountHopsSlowly(g, 0);
                return std::count(hops.begin(), hops.end(), -1) == 0;
            };
            NS_TEST_ASSERT_MSG_EQ(isConnected(std::nextafter(range, -1)), false, "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(isConnected(range), true, "seed " << seed);
            const std::vector<Arc> found = FindArcsInRange(points, range, g.arcs.size());
            const auto isSame = [](const Arc& a, const Arc& b) {
                return a.tail == b.tail && a.head == b.head && a.weight == b.weight;
            };
            NS_TEST_ASSERT_MSG_EQ(
                std::equal(found.begin(), found.end(), g.arcs.begin(), g.arcs.end(), isSame),
                true,
                "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(
                GetRefusal([&] { FindArcsInRange(points, range, found.size() - 1); }).substr(0, 9),
                "more than",
                "seed " << seed);
        }
        NS_TEST_ASSERT_MSG_EQ(Distance({1, 1, 1}, {3, 4, 7}), 7, "wrong distance");
        NS_TEST_ASSERT_MSG_EQ(FindConnectingRange({Point{}}), 0, "one point needs no range");
        NS_TEST_ASSERT_MSG_EQ(FindArcsInRange({}, 1).size(), 0, "no points have no arcs");
    }
};

class TreesOverPoints : public TestCase
{
  public:
    TreesOverPoints()
        : TestCase("trees over points are proved on the complete graph")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 1200; ++seed)
        {
            GraphDice dice(seed);
            const GraphCase g = dice.DrawRequest(1 + dice.Below(80));
            const std::vector<Point> points = DrawPoints(dice, g.nVertices);
            std::vector<double> energy(points.size());
            std::generate(energy.begin(), energy.end(), [&] { return 0.01 + dice.Unit(); });
            const Objective objective = seed % 2 == 0 ? Objective::MIN_MAX : Objective::MAX_MIN;
            const double deadWeight = objective == Objective::MIN_MAX ? HUGE_VAL : -HUGE_VAL;
            const std::vector<DistanceWeight> weights{
                [](Vertex, double d) { return d; },
                [&](Vertex tail, double d) { return d * d * d / energy[tail]; },
                [&](Vertex tail, double d) { return std::floor(4 * d) - 5 * energy[tail]; },
                [&](Vertex tail, double d) { return energy[tail] < 0.3 ? deadWeight : d; },
            };
            const DistanceWeight& weight = weights[dice.Below(weights.size())];
            MulticastTree tree =
                SolvePositions(points, weight, g.source, g.destinations, objective);
            const std::vector<Arc> all = ListAllPairs(points, weight);
            NS_TEST_ASSERT_MSG_EQ(Verify(g.nVertices, all, g.destinations, tree).value_or(""),
                                  "",
                                  "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(
                VerifyPositions(points, weight, g.destinations, tree).value_or(""),
                "",
                "seed " << seed);

            tree.cut = {g.source, dice.Below(g.nVertices)};
            if (seed % 5 == 0 && !tree.arcs.empty())
            {
                tree.arcs.back().weight += 1;
            }
            NS_TEST_ASSERT_MSG_EQ(VerifyPositions(points, weight, g.destinations, tree).has_value(),
                                  Verify(g.nVertices, all, g.destinations, tree).has_value(),
                                  "seed " << seed);
        }
    }
};

class NoQuadraticWork : public TestCase
{
  public:
    NoQuadraticWork()
        : TestCase("clusters and coincident points do not make all pairs count")
    {
    }

  private:
    void DoRun() override
    {
        constexpr Vertex size = 4000;
        for (uint32_t seed = 0; seed < 12; ++seed)
        {
            GraphDice dice(seed);
            const std::vector<Point> points = DrawPoints(dice, size);
            std::size_t nCalls = 0;
            const auto weight = [&](Vertex tail, double d) {
                ++nCalls;
                return d * d * (1 + tail % 3);
            };
            SolvePositions(points, weight, 0, dice.DrawRequest(size).destinations);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(nCalls, std::size_t{400} * size, "seed " << seed);
        }
    }
};

class PositionRefusals : public TestCase
{
  public:
    PositionRefusals()
        : TestCase("positions and weights that are no numbers are refused")
    {
    }

  private:
    void DoRun() override
    {
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([] {
                                  FindConnectingRange({{0, 0, 0}, {0, NAN, 0}});
                              }),
                              "point 1 has a coordinate that is not within 1e150 of 0",
                              "wrong refusal");
        const auto noNumber = [](Vertex, double) { return NAN; };
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([&] {
                                  SolvePositions({{0, 0, 0}, {1, 0, 0}}, noNumber, 0, {1});
                              }).substr(0, 22),
                              "vertex 0 has no weight",
                              "wrong refusal");
    }
};

class PositionsSuite : public TestSuite
{
  public:
    PositionsSuite()
        : TestSuite("minmax-positions", Type::UNIT)
    {
        AddTestCase(new PairsInRange);
        AddTestCase(new TreesOverPoints);
        AddTestCase(new NoQuadraticWork);
        AddTestCase(new PositionRefusals);
    }
};

PositionsSuite g_positionsSuite;

} // namespace

} // namespace ns3::minmax
