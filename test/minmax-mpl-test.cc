// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-engine-bench.h"

#include "ns3/minmax-trickle.h"
#include "ns3/string.h"

namespace ns3::minmax
{

namespace
{

void
SetMplDefault(const std::string& name, const std::string& value)
{
    Config::SetDefault("ns3::minmax::MplEngine::" + name, StringValue(value));
}

/// A timer from 1 s to 4 s, which draws the earliest moment of each interval.
struct TrickleProbe
{
    explicit TrickleProbe(uint32_t redundancy)
        : timer(
              {Seconds(1), Seconds(4), redundancy, 4},
              [](const Time&) { return Time(); },
              [this] { milliseconds.push_back(Simulator::Now().GetMilliSeconds()); })
    {
        timer.Reset();
    }

    void At(double seconds, void (Trickle::*event)())
    {
        Simulator::Schedule(Seconds(seconds), event, &timer);
    }

    std::string Run() const
    {
        Simulator::Run();
        Simulator::Destroy();
        return SpellNumbers(milliseconds);
    }

    std::vector<int64_t> milliseconds;
    Trickle timer;
};

class MplTest : public EngineCase<MplTest>
{
  public:
    using EngineCase::EngineCase;

    void FollowsTrickleRules()
    {
        const std::string alone = TrickleProbe(1).Run();
        NS_TEST_EXPECT_MSG_EQ(alone, "500 2000 5000 9000", "it doubles to Imax, then stops");

        TrickleProbe suppressed(2);
        for (const double seconds : {0.1, 1.1, 1.2, 6.0, 6.5})
        {
            suppressed.At(seconds, &Trickle::HearConsistent);
        }
        const std::string fewer = suppressed.Run();
        NS_TEST_EXPECT_MSG_EQ(fewer, "500 5000 9000", "k copies suppress, for their interval");

        TrickleProbe reset(1);
        reset.At(0.4, &Trickle::Reset);
        reset.At(4, &Trickle::Reset);
        const std::string more = reset.Run();
        NS_TEST_EXPECT_MSG_EQ(more, "500 2000 4500 6000 9000 13000", "a reset returns to Imin");
    }

    void SuppressesInClique()
    {
        constexpr uint32_t COUNT = 12;
        LinkList links;
        for (uint32_t pair = 0; pair < COUNT * COUNT; ++pair)
        {
            if (pair / COUNT < pair % COUNT)
            {
                links.emplace_back(pair / COUNT, pair % COUNT);
            }
        }
        const auto countFrames = [&] {
            EngineBench bench("mpl", COUNT, links);
            bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.nodes), 1, 1);
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ(bench.received.back().size(), 1U, "it arrives once");
            return bench.ListSenders("data").size();
        };
        SetMplDefault("DataImin", "1s");
        const std::size_t suppressed = countFrames();
        NS_TEST_EXPECT_MSG_LT(suppressed, 9U, "about one frame an interval, not one a node");
        SetMplDefault("DataK", "0");
        SetMplDefault("ControlExpirations", "0");
        const std::size_t all = countFrames();
        NS_TEST_EXPECT_MSG_EQ(all, 3 * COUNT, "without suppression each node sends three times");
    }

    void RecoversReactively()
    {
        for (const bool isReactive : {true, false})
        {
            SetMplDefault("ControlExpirations", isReactive ? "10" : "0");
            SetMplDefault("DataK", "0");
            SetMplDefault("BufferSize", "4");
            EngineBench bench("mpl", 3, MakeChainLinks(3));
            bench.Stream(bench.helper.AddSession(bench.nodes.Get(0), bench.nodes), 1, 8);
            EngineBench::RunUntil(1.5);
            bench.Unlink(1, 2);
            EngineBench::RunUntil(8.5);
            bench.Link(1, 2);
            Simulator::Run();
            const std::multiset<uint32_t> got(bench.received[2].begin(), bench.received[2].end());
            NS_TEST_EXPECT_MSG_EQ(SpellNumbers(got),
                                  (isReactive ? "0 4 5 6 7" : "0"),
                                  "control messages bring back what is still buffered");
        }
    }

    void CarriesManySeedsReactively()
    {
        constexpr uint32_t COUNT = 10;
        SetMplDefault("ProactiveForwarding", "false");
        EngineBench bench("mpl", COUNT, MakeChainLinks(COUNT));
        for (uint32_t node = 0; node < COUNT; ++node)
        {
            bench.Stream(bench.helper.AddSession(bench.nodes.Get(node), bench.nodes), 1, 2);
        }
        EngineBench::RunUntil(1.1);
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("data").size(), 0U, "nobody has asked yet");
        EngineBench::RunUntil(2000);
        for (const std::vector<uint32_t>& got : bench.received)
        {
            NS_TEST_EXPECT_MSG_EQ(got.size(), 2 * (COUNT - 1), "each packet of each other seed");
        }
        NS_TEST_EXPECT_MSG_EQ(bench.ListSenders("mpl-control", 1500).size(), 0U, "it falls silent");
    }
};

class MplTestSuite : public TestSuite
{
  public:
    MplTestSuite()
        : TestSuite("minmax-mpl", Type::UNIT)
    {
        AddTestCase(new MplTest("Trickle suppresses and resets", &MplTest::FollowsTrickleRules));
        AddTestCase(new MplTest("a clique sends few copies", &MplTest::SuppressesInClique));
        AddTestCase(new MplTest("a gap is filled later", &MplTest::RecoversReactively));
        AddTestCase(new MplTest("many seeds, on request", &MplTest::CarriesManySeedsReactively));
    }
};

MplTestSuite g_mplTestSuite;

} // namespace

} // namespace ns3::minmax
