// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-tracks.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// \return how many numbers make a waypoint: a time and two coordinates, or three after "#3D"
size_t
MeasureWaypoint(std::string_view head)
{
    return StartsWith(Trim(head), "#3D") ? 4 : 3;
}

/// BonnMotion writes blanks, but a spreadsheet may have saved the file again.
char
FindWaypointDelimiter(std::string_view line)
{
    const std::string_view first = line.substr(0, line.find_first_not_of("0123456789.eE+-"));
    const std::string_view next = Trim(line.substr(first.size())).substr(0, 1);
    return IsOneOf(next, ", ; |") ? next[0] : RowReader::BLANKS;
}

/// \return whether the numbers are waypoints from time 0 on, each later than the one before
bool
AreWaypoints(const std::vector<std::string_view>& words, size_t stride)
{
    double latest = -1;
    for (size_t i = 0; i < words.size(); ++i)
    {
        const auto value = ToNumber(words[i]);
        if (!value || (i == 0 && *value != 0) || (i % stride == 0 && *value <= latest))
        {
            return false;
        }
        latest = i % stride == 0 ? *value : latest;
    }
    return !words.empty() && words.size() % stride == 0;
}

} // namespace

bool
IsBonnMotion(std::string_view head)
{
    constexpr size_t LINES_TRIED = 50;
    constexpr size_t WAYPOINTS_TRIED = 200; // The head may end inside a long line.
    const size_t stride = MeasureWaypoint(head);
    const auto lines = GetFirstLines(head, LINES_TRIED);
    const std::string separators{' ', '\t', lines.empty() ? ' ' : FindWaypointDelimiter(lines[0])};
    std::set<size_t> lengths;
    std::set<std::string_view> endTimes;
    bool hasFraction = false;
    size_t faulty = 0;
    for (const std::string_view line : lines)
    {
        auto words = SplitAtAny(line, separators);
        words.resize(std::min(words.size(), WAYPOINTS_TRIED * stride));
        if (!AreWaypoints(words, stride))
        {
            ++faulty; // Reading will name the line, if the others show the format.
            continue;
        }
        const double x = ToNumber(words[1]).value_or(0);
        lengths.insert(words.size());
        endTimes.insert(words[words.size() - stride]);
        hasFraction |= x != std::floor(x);
    }
    if (lines.empty() || 4 * faulty > lines.size() || (faulty > 0 && lengths.size() < 2))
    {
        return false;
    }
    // A table's rows can start with a zero too, but they are equally long and end as they please.
    const bool isSpeltAsJava =
        StartsWith(lines[0], "0.0") && SplitAtAny(lines[0], separators)[0] == "0.0";
    if (*lengths.rbegin() == stride)
    {
        return stride == 4 || (isSpeltAsJava && hasFraction && lines.size() > 2);
    }
    return *lengths.rbegin() == WAYPOINTS_TRIED * stride || lengths.size() > 1 ||
           (endTimes.size() == 1 && lines.size() > 1) || (isSpeltAsJava && lines.size() > 3);
}

void
ReadBonnMotion(TextInput& input, TopologyDraft& draft)
{
    const std::string head = input.PeekHead();
    const size_t stride = MeasureWaypoint(head);
    InputLimits limits = draft.limits;
    limits.columns = limits.rowBytes; // A line is a node's whole journey.
    RowReader reader(input, FindWaypointDelimiter(GetFirstLine(head)), limits);
    Tracks tracks(draft, {});
    while (reader.NextData())
    {
        const auto& cells = reader.GetCells();
        if (cells.size() % stride != 0)
        {
            throw InputError("expected 'TIME X Y' again and again, or 'TIME X Y Z' if the first "
                             "line is #3D");
        }
        const std::string id = std::to_string(draft.nodes.GetSize());
        double latest = 0;
        for (size_t i = 0; i < cells.size(); i += stride)
        {
            const double seconds = ParseNumber(cells[i], "a time");
            if (seconds < std::exchange(latest, seconds))
            {
                throw InputError("the time " + Cite(cells[i]) + " goes backwards");
            }
            const auto read = [&](size_t axis) {
                return axis < stride ? ParseNumber(cells[i + axis], "a coordinate") : 0;
            };
            tracks.Add(id, seconds, {read(1), read(2), read(3)});
        }
    }
    draft.Explain("BonnMotion's waypoints, with a node on each line and ids from 0");
    tracks.Finish();
}

} // namespace ns3::minmax
