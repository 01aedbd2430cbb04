// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"
#include "minmax-repair-world.h"

#include "ns3/minmax-protocols.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

namespace ns3::minmax::agenttest
{
namespace
{

class RepairTest : public MethodCase<RepairTest>
{
  public:
    using MethodCase::MethodCase;

    void CertifiesTruly()
    {
        for (uint32_t seed = 0; seed < 1800; ++seed)
        {
            const Protocol& protocol = PickProtocol(seed);
            const Problem problem = DrawProblem(seed, 12, protocol.needsSymmetricWeights);
            const Outcome built = RunAgents(protocol, problem, DrawMedium(seed, false), seed);
            const std::vector<double> costs = FindCosts(problem);
            double optimum = -NO_ARC;
            bool hasWitness = built.parents.empty();
            for (const auto& [child, parent] : built.parents)
            {
                optimum = problem.destinations.count(child) > 0 ? std::max(optimum, costs[child])
                                                                : optimum;
            }
            for (const auto& [child, parent] : built.parents)
            {
                const Standing& standing = built.standings.at(child);
                NS_TEST_ASSERT_MSG_EQ(standing.bottleneck, optimum, "seed " << seed);
                NS_TEST_ASSERT_MSG_GT(standing.rank,
                                      built.standings.at(parent).rank,
                                      "seed " << seed);
                NS_TEST_ASSERT_MSG_EQ((standing.isBehindCut && costs[child] < optimum),
                                      false,
                                      "a node inside the cut claims to be behind it, seed "
                                          << seed);
                hasWitness |= standing.isBehindCut && problem.destinations.count(child) > 0;
            }
            NS_TEST_ASSERT_MSG_EQ(hasWitness, true, protocol.name << ", seed " << seed);
        }
    }

    void GraftsWheneverItCan()
    {
        uint32_t grafts = 0;
        for (uint32_t seed = 0; seed < 3000; ++seed)
        {
            std::mt19937 dice(seed);
            const Protocol& protocol = PickProtocol(seed);
            RepairWorld world(protocol,
                              DrawProblem(seed, 14, protocol.needsSymmetricWeights),
                              {},
                              seed);
            world.RunFor(HUGE_VAL);
            const Outcome before = world.GetBuilt();
            Change(world, dice, true);
            world.RunFor(HUGE_VAL);
            const Problem& problem = world.GetProblem();
            NS_TEST_ASSERT_MSG_EQ(FindFault(problem, world.GetTree()), "", "seed " << seed);
            if (before.parents.empty())
            {
                continue;
            }
            const std::vector<double> costs = FindCosts(problem);
            bool canGraft = true;
            bool keepsWitness = false;
            for (const NodeId member : problem.destinations)
            {
                canGraft &= costs[member] <= before.standings.at(problem.source).bottleneck;
                keepsWitness |=
                    before.standings.count(member) > 0 && before.standings.at(member).isBehindCut;
            }
            if (canGraft && keepsWitness)
            {
                NS_TEST_ASSERT_MSG_EQ(world.CountRebuilds(), 0, "seed " << seed);
                grafts += world.GetTree().parents != before.parents ? 1 : 0;
            }
        }
        NS_TEST_EXPECT_MSG_GT(grafts, 300, "the cases do change their trees");
    }

    void SurvivesOverlaps()
    {
        for (uint32_t seed = FindFirstCase(); seed < CountCases(3000); ++seed)
        {
            std::mt19937 dice(seed);
            const Protocol& protocol = PickProtocol(seed);
            const RepairWorld::Conditions conditions{dice() % 5 > 0,
                                                     dice() % 2 * 0.4,
                                                     dice() % 3 * 0.05};
            std::string fault;
            try
            {
                RepairWorld world(protocol,
                                  DrawProblem(seed, 20, protocol.needsSymmetricWeights),
                                  conditions,
                                  seed);
                for (uint32_t changes = 1 + dice() % 8; changes > 0; --changes)
                {
                    world.RunFor(dice() % 3 * (dice() % 12));
                    Change(world, dice, conditions.isWatched);
                }
                world.RunFor(HUGE_VAL);
                fault = FindFault(world.GetProblem(), world.GetTree());
            }
            catch (const std::logic_error& error)
            {
                fault = error.what();
            }
            NS_TEST_ASSERT_MSG_EQ(fault, "", protocol.name << ", seed " << seed);
        }
    }

  private:
    static const Protocol& PickProtocol(uint32_t seed)
    {
        return GetProtocols()[seed % GetProtocols().size()];
    }

    /// Without keep-alives nobody notices a death, so then only the members change.
    static void Change(RepairWorld& world, std::mt19937& dice, bool isWatched)
    {
        const Problem& problem = world.GetProblem();
        const NodeId node = dice() % problem.nodes;
        const auto parents = world.GetBuilt().parents;
        const uint32_t kind = dice() % (isWatched ? 4 : 1);
        if (node == problem.source || !world.IsAlive(node))
        {
            return;
        }
        if (kind == 0)
        {
            world.SetMember(node, problem.destinations.count(node) == 0);
        }
        else if (kind == 1 && parents.count(node) > 0)
        {
            world.Break(parents.at(node), node);
        }
        else
        {
            world.Kill(node);
        }
    }
};

class RepairTestSuite : public TestSuite
{
  public:
    RepairTestSuite()
        : TestSuite("minmax-repair", Type::UNIT)
    {
        AddTestCase(
            new RepairTest("each protocol certifies its tree truly", &RepairTest::CertifiesTruly));
        AddTestCase(new RepairTest("a change that a graft can mend causes no rebuild",
                                   &RepairTest::GraftsWheneverItCan));
        AddTestCase(new RepairTest("overlapping repairs make no loop, and end in an optimal tree",
                                   &RepairTest::SurvivesOverlaps));
    }
};

RepairTestSuite g_repairTestSuite;

} // namespace
} // namespace ns3::minmax::agenttest
