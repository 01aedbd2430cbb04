// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-engine-bench.h"

#include "ns3/minmax-node-access.h"

namespace ns3::minmax
{

namespace
{

/// A trunk 0, 1, 2 with the branches 2, 3, 4 and 2, 5, 6.
const LinkList FORK_LINKS{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {2, 5}, {5, 6}};

class OdmrpTest : public EngineCase<OdmrpTest>
{
  public:
    using EngineCase::EngineCase;

    void MarksWayToMembers()
    {
        EngineBench bench("odmrp", 7, FORK_LINKS);
        bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.Pick({2, 4})), 1, 7);
        Simulator::Run();
        const auto senders = [&](std::string_view type, double from, double until) {
            return SpellNumbers(bench.ListSenders(type, from, until));
        };
        NS_TEST_EXPECT_MSG_EQ(senders("join-query", 0, 4), "0 1 2 3 4 5 6", "a query floods");
        NS_TEST_EXPECT_MSG_EQ(senders("join-reply", 0, 4),
                              "1 2 2 3 4",
                              "replies go up; node 2 answers as a member, and as a forwarder");
        NS_TEST_EXPECT_MSG_EQ(senders("join-ack", 0, 4), "0", "the source acknowledges actively");
        NS_TEST_EXPECT_MSG_EQ(senders("data", 2, 3), "0 1 2 3", "only forwarders pass data on");
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("join-query").count(0), 3U, "at 1, 4 and 7 s");
        NS_TEST_EXPECT_MSG_EQ(SpellNumbers(bench.received[4]), "0 1 2 3 4 5 6", "all arrive");
        NS_TEST_EXPECT_MSG_EQ(bench.received[3].size(), 0U, "a forwarder is no member");
    }

    void TimesForwardersOut()
    {
        EngineBench bench("odmrp", 7, FORK_LINKS);
        const auto session = bench.helper.AddSession(bench.nodes.Get(0), bench.Pick({4, 6}));
        bench.Stream(session, 1, 15);
        EngineBench::RunUntil(3.5);
        session->Leave(bench.nodes.Get(6));
        Simulator::Run();
        // Node 5 was last named just after 1 s.
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("data", 9, 10).count(5), 1U, "for three intervals");
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("data", 10).count(5), 0U, "and no longer");
        NS_TEST_EXPECT_MSG_EQ(bench.received[4].size(), 15U, "the other branch is refreshed");
        NS_TEST_EXPECT_MSG_EQ(bench.received[6].size(), 3U, "nothing comes after leaving");
    }

    void SharesMeshWithinGroup()
    {
        for (const uint32_t secondGroup : {1000, 2000})
        {
            EngineBench bench("odmrp", 7, FORK_LINKS);
            for (const auto& [source, group] : {std::pair(0U, 1000U), std::pair(6U, secondGroup)})
            {
                const Ptr<Node> node = bench.nodes.Get(source);
                const auto session = bench.helper.AddSession(node, bench.Pick({4}));
                MinMaxApplication::Of(node)->GetAccess().SetGroup(session->GetId(), group);
                bench.Stream(session, 1, source == 0 ? 2 : 1);
            }
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ(SpellNumbers(bench.ListSenders("data")),
                                  (secondGroup == 1000 ? "0 1 2 3 5" : "0 1 2 3"),
                                  "node 5 forwards for all sources of its own group");
        }
    }

    void ReplacesDeafNextHop()
    {
        // The query reaches node 2 first over a one-way link from the source.
        Config::SetDefault("ns3::minmax::IdealChannel::MaxDelay", TimeValue(Time()));
        EngineBench bench("odmrp", 3, MakeChainLinks(3));
        bench.channel->AddLink(0, 2, {{}, {}, 1});
        bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.Pick({2})), 1, 2, 2);
        EngineBench::RunUntil(2.9);
        bench.channel->RemoveLink(0, 2);
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("join-reply").count(2), 4U, "three retries");
        NS_TEST_EXPECT_MSG_EQ(SpellNumbers(bench.ListSenders("no-next-hop")), "2", "then it asks");
        NS_TEST_EXPECT_MSG_EQ(SpellNumbers(bench.received[2]), "0 1", "and the chain takes over");
    }

    void HoldsBurstForFirstReply()
    {
        EngineBench bench("odmrp", 5, MakeChainLinks(5));
        bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.Pick({4})), 1, 5, 0);
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(bench.received[4].size(), 5U, "none leaves before there is a mesh");
    }
};

class OdmrpTestSuite : public TestSuite
{
  public:
    OdmrpTestSuite()
        : TestSuite("minmax-odmrp", Type::UNIT)
    {
        AddTestCase(new OdmrpTest("replies mark the forwarders", &OdmrpTest::MarksWayToMembers));
        AddTestCase(new OdmrpTest("forwarders time out", &OdmrpTest::TimesForwardersOut));
        AddTestCase(new OdmrpTest("sources share a mesh", &OdmrpTest::SharesMeshWithinGroup));
        AddTestCase(new OdmrpTest("a deaf next hop is replaced", &OdmrpTest::ReplacesDeafNextHop));
        AddTestCase(new OdmrpTest("a first burst waits", &OdmrpTest::HoldsBurstForFirstReply));
    }
};

OdmrpTestSuite g_odmrpTestSuite;

} // namespace

} // namespace ns3::minmax
