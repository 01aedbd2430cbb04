// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-select.h"
#include "ns3/minmax-solve.h"
#include "ns3/test.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace ns3::minmax
{

namespace
{

std::vector<std::string>
ListAlgorithms(bool isUndirected)
{
    std::vector<std::string> names{"grow", "prim", "dijkstra", "camerini", "gabow-tarjan"};
    return isUndirected ? GetAlgorithmNames() : names;
}

std::string
NameByLetter(Vertex vertex)
{
    return {static_cast<char>('a' + vertex)};
}

class SolversAgainstCuts : public TestCase
{
  public:
    SolversAgainstCuts()
        : TestCase("every algorithm meets the best of all cuts (Corollary 3, equation 43)")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 3000; ++seed)
        {
            const bool isUndirected = seed % 2 == 0;
            const GraphCase g = GraphDice(seed).DrawGraph(8, isUndirected);
            const Objective objective = seed % 4 < 2 ? Objective::MIN_MAX : Objective::MAX_MIN;
            const double sign = objective == Objective::MIN_MAX ? 1 : -1;
            double best = -HUGE_VAL;
            ForEachCut(g, [&](const std::vector<Arc>& crossing) {
                double lightest = HUGE_VAL;
                for (const Arc& arc : crossing)
                {
                    lightest = std::min(lightest, sign * arc.weight);
                }
                best = std::max(best, lightest);
            });
            for (const std::string& name : ListAlgorithms(isUndirected))
            {
                const MulticastTree tree =
                    Solve(g.nVertices, g.arcs, g.source, g.destinations, objective, name);
                NS_TEST_ASSERT_MSG_EQ(IsPrunedTree(g, tree), true, name << ", seed " << seed);
                NS_TEST_ASSERT_MSG_EQ((tree.arcs.empty() ? -HUGE_VAL : sign * tree.GetBottleneck()),
                                      best,
                                      name << ", seed " << seed);
                NS_TEST_ASSERT_MSG_EQ(
                    Verify(g.nVertices, g.arcs, g.destinations, tree).value_or(""),
                    "",
                    name << ", seed " << seed);
            }
        }
    }
};

class SolversOnLargerGraphs : public TestCase
{
  public:
    SolversOnLargerGraphs()
        : TestCase("every algorithm proves its tree on larger graphs")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 240; ++seed)
        {
            const bool isUndirected = seed % 2 == 0;
            const GraphCase g = GraphDice(seed).DrawGraph(2000, isUndirected);
            const Objective objective = seed % 4 < 2 ? Objective::MIN_MAX : Objective::MAX_MIN;
            for (const std::string& name : ListAlgorithms(isUndirected))
            {
                const MulticastTree tree =
                    Solve(g.nVertices, g.arcs, g.source, g.destinations, objective, name);
                NS_TEST_ASSERT_MSG_EQ(
                    Verify(g.nVertices, g.arcs, g.destinations, tree).value_or(""),
                    "",
                    name << ", seed " << seed);
            }
        }
    }
};

class GrowOnDenseGraphs : public TestCase
{
  public:
    GrowOnDenseGraphs()
        : TestCase("grow proves its tree where it starts from a bound and skips ahead")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 200; ++seed)
        {
            // A band, so that a vertex which is skipped for good cuts off others.
            GraphDice dice(seed);
            GraphCase g = dice.DrawRequest(100 + dice.Below(600));
            const Vertex nIslanders = seed % 4 == 0 ? 2 : 0;
            const Vertex width = 3 + dice.Below(40);
            for (Vertex i = 0; i < 12 * g.nVertices; ++i)
            {
                const Vertex a = nIslanders + dice.Below(g.nVertices - nIslanders);
                const Vertex b = std::min(a + dice.Below(width), g.nVertices - 1);
                const double weight = dice.Unit();
                g.arcs.push_back({a, b, weight});
                g.arcs.push_back({b, a, seed % 3 == 0 ? dice.Unit() : weight});
            }
            if (nIslanders > 0)
            {
                // They suggest a bound of 9, which is void since neither can be reached.
                g.arcs.insert(g.arcs.end(), {{0, 1, 9}, {1, 0, 9}});
            }
            const MulticastTree tree = Solve(g.nVertices, g.arcs, g.source, g.destinations);
            NS_TEST_ASSERT_MSG_EQ(Verify(g.nVertices, g.arcs, g.destinations, tree).value_or(""),
                                  "",
                                  "seed " << seed);
        }
    }
};

