// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-graph-cases.h"

#include "ns3/minmax-connectivity.h"
#include "ns3/test.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

class ConnectivityAgainstAllPairs : public TestCase
{
  public:
    ConnectivityAgainstAllPairs()
        : TestCase("reverse paths and the hop diameter agree with all pairs of hops")
    {
    }

  private:
    void DoRun() override
    {
        for (uint32_t seed = 0; seed < 600; ++seed)
        {
            const GraphCase g = GraphDice(seed).DrawGraph(seed % 10 == 0 ? 400 : 30, seed % 3 == 0);
            std::vector<std::vector<int>> hops;
            hops.reserve(g.nVertices);
            for (Vertex vertex = 0; vertex < g.nVertices; ++vertex)
            {
                hops.push_back(CountHopsSlowly(g, vertex));
            }
            const auto isWithSource = [&](Vertex v) {
                return hops[g.source][v] >= 0 && hops[v][g.source] >= 0;
            };
            int diameter = 0;
            for (Vertex a = 0; a < g.nVertices; ++a)
            {
                for (Vertex b = 0; b < g.nVertices; ++b)
                {
                    diameter =
                        std::max(diameter, isWithSource(a) && isWithSource(b) ? hops[a][b] : 0);
                }
            }
            NS_TEST_ASSERT_MSG_EQ(GetHopDiameter(g.nVertices, g.arcs, g.source),
                                  static_cast<uint32_t>(diameter),
                                  "seed " << seed);

            const auto hasReversePath = [&](const Arc& arc) {
                return hops[arc.head][arc.tail] >= 0;
            };
            const std::vector<Arc> kept = KeepArcsWithWayBack(g.nVertices, g.arcs);
            NS_TEST_ASSERT_MSG_EQ(std::all_of(kept.begin(), kept.end(), hasReversePath),
                                  true,
                                  "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(kept.end() - kept.begin(),
                                  std::count_if(g.arcs.begin(), g.arcs.end(), hasReversePath),
                                  "seed " << seed);
        }
    }
};

class RingDiameter : public TestCase
{
  public:
    RingDiameter()
        : TestCase("a directed ring of n has diameter n - 1")
    {
    }

  private:
    void DoRun() override
    {
        constexpr Vertex size = 1000;
        std::vector<Arc> ring;
        ring.reserve(size);
        for (Vertex vertex = 0; vertex < size; ++vertex)
        {
            ring.push_back({vertex, (vertex + 1) % size, 1});
        }
        NS_TEST_ASSERT_MSG_EQ(GetHopDiameter(size, ring, 7), size - 1, "wrong diameter");
    }
};

class ConnectivitySuite : public TestSuite
{
  public:
    ConnectivitySuite()
        : TestSuite("minmax-connectivity", Type::UNIT)
    {
        AddTestCase(new ConnectivityAgainstAllPairs);
        AddTestCase(new RingDiameter);
    }
};

ConnectivitySuite g_connectivitySuite;

} // namespace

} // namespace ns3::minmax
