// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-agent-harness.h"

#include "ns3/minmax-protocols.h"
#include "ns3/test.h"

#include <map>
#include <set>
#include <stdexcept>

namespace ns3::minmax::agenttest
{
namespace
{

/// Mostly small problems, where races are likeliest to matter, and a few with many rounds.
Problem
DrawMixedProblem(uint32_t seed, bool isSymmetric = false)
{
    return DrawProblem(seed, seed % 20 == 0 ? 50 : 12, isSymmetric);
}

/// \return a path from node 0 to all others, whose arc into node i weighs `weigh(i)`
template <class Weigh>
Problem
MakeAgentPath(uint32_t nodes, Weigh weigh)
{
    Problem problem;
    problem.nodes = nodes;
    for (NodeId node = 1; node < nodes; ++node)
    {
        problem.arcs[{node - 1, node}] = weigh(node);
        problem.arcs[{node, node - 1}] = weigh(node);
        problem.destinations.insert(node);
    }
    return problem;
}

class OptimalInAnyOrder : public TestCase
{
  public:
    explicit OptimalInAnyOrder(const Protocol& protocol)
        : TestCase(protocol.name + " builds an optimal pruned tree in any order of events"),
          m_protocol(protocol)
    {
    }

  private:
    void DoRun() override
    {
        std::map<uint8_t, std::set<uint8_t>> sizes;
        for (uint32_t seed = 1; seed <= 2000; ++seed)
        {
            const Problem problem = DrawMixedProblem(seed, m_protocol.needsSymmetricWeights);
            std::string fault;
            try
            {
                const Outcome outcome =
                    RunAgents(m_protocol, problem, DrawMedium(seed, true), seed);
                fault = FindFault(problem, outcome);
                for (const auto& [type, seen] : outcome.sizesByType)
                {
                    sizes[type].insert(seen.begin(), seen.end());
                }
            }
            catch (const std::logic_error& error)
            {
                fault = error.what();
            }
            NS_TEST_ASSERT_MSG_EQ(fault, "", "seed " << seed);
        }
        for (const MessageType& type : m_protocol.messageTypes)
        {
            const std::size_t count = sizes[type.code].size();
            NS_TEST_EXPECT_MSG_GT(count, 0, type.name << " was never sent");
            if (m_protocol.name != "collect")
            {
                NS_TEST_EXPECT_MSG_EQ(count, 1, type.name << " has no fixed size");
            }
        }
    }

    const Protocol& m_protocol;
};

class PapersRounds : public TestCase
{
  public:
    PapersRounds()
        : TestCase("search-grow has the paper's thresholds and counts in any order of events")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 1; seed <= 3000; ++seed)
        {
            const Problem problem = DrawMixedProblem(seed);
            const Outcome outcome =
                RunAgents(*FindProtocol("search-grow"), problem, DrawMedium(seed, false), seed);
            const Schedule paper = PlanRounds(problem);
            NS_TEST_ASSERT_MSG_EQ((outcome.thresholds == paper.thresholds), true, "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(outcome.c1, paper.c1, "seed " << seed);
            NS_TEST_ASSERT_MSG_GT_OR_EQ(outcome.c2, paper.leastC2, "seed " << seed);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(outcome.c2, paper.mostC2, "seed " << seed);
        }
    }
};

class BestAndWorstCase : public TestCase
{
  public:
    BestAndWorstCase()
        : TestCase("search-grow meets equations 30 and 31")
    {
    }

  private:
    void DoRun() override
    {
        constexpr uint32_t NODES = 25;
        Problem equal = MakeAgentPath(NODES, [](NodeId) { return 7; });
        for (NodeId node = 2; node < NODES; ++node)
        {
            equal.arcs[{node / 3, node}] = 7;
            equal.arcs[{node, node / 3}] = 7;
        }
        const Problem rising = MakeAgentPath(NODES, [](NodeId node) { return node; });
        const Protocol& protocol = *FindProtocol("search-grow");
        for (uint32_t seed = 1; seed <= 20; ++seed)
        {
            const Outcome best = RunAgents(protocol, equal, DrawMedium(seed, false), seed);
            NS_TEST_ASSERT_MSG_EQ(best.thresholds.size(), 1, "equal weights take one round");
            NS_TEST_ASSERT_MSG_EQ(best.c1, 0, "equation 30");
            NS_TEST_ASSERT_MSG_LT_OR_EQ(best.c2, equal.arcs.size(), "equation 30");

            const Outcome worst = RunAgents(protocol, rising, DrawMedium(seed, false), seed);
            NS_TEST_ASSERT_MSG_EQ(worst.thresholds.size(), NODES - 1, "one round for each node");
            NS_TEST_ASSERT_MSG_EQ(worst.c1, (NODES - 1) * (NODES - 2), "equation 31");
            NS_TEST_ASSERT_MSG_EQ(worst.c2, NODES - 1, "one request for each node");
        }
    }
};

class ProbeBound : public TestCase
{
  public:
    ProbeBound()
        : TestCase("probe takes at most 67 waves of 2n broadcast frames, and n to prune")
    {
    }

