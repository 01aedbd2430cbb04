// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-engine-bench.h"
#include "minmax-graph-cases.h"

#include "ns3/minmax-nhdp.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// An undirected graph, from which the view of each node can be read off.
struct RelayGraph
{
    RelayGraph(uint32_t count, LinkList list)
        : links(std::move(list)),
          neighbours(count)
    {
        for (const auto& [a, b] : links)
        {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
    }

    /// \return a connected graph of nodes in the unit square, of any density
    static RelayGraph Draw(GraphDice& dice, uint32_t count)
    {
        for (double range = 0.15 + dice.Unit() / 2;; range += 0.02)
        {
            std::vector<std::pair<double, double>> points;
            LinkList links;
            for (uint32_t node = 0; node < count; ++node)
            {
                const double x = dice.Unit();
                const double y = dice.Unit();
                for (uint32_t other = 0; other < node; ++other)
                {
                    if (std::hypot(x - points[other].first, y - points[other].second) < range)
                    {
                        links.emplace_back(other, node);
                    }
                }
                points.emplace_back(x, y);
            }
            RelayGraph graph(count, links);
            if (graph.CountReached(0, [](NodeId) { return true; }) == count)
            {
                return graph;
            }
        }
    }

    /// \return how many nodes have a packet that the source and the relays pass on
    std::size_t CountReached(NodeId source, const std::function<bool(NodeId)>& isRelay) const
    {
        std::set<NodeId> reached{source};
        for (std::size_t before = 0; std::exchange(before, reached.size()) < reached.size();)
        {
            for (const NodeId node : std::set(reached))
            {
                if (node == source || isRelay(node))
                {
                    reached.insert(neighbours[node].begin(), neighbours[node].end());
                }
            }
        }
        return reached.size();
    }

    TwoHopView View(NodeId self) const
    {
        TwoHopView view{self, {}, {}};
        for (NodeId node = 0; node < neighbours.size(); ++node)
        {
            view.priorities[node] = static_cast<uint8_t>(neighbours[node].size());
        }
        for (const NodeId neighbour : neighbours[self])
        {
            view.neighbours[neighbour] = neighbours[neighbour];
            view.neighbours[neighbour].erase(self);
        }
        return view;
    }

    LinkList links;
    std::vector<std::set<NodeId>> neighbours;
};

class SmfTest : public EngineCase<SmfTest>
{
  public:
    using EngineCase::EngineCase;

    void CoversTwoHops()
    {
        GraphDice dice(1);
        std::size_t relayCount = 0;
        std::size_t neighbourCount = 0;
        for (int trial = 0; trial < 60; ++trial)
        {
            const RelayGraph graph = RelayGraph::Draw(dice, 2 + dice.Below(25));
            for (NodeId self = 0; self < graph.neighbours.size(); ++self)
            {
                const std::set<NodeId>& near = graph.neighbours[self];
                const std::set<NodeId> relays = SelectMultipointRelays(graph.View(self));
                NS_TEST_ASSERT_MSG_EQ(
                    std::includes(near.begin(), near.end(), relays.begin(), relays.end()),
                    true,
                    "relays are neighbours");
                NS_TEST_ASSERT_MSG_EQ(
                    graph.CountReached(self, [&](NodeId node) { return relays.count(node) > 0; }),
                    graph.CountReached(self, [&](NodeId node) { return near.count(node) > 0; }),
                    "the relays reach all that the neighbours do, in trial " << trial);
                relayCount += relays.size();
                neighbourCount += near.size();
            }
        }
        NS_TEST_EXPECT_MSG_LT(2 * relayCount, neighbourCount, "most neighbours need not relay");
    }

