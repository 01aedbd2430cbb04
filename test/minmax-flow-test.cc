// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-solve.h"
#include "ns3/test.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// Arcs 2i and 2i + 1 are edge i. \return the most edge-disjoint paths, the first one begun already
int
PackPaths(const GraphCase& graph, Vertex at, Vertex destination, uint32_t usedEdges)
{
    if (at == destination)
    {
        return 1 + PackPaths(graph, graph.source, destination, usedEdges);
    }
    int most = 0;
    for (std::size_t i = 0; i < graph.arcs.size(); ++i)
    {
        const Arc& arc = graph.arcs[i];
        const uint32_t edge = 1U << (i / 2);
        if (arc.tail == at && arc.head != graph.source && (usedEdges & edge) == 0)
        {
            most = std::max(most, PackPaths(graph, arc.head, destination, usedEdges | edge));
        }
    }
    return most;
}

int
CountEdgesToDisconnect(const GraphCase& graph)
{
    const uint32_t reachable = GetReachableDestinations(graph);
    std::size_t mostKept = 0;
    for (uint32_t kept = 0; kept < 1U << (graph.arcs.size() / 2); ++kept)
    {
        GraphCase rest = graph;
        rest.arcs.clear();
        for (std::size_t i = 0; i < graph.arcs.size(); ++i)
        {
            if ((kept >> (i / 2) & 1U) != 0)
            {
                rest.arcs.push_back(graph.arcs[i]);
            }
        }
        if (GetReachableDestinations(rest) != reachable)
        {
            mostKept = std::max(mostKept, rest.arcs.size());
        }
    }
    return static_cast<int>((graph.arcs.size() - mostKept) / 2);
}

class FlowAgainstCuts : public TestCase
{
  public:
    FlowAgainstCuts()
        : TestCase("the multicast flow is the least capacity of any cut (equation 44)")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 4000; ++seed)
        {
            GraphCase g = GraphDice(seed).DrawGraph(9, seed % 2 == 0);
            for (Arc& arc : g.arcs)
            {
                arc.weight = std::abs(arc.weight);
            }
            double least = HUGE_VAL;
            ForEachCut(g, [&](const std::vector<Arc>& crossing) {
                double capacity = 0;
                for (const Arc& arc : crossing)
                {
                    capacity += arc.weight;
                }
                least = std::min(least, capacity);
            });
            const auto flow = SolveMulticastFlow(g.nVertices, g.arcs, g.source, g.destinations);
            NS_TEST_ASSERT_MSG_EQ(flow.has_value(), (least < HUGE_VAL), "seed " << seed);
            if (flow)
            {
                NS_TEST_ASSERT_MSG_EQ_TOL(flow->value, least, least * 1e-12, "seed " << seed);
                const auto holds = [&](Vertex v) {
                    return std::count(flow->cut.begin(), flow->cut.end(), v) > 0;
                };
                double capacity = 0;
                for (const Arc& arc : g.arcs)
                {
                    capacity += holds(arc.tail) && !holds(arc.head) ? arc.weight : 0;
                }
                NS_TEST_ASSERT_MSG_EQ_TOL(capacity, least, least * 1e-12, "seed " << seed);
                const bool isTarget = (GetReachableDestinations(g) >> flow->destination & 1U) != 0;
                NS_TEST_ASSERT_MSG_EQ((isTarget && holds(g.source) && !holds(flow->destination)),
                                      true,
                                      "seed " << seed);
                const MulticastTree tree =
                    Solve(g.nVertices, g.arcs, g.source, g.destinations, Objective::MAX_MIN);
                NS_TEST_ASSERT_MSG_LT_OR_EQ(tree.GetBottleneck(), flow->value, "seed " << seed);
                NS_TEST_ASSERT_MSG_EQ((tree.unreachable == flow->unreachable),
                                      true,
                                      "seed " << seed);
            }
        }
    }
};

class MulticastMenger : public TestCase
{
  public:
    MulticastMenger()
        : TestCase("as many edge-disjoint paths as edges that disconnect (Corollary 5)")
    {
    }

  private:
    void DoRun() override
    {
        int most = 0;
        for (uint32_t seed = 0; seed < 200; ++seed)
        {
            GraphDice dice(seed);
            GraphCase g = dice.DrawRequest(3 + dice.Below(3));
            for (Vertex a = 0; a < g.nVertices; ++a)
            {
                for (Vertex b = 0; b < a; ++b)
                {
                    if (b + 1 == a || dice.Unit() < 0.7)
                    {
                        g.arcs.push_back({a, b, 1});
                        g.arcs.push_back({b, a, 1});
                    }
                }
            }
            const auto flow = SolveMulticastFlow(g.nVertices, g.arcs, g.source, g.destinations);
            if (!flow)
            {
                continue;
            }
            int nPaths = 99;
            for (const Vertex destination : g.destinations)
            {
                if (destination != g.source)
                {
                    nPaths = std::min(nPaths, PackPaths(g, g.source, destination, 0));
                }
            }
            NS_TEST_ASSERT_MSG_EQ(flow->value, nPaths, "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(CountEdgesToDisconnect(g), nPaths, "seed " << seed);
            most = std::max(most, nPaths);
        }
        NS_TEST_ASSERT_MSG_EQ(most, 4, "the cases must hold well-connected graphs");
    }
};

class FlowExamples : public TestCase
{
  public:
    FlowExamples()
        : TestCase("the butterfly carries twice its best tree, and bad capacities are refused")
    {
    }

  private:
    void DoRun() override
    {
        const std::vector<Arc> butterfly{{0, 1, 1},
                                         {0, 2, 1},
                                         {1, 3, 1},
                                         {2, 3, 1},
                                         {3, 4, 1},
                                         {1, 5, 1},
                                         {2, 6, 1},
                                         {4, 5, 1},
                                         {4, 6, 1}};
        NS_TEST_ASSERT_MSG_EQ(
            SolveMulticastFlow(7, butterfly, 0, {5, 6}).value_or(MulticastFlow{}).value,
            2,
            "wrong flow");
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([] {
                                  SolveMulticastFlow(2, {{0, 1, -1}}, 0, {1});
                              }),
                              "arc 0 -> 1 weighs -1, but a capacity cannot be negative",
                              "wrong refusal");
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([] {
                                  SolveMulticastFlow(2, {{0, 1, 1e308}, {0, 1, 1e308}}, 0, {1});
                              }),
                              "the multicast flow is too large for a double",
                              "wrong refusal");
    }
};

class FlowSuite : public TestSuite
{
  public:
    FlowSuite()
        : TestSuite("minmax-flow", Type::UNIT)
    {
        AddTestCase(new FlowAgainstCuts);
        AddTestCase(new MulticastMenger);
        AddTestCase(new FlowExamples);
    }
};

FlowSuite g_flowSuite;

} // namespace

} // namespace ns3::minmax
