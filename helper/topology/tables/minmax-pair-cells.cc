// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-pair-cells.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number-style.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// The one pair in a row.
struct PairPlace
{
    size_t column{0};
    size_t parts{0};
    size_t openedWidth{0}; ///< Of the row, with each part as a cell.
    bool hasBrackets{false};
};

bool
OpensBracket(std::string_view cell)
{
    return !cell.empty() && (Contains("([{", cell.substr(0, 1)) || StartsWith(cell, "POINT"));
}

bool
ClosesBracket(std::string_view cell)
{
    return !cell.empty() && Contains(")]}", cell.substr(cell.size() - 1));
}

std::optional<PairPlace>
FindOnlyPair(const SampleRow& row)
{
    constexpr size_t WIDEST = 64; // Opening a pair shifts the cells, so a matrix would be slow.
    std::vector<std::string_view> cells(row.cells.begin(), row.cells.end());
    std::optional<PairPlace> place;
    for (size_t column = 0; column < std::min(cells.size(), WIDEST); ++column)
    {
        const bool hasBrackets = OpensBracket(cells[column]);
        if (place && !hasBrackets && NumberStyle::IsNumber(cells[column]))
        {
            continue; // A decimal comma beside the pair
        }
        if (const size_t parts = OpenPair(cells, column); parts > 0)
        {
            if (place)
            {
                return std::nullopt; // Pairs are the ids of nodes, as in NetworkX's grids.
            }
            place = {column, parts, cells.size(), hasBrackets};
        }
    }
    return place;
}

void
RefuseListOfPairs(const SampleRow& row)
{
    for (const std::string& cell : row.cells)
    {
        const auto parts = SplitAtAny(cell, "()[], ");
        const auto isNumber = [](std::string_view part) { return ToNumber(part).has_value(); };
        const auto isOpening = [](char c) { return c == '(' || c == '['; };
        if (OpensBracket(cell) && std::count_if(cell.begin(), cell.end(), isOpening) >= 3 &&
            parts.size() >= 6 && std::all_of(parts.begin(), parts.end(), isNumber))
        {
            throw InputError("line " + std::to_string(row.line) +
                             " seems to hold a whole list of positions in one cell; save them as "
                             "a table x,y with one row for each node");
        }
    }
}

/// \return the names of a pair's parts, going by its column's name, or none if that does not tell
std::vector<std::string>
NameParts(const std::string& column, size_t parts)
{
    const std::string simple = SimplifyName(column);
    const size_t latitude = simple.find("lat");
    const size_t longitude = std::min(simple.find("lon"), simple.find("lng"));
    std::vector<std::string> names;
    if (latitude != simple.npos && longitude != simple.npos)
    {
        names = {latitude < longitude ? "lat" : "lon", latitude < longitude ? "lon" : "lat", "z"};
    }
    else if (HasWord(column,
                     "location loc position pos coordinates coordinate coords coord point "
                     "geometry wkt xy xyz") ||
             IsOneOf(simple, "xy xyz"))
    {
        const size_t bracket = column.find_first_of("([");
        const bool hasUnit =
            bracket != column.npos && !Contains(std::string_view(column).substr(bracket), ",");
        const std::string unit = hasUnit ? " " + column.substr(bracket) : "";
        names = {"x" + unit, "y" + unit, "z" + unit};
    }
    else if (HasWord(column, "edge link arc pair"))
    {
        names = {"source", "target", "weight"};
    }
    names.resize(std::min(names.size(), parts));
    return names;
}

/// \return the names that take the pair for a position, and a first column for the ids
std::vector<std::string>
NameAsPosition(const PairPlace& pair)
{
    std::vector<std::string> names(pair.openedWidth, "-");
    names[0] = "id";
    for (size_t part = 0; part < pair.parts; ++part)
    {
        names[pair.column + part] = std::string(1, "xyz"[part]);
    }
    return names;
}

[[noreturn]] void
RefusePair(const PairPlace& pair)
{
    std::string list;
    for (const std::string& name : NameAsPosition(pair))
    {
        list += (list.empty() ? "" : ",") + name;
    }
    throw InputError("column " + std::to_string(pair.column + 1) +
                     " seems to hold positions or links as pairs; name each number as a column of "
                     "its own, such as --columns=" +
                     list);
}

/// \return whether --columns gives the first two parts a role each
bool
NamesParts(const std::vector<std::string>& names, const PairPlace& pair)
{
    if (names.size() < pair.column + 2)
    {
        return false;
    }
    const TableColumns parts({names[pair.column], names[pair.column + 1]});
    return parts.FitsPositions() || (parts.FitsArcs() && pair.hasBrackets);
}

/// \return the header with a name for each part, or none if the pair is of no concern
std::vector<std::string>
OpenHeader(std::vector<std::string> header, const PairPlace& pair)
{
    if (header.size() == pair.openedWidth)
    {
        return pair.hasBrackets && NamesParts(header, pair) ? header : std::vector<std::string>();
    }
    if (TableColumns(header).FitsArcsOrPositions())
    {
        return {};
    }
    const auto parts = NameParts(header[pair.column], pair.parts);
    if (parts.empty() && pair.hasBrackets)
    {
        RefusePair(pair);
    }
    header.insert(header.erase(header.begin() + pair.column), parts.begin(), parts.end());
    return parts.empty() ? parts : header;
}

