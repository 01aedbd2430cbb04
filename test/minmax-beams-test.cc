// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-beams.h"
#include "ns3/minmax-positions.h"
#include "ns3/minmax-solve.h"
#include "ns3/test.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

struct BeamCase
{
    std::vector<Point> points;
    GraphCase graph;
    double width;
};

/// Every third case is on a lattice, where points coincide and bearings tie.
BeamCase
DrawBeamCase(uint32_t seed, Vertex nVertices)
{
    GraphDice dice(seed);
    BeamCase drawn{std::vector<Point>(nVertices), dice.DrawRequest(nVertices), 0};
    drawn.width = std::vector<double>{5, 30, 90, 360}[dice.Below(4)];
    const double steps = dice.Below(3) == 0 ? 4 : 1e6;
    for (Point& point : drawn.points)
    {
        point = {std::floor(steps * dice.Unit()) / steps,
                 std::floor(steps * dice.Unit()) / steps,
                 0};
    }
    drawn.graph.arcs = FindArcsInRange(drawn.points, 0.4 + dice.Unit());
    for (Arc& arc : drawn.graph.arcs)
    {
        arc.weight *= arc.weight * (1 + arc.tail % 3);
    }
    return drawn;
}

class NarrowestBeam : public TestCase
{
  public:
    NarrowestBeam()
        : TestCase("the narrowest beam covers its children, and none narrower does")
    {
    }

  private:
    void DoRun() override
    {
        const Beam west = FindNarrowestBeam({1, 1, 0}, {{0, 2, 0}, {0, 0, 5}, {1, 1, 3}}, 30);
        NS_TEST_ASSERT_MSG_EQ_TOL(west.width, 90, 1e-9, "across the end of the angles");
        NS_TEST_ASSERT_MSG_EQ_TOL(std::abs(west.direction),
                                  180,
                                  1e-9,
                                  "across the end of the angles");
        for (uint32_t seed = 0; seed < 500; ++seed)
        {
            GraphDice dice(seed);
            std::vector<double> angles(1 + dice.Below(6));
            std::vector<Point> children;
            for (double& angle : angles)
            {
                angle = 360 * dice.Unit();
                children.push_back({std::cos(angle * M_PI / 180), std::sin(angle * M_PI / 180), 0});
            }
            double least = 360;
            for (const double start : angles)
            {
                double width = 20;
                for (const double angle : angles)
                {
                    width = std::max(width, angle - start + (angle < start ? 360 : 0));
                }
                least = std::min(least, width);
            }
            const Beam beam = FindNarrowestBeam({}, children, 20);
            NS_TEST_ASSERT_MSG_EQ_TOL(beam.width, least, 1e-9, "seed " << seed);
            for (const double angle : angles)
            {
                NS_TEST_ASSERT_MSG_LT_OR_EQ(std::abs(std::remainder(angle - beam.direction, 360)),
                                            beam.width / 2 + 1e-9,
                                            "seed " << seed);
            }
        }
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([] { FindNarrowestBeam({}, {}, 0); }),
                              "a beamwidth is above 0 and at most 360 degrees, not 0",
                              "wrong refusal");
    }
};

class BeamsAgainstAllTrees : public TestCase
{
  public:
    BeamsAgainstAllTrees()
        : TestCase("the bound and the exact search agree with all trees")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 400; ++seed)
        {
            const auto [points, g, width] = DrawBeamCase(seed, 1 + seed % 6);
            double least = HUGE_VAL;
            ForEachTree(g, [&least, &points = points, width = width](const MulticastTree& tree) {
                least = std::min(least, GetBeamCost(points, tree, width));
            });
            const MulticastTree exact =
                SolveBeamsExactly(points, g.arcs, g.source, g.destinations, width);
            NS_TEST_ASSERT_MSG_EQ(IsPrunedTree(g, exact), true, "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(GetBeamCost(points, exact, width), least, "seed " << seed);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(
                BoundBeamCost(points, g.arcs, g.source, g.destinations, width),
                least,
                "seed " << seed);
        }
    }
};

class BeamHeuristic : public TestCase
{
  public:
    BeamHeuristic()
        : TestCase("the heuristic is near the optimum, and the bound never above it")
    {
    }

  private:
    void DoRun() override
    {
        constexpr uint32_t nSeeds = 200;
        double sum = 0;
        for (uint32_t seed = 0; seed < nSeeds; ++seed)
        {
            const auto [points, g, width] = DrawBeamCase(seed, 11);
            const MulticastTree tree =
                BuildBeamTree(points, g.arcs, g.source, g.destinations, width);
            NS_TEST_ASSERT_MSG_EQ((IsPrunedTree(g, tree) && tree.cut.empty()),
                                  true,
                                  "seed " << seed);
            const double cost = GetBeamCost(points, tree, width);
            const double least =
                GetBeamCost(points,
                            SolveBeamsExactly(points, g.arcs, g.source, g.destinations, width),
                            width);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(
                BoundBeamCost(points, g.arcs, g.source, g.destinations, width),
                least,
                "seed " << seed);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(least, cost, "seed " << seed);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(
                cost,
                GetBeamCost(points, Solve(g.nVertices, g.arcs, g.source, g.destinations), width),
                "seed " << seed);
            sum += least > 0 ? cost / least : 1;
        }
        NS_TEST_ASSERT_MSG_LT_OR_EQ(sum / nSeeds, 1.03, "the heuristic has got worse");
    }
};

class BeamOverAStar : public TestCase
{
  public:
    BeamOverAStar()
        : TestCase("a hub that alone serves two leaves must widen its beam")
    {
    }

  private:
    void DoRun() override
    {
        const std::vector<Point> points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
        const std::vector<Arc> arcs{{0, 1, 4}, {0, 2, 8}};
        NS_TEST_ASSERT_MSG_EQ(GetBeamCost(points, BuildBeamTree(points, arcs, 0, {1, 2}, 10), 10),
                              2,
                              "a quarter of 8");
        NS_TEST_ASSERT_MSG_EQ(BoundBeamCost(points, arcs, 0, {1, 2}, 10),
                              2,
                              "the bound must see the forced children");
        NS_TEST_ASSERT_MSG_EQ(
            GetRefusal([] { SolveBeamsExactly(std::vector<Point>(15), {}, 0, {}, 30); }),
            "the exact search over beams takes at most 14 nodes, not 15",
            "wrong refusal");
    }
};

class BeamsSuite : public TestSuite
{
  public:
    BeamsSuite()
        : TestSuite("minmax-beams", Type::UNIT)
    {
        AddTestCase(new NarrowestBeam);
        AddTestCase(new BeamsAgainstAllTrees);
        AddTestCase(new BeamHeuristic);
        AddTestCase(new BeamOverAStar);
    }
};

BeamsSuite g_beamsSuite;

} // namespace

} // namespace ns3::minmax