class CutOfAnyTree : public TestCase
{
  public:
    CutOfAnyTree()
        : TestCase("the cut of equation 9 proves exactly the optimal trees (Theorem 1)")
    {
    }

  private:
    void DoRun() override
    {
        int nWorse = 0;
        for (uint32_t seed = 0; seed < 300; ++seed)
        {
            const GraphCase g = GraphDice(seed).DrawGraph(5, false);
            const double optimum =
                Solve(g.nVertices, g.arcs, g.source, g.destinations).GetBottleneck();
            ForEachTree(g, [&](MulticastTree tree) {
                if (!tree.arcs.empty() && IsPrunedTree(g, tree))
                {
                    tree.cut = DrawCut(g.nVertices, g.arcs, tree);
                    const bool isWorse = tree.GetBottleneck() != optimum;
                    nWorse += isWorse ? 1 : 0;
                    NS_TEST_EXPECT_MSG_EQ(
                        Verify(g.nVertices, g.arcs, g.destinations, tree).has_value(),
                        isWorse,
                        "seed " << seed);
                }
            });
        }
        NS_TEST_ASSERT_MSG_GT(nWorse, 100, "the cases must hold worse trees");
    }
};

class VerifierComplaints : public TestCase
{
  public:
    VerifierComplaints()
        : TestCase("the verifier names each fault")
    {
    }

  private:
    void DoRun() override
    {
        const std::vector<Arc> arcs{{0, 1, 1}, {1, 2, 2}, {0, 2, 3}, {0, 3, 1}};
        const auto judge = [&](const std::vector<Arc>& used,
                               const std::vector<Vertex>& cut,
                               const std::vector<Vertex>& unreachable = {4}) {
            return Verify(5,
                          arcs,
                          {2, 4},
                          {0, Objective::MIN_MAX, used, cut, unreachable},
                          NameByLetter)
                .value_or("");
        };
        const std::vector<Arc> right{arcs[0], arcs[1]};
        const std::vector<std::pair<std::string, std::string>> verdicts{
            {judge(right, {0, 1, 3}), ""},
            {judge({{0, 9, 1}}, {0}), "arc 0 -> 9 of the tree has an end that is no vertex"},
            {judge({arcs[1]}, {0}), "arc b -> c does not hang from the source by earlier arcs"},
            {judge({arcs[0], arcs[1], arcs[2]}, {0}), "node c has a parent too many"},
            {judge({arcs[0], arcs[1], arcs[3]}, {0}),
             "the tree is not pruned: leaf d is no destination"},
            {judge({{0, 2, 0.5}}, {0}), "the graph has no arc a -> c of weight 0.5"},
            {judge({}, {0}, {2, 4}), "destination c can be reached but is not in the tree"},
            {judge(right, {0, 1, 3}, {}), "the list of unreachable destinations is wrong"},
            {judge(right, {0, 7}), "the cut holds 7, which is no vertex"},
            {judge(right, {}), "the cut does not hold the source"},
            {judge(right, {0, 1, 2, 3}),
             "the cut separates no destination of the tree from the source"},
            {judge({arcs[2]}, {0, 1, 3}),
             "arc b -> c crosses the cut with weight 2, better than the bottleneck 3"},
        };
        for (const auto& [verdict, expected] : verdicts)
        {
            NS_TEST_ASSERT_MSG_EQ(verdict, expected, "wrong verdict");
        }
    }
};

class SolverRefusals : public TestCase
{
  public:
    SolverRefusals()
        : TestCase("bad input is refused with its cause")
    {
    }