/// Without brackets or a name, two numbers in a cell are more often a row that was split wrongly.
bool
IsBarePair(const SampleRow& row, const PairPlace& pair, char delimiter)
{
    const std::string& cell = row.cells[pair.column];
    return pair.hasBrackets ||
           (pair.column == 1 && Contains(cell, ",") && !NumberStyle::IsNumber(cell) &&
            (delimiter != RowReader::BLANKS || row.cells.size() > 2));
}

/// \return the layout under one delimiter, still without its rows; without names if they are bare
std::optional<TableLayout>
TryPairLayout(const std::vector<SampleRow>& rows, TableLayout layout, const TopologyDraft& draft)
{
    const SampleRow& typical = rows[rows.size() / 2];
    const auto pair = FindOnlyPair(typical);
    if (!pair)
    {
        return std::nullopt;
    }
    layout.pairColumn = pair->column;
    for (auto row = rows.begin(); !row->HasNumber() && !FindOnlyPair(*row); ++row)
    {
        const size_t width = row->cells.size();
        layout.skippedLines = row->line;
        if (width == pair->openedWidth || width + pair->parts == pair->openedWidth + 1)
        {
            layout.header = row->cells;
            break;
        }
    }
    if (!layout.names.empty())
    {
        const bool isPair = IsBarePair(typical, *pair, layout.delimiter) ||
                            (layout.header.size() > 1 && layout.header.size() < pair->openedWidth &&
                             !NameParts(layout.header[pair->column], pair->parts).empty() &&
                             !NumberStyle::IsNumber(typical.cells[pair->column]));
        return isPair && NamesParts(layout.names, *pair) ? std::optional(layout) : std::nullopt;
    }
    if (!layout.header.empty())
    {
        layout.names = OpenHeader(layout.header, *pair);
        const bool isSplitWrongly = !pair->hasBrackets && layout.header.size() == 1 &&
                                    layout.header[0].find_first_of(",; \t|") != std::string::npos;
        return layout.names.empty() || isSplitWrongly ? std::nullopt : std::optional(layout);
    }
    const bool isAfterWeight = pair->column > 2 && NumberStyle::IsNumber(typical.cells[2]);
    if (!IsBarePair(typical, *pair, layout.delimiter) || isAfterWeight ||
        (pair->column > 0 && draft.options.input == "arcs"))
    {
        return std::nullopt;
    }
    if (pair->column > 1)
    {
        RefusePair(*pair);
    }
    if (pair->column == 1)
    {
        layout.names = NameAsPosition(*pair);
    }
    return layout;
}

} // namespace

size_t
OpenPair(std::vector<std::string_view>& cells, size_t column)
{
    constexpr size_t MOST_CELLS = 6; // "[ 1 2 3 ]" between blanks, and "POINT" before it
    if (column >= cells.size())
    {
        return 0;
    }
    size_t last = column;
    while (OpensBracket(cells[column]) && !ClosesBracket(cells[last]))
    {
        if (++last == cells.size() || last == column + MOST_CELLS)
        {
            return 0;
        }
    }
    std::vector<std::string_view> parts;
    for (size_t i = column; i <= last; ++i)
    {
        for (const std::string_view part : SplitAtAny(cells[i], "()[]{},; \t"))
        {
            if (ToNumber(part))
            {
                parts.push_back(part);
            }
            else if (!IsOneOf(part, "POINT Z np.float64 np.int64")) // How WKT and NumPy spell it
            {
                return 0;
            }
        }
    }
    if (parts.size() != 2 && parts.size() != 3)
    {
        return 0;
    }
    const auto rest = cells.erase(cells.begin() + column, cells.begin() + last + 1);
    cells.insert(rest, parts.begin(), parts.end());
    return parts.size();
}

bool
FindPairLayout(const std::string& head, TableLayout& layout, TopologyDraft& draft)
{
    constexpr size_t ROWS_FOR_PAIRS = 20;
    for (const char delimiter : RowReader::DELIMITERS)
    {
        const auto rows = SampleDataRows(head, delimiter, ROWS_FOR_PAIRS, draft.limits);
        if (rows.empty())
        {
            continue;
        }
        if (layout.names.empty() && !TableColumns(rows[0].cells).FitsArcsOrPositions())
        {
            RefuseListOfPairs(rows.back());
        }
        layout.delimiter = delimiter;
        const auto found = TryPairLayout(rows, layout, draft);
        if (!found)
        {
            continue;
        }
        layout = *found;
        if (layout.header.empty() && layout.skippedLines > 0)
        {
            draft.Warn("skipped line " + std::to_string(layout.skippedLines) + " as a title");
        }
        for (const SampleRow& row : SampleDataRows(head, delimiter, ROWS_FOR_COLUMNS, draft.limits))
        {
            std::vector<std::string_view> cells(row.cells.begin(), row.cells.end());
            if (row.line > layout.skippedLines &&
                OpenPair(cells, layout.pairColumn.value_or(0)) > 0)
            {
                layout.rows.push_back({row.line, false, {cells.begin(), cells.end()}});
            }
        }
        if (layout.names.empty())
        {
            NameBareColumns(layout, draft);
        }
        else
        {
            draft.Explain("columns " + CiteAll(layout.names) + ", with the pair opened");
        }
        return true;
    }
    return false;
}

} // namespace ns3::minmax
