// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-trace-reader.h"

#include "ns3/minmax-id-escape.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-trace-rows.h"
#include "ns3/minmax-trace-writer.h"

#include <algorithm>
#include <charconv>
#include <set>
#include <unordered_map>
#include <utility>

namespace ns3::minmax
{
namespace
{

/// Checks the rows of a trace and counts them.
class TraceParser
{
  public:
    explicit TraceParser(const std::string& path)
        : m_rows(path)
    {
    }

    TraceCounts Parse(const std::function<void(uint64_t)>& onProgress)
    {
        constexpr uint64_t FRAMES_BETWEEN_REPORTS = 1 << 16;
        ReadHeader();
        for (uint64_t frames = 1; m_rows.Next(); ++frames)
        {
            CheckShape();
            if (Get(TYPE) == TraceWriter::END_TYPE && Get(SENDER).empty())
            {
                ReadEnd();
                return std::move(m_counts);
            }
            if (Get(TYPE) == TraceWriter::SKIP_TYPE && Get(SENDER).empty())
            {
                ReadSkip();
                continue;
            }
            ReadFrame();
            if (onProgress && frames % FRAMES_BETWEEN_REPORTS == 0)
            {
                onProgress(frames);
            }
        }
        m_rows.Fail("the trace is truncated: its last row is not of type end");
    }

  private:
    /// In the order of TraceWriter::HEADER.
    enum Column
    {
        VERSION,
        TIME,
        SESSION,
        PHASE,
        ROUND,
        TYPE,
        SENDER,
        RECEIVER,
        BYTES,
        POWER,
        C1,
        C2,
        COLUMNS
    };

    std::string_view Get(Column column) const
    {
        return m_rows.GetFields()[column];
    }

    [[noreturn]] void Refuse(Column column, const std::string& expected) const
    {
        m_rows.Fail(m_header[column] + " is " + Cite(Get(column)) + ", not " + expected);
    }

    void ReadHeader()
    {
        if (!m_rows.Next())
        {
            m_rows.Fail("the file is empty");
        }
        m_header.assign(m_rows.GetFields().begin(), m_rows.GetFields().end());
        std::string line;
        for (const std::string& name : m_header)
        {
            line += (&name == m_header.data() ? "" : ",") + name;
        }
        const std::string escapedHeader =
            std::string(TraceWriter::HEADER) + ',' + std::string(ID_ESCAPE_COLUMN);
        m_isEscaped = line == escapedHeader;
        if ((m_isEscaped || line == TraceWriter::HEADER) && m_header.size() == CountColumns())
        {
            return;
        }
        if (m_rows.IsCutOff() && StartsWith(escapedHeader, line))
        {
            m_rows.Fail("the trace is truncated inside its header");
        }
        // Another version may have other columns, but it starts with this one.
        if (m_header[VERSION] == "version" && m_rows.Next())
        {
            CheckVersion();
        }
        m_rows.Fail("this is no trace: the header must be " + std::string(TraceWriter::HEADER));
    }

    std::size_t CountColumns() const
    {
        return COLUMNS + (m_isEscaped ? 1 : 0);
    }

    void CheckVersion() const
    {
        const uint32_t version = ReadCount(VERSION);
        if (version != (m_isEscaped ? TraceWriter::ESCAPED_VERSION : TraceWriter::FORMAT_VERSION))
        {
            m_rows.Fail("the trace has version " + std::to_string(version) +
                        ", but this program reads version 1, and version 2 with the column " +
                        std::string(ID_ESCAPE_COLUMN));
        }
    }

    void CheckShape() const
    {
        const std::size_t fields = m_rows.GetFields().size();
        const std::string_view last = m_rows.GetFields().back();
        if (m_rows.IsCutOff() &&
            (fields < CountColumns() || (m_isEscaped ? last != ID_ESCAPE : last.empty())))
        {
            m_rows.Fail("the trace is truncated in the middle of a row");
        }
        if (Get(VERSION) == "version")
        {
            m_rows.Fail("a second header: the trace before it is truncated");
        }
        CheckVersion();
        if (fields != CountColumns())
        {
            m_rows.Fail("the row has " + CountOf(fields, "field") + ", not " +
                        std::to_string(CountColumns()));
        }
    }

