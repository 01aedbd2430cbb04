// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number-style.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-table-layout.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::minmax
{

namespace
{

/// What the first two columns of a table hold.
struct LeadingColumns
{
    size_t rows{0};
    size_t repeats{0}; ///< Rows whose first cell an earlier row has too.
    size_t links{0};   ///< Rows whose second cell is some row's first.
    bool firstHasNumber{false};
    bool firstHasCoordinate{false};
    bool secondHasName{false};
    bool secondHasCoordinate{false};
};

/// \return whether a cell is a number that nobody would give a node: a fraction or a negative one
bool
IsCoordinate(std::string_view cell)
{
    if (!NumberStyle::IsNumber(cell))
    {
        return false;
    }
    const auto value = NumberStyle::ToNumberWithEitherMark(cell);
    return !value || *value < 0 || *value != std::floor(*value);
}

LeadingColumns
SurveyLeadingColumns(const std::vector<SampleRow>& rows)
{
    LeadingColumns survey;
    std::set<std::string_view> firsts;
    for (const SampleRow& row : rows)
    {
        firsts.insert(row.cells[0]);
    }
    for (const SampleRow& row : rows)
    {
        survey.firstHasNumber |= NumberStyle::IsNumber(row.cells[0]);
        survey.firstHasCoordinate |= IsCoordinate(row.cells[0]);
        if (row.cells.size() > 1)
        {
            survey.links += firsts.count(row.cells[1]);
            survey.secondHasName |= !NumberStyle::IsNumber(row.cells[1]);
            survey.secondHasCoordinate |= IsCoordinate(row.cells[1]);
        }
    }
    survey.rows = rows.size();
    survey.repeats = rows.size() - firsts.size();
    return survey;
}

bool
AsksForPositions(const TopologyOptions& options)
{
    return IsWeightOfPositions(options.weight) || options.range;
}

bool
HoldsPositions(const std::vector<SampleRow>& rows, const TopologyOptions& options)
{
    const LeadingColumns survey = SurveyLeadingColumns(rows);
    // One mistyped id or coordinate must not turn positions into arcs.
    const bool looksLinked = 10 * survey.repeats > survey.rows || 2 * survey.links > survey.rows;
    if (survey.firstHasCoordinate)
    {
        throw InputError("the first column can hold ids or coordinates; name the columns with "
                         "--columns, such as --columns=x,y,z or --columns=source,target,weight");
    }
    if (survey.secondHasCoordinate && 2 * survey.repeats < survey.rows)
    {
        return true;
    }
    if (!survey.secondHasCoordinate &&
        ((survey.secondHasName && (!survey.firstHasNumber || looksLinked)) ||
         (survey.repeats > 0 && looksLinked)))
    {
        return false;
    }
    const bool wantsPositions = AsksForPositions(options);
    const bool wantsArcs = options.undirected || options.noLink;
    if (wantsPositions != wantsArcs)
    {
        return wantsPositions;
    }
    if (!survey.firstHasNumber && survey.repeats == 0)
    {
        return true;
    }
    throw InputError(
        "without a header the rows can be arcs or positions; settle it with "
        "--input=arcs or --input=positions" +
        std::string(rows[0].cells.size() == 4 ? ", or --input=cooja for 'node time x y'" : ""));
}

/// \return whether the rows are Cooja's "index time x y", in which every mote starts at time 0
bool
FitsCoojaMobility(const std::vector<SampleRow>& rows)
{
    std::map<double, double> latest;
    for (const SampleRow& row : rows)
    {
        const auto index = ToNumber(row.cells[0]);
        const auto seconds = NumberStyle::ToNumberWithEitherMark(row.GetCell(1));
        if (row.cells.size() != 4 || !index || !IsDigits(row.cells[0]) || !seconds)
        {
            return false;
        }
        const auto [entry, isNew] = latest.emplace(*index, *seconds);
        if (isNew ? *seconds != 0 : *seconds < entry->second)
        {
            return false;
        }
        entry->second = *seconds;
    }
    return latest.size() > 1 && latest.begin()->first <= 1;
}

/// \throws InputError if they can be something else too
bool
IsCoojaMobility(const std::vector<SampleRow>& rows, const TopologyOptions& options)
{
    if (!FitsCoojaMobility(rows))
    {
        return false;
    }
    const auto hasFraction = [](const SampleRow& row) { return !IsDigits(row.cells[1]); };
    if (std::any_of(rows.begin(), rows.end(), hasFraction))
    {
        return true;
    }
    if (options.input.empty() && SurveyLeadingColumns(rows).repeats > 0)
    {
        throw InputError("the rows seem to be timed positions; use --input=cooja for 'node time x "
                         "y', or --columns=time,id,x,y; for arcs, choose --weight=3 or --weight=4");
    }
    return false;
}

void
RefuseLookAlikes(const TableLayout& layout, size_t width, const TopologyOptions& options)
{
    const std::vector<SampleRow>& rows = layout.rows;
    if (!layout.header.empty())
    {
        throw InputError(DescribeUnknownFormat(
            "line " + std::to_string(layout.skippedLines) +
            " is neither a row of data nor a known header: " + CiteAll(layout.header)));
    }
    if (rows[0].cells.size() < std::min<size_t>(width, 3) && rows[0].HasOnlyNumbers())
    {
        throw InputError(DescribeUnknownFormat(
            "the first row is shorter than the others, and seems to hold counts or a base "
            "station's position; if every row starts with x and y, use --columns=x,y"));
    }
    const auto isNumeric = [](const SampleRow& row) { return row.HasOnlyNumbers(); };
    if (width > 4 && rows.size() > 1 && rows.size() <= 4 && !IsDigits(options.weight) &&
        std::all_of(rows.begin(), rows.end(), isNumeric))
    {
        throw InputError("these few long rows seem to hold a node in each column; save the table "
                         "transposed, with one row for each node, or name its columns with "
                         "--columns");
    }
}

/// Two columns of whole numbers are more often links without weights.
void
RequireCoordinates(const std::vector<SampleRow>& rows, const TopologyOptions& options)
{
    const LeadingColumns survey = SurveyLeadingColumns(rows);
    const auto skips = [](const SampleRow& row, const SampleRow& next) {
        return ToNumber(row.cells[0]).value_or(0) + 1 != ToNumber(next.cells[0]);
    };
    const bool isCounting = std::adjacent_find(rows.begin(), rows.end(), skips) == rows.end();
    if (!survey.firstHasCoordinate &&
        (isCounting || !(survey.secondHasCoordinate ||
                         (AsksForPositions(options) && 2 * survey.links <= survey.rows))))
    {
        throw InputError("the two columns seem to be links without weights, or else x and y; if "
                         "they are x and y, use --input=positions; " +
                         ListReadFormats());
    }
}

std::vector<std::string>
NamePositionColumns(const TableLayout& layout, size_t width, TopologyDraft& draft)
{
    if (width == 2)
    {
        return {"x", "y"};
    }
    if (width > 4 || (layout.header.empty() && IsCoordinate(layout.rows[0].cells[0])))
    {
        throw InputError("which columns hold the coordinates? Name them with --columns, such as "
                         "--columns=x,y,z or --columns=id,x,y,z,energy");
    }
    if (width == 3)
    {
        return {"id", "x", "y"};
    }
    draft.Warn("took the fourth column for z; if it is energy, use --columns=id,x,y,energy");
    return {"id", "x", "y", "z"};
}

std::vector<std::string>
NameArcColumns(const TableLayout& layout, size_t width, const TopologyOptions& options)
{
    if (options.input.empty() && IsWeightOfPositions(options.weight))
    {
        throw InputError("the rows look like arcs, but --weight=" + options.weight +
                         " asks for positions; if they are arcs, leave it out, and otherwise name "
                         "the columns, such as --columns=x,y" +
                         (width > 3 ? ", --columns=time,id,x,y or --columns=id,time,x,y" : ""));
    }
    std::vector<std::string> names{"source", "target"};
    for (size_t i = names.size(); i < width; ++i)
    {
        names.push_back(i < layout.header.size() ? layout.header[i]
                        : width == 3             ? "weight"
                                                 : std::to_string(i + 1));
    }
    return names;
}

/// \return the width of the first row that has three cells or more, if most rows have; else 2
size_t
FindBareWidth(const std::vector<SampleRow>& rows)
{
    const auto isFull = [](const SampleRow& row) { return row.cells.size() >= 3; };
    const size_t full = std::count_if(rows.begin(), rows.end(), isFull);
    return 2 * full < rows.size() ? 2
                                  : std::find_if(rows.begin(), rows.end(), isFull)->cells.size();
}

} // namespace

void
NameBareColumns(TableLayout& layout, TopologyDraft& draft)
{
    const TopologyOptions& options = draft.options;
    const std::string& input = options.input;
    const size_t width = FindBareWidth(layout.rows);
    const bool mayBeTimed = input == "waypoints" || (input.empty() && !IsDigits(options.weight));
    if (input == "cooja" ||
        (mayBeTimed && layout.header.empty() && IsCoojaMobility(layout.rows, options)))
    {
        layout.names = {"id", "time", "x", "y"};
        layout.isCoojaMobility = input != "waypoints";
    }
    else if (input == "waypoints")
    {
        throw InputError("which columns hold the times and the ids? Name them, such as "
                         "--columns=time,id,x,y or --columns=id,time,x,y");
    }
    else
    {
        if (input.empty())
        {
            RefuseLookAlikes(layout, width, options);
        }
        if (input.empty() && width == 2)
        {
            RequireCoordinates(layout.rows, options);
        }
        const bool isPositions = input.empty() ? width == 2 || HoldsPositions(layout.rows, options)
                                               : input == "positions";
        layout.names = isPositions ? NamePositionColumns(layout, width, draft)
                                   : NameArcColumns(layout, width, options);
    }
    draft.Explain("columns " + CiteAll(layout.names) + " (see --columns)");
}

} // namespace ns3::minmax
