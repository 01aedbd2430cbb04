// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-baselines.h"
#include "ns3/test.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

GraphCase
DrawPowers(uint32_t seed, Vertex maxVertices, bool isUndirected)
{
    GraphCase graph = GraphDice(seed).DrawGraph(maxVertices, isUndirected);
    for (Arc& arc : graph.arcs)
    {
        arc.weight = std::abs(arc.weight);
    }
    return graph;
}

MulticastTree
BuildOn(const GraphCase& graph, const std::string& name)
{
    return BuildBaseline(graph.nVertices, graph.arcs, graph.source, graph.destinations, name);
}

double
SumWeights(const MulticastTree& tree)
{
    double sum = 0;
    for (const Arc& arc : tree.arcs)
    {
        sum += arc.weight;
    }
    return sum;
}

double
GetPathLength(const MulticastTree& tree, Vertex end)
{
    for (const Arc& arc : tree.arcs)
    {
        if (arc.head == end)
        {
            return GetPathLength(tree, arc.tail) + arc.weight;
        }
    }
    return 0;
}

class BaselinesAreTrees : public TestCase
{
  public:
    BaselinesAreTrees()
        : TestCase("each baseline is a pruned tree on any directed graph")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 1000; ++seed)
        {
            const GraphCase g = DrawPowers(seed, 40, seed % 2 == 0);
            for (const std::string& name : GetBaselineNames())
            {
                const MulticastTree tree = BuildOn(g, name);
                NS_TEST_ASSERT_MSG_EQ((IsPrunedTree(g, tree) && tree.cut.empty()),
                                      true,
                                      name << ", seed " << seed);
            }
        }
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([] {
                                  BuildBaseline(2, {{0, 1, -3}}, 0, {1}, "spt");
                              }),
                              "arc 0 -> 1 weighs -3, but a power cannot be negative",
                              "wrong refusal");
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([] { BuildBaseline(1, {}, 0, {}, "x"); }),
                              "unknown baseline 'x'; choose from mip, mst, spt, steiner",
                              "wrong refusal");
    }
};

class BaselinesAgainstAllTrees : public TestCase
{
  public:
    BaselinesAgainstAllTrees()
        : TestCase("mst, spt and steiner keep their promises against all trees")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 500; ++seed)
        {
            const GraphCase g = DrawPowers(seed, 6, true);
            double leastSum = HUGE_VAL;
            std::vector<double> leastLength(g.nVertices, HUGE_VAL);
            ForEachTree(g, [&](const MulticastTree& tree) {
                leastSum = std::min(leastSum, SumWeights(tree));
                for (const Vertex vertex : g.destinations)
                {
                    leastLength[vertex] =
                        std::min(leastLength[vertex], GetPathLength(tree, vertex));
                }
            });
            NS_TEST_ASSERT_MSG_LT_OR_EQ(SumWeights(BuildOn(g, "steiner")),
                                        2 * leastSum,
                                        "seed " << seed);
            if (g.destinations.size() > g.nVertices)
            {
                NS_TEST_ASSERT_MSG_EQ_TOL(SumWeights(BuildOn(g, "mst")),
                                          leastSum,
                                          leastSum * 1e-12,
                                          "seed " << seed);
            }
            for (const Vertex vertex : g.destinations)
            {
                NS_TEST_ASSERT_MSG_EQ(GetPathLength(BuildOn(g, "spt"), vertex),
                                      leastLength[vertex],
                                      "seed " << seed);
            }
        }
    }
};

class MipByDefinition : public TestCase
{
  public:
    MipByDefinition()
        : TestCase("mip adds the least increment of power each time")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 300; ++seed)
        {
            GraphDice dice(seed);
            GraphCase g = dice.DrawGraph(30, false);
            for (Arc& arc : g.arcs)
            {
                arc.weight = dice.Unit();
            }
            std::vector<double> power(g.nVertices, -1);
            std::vector<Vertex> parent(g.nVertices);
            power[g.source] = 0;
            for (Vertex step = 0; step < g.nVertices; ++step)
            {
                Arc best{g.source, g.source, HUGE_VAL};
                for (const Arc& arc : g.arcs)
                {
                    if (power[arc.tail] >= 0 && power[arc.head] < 0 &&
                        arc.weight - power[arc.tail] < best.weight - power[best.tail])
                    {
                        best = arc;
                    }
                }
                if (best.head != g.source)
                {
                    power[best.tail] = best.weight;
                    power[best.head] = 0;
                    parent[best.head] = best.tail;
                }
            }
            for (const Arc& arc : BuildOn(g, "mip").arcs)
            {
                NS_TEST_ASSERT_MSG_EQ(arc.tail, parent[arc.head], "seed " << seed);
            }
        }
    }
};

class DepthAndPower : public TestCase
{
  public:
    DepthAndPower()
        : TestCase("a relay pays once, for its costliest child")
    {
    }

  private:
    void DoRun() override
    {
        const MulticastTree tree{7, Objective::MIN_MAX, {{7, 1, 2}, {1, 3, 4}, {7, 2, 3}}, {}, {}};
        NS_TEST_ASSERT_MSG_EQ(GetTotalPower(tree), 7, "wrong power");
        NS_TEST_ASSERT_MSG_EQ(GetDepth(tree), 2, "wrong depth");
        NS_TEST_ASSERT_MSG_EQ(GetDepth({}), 0, "an empty tree has no depth");
    }
};

class BaselinesSuite : public TestSuite
{
  public:
    BaselinesSuite()
        : TestSuite("minmax-baselines", Type::UNIT)
    {
        AddTestCase(new BaselinesAreTrees);
        AddTestCase(new BaselinesAgainstAllTrees);
        AddTestCase(new MipByDefinition);
        AddTestCase(new DepthAndPower);
    }
};

BaselinesSuite g_baselinesSuite;

} // namespace

} // namespace ns3::minmax
