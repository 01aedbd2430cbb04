// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-output-file.h"
#include "ns3/minmax-trace-reader.h"
#include "ns3/minmax-trace-writer.h"
#include "ns3/test.h"

#include <array>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <random>
#include <sstream>

namespace ns3::minmax
{
namespace
{

std::string
ReadWholeTraceFile(const std::string& path)
{
    std::ostringstream content;
    content << std::ifstream(path).rdbuf();
    return content.str();
}

/// \return the text of the InputError that the action throws, or nothing at all
template <class Action>
std::string
CatchTraceError(Action action)
{
    try
    {
        action();
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "";
}

/// Time, session, construction, phase, round, type, sender, receiver, bytes, power, c1 and c2.
std::vector<FrameRecord>
MakeKnownFrames()
{
    return {{NanoSeconds(1), 0, 0, Phase::DISCOVERY, 0, "hello", 0, {}, 10, -2.5, 0, 0},
            {Seconds(1), 1, 1, Phase::CONSTRUCTION, 3, "grow", 2, {}, 20, {}, 1, 4},
            {Seconds(1), 1, 1, Phase::CONSTRUCTION, 2, "report", 1, 0, 30, {}, 1, 0},
            {Seconds(2), 7, 1, Phase::CONSTRUCTION, 2, "grow", 2, 1, 20, {}, 0, 2},
            {Seconds(2), 7, 1, Phase::CONSTRUCTION, 0, "prune", 1, 2, 5, {}, 0, 0},
            {NanoSeconds(123456789012345678), 7, 1, Phase::DATA, 0, "data", 0, {}, 64, 0.1, 0, 0}};
}

class TallySumsTest : public TestCase
{
  public:
    TallySumsTest()
        : TestCase("The tally of six known frames")
    {
    }

  private:
    void DoRun() override
    {
        MessageTally tally;
        NS_TEST_EXPECT_MSG_EQ(tally.GetBusiestNode().has_value(), false, "nobody has sent");
        for (const FrameRecord& frame : MakeKnownFrames())
        {
            tally.Add(frame);
        }
        NS_TEST_EXPECT_MSG_EQ(tally.GetTotal().bytes, 149U, "all bytes");
        NS_TEST_EXPECT_MSG_EQ(tally.GetPhase(Phase::CONSTRUCTION).frames, 4U, "by phase");
        NS_TEST_EXPECT_MSG_EQ(tally.GetC1(), 2U, "c1");
        NS_TEST_EXPECT_MSG_EQ(tally.GetC2(), 6U, "c2");
        NS_TEST_EXPECT_MSG_EQ(tally.GetRounds(), 5U, "3 of one session and 2 of the other");
        NS_TEST_EXPECT_MSG_EQ(tally.GetByType().at("grow").bytes, 40U, "by type");
        NS_TEST_EXPECT_MSG_EQ(tally.GetBySession().at(1).byRound.at(2).bytes, 30U, "a late frame");
        NS_TEST_EXPECT_MSG_EQ(tally.GetNode(0).GetTotal().bytes, 74U, "by node");
        NS_TEST_EXPECT_MSG_EQ(tally.GetNode(99).GetTotal().frames, 0U, "a silent node");
        NS_TEST_EXPECT_MSG_EQ(tally.GetBusiestNode().value_or(0), 2U, "the first to send two");
        std::ostringstream text;
        text << tally;
        NS_TEST_EXPECT_MSG_EQ(text.str().find("rounds 5, c1 2, c2 6\n"), 0U, text.str());
    }
};

class TraceTextTest : public TestCase
{
  public:
    TraceTextTest()
        : TestCase("The rows of a trace, and every way to cut them short")
    {
    }

  private:
    void DoRun() override
    {
        std::ostringstream text;
        TraceWriter writer(text, {"a\"b,c", "end"});
        for (const FrameRecord& frame : MakeKnownFrames())
        {
            writer.Write(frame);
        }
        writer.Finish();
        const std::string expected =
            R"(version,time_s,session,phase,round,type,sender,receiver,bytes,power_dbm,c1,c2
1,0.000000001,0,discovery,0,hello,"a""b,c",,10,-2.5,0,0
1,1.000000000,1,construction,3,grow,2,,20,,1,4
1,1.000000000,1,construction,2,report,end,"a""b,c",30,,1,0
1,2.000000000,7,construction,2,grow,2,end,20,,0,2
1,2.000000000,7,construction,0,prune,end,2,5,,0,0
1,123456789.012345678,7,data,0,data,"a""b,c",,64,0.1,0,0
1,123456789.012345678,0,,0,end,,,0,,0,0
)";
        NS_TEST_ASSERT_MSG_EQ(text.str(), expected, "the format is stored, so it must not drift");

        // Only the last line end can go without a loss.
        const std::string path = CreateTempDirFilename("cut.csv");
        for (std::size_t length = 1; length <= expected.size(); ++length)
        {
            std::ofstream(path) << expected.substr(0, length);
            const std::string error = CatchTraceError([&path] { ReadTrace(path); });
            const bool isNamed = error.find("truncated") != std::string::npos;
            const bool isRight = length + 1 < expected.size() ? isNamed : error.empty();
            NS_TEST_EXPECT_MSG_EQ(isRight, true, length << " bytes: " << error);
        }
    }
};

class TraceRecountTest : public TestCase
{
  public:
    TraceRecountTest()
        : TestCase("Random frames count the same from a trace, plain and gzipped")
    {
    }

