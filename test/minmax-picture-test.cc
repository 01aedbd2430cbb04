// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture.h"
#include "ns3/minmax-scene.h"
#include "ns3/test.h"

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

class PictureTestSuite : public TestSuite
{
  public:
    PictureTestSuite()
        : TestSuite("minmax-picture", Type::UNIT)
    {
        AddTestCase(new PictureRoundsTest);
        AddTestCase(new PictureSceneTest);
        AddTestCase(new PictureTextTest);
    }
};

PictureTestSuite g_pictureTestSuite;

} // namespace
} // namespace ns3::minmax
