// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture.h"
#include "ns3/minmax-scene.h"
#include "ns3/minmax-timeline.h"
#include "ns3/minmax-weight-unit.h"
#include "ns3/test.h"

#include <random>
#include <set>
#include <sstream>
#include <stdexcept>

namespace ns3::minmax
{
namespace
{

/// 0 -2-> 1 -1-> 2 -5-> 3, with node 4 beside node 0 and a destination 5 that has no link.
struct PictureSample
{
    Topology topology;
    MulticastTree tree;

    PictureSample()
    {
        topology.names = {"s", "</script><b>x</b>", "a\"b,c\\", "=1+1&amp;", "\xff\x01", "far"};
        topology.arcs = {{0, 1, 2}, {0, 4, 1}, {1, 0, 2}, {1, 2, 1}, {2, 3, 5}, {3, 1, 9}};
        topology.destinations = {2, 3, 5};
        tree.arcs = {{0, 1, 2}, {1, 2, 1}, {2, 3, 5}};
        tree.cut = {0, 1, 2, 4};
        tree.unreachable = {5};
    }
};

std::string
ListJoinRounds(const picture::Scene& scene)
{
    std::string text;
    for (const picture::SceneNode& node : scene.nodes)
    {
        text += std::to_string(node.round) + " ";
    }
    return text;
}

class PictureRoundsTest : public TestCase
{
  public:
    PictureRoundsTest()
        : TestCase("rounds are the run's, or else follow the worst arc on each path")
    {
    }

  private:
    void DoRun() override
    {
        PictureSample sample;
        picture::Scene scene = picture::MakeScene(sample.topology, sample.tree, {});
        NS_TEST_EXPECT_MSG_EQ(ListJoinRounds(scene), "0 1 1 2 -1 -1 ", "min-max");
        NS_TEST_EXPECT_MSG_EQ((scene.thresholds == std::vector<double>{2, 5}), true, "min-max");
        NS_TEST_EXPECT_MSG_EQ(scene.areRoundsDerived, true, "the page must say so");

        PictureExtras extras;
        extras.joinRounds = {0, 2, 2, 3, 1, 0};
        extras.thresholds = {1, 2, 5};
        scene = picture::MakeScene(sample.topology, sample.tree, extras);
        NS_TEST_EXPECT_MSG_EQ(ListJoinRounds(scene), "0 2 2 3 1 -1 ", "node 4 was pruned");
        NS_TEST_EXPECT_MSG_EQ(scene.areRoundsDerived, false, "these rounds are real");

        sample.tree.objective = Objective::MAX_MIN;
        scene = picture::MakeScene(sample.topology, sample.tree, {});
        NS_TEST_EXPECT_MSG_EQ(ListJoinRounds(scene), "0 1 2 2 -1 -1 ", "max-min");
        NS_TEST_EXPECT_MSG_EQ((scene.thresholds == std::vector<double>{2, 1}), true, "max-min");
    }
};

class PictureSceneTest : public TestCase
{
  public:
    PictureSceneTest()
        : TestCase("roles, links, the cut and places")
    {
    }

  private:
    void DoRun() override
    {
        using namespace picture;
        PictureSample sample;
        Scene scene = MakeScene(sample.topology, sample.tree, {});
        const std::vector<Role> roles{SOURCE, RELAY, DESTINATION, DESTINATION, OTHER, UNREACHED};
        std::set<std::pair<double, double>> places;
        for (size_t vertex = 0; vertex < roles.size(); ++vertex)
        {
            const SceneNode& node = scene.nodes[vertex];
            NS_TEST_EXPECT_MSG_EQ(node.role, roles[vertex], "vertex " << vertex);
            NS_TEST_EXPECT_MSG_EQ(node.isShaded, (vertex == 3 || vertex == 5), "the smaller side");
            places.emplace(node.x, node.y);
        }
        NS_TEST_EXPECT_MSG_EQ(places.size(), 6, "no node hides another");
        NS_TEST_EXPECT_MSG_EQ(scene.links.size(), 5, "one line a pair, one-way arcs too");
        NS_TEST_ASSERT_MSG_EQ(scene.crossing.size(), 1, "3 to 1 enters the source's side");
        NS_TEST_EXPECT_MSG_EQ(scene.crossing.front().weight, 5, "the bottleneck crosses");

        sample.topology.positions.assign(6, {7, 7, 0});
        scene = MakeScene(sample.topology, sample.tree, {});
        NS_TEST_EXPECT_MSG_EQ(scene.nodes[3].x, 0, "one place for all is no division by zero");
        sample.topology.positions[1] = {47, 17, 0};
        scene = MakeScene(sample.topology, sample.tree, {});
        NS_TEST_EXPECT_MSG_EQ(scene.metres, 40, "the longer side");
        NS_TEST_EXPECT_MSG_EQ(scene.nodes[0].y, 0.25, "north is up, at the same scale");
    }
};

class PictureTextTest : public TestCase
{
  public:
    PictureTextTest()
        : TestCase("ids stay text, and a misfit writes nothing")
    {
    }

