// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-lifetime-bound.h"
#include "ns3/minmax-linear-program.h"
#include "ns3/test.h"

#include <cmath>

namespace ns3::minmax
{

namespace
{

/**
 * Another formulation, without cuts: a flow of T packets to each destination, in which the frames
 * that a tail sends over arcs of some weight or more carry all the flow on such arcs.
 */
double
MaximiseFlowsOfPackets(const GraphCase& graph, const std::vector<VertexBudget>& budgets)
{
    using Terms = std::vector<LinearProgram::Term>;
    LinearProgram program;
    const std::size_t packets = program.AddVariable(-1, {});
    const auto addVariablePerArc = [&] {
        std::vector<std::size_t> variables;
        for (std::size_t i = 0; i < graph.arcs.size(); ++i)
        {
            variables.push_back(program.AddVariable(0, {}));
        }
        return variables;
    };
    const std::vector<std::size_t> frames = addVariablePerArc();
    std::vector<Terms> batteries;
    for (const VertexBudget& budget : budgets)
    {
        batteries.push_back({{packets, -budget.costPerPacket}});
    }
    for (std::size_t i = 0; i < graph.arcs.size(); ++i)
    {
        batteries[graph.arcs[i].tail].push_back({frames[i], -graph.arcs[i].weight});
    }
    for (Vertex vertex = 0; vertex < graph.nVertices; ++vertex)
    {
        program.AddRow(batteries[vertex], -budgets[vertex].energy);
    }
    for (Vertex destination = 0; destination < graph.nVertices; ++destination)
    {
        if ((GetReachableDestinations(graph) >> destination & 1U) == 0)
        {
            continue;
        }
        const std::vector<std::size_t> flows = addVariablePerArc();
        std::vector<Terms> surplus(graph.nVertices);
        surplus[destination].push_back({packets, -1});
        for (std::size_t i = 0; i < graph.arcs.size(); ++i)
        {
            const Arc& arc = graph.arcs[i];
            if (arc.tail != arc.head)
            {
                surplus[arc.head].push_back({flows[i], 1});
                surplus[arc.tail].push_back({flows[i], -1});
            }
            Terms room;
            for (std::size_t j = 0; j < graph.arcs.size(); ++j)
            {
                if (graph.arcs[j].tail == arc.tail && graph.arcs[j].weight >= arc.weight)
                {
                    room.insert(room.end(), {{frames[j], 1}, {flows[j], -1}});
                }
            }
            program.AddRow(room, 0);
        }
        for (Vertex vertex = 0; vertex < graph.nVertices; ++vertex)
        {
            if (vertex != graph.source)
            {
                program.AddRow(surplus[vertex], 0);
            }
        }
    }
    return program.Solve() ? program.GetValue(packets) : HUGE_VAL;
}

class BoundAgainstFlows : public TestCase
{
  public:
    BoundAgainstFlows()
        : TestCase("the bound is the optimum of a formulation with flows in place of cuts")
    {
    }

  private:
    void DoRun() override
    {
        GraphDice dice(1);
        int nFinite = 0;
        for (int trial = 0; trial < 300; ++trial)
        {
            GraphCase graph = dice.DrawGraph(7, trial % 2 == 0);
            for (Arc& arc : graph.arcs)
            {
                arc.weight = trial % 5 < 2 ? dice.Below(4) : 0.01 + dice.Unit();
            }
            std::vector<VertexBudget> budgets;
            for (Vertex vertex = 0; vertex < graph.nVertices; ++vertex)
            {
                budgets.push_back({1 + 9 * dice.Unit(), trial % 3 == 0 ? 0.1 * dice.Unit() : 0});
            }
            const double optimum = MaximiseFlowsOfPackets(graph, budgets);
            const auto bound = BoundPackets(budgets, graph.arcs, graph.source, graph.destinations);
            NS_TEST_ASSERT_MSG_EQ(bound.has_value(), (optimum < 1e20), "trial " << trial);
            if (bound)
            {
                ++nFinite;
                NS_TEST_ASSERT_MSG_GT(bound->upper, optimum * (1 - 1e-7), "trial " << trial);
                NS_TEST_ASSERT_MSG_LT(bound->feasible, optimum * (1 + 1e-7), "trial " << trial);
                NS_TEST_ASSERT_MSG_LT(bound->upper, bound->feasible * 1.003, "trial " << trial);
            }
        }
        NS_TEST_ASSERT_MSG_GT(nFinite, 100, "too few cases have a bound");
    }
};

class BoundExamples : public TestCase
{
  public:
    BoundExamples()
        : TestCase("bounds that can be worked out by hand, at any scale")
    {
    }

  private:
    void DoRun() override
    {
        // Two relays take turns, so their packets add up: 30 / 2 + 50 / 5.
        for (const double scale : {1e-12, 1.0, 1e12})
        {
            const std::vector<Arc> kite{{0, 1, 1e-3}, {0, 2, 1e-3}, {1, 3, 2}, {2, 3, 5}};
            const auto bound =
                BoundPackets({{scale, 0}, {30 * scale, 0}, {50 * scale, 0}, {0, 0}}, kite, 0, {3});
            NS_TEST_ASSERT_MSG_EQ_TOL(bound.value().upper / scale, 25, 0.01, "relays add up");
        }
        const std::vector<Arc> star{{0, 1, 1}, {0, 2, 4}};
        const std::vector<VertexBudget> budgets{{100, 1}, {100, 0}, {100, 0}};
        NS_TEST_ASSERT_MSG_EQ_TOL(BoundPackets(budgets, star, 0, {1, 2}).value().upper,
                                  20,
                                  0.01,
                                  "one frame serves both children");
        NS_TEST_ASSERT_MSG_EQ(BoundPackets({{0, 0}, {1, 0}, {1, 0}}, star, 0, {1}).value().upper,
                              0,
                              "an empty source sends nothing");
        NS_TEST_ASSERT_MSG_EQ(GetRefusal([&] {
                                  BoundPackets(budgets, {{0, 1, -1}}, 0, {1});
                              }),
                              "an energy or a cost must be a finite number from 0 up",
                              "wrong refusal");
    }
};

class BoundSuite : public TestSuite
{
  public:
    BoundSuite()
        : TestSuite("minmax-bound", Type::UNIT)
    {
        AddTestCase(new BoundAgainstFlows);
        AddTestCase(new BoundExamples);
    }
};

BoundSuite g_boundSuite;

} // namespace

} // namespace ns3::minmax
