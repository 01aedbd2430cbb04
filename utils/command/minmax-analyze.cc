// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-console.h"
#include "minmax-result.h"
#include "minmax-subcommand.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-trace-reader.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <iomanip>
#include <iostream>
#include <utility>

namespace ns3::minmax
{
namespace
{

JsonObject&
AddFrameCount(JsonObject& row, const FrameCount& count)
{
    return row.Add("frames", count.frames)
        .Add("bytes", count.bytes)
        .Add("c1", count.c1)
        .Add("c2", count.c2);
}

JsonObject&
AddPhaseCounts(JsonObject& row, const PhaseCounts& counts)
{
    AddFrameCount(row, counts.GetTotal());
    for (const Phase phase : PHASES)
    {
        row.Add(GetPhaseName(phase), counts.Get(phase).frames);
    }
    return row;
}

void
PrintJsonCounts(const TraceCounts& trace)
{
    const MessageTally& tally = trace.tally;
    std::vector<JsonObject> types;
    for (const auto& [type, count] : tally.GetByType())
    {
        AddFrameCount(types.emplace_back().Add("type", type), count);
    }
    std::vector<JsonObject> sessions;
    std::vector<JsonObject> rounds;
    for (const auto& [id, session] : tally.GetBySession())
    {
        AddPhaseCounts(
            sessions.emplace_back().Add("session", id).Add("rounds", session.GetRounds()),
            session.phases);
        for (const auto& [round, count] : session.byRound)
        {
            AddFrameCount(rounds.emplace_back().Add("session", id).Add("round", round), count);
        }
    }
    std::vector<JsonObject> nodes;
    for (uint32_t node = 0; node < trace.names.size(); ++node)
    {
        AddPhaseCounts(nodes.emplace_back().Add("node", trace.names[node]), tally.GetNode(node));
    }
    JsonObject result;
    result.Add("version", RESULT_FORMAT_VERSION)
        .Add("frames", tally.GetTotal().frames)
        .Add("last_frame_s", trace.lastSeconds)
        .Add("scaled_s", trace.scaledSeconds)
        .Add("rounds", tally.GetRounds())
        .Add("messages", DescribeMessages(tally, trace.names))
        .Add("by_type", types)
        .Add("by_session", sessions)
        .Add("by_round", rounds)
        .Add("by_node", nodes);
    std::cout << "{\n  " << boost::join(result.GetFields(), ",\n  ") << "\n}\n";
}

using CountRows = std::vector<std::pair<std::string, FrameCount>>;

/// Prints the first `most` rows, or all for 0.
void
PrintCountTable(const std::string& title, const CountRows& rows, std::size_t most)
{
    const auto print = [](const std::string& label, const auto&... cells) {
        std::cout << std::left << std::setw(26) << label << std::right;
        ((std::cout << ' ' << std::setw(12) << cells), ...) << '\n';
    };
    std::cout << '\n';
    print(title, "frames", "bytes", "c1", "c2");
    const std::size_t shown = most == 0 ? rows.size() : std::min(most, rows.size());
    for (std::size_t row = 0; row < shown; ++row)
    {
        const auto& [label, count] = rows[row];
        print("  " + MakePrintable(label), count.frames, count.bytes, count.c1, count.c2);
    }
    if (shown < rows.size())
    {
        std::cout << "  and " << rows.size() - shown << " more; --rows=0 shows all\n";
    }
}

void
PrintCountTables(const TraceCounts& trace, std::size_t most)
{
    const MessageTally& tally = trace.tally;
    std::cout << CountOf(tally.GetTotal().frames, "frame") << " from "
              << CountOf(trace.names.size(), "node") << " until " << FormatNumber(trace.lastSeconds)
              << " s; " << CountOf(tally.GetRounds(), "round") << ", c1 = " << tally.GetC1()
              << ", c2 = " << tally.GetC2() << '\n';
    if (trace.scaledSeconds > 0)
    {
        std::cout << FormatNumber(trace.scaledSeconds)
                  << " s of that were fast-forwarded; their frames are in none of these counts\n";
    }
    CountRows phases;
    for (const Phase phase : PHASES)
    {
        phases.emplace_back(GetPhaseName(phase), tally.GetPhase(phase));
    }
    const auto types = tally.GetByType();
    CountRows sessions;
    CountRows rounds;
    const auto nameOrNone = [](uint32_t id) { return id == 0 ? "none" : std::to_string(id); };
    for (const auto& [id, session] : tally.GetBySession())
    {
        sessions.emplace_back(nameOrNone(id), session.phases.GetTotal());
        for (const auto& [round, count] : session.byRound)
        {
            rounds.emplace_back(nameOrNone(id) + ", " + nameOrNone(round), count);
        }
    }
    CountRows nodes;
    for (uint32_t node = 0; node < trace.names.size(); ++node)
    {
        nodes.emplace_back(trace.names[node], tally.GetNode(node).GetTotal());
    }
    std::stable_sort(nodes.begin(), nodes.end(), [](const auto& one, const auto& other) {
        return one.second.frames > other.second.frames;
    });
    PrintCountTable("phase", phases, 0);
    PrintCountTable("type", {types.begin(), types.end()}, 0);
    PrintCountTable("session", sessions, most);
    PrintCountTable("session, round", rounds, most);
    PrintCountTable("node, busiest first", nodes, most);
}

class AnalyzeCommand : public Subcommand
{
  public:
    void Declare(Options& options) override
    {
        options.AddPositional("trace", "TRACE", "the file to read, gzipped or not", m_path);
        options.Add("rows", "N", "the most sessions, rounds and nodes to list; 0 for all", m_rows);
        options.AddFlag("json", "print one JSON object, with all rows", m_wantsJson);
    }

    ExitStatus Run() override
    {
        if (m_path.empty())
        {
            throw InputError("name a trace: minmax-tree analyze TRACE");
        }
        const TraceCounts trace = Read();
        if (m_wantsJson)
        {
            PrintJsonCounts(trace);
        }
        else
        {
            PrintCountTables(trace, m_rows);
        }
        return ExitStatus::SUCCESS;
    }

  private:
    TraceCounts Read() const
    {
        Progress progress;
        return ReadTrace(m_path == "-" ? "/dev/stdin" : m_path, [&progress](uint64_t frames) {
            if (progress.IsDue())
            {
                progress.Show(CountOf(frames, "frame"));
            }
        });
    }

    std::string m_path;
    uint32_t m_rows{10};
    bool m_wantsJson{false};
};

const Registration<AnalyzeCommand> g_analyze("analyze",
                                             "recount a trace by type, session, round and node",
                                             "trace.csv.gz --rows=20");

} // namespace
} // namespace ns3::minmax