  private:
    void DoRun() override
    {
        const Protocol& protocol = *FindProtocol("probe");
        for (uint32_t seed = 1; seed <= 1000; ++seed)
        {
            const Problem problem = DrawMixedProblem(seed);
            Medium medium = DrawMedium(seed, true);
            medium.isBroadcast = true;
            const Outcome outcome = RunAgents(protocol, problem, medium, seed);
            NS_TEST_ASSERT_MSG_LT_OR_EQ(outcome.thresholds.size(), 67, "seed " << seed);
            for (const auto& [wave, frames] : outcome.framesByRound)
            {
                const uint32_t perNode = wave == outcome.thresholds.size() ? 3 : 2;
                NS_TEST_ASSERT_MSG_LT_OR_EQ(frames, perNode * problem.nodes, "seed " << seed);
            }
        }

        // The last node's only arc is the bottleneck, so the first wave proves its own tree.
        const Problem rising = MakeAgentPath(100, [](NodeId node) { return node; });
        const Outcome outcome = RunAgents(protocol, rising, Medium{}, 1);
        NS_TEST_ASSERT_MSG_EQ(outcome.thresholds.size(), 1, "a rising path needs one wave");
        NS_TEST_ASSERT_MSG_EQ(outcome.frames, 3 * 99, "a request, a report and a prune an arc");
    }
};

class ProbeKeepsJoins : public TestCase
{
  public:
    ProbeKeepsJoins()
        : TestCase("probe does not enter a subtree that is final, and bisect does")
    {
    }

  private:
    void DoRun() override
    {
        // A long light path, and on the source's other side a light pair behind a heavy arc.
        Problem problem = MakeAgentPath(50, [](NodeId node) { return node == 2 ? 9 : 1; });
        problem.source = 2;
        problem.destinations.erase(2);
        problem.destinations.insert(0);
        const Outcome probe = RunAgents(*FindProtocol("probe"), problem, Medium{}, 1);
        NS_TEST_ASSERT_MSG_EQ(probe.thresholds.size(), 3, "no limit, then 1, then 9");
        NS_TEST_ASSERT_MSG_EQ(probe.framesByRound.count(2), 0, "nothing to try under 1");
        // Two requests and two reports rebuild the pair; 48 relays prune.
        NS_TEST_ASSERT_MSG_EQ(probe.framesByRound.at(3), 4 + 48, "only the pair is built again");
        const Outcome bisect = RunAgents(*FindProtocol("bisect"), problem, Medium{}, 1);
        NS_TEST_ASSERT_MSG_EQ(bisect.framesByRound.at(2), 2 * 47, "bisect floods the path again");
    }
};

class JudgeFindsFaults : public TestCase
{
  public:
    JudgeFindsFaults()
        : TestCase("the judge refuses wrong trees")
    {
    }

  private:
    void DoRun() override
    {
        const Problem problem{4, {{{0, 1}, 1}, {{1, 2}, 1}, {{0, 2}, 2}, {{0, 3}, 1}}, 0, {2}};
        const auto judge = [&problem](const std::map<NodeId, NodeId>& parents) {
            Outcome outcome;
            outcome.parents = parents;
            return FindFault(problem, outcome);
        };
        NS_TEST_EXPECT_MSG_EQ(judge({{1, 0}, {2, 1}}), "", "");
        NS_TEST_EXPECT_MSG_EQ(judge({{2, 0}}), "the tree is not optimal", "");
        NS_TEST_EXPECT_MSG_EQ(judge({{1, 0}, {2, 1}, {3, 0}}), "the tree is not pruned", "");
        NS_TEST_EXPECT_MSG_EQ(judge({{1, 0}}), "a reachable destination is not in the tree", "");
        NS_TEST_EXPECT_MSG_EQ(judge({{2, 3}}), "the tree has an arc that it cannot have", "");
    }
};

class MessageCodes : public TestCase
{
  public:
    MessageCodes()
        : TestCase("each message has one code and one name across the protocols")
    {
    }

  private:
    void DoRun() override
    {
        std::map<int, std::string> names;
        std::map<std::string, int> codes;
        for (const Protocol& protocol : GetProtocols())
        {
            NS_TEST_EXPECT_MSG_EQ(FindProtocol(protocol.name), &protocol, "found by its name");
            for (const MessageType& type : protocol.messageTypes)
            {
                const int code = type.code;
                names.emplace(code, type.name);
                codes.emplace(type.name, code);
                NS_TEST_EXPECT_MSG_EQ(names[code], type.name, "two messages share a code");
                NS_TEST_EXPECT_MSG_EQ(codes[type.name], code, "two messages share a name");
                const bool isOurs = code >= 16 && code < MessageType::FIRST_USER_CODE;
                NS_TEST_EXPECT_MSG_EQ(isOurs, true, type.name << " takes another layer's code");
            }
        }
        NS_TEST_EXPECT_MSG_EQ((FindProtocol("search") == nullptr), true, "no such protocol");
    }
};

class AgentsSuite : public TestSuite
{
  public:
    AgentsSuite()
        : TestSuite("minmax-agents", Type::UNIT)
    {
        for (const Protocol& protocol : GetProtocols())
        {
            AddTestCase(new OptimalInAnyOrder(protocol));
        }
        AddTestCase(new PapersRounds);
        AddTestCase(new BestAndWorstCase);
        AddTestCase(new ProbeBound);
        AddTestCase(new ProbeKeepsJoins);
        AddTestCase(new JudgeFindsFaults);
        AddTestCase(new MessageCodes);
    }
};

AgentsSuite g_agentsSuite;

} // namespace
} // namespace ns3::minmax::agenttest
