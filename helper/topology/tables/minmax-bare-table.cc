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
IsCoordinate(std::string cell)
{
    if (!NumberStyle::IsNumber(cell))
    {
        return false;
    }
    std::replace(cell.begin(), cell.end(), ',', '.');
    const auto value = ToNumber(cell);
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
IsAdjacencyMatrix(const std::vector<SampleRow>& rows)
{
    for (size_t i = 0; i < rows.size(); ++i)
    {
        if (rows[i].cells.size() != rows.size() || ToNumber(rows[i].cells[i]) != 0.0)
        {
            return false;
        }
    }
    return true;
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
    const bool wantsPositions = IsWeightOfPositions(options.weight) || options.range;
    const bool wantsArcs = options.undirected || options.noLink;
    if (wantsPositions != wantsArcs)
    {
        return wantsPositions;
    }
    if (!survey.firstHasNumber && survey.repeats == 0)
    {
        return true;
    }
    throw InputError("without a header the rows can be arcs or positions; settle it with "
                     "--input=arcs or --input=positions");
}

void
RefuseLookAlikes(const TableLayout& layout)
{
    if (!layout.header.empty())
    {
        throw InputError(DescribeUnknownFormat(
            "line " + std::to_string(layout.skippedLines) +
            " is neither a row of data nor a known header: " + CiteAll(layout.header)));
    }
    if (IsAdjacencyMatrix(layout.rows))
    {
        throw InputError(DescribeUnknownFormat("this looks like an adjacency matrix"));
    }
    const auto& first = layout.rows[0].cells;
    if (first.size() < 3 && std::all_of(first.begin(), first.end(), IsDigits))
    {
        throw InputError(
            DescribeUnknownFormat("the first row looks like counts of nodes and links"));
    }
}

} // namespace

std::vector<std::string>
NameBareColumns(const TableLayout& layout, TopologyDraft& draft)
{
    const std::string& input = draft.options.input;
    if (input.empty())
    {
        RefuseLookAlikes(layout);
    }
    const auto isFull = [](const SampleRow& row) { return row.cells.size() >= 3; };
    const size_t width = std::find_if(layout.rows.begin(), layout.rows.end(), isFull)->cells.size();
    const bool isPositions =
        input.empty() ? HoldsPositions(layout.rows, draft.options) : input == "positions";
    std::vector<std::string> names{"source", "target"};
    if (isPositions)
    {
        if (width > 4 || (layout.header.empty() && IsCoordinate(layout.rows[0].cells[0])))
        {
            throw InputError(
                "which columns hold the coordinates? Name them with --columns, such as "
                "--columns=x,y,z or --columns=id,x,y,z,energy");
        }
        names = {"id", "x", "y", "z"};
        names.resize(width);
        if (width == 4)
        {
            draft.Warn(
                "took the fourth column for z; if it is energy, use --columns=id,x,y,energy");
        }
    }
    for (size_t i = names.size(); i < width; ++i)
    {
        names.push_back(!layout.header.empty() ? layout.header[i]
                        : width == 3           ? "weight"
                                               : std::to_string(i + 1));
    }
    draft.Derive("columns " + CiteAll(names) + " (see --columns)");
    return names;
}

} // namespace ns3::minmax
