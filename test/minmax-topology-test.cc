// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"

#include "ns3/minmax-arc-table.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/minmax-topology-solver.h"
#include "ns3/mobility-model.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

#include <cmath>
#include <cstring>
#include <fstream>
#include <random>
#include <sstream>
#include <utility>

namespace ns3::minmax
{

namespace
{

TopologyOptions
AskToGenerate(const std::string& kind, uint64_t nodes)
{
    TopologyOptions options;
    options.generate = kind;
    options.nodes = nodes;
    return options;
}

std::string
SaveTopologyArcs(const Topology& topology)
{
    std::ostringstream table;
    WriteArcTable(table, topology.names, topology.arcs);
    return table.str();
}

/// \return the error that the options give, or "accepted"
std::string
GetTopologyRefusal(const TopologyOptions& options)
{
    try
    {
        LoadTopology(options);
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "accepted";
}

/// Runs one of its own member functions, under a fixed seed and run.
class TopologyCase : public MethodCase<TopologyCase>
{
  public:
    using MethodCase::MethodCase;

    void CheckNumbers()
    {
        for (const char* bad : {"", " 1", "1 ", "2,5", "1x", "0x10", "nan", "inf", "1e999", "+-1"})
        {
            NS_TEST_EXPECT_MSG_EQ(ToNumber(bad).has_value(), false, bad);
        }
        NS_TEST_EXPECT_MSG_EQ(ParseCount("1e4", "n"), 10000, "an exponent");
        NS_TEST_EXPECT_MSG_EQ(FormatNumber(34e6), "34000000", "a whole number");
        NS_TEST_EXPECT_MSG_EQ(FormatNumber(-0.0), "-0", "the sign of zero");
        std::mt19937_64 random(1);
        for (int i = 0; i < 10000; ++i)
        {
            const uint64_t bits = random() >> (i % 2 == 0 ? 0U : 12U); // Every other is subnormal.
            double value = 0;
            std::memcpy(&value, &bits, sizeof value);
            if (std::isfinite(value))
            {
                NS_TEST_ASSERT_MSG_EQ(ParseNumber(FormatNumber(value), "x"), value, "reads back");
            }
        }
    }

    void CheckPowerBudget()
    {
        const PowerBudget budget;
        // -82 dBm, plus 46.6777 dB at a metre, plus 60 dB more at 100 m, is 24.6777 dBm.
        NS_TEST_EXPECT_MSG_EQ_TOL(budget.GetNeededPowerW(100), 0.293609, 1e-6, "watts");
        const double weight = budget.GetLifetimeWeight(budget.GetNeededPowerW(50),
                                                       budget.GetDefaultBatteryJ(50, 0.5));
        NS_TEST_EXPECT_MSG_EQ_TOL(1 / weight, 500, 1e-9, "a mean battery at full range");
    }

    void CheckGenerators()
    {
        for (const std::string kind : {"geometric", "gnp", "grid", "path", "complete"})
        {
            for (const uint64_t nodes : {1, 2, 3, 10, 61})
            {
                const Topology topology = LoadTopology(AskToGenerate(kind, nodes));
                NS_TEST_EXPECT_MSG_EQ(topology.names.back(), std::to_string(nodes - 1), kind);
                // mst refuses a weight that depends on direction.
                NS_TEST_EXPECT_MSG_EQ(SolveTopology(topology, "mst").arcs.size(), nodes - 1, kind);
            }
        }
        NS_TEST_EXPECT_MSG_EQ(LoadTopology(AskToGenerate("grid", 25)).arcs.size(), 80, "grid");
        NS_TEST_EXPECT_MSG_EQ(LoadTopology(AskToGenerate("path", 9)).arcs.size(), 16, "path");
        NS_TEST_EXPECT_MSG_EQ(LoadTopology(AskToGenerate("complete", 9)).arcs.size(),
                              72,
                              "complete");
        for (const std::string kind : {"geometric", "gnp"})
        {
            const double degree = LoadTopology(AskToGenerate(kind, 10000)).arcs.size() / 1e4;
            NS_TEST_EXPECT_MSG_EQ_TOL(degree, std::log(1e4) + 6, 0.2, kind);
        }
    }

    void CheckStreams()
    {
        TopologyOptions options = AskToGenerate("geometric", 50);
        const Topology plain = LoadTopology(options);
        options.destinations = "random:7";
        options.battery = "2:4";
        const Topology other = LoadTopology(options);
        NS_TEST_EXPECT_MSG_EQ(SaveTopologyArcs(other), SaveTopologyArcs(plain), "one network");
        NS_TEST_EXPECT_MSG_EQ(other.destinations.size(), 7, "destinations");
        const auto variable = CreateObject<UniformRandomVariable>();
        variable->SetStream(2);
        const double draw = variable->GetValue();
        NS_TEST_EXPECT_MSG_EQ(plain.batteryDraws[0], draw, "batteries use stream 2");
        NS_TEST_EXPECT_MSG_EQ(other.energies[0], 2 + 2 * draw, "the same draw, rescaled");
        RngSeedManager::SetRun(2);
        NS_TEST_EXPECT_MSG_NE(SaveTopologyArcs(LoadTopology(options)),
                              SaveTopologyArcs(plain),
                              "run");
    }

    void CheckRefusals()
    {
        const auto expect = [this](const TopologyOptions& options, const std::string& cause) {
            const std::string refusal = GetTopologyRefusal(options);
            NS_TEST_EXPECT_MSG_NE(refusal.find(cause), std::string::npos, refusal);
        };
        expect({}, "--topology");
        expect(AskToGenerate("ring", 5), "'ring'");
        expect(AskToGenerate("path", 0), "--nodes");
        expect(AskToGenerate("path", 5'000'000'000), "limit");
        expect(AskToGenerate("complete", 100'000), "limit");
        expect(AskToGenerate("geometric", 10'000'000), "about");
        using Option = std::pair<std::string TopologyOptions::*, std::string>;
        for (const auto& [field, value] : {Option{&TopologyOptions::source, "5"},
                                           Option{&TopologyOptions::destinations, "nobody"},
                                           Option{&TopologyOptions::objective, "best"},
                                           Option{&TopologyOptions::weight, "hops"},
                                           Option{&TopologyOptions::battery, "3:2"}})
        {
            TopologyOptions options = AskToGenerate("grid", 5);
            options.*field = value;
            expect(options, "'" + value + "'");
        }
        TopologyOptions options = AskToGenerate("geometric", 20);
        options.destinations = "random:20";
        expect(options, "there are 19");
        options.side = 1e6;
        expect(options, "connected");
        options.range = 0;
        expect(options, "--range");
    }

    void CheckSavedIds()
    {
        Topology saved;
        saved.names = {"#a",
                       " b ",
                       "a\"b,c",
                       "=1+1",
                       "%",
                       "//",
                       "x\r\ny\rz\n",
                       "\xC2\xA0",
                       "source",
                       "07",
                       "7",
                       "\"",
                       "a;b\tc",
                       "1,5",
                       "graph [",
                       "\n*Vertices 3\n",
                       "<graphml>"};
        for (Vertex head = 1; head < saved.names.size(); ++head)
        {
            saved.arcs.push_back({head - 1, head, 1.0 / head});
        }
        TopologyOptions options = AskToRead(SaveTopologyArcs(saved));
        options.destinations = R"(#a,"a""b,c", " b ",7,7)";
        options.source = "7.0";
        const Topology read = LoadTopology(options);
        NS_TEST_EXPECT_MSG_EQ((read.names == saved.names), true, "the ids");
        NS_TEST_EXPECT_MSG_EQ(SaveTopologyArcs(read), SaveTopologyArcs(saved), "the arcs");
        NS_TEST_EXPECT_MSG_EQ((read.destinations == std::vector<Vertex>{0, 2, 1}), true, "members");
    }

    void CheckPositionsWithoutRange()
    {
        std::mt19937 random(1);
        std::ostringstream table;
        table << "id,x,y,energy\n";
        for (int node = 0; node < 40; ++node)
        {
            table << node << ',' << random() % 30 + node % 3 * 200 << ',' << random() % 30 << ','
                  << 1 + random() % 50 << '\n';
        }
        TopologyOptions options = AskToRead(table.str());
        options.needsRange = false;
        options.destinations = "random:5";
        for (const char* weight : {"distance", "power", "lifetime"})
        {
            for (const char* objective : {"min-max", "max-min"})
            {
                options.weight = weight;
                options.objective = objective;
                options.range = 1000;
                const Topology listed = LoadTopology(options);
                options.range.reset();
                const Topology implied = LoadTopology(options);
                NS_TEST_EXPECT_MSG_EQ(implied.arcs.size(), 0, "no arcs are made");
                NS_TEST_EXPECT_MSG_EQ(CountArcs(implied), listed.arcs.size(), "all pairs");
                for (const char* algorithm : {"grow", "prim"})
                {
                    const MulticastTree tree = SolveTopology(implied, algorithm);
                    NS_TEST_EXPECT_MSG_EQ(VerifyTopology(listed, tree).value_or(""), "", weight);
                    NS_TEST_EXPECT_MSG_EQ(VerifyTopology(implied, tree).value_or(""), "", weight);
                }
            }
        }
    }

    void CheckMovement()
    {
        const Topology topology = LoadTopology(AskToRead("$ns_ at 9 \"$node_(4) setdest 1 2 3\"\n"
                                                         "$ns_ at 5 \"$node_(2) setdest 7 8 9\"\n"
                                                         "$node_(4) set X_ 0\n$node_(4) set Y_ 0\n"
                                                         "$node_(2) set X_ 0\n$node_(2) set Y_ 6\n"
                                                         "$node_(2) set Z_ 8\n"));
        NS_TEST_EXPECT_MSG_EQ(topology.range.value_or(0), 15, "1.5 times the connecting range");
        NS_TEST_ASSERT_MSG_EQ(topology.moves.size(), 2, "moves");
        const Move& first = topology.moves[0];
        NS_TEST_EXPECT_MSG_EQ(topology.names[first.node], "2", "in order of time");
        NS_TEST_EXPECT_MSG_EQ((first.target.x == 7 && first.target.z == 8 && first.speed == 9),
                              true,
                              "it keeps its height");
    }

    /// Each file moves its second node from (0, 6) to (8, 6) between the times 2 and 4.
    void CheckWaypoints()
    {
        const std::string sumo = R"(<fcd-export>
            <timestep time="2"><vehicle id="a" x="0" y="0"/><vehicle id="b" x="0" y="6"/></timestep>
            <timestep time="4"><vehicle id="a" x="0" y="0"/><vehicle id="b" x="8" y="6"/></timestep>
            </fcd-export>)";
        for (const std::string& file :
             {sumo,
              std::string("0.0 0 0\n0.0 0 6 2 0 6 4 8 6\n"),
              std::string("id,time_ms,x,y\na,2000,0,0\nb,4000,8,6\nb,2000,0,6\n"),
              std::string("id,time,x,y\na,2024-12-31T23:59:59Z,0,0\nb,2025-01-01 00:00:01,0,6\n"
                          "b,2025-01-01T02:00:03+02:00,8,6\n")})
        {
            const Topology topology = LoadTopology(AskToRead(file));
            NS_TEST_ASSERT_MSG_EQ(topology.moves.size(), 1, file);
            const Move& move = topology.moves[0];
            NS_TEST_EXPECT_MSG_EQ(topology.positions[1].y, 6, file);
            NS_TEST_EXPECT_MSG_EQ((move.node == 1 && move.seconds == 2), true, file);
            NS_TEST_EXPECT_MSG_EQ((move.target.x == 8 && move.speed == 4), true, file);
        }
    }

    /// In each file the second node is at (8, 6) just before the time 4, and at (20, 6) by then.
    void CheckJumps()
    {
        for (const char* file : {"0 0.0 0 0\n1 0.0 8 6\n1 4.0 20 6\n",
                                 "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n"
                                 "$node_(1) set X_ 8\n$node_(1) set Y_ 2\n"
                                 "$ns_ at 0 \"$node_(1) setdest 8 100 1\"\n"
                                 "$ns_ at 4 \"$node_(1) set X_ 20\"\n"
                                 "$ns_ at 4 \"$node_(1) setdest 0 6 1\"\n"})
        {
            const Network network(LoadTopology(AskToRead(file)), {});
            const auto mobility = network.GetNodes().Get(1)->GetObject<MobilityModel>();
            for (const auto& [wait, x] : {std::pair{3.9999, 8.0}, {0.0001, 20.0}})
            {
                Simulator::Stop(Seconds(wait));
                Simulator::Run();
                NS_TEST_EXPECT_MSG_EQ_TOL(mobility->GetPosition().x, x, 1e-3, file);
                NS_TEST_EXPECT_MSG_EQ_TOL(mobility->GetPosition().y, 6, 1e-3, file);
            }
            Simulator::Destroy();
        }
    }

    void CheckPresence()
    {
        const auto describe = [this](const std::string& file) {
            std::ostringstream text;
            for (const Presence& times : LoadTopology(AskToRead(file)).presence)
            {
                text << times.entrySeconds << '-' << times.exitSeconds << ' ';
            }
            return text.str();
        };
        const std::string rows = "0,a,0,0\n1,a,1,0\n1,b,0,0\n2,b,1,0\n3,b,2,0\n";
        NS_TEST_EXPECT_MSG_EQ(describe("time,vehicle,x,y\n" + rows), "0-2 1-inf ", "vehicles");
        NS_TEST_EXPECT_MSG_EQ(describe("time,id,x,y\n" + rows), "0-inf 1-inf ", "others stay");
        NS_TEST_EXPECT_MSG_EQ(describe("timestep_time;vehicle_id;vehicle_x;vehicle_y\n"
                                       "0;;;\n1;a;0;0\n2;a;1;0\n3;;;\n"),
                              "1-3 ",
                              "SUMO's table");
        const auto place = [](const std::string& node) {
            return "$node_(" + node + ") set X_ 5\n$node_(" + node + ") set Y_ 5\n";
        };
        const auto move = [](const std::string& node, int seconds, int x) {
            return "$ns_ at " + std::to_string(seconds) + " \"$node_(" + node + ") setdest " +
                   std::to_string(x) + " 5 1\"\n";
        };
        const std::string first = move("0", 0, 5) + move("0", 1, 6);
        const std::string second = move("1", 5, 5) + move("1", 6, 6);
        NS_TEST_EXPECT_MSG_EQ(describe(place("0") + first + place("1") + second),
                              "0-2 5-inf ",
                              "traceExporter");
        NS_TEST_EXPECT_MSG_EQ(describe(place("0") + place("1") + first + second), "", "a pause");
        NS_TEST_EXPECT_MSG_EQ(describe(place("0") + first + place("1") + move("1", 9, 70)),
                              "",
                              "a late first move");
        // Both enter at one place, but are 10 m apart when the second does.
        const Topology road =
            LoadTopology(AskToRead("time,vehicle,x,y\n0,a,0,0\n1,a,10,0\n1,b,0,0\n"));
        NS_TEST_EXPECT_MSG_EQ(road.range.value_or(0), 15, "the default range");
    }

  private:
    void DoSetup() override
    {
        m_seedBefore = RngSeedManager::GetSeed();
        m_runBefore = RngSeedManager::GetRun();
        RngSeedManager::SetSeed(1);
        RngSeedManager::SetRun(1);
    }

    void DoTeardown() override
    {
        RngSeedManager::SetSeed(m_seedBefore);
        RngSeedManager::SetRun(m_runBefore);
    }

    TopologyOptions AskToRead(const std::string& content)
    {
        TopologyOptions options;
        options.topology = CreateTempDirFilename("topology.txt");
        std::ofstream(options.topology, std::ios::binary) << content;
        return options;
    }

    uint32_t m_seedBefore{0};
    uint64_t m_runBefore{0};
};

class TopologySuite : public TestSuite
{
  public:
    TopologySuite()
        : TestSuite("minmax-topology", Type::UNIT)
    {
        AddTestCase(new TopologyCase("numbers", &TopologyCase::CheckNumbers));
        AddTestCase(new TopologyCase("power budget", &TopologyCase::CheckPowerBudget));
        AddTestCase(new TopologyCase("generators", &TopologyCase::CheckGenerators));
        AddTestCase(new TopologyCase("streams", &TopologyCase::CheckStreams));
        AddTestCase(new TopologyCase("refusals", &TopologyCase::CheckRefusals));
        AddTestCase(new TopologyCase("saved ids", &TopologyCase::CheckSavedIds));
        AddTestCase(new TopologyCase("no range", &TopologyCase::CheckPositionsWithoutRange));
        AddTestCase(new TopologyCase("movement", &TopologyCase::CheckMovement));
        AddTestCase(new TopologyCase("waypoints", &TopologyCase::CheckWaypoints));
        AddTestCase(new TopologyCase("jumps", &TopologyCase::CheckJumps));
        AddTestCase(new TopologyCase("presence", &TopologyCase::CheckPresence));
    }
};

TopologySuite g_topologySuite;

} // namespace

} // namespace ns3::minmax
