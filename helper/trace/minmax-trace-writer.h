// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRACE_WRITER_H
#define MINMAX_TRACE_WRITER_H

#include "ns3/minmax-frame-record.h"

#include <deque>
#include <iosfwd>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// Streams frames as CSV, one row a frame. ReadTrace() counts them again.
class TraceWriter
{
  public:
    /// The version of the format, which is the first field of every row.
    static constexpr unsigned FORMAT_VERSION = 1;
    /// That of a trace in which a spreadsheet could take an id for a formula. Its ids are escaped,
    /// and a further column says so.
    static constexpr unsigned ESCAPED_VERSION = 2;
    /// The first line of a trace, without that column.
    static constexpr std::string_view HEADER =
        "version,time_s,session,phase,round,type,sender,receiver,bytes,power_dbm,c1,c2";
    /// The type of the last row, which no message may have.
    static constexpr std::string_view END_TYPE = "end";
    /// The types of the two rows between which time was fast-forwarded, not simulated.
    static constexpr std::string_view SKIP_TYPE = "fast-forward";
    static constexpr std::string_view RESUME_TYPE = "resume";

    /**
     * Writes the header.
     * \param out must outlive the writer; an OutputFile's stream makes the trace appear whole
     * \param names each node's name by ns-3 node id; a node beyond them goes by its id
     */
    explicit TraceWriter(std::ostream& out, const std::vector<std::string>& names = {});

    /// Writes the row of one frame.
    void Write(const FrameRecord& frame);

    /// Adds a span to the times of the frames after a moment of the simulator's clock.
    void NoteFastForward(Time moment, Time span);

    /// Writes the row that shows the trace to be whole. Call it once, after the last frame.
    void Finish();

  private:
    void WriteSkipsBefore(const Time& time);
    void WriteMark(std::string_view type);
    void StartRow();
    void AppendNode(uint32_t node);

    std::ostream& m_out;
    std::vector<std::string> m_fields; ///< The names, ready for CSV.
    bool m_isEscaped;
    std::string m_rowEnd;
    std::string m_row;
    int64_t m_lastStep{0}; ///< The time of the latest frame, in the simulator's steps.
    int64_t m_stepsPerSecond;
    int64_t m_skippedSteps{0};
    /// Moments and spans. They wait here, since a frame may be written some time after it was sent.
    std::deque<std::pair<Time, Time>> m_skips;
};

} // namespace ns3::minmax

#endif // MINMAX_TRACE_WRITER_H
