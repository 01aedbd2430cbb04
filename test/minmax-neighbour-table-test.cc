// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"
#include "minmax-node-bench.h"

#include "ns3/minmax-link-estimate.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

namespace ns3::minmax
{

namespace
{

class NeighbourTableTest : public MethodCase<NeighbourTableTest>
{
  public:
    using MethodCase::MethodCase;

    void ReportsChanges()
    {
        for (const Objective objective : {Objective::MIN_MAX, Objective::MAX_MIN})
        {
            NodeBench node(true, false, false);
            node.settings.objective = objective;
            Neighbour& neighbour = node.table.FindOrAdd(5);
            node.table.Change(neighbour, [&] { neighbour.in = 2; });
            NS_TEST_EXPECT_MSG_EQ(node.changes.size(), 0, "only one end knows the arc so far");
            node.table.Change(neighbour, [&] { neighbour.out = 2; });
            node.table.Change(neighbour, [&] { neighbour.out = 2; });
            node.table.Change(neighbour, [&] { neighbour.in = 3; });
            node.table.Drop(neighbour);
            const LinkChange onRise =
                objective == Objective::MIN_MAX ? LinkChange::WORSE : LinkChange::BETTER;
            const decltype(node.changes) wanted{{5, LinkChange::BETTER},
                                                {5, onRise},
                                                {5, LinkChange::WORSE}};
            NS_TEST_EXPECT_MSG_EQ((node.changes == wanted), true, "up, changed and down");
        }
    }

    void KeepsEntries()
    {
        NodeBench node(true, false, false);
        const Neighbour* first = &node.Link(500);
        for (NodeId id = 400; id > 300; --id)
        {
            node.Link(id);
        }
        node.table.Drop(*node.table.Find(350));
        std::vector<NodeId> linked;
        node.table.ForEachLinked([&](const Neighbour& each) { linked.push_back(each.id); });
        NS_TEST_EXPECT_MSG_EQ(node.table.Find(500), first, "a reference stays valid");
        NS_TEST_EXPECT_MSG_EQ(std::is_sorted(linked.begin(), linked.end()), true, "in order");
        NS_TEST_EXPECT_MSG_EQ((linked.size() == 100 && node.table.GetCount() == 101),
                              true,
                              "one is down");
    }

    void Reweighs()
    {
        NodeBench node(true, false, false);
        const Neighbour& neighbour = node.Link(5, 10);
        node.table.Reweigh(node.context.id, {2, 1});
        node.table.Reweigh(5, {3, 0});
        node.table.Reweigh(5, {0.5, 0});
        NS_TEST_EXPECT_MSG_EQ(node.table.GetBranch(neighbour).weight, 21, "by its own factor");
        NS_TEST_EXPECT_MSG_EQ(node.table.GetLink(neighbour).in.value_or(0),
                              5,
                              "by the tail's latest");
    }

    void JudgesQuality()
    {
        std::mt19937 dice(1);
        const auto countAccepted = [&](uint32_t percent, double least) {
            uint32_t accepted = 0;
            for (int link = 0; link < 200; ++link)
            {
                LinkEstimate estimate;
                auto verdict = LinkEstimate::Verdict::UNDECIDED;
                for (uint32_t missed = 0; verdict == LinkEstimate::Verdict::UNDECIDED; ++missed)
                {
                    if (dice() % 100 < percent)
                    {
                        estimate.Add(std::exchange(missed, -1), {60, {}, {}}, false);
                        verdict = estimate.Judge({least, 2, false});
                    }
                }
                accepted += verdict == LinkEstimate::Verdict::ACCEPTED ? 1 : 0;
            }
            return accepted;
        };
        NS_TEST_EXPECT_MSG_EQ(countAccepted(50, 0.25), 200, "no usable link is left out");
        NS_TEST_EXPECT_MSG_LT(countAccepted(5, 0.25), 5, "hardly a useless one gets in");
        NS_TEST_EXPECT_MSG_EQ(countAccepted(50, 0.95), 0, "the least quality counts");
    }

    // Of a pair beyond the range only the lucky frames arrive, and they all look in range.
    void SeesThroughLuck()
    {
        std::mt19937 dice(1);
        for (const double lossDb : {70.0, 80.0, 82.0})
        {
            LinkEstimate estimate;
            for (uint32_t frame = 0, missed = 0; frame < 4000; ++frame, ++missed)
            {
                const double rayleighDb = 10 * std::log10(-std::log(std::ldexp(dice() + 0.5, -32)));
                if (lossDb - rayleighDb <= 80)
                {
                    estimate.Add(std::exchange(missed, -1), {lossDb - rayleighDb, {}, {}}, false);
                }
            }
            NS_TEST_EXPECT_MSG_EQ_TOL(estimate.GetMean(80).lossDb.value_or(0), lossDb, 0.5, "mean");
        }
    }
};

class NeighbourTableTestSuite : public TestSuite
{
  public:
    NeighbourTableTestSuite()
        : TestSuite("minmax-neighbour-table", Type::UNIT)
    {
        using Test = NeighbourTableTest;
        AddTestCase(new Test("each change of a link is reported once", &Test::ReportsChanges));
        AddTestCase(new Test("entries outlast their links", &Test::KeepsEntries));
        AddTestCase(new Test("a tail's factor reweighs its arcs", &Test::Reweighs));
        AddTestCase(new Test("a link is judged by its quality", &Test::JudgesQuality));
        AddTestCase(new Test("fading does not flatter a long link", &Test::SeesThroughLuck));
    }
};

NeighbourTableTestSuite g_neighbourTableTestSuite;

} // namespace

} // namespace ns3::minmax
