// SPDX-License-Identifier: GPL-2.0-only

// Deaths, joins, leaves and broken links on whole nodes, from discovery on and with real loss.

#include "minmax-agent-harness.h"
#include "minmax-case-suite.h"

#include "ns3/double.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-protocols.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <random>

namespace ns3::minmax
{

namespace
{

/// A random network with two-way links, and the truth about it as it changes.
struct ChurningNetwork
{
    explicit ChurningNetwork(uint32_t seed)
        : dice(seed),
          protocol(GetProtocols()[seed % GetProtocols().size()]),
          channel(CreateObjectWithAttributes<IdealChannel>("Loss",
                                                           DoubleValue(dice() % 3 == 0 ? 0.25 : 0)))
    {
        problem.nodes = 4 + dice() % 7;
        nodes.Create(problem.nodes);
        const NetDeviceContainer devices = channel->Install(nodes);
        channel->AssignStreams(int64_t{seed} * 100);
        NodeContainer members;
        for (NodeId node = 1; node < problem.nodes; ++node)
        {
            for (uint32_t link = 0; link < 3; ++link)
            {
                Link(node, dice() % node);
            }
            if (dice() % 2 == 0)
            {
                problem.destinations.insert(node);
                members.Add(nodes.Get(node));
            }
        }
        helper.SetAttribute("Protocol", StringValue(protocol.name));
        helper.SetAttribute("KeepAliveInterval", TimeValue(MilliSeconds(100)));
        helper.Install(devices);
        helper.AssignStreams(int64_t{seed} * 100 + 2);
        session = helper.AddSession(nodes.Get(0), members);
    }

    ChurningNetwork(const ChurningNetwork&) = delete;
    ChurningNetwork& operator=(const ChurningNetwork&) = delete;

    ~ChurningNetwork()
    {
        Simulator::Destroy();
    }

    void Link(NodeId one, NodeId other)
    {
        const double forth = 1 + dice() % 9;
        const double back =
            protocol.needsSymmetricWeights || dice() % 2 == 0 ? forth : 1 + dice() % 9;
        channel->AddLink(one, other, {{}, {}, problem.arcs[{one, other}] = forth});
        channel->AddLink(other, one, {{}, {}, problem.arcs[{other, one}] = back});
    }

    void Unlink(NodeId one, NodeId other)
    {
        for (const auto& [tail, head] : {std::pair(one, other), std::pair(other, one)})
        {
            if (problem.arcs.erase({tail, head}) > 0)
            {
                channel->RemoveLink(tail, head);
            }
        }
    }

    void Change()
    {
        const NodeId node = 1 + dice() % (problem.nodes - 1);
        const NodeId other = dice() % node;
        const uint32_t kind = dice() % 6;
        if (dead.count(node) + dead.count(other) > 0)
        {
            return;
        }
        if (kind < 2)
        {
            MinMaxApplication::Of(nodes.Get(node))->Fail();
            dead.insert(node);
            problem.destinations.erase(node);
            for (NodeId neighbour = 0; neighbour < problem.nodes; ++neighbour)
            {
                Unlink(node, neighbour);
            }
        }
        else if (kind == 2)
        {
            Unlink(node, other);
        }
        else if (kind == 3 && !protocol.needsSymmetricWeights)
        {
            Link(node, other);
        }
        else if (problem.destinations.insert(node).second)
        {
            session->Join(nodes.Get(node));
        }
        else
        {
            problem.destinations.erase(node);
            session->Leave(nodes.Get(node));
        }
    }

    std::mt19937 dice;
    const Protocol& protocol;
    Ptr<IdealChannel> channel;
    NodeContainer nodes;
    MinMaxHelper helper;
    Ptr<Session> session;
    agenttest::Problem problem;
    std::set<NodeId> dead;
};

class ChurnTest : public MethodCase<ChurnTest>
{
  public:
    using MethodCase::MethodCase;

    void EndsOptimal()
    {
        for (uint32_t seed = FindFirstCase(); seed < CountCases(150); ++seed)
        {
            ChurningNetwork network(seed);
            for (uint32_t changes = 1 + network.dice() % 6; changes > 0; --changes)
            {
                Simulator::Stop(MicroSeconds(network.dice() % (1000U << network.dice() % 10)));
                Simulator::Run();
                network.Change();
            }
            // Long enough for a silent link to be dropped and a new one to be heard, under loss
            // too.
            network.helper.StopWhenSettled(Seconds(
                network.nodes.Get(0)->GetDevice(0)->GetObject<Transceiver>()->GetMedium().isLossy
                    ? 8
                    : 1.5));
            Simulator::Run();
            agenttest::Outcome tree;
            for (const Arc& arc : network.session->GetTree().arcs)
            {
                tree.parents[arc.head] = arc.tail;
            }
            NS_TEST_EXPECT_MSG_EQ(network.session->GetReason() + FindFault(network.problem, tree),
                                  "",
                                  network.protocol.name << ", seed " << seed);
        }
    }
};

class ChurnTestSuite : public TestSuite
{
  public:
    ChurnTestSuite()
        : TestSuite("minmax-churn", Type::UNIT)
    {
        AddTestCase(new ChurnTest("once things are quiet, the tree is optimal for the survivors",
                                  &ChurnTest::EndsOptimal));
    }
};

ChurnTestSuite g_churnTestSuite;

} // namespace

} // namespace ns3::minmax