    uint32_t ReadCount(Column column) const
    {
        const std::string_view text = Get(column);
        uint32_t count = 0;
        const auto [next, error] = std::from_chars(text.data(), text.data() + text.size(), count);
        const std::string_view rest = text.substr(static_cast<std::size_t>(next - text.data()));
        if (error != std::errc() || (!rest.empty() && rest != ".0"))
        {
            Refuse(column, "a whole number below 2^32");
        }
        return count;
    }

    Phase ReadPhase() const
    {
        for (const Phase phase : PHASES)
        {
            if (Get(PHASE) == GetPhaseName(phase))
            {
                return phase;
            }
        }
        Refuse(PHASE, "discovery, construction, maintenance or data");
    }

    std::string_view ReadType()
    {
        // A type is one byte on the wire. The tally looks through all of them for each frame.
        constexpr std::size_t MOST_TYPES = 1024;
        if (Get(TYPE).empty())
        {
            Refuse(TYPE, "a name");
        }
        if (m_types.count(Get(TYPE)) == 0)
        {
            m_types.emplace(Get(TYPE));
        }
        if (m_types.size() > MOST_TYPES)
        {
            m_rows.Fail("more than " + std::to_string(MOST_TYPES) + " types of frame");
        }
        return Get(TYPE);
    }

    uint32_t ReadSender()
    {
        if (Get(SENDER).empty())
        {
            Refuse(SENDER, "a node");
        }
        m_sender.assign(m_isEscaped ? UnescapeId(Get(SENDER)) : Get(SENDER));
        const auto [entry, isNew] =
            m_senders.try_emplace(m_sender, static_cast<uint32_t>(m_senders.size()));
        if (isNew)
        {
            m_counts.names.push_back(m_sender);
        }
        return entry->second;
    }

    double ReadSeconds(double earliest) const
    {
        const auto seconds = ToNumber(Get(TIME));
        if (!seconds || *seconds < earliest)
        {
            Refuse(TIME, earliest > 0 ? "a time after the row before it" : "a time in seconds");
        }
        return *seconds;
    }

    void ReadSkip()
    {
        const double start = ReadSeconds(0);
        if (!m_rows.Next())
        {
            m_rows.Fail("the trace is truncated after a row of type fast-forward");
        }
        CheckShape();
        if (Get(TYPE) != TraceWriter::RESUME_TYPE)
        {
            Refuse(TYPE, "resume, which must follow fast-forward");
        }
        m_counts.scaledSeconds += ReadSeconds(start) - start;
    }

    void ReadFrame()
    {
        const double seconds = ReadSeconds(0);
        if (!Get(POWER).empty() && !ToNumber(Get(POWER)) && Get(POWER) != "-inf")
        {
            Refuse(POWER, "a number");
        }
        m_counts.lastSeconds = std::max(m_counts.lastSeconds, seconds);
        m_frame.session = ReadCount(SESSION);
        m_frame.phase = ReadPhase();
        m_frame.round = ReadCount(ROUND);
        m_frame.type = ReadType();
        m_frame.sender = ReadSender();
        m_frame.bytes = ReadCount(BYTES);
        m_frame.c1 = ReadCount(C1);
        m_frame.c2 = ReadCount(C2);
        m_counts.tally.Add(m_frame);
    }

    void ReadEnd()
    {
        if (m_rows.Next())
        {
            m_rows.Fail("a row after the row of type end; give one trace at a time");
        }
    }

    TraceRows m_rows;
    std::vector<std::string> m_header;
    bool m_isEscaped{false};
    std::set<std::string, std::less<>> m_types;
    std::unordered_map<std::string, uint32_t> m_senders;
    std::string m_sender;
    FrameRecord m_frame; ///< Reused: before a simulation starts, ns-3 registers each new Time.
    TraceCounts m_counts;
};

} // namespace

TraceCounts
ReadTrace(const std::string& path, const std::function<void(uint64_t)>& onProgress)
{
    return TraceParser(path).Parse(onProgress);
}

} // namespace ns3::minmax
