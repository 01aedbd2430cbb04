// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-case-suite.h"

#include "ns3/minmax-duplicate-cache.h"

#include <random>
#include <set>

namespace ns3::minmax
{

namespace
{

class DuplicateCacheTest : public MethodCase<DuplicateCacheTest>
{
  public:
    using MethodCase::MethodCase;

    void AgreesWithASet()
    {
        std::mt19937 dice(1);
        DuplicateCache cache;
        std::set<uint32_t> seen;
        uint32_t middle = 2000;
        for (int packet = 0; packet < 20000; ++packet)
        {
            middle += dice() % 1000 == 0 ? 5000 : dice() % 2;
            const uint32_t sequence = middle - dice() % 1200;
            const bool isTooOld =
                !seen.empty() && sequence + DuplicateCache::WINDOW <= *seen.rbegin();
            const bool isNew = seen.insert(sequence).second && !isTooOld;
            NS_TEST_ASSERT_MSG_EQ(cache.Insert(sequence), isNew, "packet " << sequence);
            NS_TEST_ASSERT_MSG_EQ(cache.Contains(sequence), true, "packet " << sequence);
        }
    }

    void TakesTheLastNumber()
    {
        DuplicateCache cache;
        NS_TEST_EXPECT_MSG_EQ(cache.Contains(0), false, "it begins empty");
        NS_TEST_EXPECT_MSG_EQ(cache.Insert(UINT32_MAX), true, "the first copy");
        NS_TEST_EXPECT_MSG_EQ(cache.Insert(UINT32_MAX), false, "the second");
    }
};

class DuplicateCacheTestSuite : public TestSuite
{
  public:
    DuplicateCacheTestSuite()
        : TestSuite("minmax-duplicate-cache", Type::UNIT)
    {
        using Test = DuplicateCacheTest;
        AddTestCase(new Test("within its window it is a plain set", &Test::AgreesWithASet));
        AddTestCase(new Test("the highest number does not overflow", &Test::TakesTheLastNumber));
    }
};

DuplicateCacheTestSuite g_duplicateCacheTestSuite;

} // namespace

} // namespace ns3::minmax