  private:
    void DoRun() override
    {
        const std::vector<std::pair<std::function<void()>, std::string>> calls{
            {[] {
                 Solve(2, {{0, 2, 1}}, 0, {1});
             },
             "arc 0 -> 2 has an end that is no vertex"},
            {[] {
                 Solve(2, {{0, 1, NAN}}, 0, {1});
             },
             "arc 0 -> 1 has no finite weight"},
            {[] { Solve(0, {}, 0, {}); }, "source 0 is no vertex"},
            {[] { Solve(2, {}, 0, {2}); }, "destination 2 is no vertex"},
            {[] { Solve(1, {}, 0, {}, Objective::MIN_MAX, "x"); },
             "unknown algorithm 'x'; choose from grow"},
            {[] {
                 Solve(2, {{1, 0, 1}}, 0, {1}, Objective::MIN_MAX, "mst");
             },
             "arc 1 -> 0 weighs 1 but it has no reverse"},
        };
        for (const auto& [call, expected] : calls)
        {
            NS_TEST_ASSERT_MSG_EQ(GetRefusal(call).substr(0, expected.size()),
                                  expected,
                                  "wrong refusal");
        }
        for (const char* name : {"mst", "contraction"})
        {
            std::string message;
            try
            {
                Solve(2, {{0, 1, 1.5}, {1, 0, 2}}, 0, {1}, Objective::MAX_MIN, name);
            }
            catch (const ArcError& error)
            {
                message = error.Describe(NameByLetter);
            }
            NS_TEST_ASSERT_MSG_EQ(message.substr(0, message.find(';')),
                                  "arc a -> b weighs 1.5 but its reverse weighs 2",
                                  name);
        }
    }
};

class WidestPath : public TestCase
{
  public:
    WidestPath()
        : TestCase("the widest path takes the long way round (equation 45)")
    {
    }

  private:
    void DoRun() override
    {
        const MulticastTree path =
            FindWidestPath(4, {{0, 3, 2}, {0, 1, 5}, {1, 2, 4}, {2, 3, 9}}, 0, 3);
        NS_TEST_ASSERT_MSG_EQ(path.arcs.size(), 3, "wrong path");
        NS_TEST_ASSERT_MSG_EQ(path.GetBottleneck(), 4, "wrong width");
    }
};

class LinearSelection : public TestCase
{
  public:
    LinearSelection()
        : TestCase("selection is linear against an adversary that spoils every pivot")
    {
    }

  private:
    void DoRun() override
    {
        // McIlroy's adversary: a value is fixed, as low as can be, only when a comparison needs it.
        constexpr std::size_t size = 20000;
        std::vector<std::size_t> value(size, size);
        std::vector<std::size_t> items(size);
        std::iota(items.begin(), items.end(), 0);
        std::size_t nFixed = 0;
        std::size_t nComparisons = 0;
        std::size_t suspect = 0;
        SelectNth(items.begin(),
                  items.begin() + size / 2,
                  items.end(),
                  [&](std::size_t a, std::size_t b) {
                      ++nComparisons;
                      if (a != b && value[a] == size && value[b] == size)
                      {
                          value[a == suspect ? a : b] = nFixed++;
                      }
                      if (value[a] == size || value[b] == size)
                      {
                          suspect = value[a] == size ? a : b;
                      }
                      return value[a] < value[b];
                  });
        NS_TEST_ASSERT_MSG_LT_OR_EQ(nComparisons, 40 * size, "too many comparisons");
        const std::size_t selected = value[items[size / 2]];
        std::sort(value.begin(), value.end());
        NS_TEST_ASSERT_MSG_EQ(selected, value[size / 2], "not the median");
    }
};

class SolversSuite : public TestSuite
{
  public:
    SolversSuite()
        : TestSuite("minmax-solvers", Type::UNIT)
    {
        AddTestCase(new SolversAgainstCuts);
        AddTestCase(new SolversOnLargerGraphs);
        AddTestCase(new GrowOnDenseGraphs);
        AddTestCase(new CutOfAnyTree);
        AddTestCase(new VerifierComplaints);
        AddTestCase(new SolverRefusals);
        AddTestCase(new WidestPath);
        AddTestCase(new LinearSelection);
    }
};

SolversSuite g_solversSuite;

} // namespace

} // namespace ns3::minmax