  private:
    void DoRun() override
    {
        const std::vector<std::string> names{"", "=1+1", "two\r\nlines", " x ", "\"", "é", "7"};
        const std::array<std::string_view, 3> types{"hello", "a,b", "end"};
        for (const char* name : {"trace.csv", "trace.csv.gz"})
        {
            std::mt19937 random(1);
            const auto draw = [&random](uint32_t n) { return static_cast<uint32_t>(random() % n); };
            const std::string path = CreateTempDirFilename(name);
            OutputFile file(path);
            TraceWriter writer(file.GetStream(), names);
            MessageTally tally;
            for (int count = 0; count < 20000; ++count)
            {
                const FrameRecord frame{MicroSeconds(count),
                                        draw(3),
                                        1,
                                        PHASES[draw(4)],
                                        draw(50),
                                        types[draw(3)],
                                        1 + draw(6),
                                        1 + draw(6),
                                        draw(100),
                                        {},
                                        draw(3),
                                        draw(5)};
                writer.Write(frame);
                tally.Add(frame);
            }
            writer.Finish();
            file.Commit();

            const TraceCounts trace = ReadTrace(path);
            std::ostringstream written;
            std::ostringstream read;
            written << tally << names[tally.GetBusiestNode().value_or(0)];
            read << trace.tally << trace.names[trace.tally.GetBusiestNode().value_or(0)];
            NS_TEST_EXPECT_MSG_EQ(read.str(), written.str(), name);
            std::map<std::string, uint64_t> bytesByName;
            for (uint32_t node = 0; node < trace.names.size(); ++node)
            {
                bytesByName[trace.names[node]] = trace.tally.GetNode(node).GetTotal().bytes;
            }
            for (uint32_t node = 1; node < names.size(); ++node)
            {
                NS_TEST_EXPECT_MSG_EQ(bytesByName[names[node]],
                                      tally.GetNode(node).GetTotal().bytes,
                                      names[node]);
            }
        }
    }
};

class OutputFileTest : public TestCase
{
  public:
    OutputFileTest()
        : TestCase("An output file appears whole or not at all")
    {
    }

  private:
    void DoRun() override
    {
        namespace fs = std::filesystem;
        const std::string folder = CreateTempDirFilename("output");
        const std::string path = folder + "/result";
        const std::string link = folder + "/link";
        fs::create_directories(folder);
        std::ofstream(path) << "old";
        fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
        fs::create_symlink("result", link);

        OutputFile(path).GetStream() << std::string(200000, 'x');
        NS_TEST_EXPECT_MSG_EQ(ReadWholeTraceFile(path), "old", "without a commit nothing changes");

        OutputFile file(link);
        file.GetStream() << "new" << std::flush;
        NS_TEST_EXPECT_MSG_EQ(ReadWholeTraceFile(path), "old", "nor before it");
        file.Commit();
        file.Commit();
        NS_TEST_EXPECT_MSG_EQ(ReadWholeTraceFile(path), "new", "the link is followed");
        const bool isPrivate =
            (fs::status(path).permissions() & fs::perms::others_read) == fs::perms::none;
        NS_TEST_EXPECT_MSG_EQ(isPrivate, true, "the mode is kept");
        const auto entries = std::distance(fs::directory_iterator(folder), {});
        NS_TEST_EXPECT_MSG_EQ(entries, 2, "no draft is left");

        for (const std::string& bad : {link, folder, folder + "/no/such", path + "/x"})
        {
            const std::string error = CatchTraceError([&] { const OutputFile other(bad, {path}); });
            NS_TEST_EXPECT_MSG_EQ(error.find(bad), 0U, "refused at once: " << bad);
        }
        fs::remove_all(folder);
    }
};

class TraceSuite : public TestSuite
{
  public:
    TraceSuite()
        : TestSuite("minmax-trace", Type::UNIT)
    {
        AddTestCase(new TallySumsTest);
        AddTestCase(new TraceTextTest);
        AddTestCase(new TraceRecountTest);
        AddTestCase(new OutputFileTest);
    }
};

TraceSuite g_traceSuite;

} // namespace
} // namespace ns3::minmax