  private:
    void DoRun() override
    {
        const PictureSample sample;
        const std::vector<std::pair<decltype(&WriteSvg), std::string>> formats{
            {WriteHtml, R"("\u003c/script>\u003cb>x\u003c/b>","a\"b,c\\")"},
            {WriteSvg, "<title>&lt;/script&gt;&lt;b&gt;x&lt;/b&gt;</title>"},
            {WriteDot, R"(label="a\"b,c\\")"}};
        for (const auto& [write, expected] : formats)
        {
            std::ostringstream text;
            write(text, sample.topology, sample.tree, {});
            NS_TEST_EXPECT_MSG_NE(text.str().find(expected), std::string::npos, expected);
            NS_TEST_EXPECT_MSG_EQ(text.str().find_first_of("\xff\x01"), std::string::npos, "bytes");

            PictureExtras extras;
            extras.frames = {1, 2};
            std::ostringstream refused;
            bool hasThrown = false;
            try
            {
                write(refused, sample.topology, sample.tree, extras);
            }
            catch (const std::invalid_argument&)
            {
                hasThrown = true;
            }
            NS_TEST_EXPECT_MSG_EQ((hasThrown && refused.str().empty()), true, "2 counts, 6 nodes");
        }
    }
};

class PictureUnitTest : public TestCase
{
  public:
    PictureUnitTest()
        : TestCase("a weight has a unit only where the module knows it")
    {
    }

  private:
    void DoRun() override
    {
        const auto getUnit = [](const char* weight, bool hasPositions, bool isDecibel) {
            Topology topology;
            topology.weight = weight;
            topology.positions.resize(hasPositions ? 2 : 0);
            topology.isDecibel = isDecibel;
            return GetWeightUnit(topology);
        };
        NS_TEST_EXPECT_MSG_EQ(getUnit("distance", true, false), " m", "between positions");
        NS_TEST_EXPECT_MSG_EQ(getUnit("power", true, false), " W", "between positions");
        NS_TEST_EXPECT_MSG_EQ(getUnit("lifetime", false, true), " 1/s", "made from gains");
        NS_TEST_EXPECT_MSG_EQ(getUnit("gain", false, true), " dB", "a ratio");
        NS_TEST_EXPECT_MSG_EQ(getUnit("mean_rssi", false, true), " dBm", "a power");
        NS_TEST_EXPECT_MSG_EQ(getUnit("distance", false, false), "", "a file's may be in miles");
    }
};

class TimelineSizeTest : public TestCase
{
  public:
    TimelineSizeTest()
        : TestCase("a timeline of years stays small and even, and loses no count")
    {
    }

  private:
    void DoRun() override
    {
        constexpr uint64_t STEPS = 100000;
        std::mt19937 random(1);
        Timeline timeline({1, 1});
        double now = 0;
        double skipped = 0;
        for (uint64_t step = 0; step < STEPS; ++step)
        {
            if (timeline.IsSampleDue(now))
            {
                timeline.AddSample({now, {1, 1}, {}, 0, 0});
            }
            timeline.AddPacket(now * 0.99, 3, 2);
            const auto change = step % 4 == 1 ? Timeline::REBUILD : Timeline::GRAFT;
            timeline.AddTree({now, step == 0 ? Timeline::FIRST : change, {}, {}, {}, {}});
            const double leap = random() % 10 == 0 ? 1e4 : 0;
            if (leap > 0)
            {
                timeline.AddSkip({now + 1, now + 1 + leap});
            }
            now += 1 + leap;
            skipped += leap;
        }
        const auto& samples = timeline.GetSamples();
        const auto& trees = timeline.GetTrees();
        NS_TEST_EXPECT_MSG_LT(samples.size(), 401, "samples");
        NS_TEST_EXPECT_MSG_LT(trees.size(), 1001, "trees");
        NS_TEST_EXPECT_MSG_LT(timeline.GetSkips().size(), 100, "skips");
        NS_TEST_EXPECT_MSG_EQ(timeline.GetSkippedSeconds(), skipped, "without the windows");

        uint64_t expected = 0;
        uint64_t arrived = 0;
        double next = now;
        for (auto sample = samples.rbegin(); sample != samples.rend(); ++sample)
        {
            NS_TEST_EXPECT_MSG_LT(next - sample->seconds, now / 100, "a hole in the samples");
            next = sample->seconds;
            expected += sample->expected;
            arrived += sample->arrived;
        }
        NS_TEST_EXPECT_MSG_EQ(expected, 3 * STEPS, "packets");
        NS_TEST_EXPECT_MSG_EQ(arrived, 2 * STEPS, "arrivals");

        uint64_t rebuilds = 0;
        uint64_t grafts = 0;
        for (const Timeline::Tree& tree : trees)
        {
            NS_TEST_EXPECT_MSG_LT(tree.seconds - next, now / 200, "a hole in the trees");
            next = tree.seconds;
            rebuilds += tree.counts[Timeline::REBUILD];
            grafts += tree.counts[Timeline::GRAFT];
        }
        NS_TEST_EXPECT_MSG_EQ(trees.front().change, Timeline::FIRST, "the first tree stays");
        NS_TEST_EXPECT_MSG_EQ(rebuilds, STEPS / 4, "rebuilds");
        NS_TEST_EXPECT_MSG_EQ(grafts, STEPS - STEPS / 4 - 1, "grafts");
    }
};

class PictureTestSuite : public TestSuite
{
  public:
    PictureTestSuite()
        : TestSuite("minmax-picture", Type::UNIT)
    {
        AddTestCase(new PictureRoundsTest);
        AddTestCase(new PictureSceneTest);
        AddTestCase(new PictureTextTest);
        AddTestCase(new PictureUnitTest);
        AddTestCase(new TimelineSizeTest);
    }
};

PictureTestSuite g_pictureTestSuite;

} // namespace
} // namespace ns3::minmax