    void ElectsConnectedDominatingSet()
    {
        // Nodes 1 and 2 each outrank the other's neighbours, but node 4, two hops away, outranks
        // both.
        std::vector<RelayGraph> graphs{
            {8, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}, {0, 4}, {4, 5}, {4, 6}, {4, 7}}}};
        GraphDice dice(2);
        while (graphs.size() < 100)
        {
            graphs.push_back(RelayGraph::Draw(dice, 2 + dice.Below(25)));
        }
        std::size_t relayCount = 0;
        std::size_t nodeCount = 0;
        for (const RelayGraph& graph : graphs)
        {
            std::vector<bool> isRelay;
            for (NodeId node = 0; node < graph.neighbours.size(); ++node)
            {
                isRelay.push_back(IsEcdsRelay(graph.View(node)));
            }
            for (NodeId source = 0; source < isRelay.size(); ++source)
            {
                NS_TEST_ASSERT_MSG_EQ(
                    graph.CountReached(source, [&](NodeId node) { return isRelay[node]; }),
                    isRelay.size(),
                    "the relays carry a packet from any node to all");
            }
            relayCount += std::count(isRelay.begin(), isRelay.end(), true);
            nodeCount += isRelay.size();
        }
        NS_TEST_EXPECT_MSG_LT(2 * relayCount, nodeCount, "most nodes need not relay");
    }

    void FollowsLinkStatus()
    {
        Nhdp node(0, Seconds(6));
        const auto statusAt = [&](double seconds) {
            const auto links = node.ListLinks(true, Seconds(seconds));
            return links.empty() ? -1 : int{links.front().status};
        };
        node.Hear(1, 0, {}, Seconds(1));
        NS_TEST_EXPECT_MSG_EQ(statusAt(1), int{AdvertisedLink::HEARD}, "one way so far");
        node.Hear(1, 0, {{0, AdvertisedLink::HEARD, 0}}, Seconds(2));
        NS_TEST_EXPECT_MSG_EQ(statusAt(2), int{AdvertisedLink::SYMMETRIC}, "it hears us too");
        node.Hear(1, 0, {{2, AdvertisedLink::SYMMETRIC, 0}}, Seconds(3));
        NS_TEST_EXPECT_MSG_EQ(statusAt(3), int{AdvertisedLink::RELAY}, "it alone reaches node 2");
        node.Hear(1, 0, {{2, AdvertisedLink::LOST, 0}}, Seconds(4));
        NS_TEST_EXPECT_MSG_EQ(statusAt(7.9), int{AdvertisedLink::SYMMETRIC}, "but no longer");
        NS_TEST_EXPECT_MSG_EQ(statusAt(8), int{AdvertisedLink::HEARD}, "6 s after it listed us");
        NS_TEST_EXPECT_MSG_EQ(statusAt(10), int{AdvertisedLink::LOST}, "6 s after its last hello");
        NS_TEST_EXPECT_MSG_EQ(statusAt(16), -1, "forgotten");
    }

    void RelaysAsElected()
    {
        GraphDice dice(3);
        for (int trial = 0; trial < 4; ++trial)
        {
            constexpr uint32_t COUNT = 25;
            const RelayGraph graph = RelayGraph::Draw(dice, COUNT);
            std::set<uint32_t> elected{0};
            for (NodeId node = 0; node < COUNT; ++node)
            {
                elected.insert(IsEcdsRelay(graph.View(node)) ? node : 0);
            }
            NS_TEST_EXPECT_MSG_EQ(SpellNumbers(SendOne(graph, "e-cds")),
                                  SpellNumbers(elected),
                                  "hellos lead to the election that the true graph gives");
            NS_TEST_EXPECT_MSG_EQ(SendOne(graph, "cf").size(), COUNT, "all relay, once");
            NS_TEST_EXPECT_MSG_LT(SendOne(graph, "s-mpr").size(), COUNT, "some need not");
        }
    }

    void GetsRoundBrokenLink()
    {
        for (const char* algorithm : {"e-cds", "s-mpr"})
        {
            Config::SetDefault("ns3::minmax::SmfEngine::RelayAlgorithm", StringValue(algorithm));
            EngineBench bench("smf", 4, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}});
            bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.Pick({3})), 10, 30);
            EngineBench::RunUntil(10.5);
            const auto senders = bench.ListSenders("data");
            NS_TEST_ASSERT_MSG_EQ(senders.size(), 2U, "one relay is enough for " << algorithm);
            // The relay still hears the member, but no longer reaches it.
            bench.channel->RemoveLink(*senders.rbegin(), 3);
            EngineBench::RunUntil(41);
            const std::vector<uint32_t>& got = bench.received[3];
            NS_TEST_ASSERT_MSG_GT(got.size(), 1U, "the other node takes over for " << algorithm);
            NS_TEST_EXPECT_MSG_GT(got[1], 2U, "but only after the hold time");
            NS_TEST_EXPECT_MSG_LT(got[1], 8U, "and a few hellos");
            NS_TEST_EXPECT_MSG_EQ(got.size(), 31 - got[1], "and then nothing is lost");
        }
    }

  private:
    /// \return who sends a packet of node 0, which must reach all others once
    std::multiset<uint32_t> SendOne(const RelayGraph& graph, const std::string& algorithm)
    {
        Config::SetDefault("ns3::minmax::SmfEngine::RelayAlgorithm", StringValue(algorithm));
        EngineBench bench("smf", graph.neighbours.size(), graph.links);
        bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.nodes), 8.1, 1);
        EngineBench::RunUntil(9);
        for (std::size_t node = 1; node < bench.received.size(); ++node)
        {
            NS_TEST_EXPECT_MSG_EQ(bench.received[node].size(), 1U, algorithm << " at " << node);
        }
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("smf-hello").empty(),
                              (algorithm == "cf"),
                              "classical flooding alone needs no hellos");
        return bench.ListSenders("data");
    }
};

class SmfTestSuite : public TestSuite
{
  public:
    SmfTestSuite()
        : TestSuite("minmax-smf", Type::UNIT)
    {
        AddTestCase(new SmfTest("multipoint relays cover two hops", &SmfTest::CoversTwoHops));
        AddTestCase(new SmfTest("E-CDS connects all", &SmfTest::ElectsConnectedDominatingSet));
        AddTestCase(new SmfTest("a link's status follows its hellos", &SmfTest::FollowsLinkStatus));
        AddTestCase(new SmfTest("the elected nodes relay", &SmfTest::RelaysAsElected));
        AddTestCase(new SmfTest("a broken link is replaced", &SmfTest::GetsRoundBrokenLink));
    }
};

SmfTestSuite g_smfTestSuite;

} // namespace

} // namespace ns3::minmax
