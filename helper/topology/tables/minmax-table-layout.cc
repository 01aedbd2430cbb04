// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-table-layout.h"

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number-style.h"
#include "ns3/minmax-pair-cells.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

namespace ns3::minmax
{

namespace
{

constexpr size_t ROWS_FOR_DELIMITER = 200;

/// One way to read the first lines.
struct Reading
{
    char delimiter{','};
    std::optional<SampleRow> header;
    size_t score{0};          ///< Grows with the rows that fit.
    bool isTwoNumbers{false}; ///< The rows are bare x y.
};

bool
IsDataRow(const SampleRow& row, char delimiter, size_t givenWidth)
{
    if (row.isComment || row.cells.size() < (givenWidth == 2 ? 2 : 3))
    {
        return false;
    }
    const auto isSplitWrongly = [](const std::string& cell) {
        return cell.find(',') != std::string::npos && !NumberStyle::IsNumber(cell);
    };
    if (delimiter == RowReader::BLANKS &&
        std::any_of(&row.cells[0], &row.cells[0] + 2, isSplitWrongly))
    {
        return false;
    }
    return givenWidth > 0 ? row.HasNumber() : NumberStyle::IsNumber(row.cells[2]);
}

/// \return how well rows without a header fit; those wider than --columns count half
size_t
ScoreBareRows(const std::vector<SampleRow>& rows, char delimiter, size_t givenWidth)
{
    size_t score = 0;
    for (const SampleRow& row : rows)
    {
        const bool isWider = givenWidth > 0 && row.cells.size() > givenWidth;
        score += !IsDataRow(row, delimiter, givenWidth) ? 0 : isWider ? 1 : 2;
    }
    return score;
}

/// \return the same for rows of just two numbers
size_t
ScoreTwoNumbers(const std::vector<SampleRow>& rows)
{
    return 2 * std::count_if(rows.begin(), rows.end(), [](const SampleRow& row) {
               return !row.isComment && row.cells.size() == 2 && row.HasOnlyNumbers();
           });
}

bool
IsHeaderRow(const SampleRow& row, char delimiter)
{
    const auto hasOtherDelimiter = [](const std::string& cell) {
        return cell.find_first_of(",;|") != std::string::npos;
    };
    if (row.cells.size() < 2 || row.HasNumber() ||
        (delimiter == RowReader::BLANKS &&
         std::any_of(row.cells.begin(), row.cells.end(), hasOtherDelimiter)))
    {
        return false;
    }
    const TableColumns columns(row.cells);
    if (!row.isComment)
    {
        return columns.FitsArcsOrPositions();
    }
    // Prose in a comment may well mention x and y, so more is asked of it.
    size_t known = 0;
    while (known < row.cells.size() && columns.IsKnown(known))
    {
        ++known;
    }
    return (columns.FitsArcs() && known >= 2) ||
           (columns.FitsPositions() && known == row.cells.size());
}

/// \return how well the other rows bear out that one is the header; 0 if they do not
size_t
ScoreHeader(const std::vector<SampleRow>& rows, size_t index)
{
    const SampleRow& header = rows[index];
    size_t score = header.isComment ? 0 : 1;
    for (size_t i = 0; i < rows.size(); ++i)
    {
        const SampleRow& row = rows[i];
        const bool isFull = row.cells.size() == header.cells.size();
        if (row.isComment || i == index)
        {
            continue;
        }
        if (i < index && (header.isComment || (isFull && NumberStyle::IsNumber(row.cells.back()))))
        {
            return 0; // Data would be lost as a title.
        }
        if (i > index && row.cells.size() <= header.cells.size() && row.HasNumber())
        {
            score += isFull ? 4 : header.isComment ? 0 : 2;
        }
    }
    return score;
}

Reading
FindBestReading(const std::string& head, size_t givenWidth, const InputLimits& limits)
{
    if (HasPlainArcHeader(head))
    {
        return {',', SampleRows(head, ',', 1, limits).at(0), 1};
    }
    Reading headed;
    Reading bare;
    Reading twoNumbers;
    for (const char delimiter : RowReader::DELIMITERS)
    {
        const auto rows = SampleRows(head, delimiter, ROWS_FOR_DELIMITER, limits);
        size_t headersTried = 0;
        for (size_t i = 0; i < rows.size(); ++i)
        {
            if (headersTried < ROWS_FOR_DELIMITER && IsHeaderRow(rows[i], delimiter))
            {
                ++headersTried;
                if (const size_t score = ScoreHeader(rows, i); score > headed.score)
                {
                    headed = {delimiter, rows[i], score};
                }
            }
        }
        if (const size_t score = ScoreBareRows(rows, delimiter, givenWidth); score > bare.score)
        {
            bare = {delimiter, std::nullopt, score};
        }
        if (const size_t score = ScoreTwoNumbers(rows); score > twoNumbers.score)
        {
            twoNumbers = {delimiter, std::nullopt, score, true};
        }
    }
    // It wins a tie, as "1,5;2,5" is also three cells between commas.
    if (twoNumbers.score > 0 && twoNumbers.score >= bare.score && givenWidth <= 2)
    {
        bare = twoNumbers;
    }
    // A title such as "From A to B" looks like a header that no row bears out.
    const bool isTitle = headed.score == 1 && bare.score > 0 &&
                         bare.delimiter != headed.delimiter &&
                         headed.delimiter == RowReader::BLANKS;
    return headed.header && !isTitle ? headed : bare;
}

/// A first row that shares an id with the data is a row with a bad number, not a header.
bool
NamesKnownNode(const SampleRow& row, const std::vector<SampleRow>& rows)
{
    const auto isId = [&row](const std::string& cell) {
        return cell == row.cells[0] || cell == row.cells[1];
    };
    const auto sharesId = [&](const SampleRow& other) {
        return other.line > row.line && std::any_of(other.cells.begin(), other.cells.end(), isId);
    };
    return !row.cells[0].empty() && !row.cells[1].empty() &&
           std::any_of(rows.begin(), rows.end(), sharesId);
}

/// Join a row of units under the header to the names, where they are looked for.
void
AbsorbUnitRow(TableLayout& layout)
{
    if (layout.rows.empty() || layout.rows[0].cells.size() > layout.names.size())
    {
        return;
    }
    const SampleRow& row = layout.rows[0];
    const auto isUnit = [](const std::string& cell) {
        return cell.size() <= 10 && std::none_of(cell.begin(), cell.end(), IsDigit);
    };
    const auto isUnitless = [&row](size_t i) {
        return row.GetCell(i).empty() || row.cells[i] == "-";
    };
    // Data has no row without a number that also lacks its first cell, unless that is a time.
    const TableColumns columns(layout.names);
    const bool startsWithTime = columns.Has(TableColumns::TIME) && row.cells[0] == "s";
    if (!(isUnitless(0) || startsWithTime) ||
        !std::all_of(row.cells.begin(), row.cells.end(), isUnit) ||
        (row.cells.size() > 2 && !isUnitless(1) && columns.FitsArcs()))
    {
        return;
    }
    for (size_t i = 0; i < row.cells.size(); ++i)
    {
        layout.names[i] += isUnitless(i) ? "" : " (" + row.cells[i] + ")";
    }
    layout.skippedLines = row.line;
    layout.rows.erase(layout.rows.begin());
}

/// Take the title, and a header of unknown names, off the top of a table.
void
SkipPreamble(TableLayout& layout, size_t givenWidth, TopologyDraft& draft)
{
    auto& rows = layout.rows;
    const auto isData = [&](const SampleRow& row) {
        return IsDataRow(row, layout.delimiter, givenWidth);
    };
    if (2 * static_cast<size_t>(std::count_if(rows.begin(), rows.end(), isData)) < rows.size() ||
        rows.empty())
    {
        throw InputError(DescribeUnknownFormat("no header or rows of a table were found"));
    }
    const auto firstData = std::find_if(rows.begin(), rows.end(), isData);
    const size_t width = firstData->cells.size();
    auto row = rows.begin();
    for (; row != firstData; ++row)
    {
        const bool isApart = row->line + 1 < std::next(row)->line;
        const bool isNames = row->cells.size() == width && !row->HasNumber() &&
                             !NumberStyle::IsMissing(row->cells.back()) &&
                             !NamesKnownNode(*row, rows);
        if (isNames && std::next(row) == firstData)
        {
            layout.header = row->cells;
        }
        else if (!NumberStyle::IsNumber(row->cells[0]) &&
                 (isApart || row->cells.size() == 1 || row->cells.size() > width))
        {
            if (!StartsWith(row->cells[0], "sep=")) // Excel's note of the delimiter
            {
                draft.Warn("skipped line " + std::to_string(row->line) + " as a title");
            }
        }
        else
        {
            break;
        }
        layout.skippedLines = row->line;
    }
    rows.erase(rows.begin(), row);
}

/// \return whether a row is 0, 1, 2 and so on, which pandas writes above columns without names
bool
CountsColumns(const SampleRow& row)
{
    const size_t first = row.cells[0].empty() ? 1 : 0; // The cell above pandas' index.
    for (size_t i = first; i < row.cells.size(); ++i)
    {
        if (row.cells[i] != std::to_string(i - first))
        {
            return false;
        }
    }
    return row.cells.size() >= first + 2;
}

/// Such a row may as well be the point (0, 1) or an arc, so only the rows below it can tell.
void
SkipPandasHeader(TableLayout& layout, TopologyDraft& draft)
{
    auto& rows = layout.rows;
    if (rows.size() < 3 || !CountsColumns(rows[0]))
    {
        return;
    }
    const auto below = [&rows](auto test) {
        return std::any_of(rows.begin() + 1, rows.end(), test);
    };
    const auto lacksWholeNumbers = [&below](size_t column) {
        return !below([column](const SampleRow& row) { return IsDigits(row.GetCell(column)); });
    };
    const bool hasAnotherZero = below([](const SampleRow& row) { return row.cells[0] == "0"; });
    const std::string line = "line " + std::to_string(rows[0].line);
    const size_t width = rows[0].cells.size();
    if (rows[0].cells[0].empty() || lacksWholeNumbers(0) ||
        (lacksWholeNumbers(1) && hasAnotherZero))
    {
        draft.Explain(line + " is a header that only numbers the columns, as pandas writes it");
        layout.skippedLines = rows[0].line;
        rows.erase(rows.begin());
    }
    else if (layout.delimiter != RowReader::BLANKS && (width != 3 || lacksWholeNumbers(2)))
    {
        draft.Warn(line + " was read as data; if it is a header that only numbers the columns, as "
                          "pandas writes it, put # in front of it");
    }
}

/// --columns may stop after the last column that matters.
void
NameFurtherColumns(TableLayout& layout, TopologyDraft& draft)
{
    std::map<size_t, size_t> rowsByWidth{{layout.names.size(), 0}};
    for (const SampleRow& row : layout.rows)
    {
        ++rowsByWidth[row.cells.size()];
    }
    const auto isRarer = [](const auto& a, const auto& b) { return a.second < b.second; };
    const size_t usual = std::max_element(rowsByWidth.begin(), rowsByWidth.end(), isRarer)->first;
    if (const size_t width = std::max(usual, layout.header.size()); width > layout.names.size())
    {
        draft.Warn("--columns names " + std::to_string(layout.names.size()) + " of " +
                   CountOf(width, "column") + "; the others were not read");
        layout.names.resize(width, "-");
    }
}

/// Find the delimiter, the header and the rows, and the names unless --columns has given them.
void
FindPlainLayout(const std::string& head, TableLayout& layout, TopologyDraft& draft)
{
    const Reading reading = FindBestReading(head, layout.names.size(), draft.limits);
    layout.delimiter = reading.delimiter;
    if (reading.header)
    {
        layout.header = reading.header->cells;
        layout.skippedLines = reading.header->line;
    }
    for (SampleRow& row : SampleDataRows(head, layout.delimiter, ROWS_FOR_COLUMNS, draft.limits))
    {
        if (row.line > layout.skippedLines)
        {
            layout.rows.push_back(std::move(row));
        }
    }
    if (reading.header)
    {
        layout.names = layout.names.empty() ? layout.header : layout.names;
        AbsorbUnitRow(layout);
        return;
    }
    auto& rows = layout.rows;
    if (reading.isTwoNumbers && rows[0].cells == std::vector{std::to_string(rows.size() - 1)})
    {
        draft.Explain("line " + std::to_string(rows[0].line) + " is the number of nodes");
        layout.skippedLines = rows[0].line;
        rows.erase(rows.begin());
    }
    SkipPandasHeader(layout, draft);
    SkipPreamble(layout, reading.isTwoNumbers ? 2 : layout.names.size(), draft);
    if (layout.names.empty())
    {
        NameBareColumns(layout, draft);
    }
    else if (!layout.header.empty())
    {
        draft.Explain("line " + std::to_string(layout.skippedLines) +
                      " is the header that --columns replaces");
    }
}

} // namespace

TableLayout
FindTableLayout(const std::string& head, TopologyDraft& draft)
{
    TableLayout layout;
    if (!draft.options.columns.empty())
    {
        layout.names = SplitOptionList(draft.options.columns, "--columns");
    }
    if (HasPlainArcHeader(head) || !FindPairLayout(head, layout, draft))
    {
        FindPlainLayout(head, layout, draft);
    }
    if (!draft.options.columns.empty())
    {
        NameFurtherColumns(layout, draft);
    }
    // The example that comes with Cooja's plugin has this header, and users keep it.
    const std::vector<std::string> coojaHeader{"node", "time(s)", "x", "y"};
    const std::string& input = draft.options.input;
    layout.isCoojaMobility |= input == "cooja" || (input.empty() && layout.names == coojaHeader);
    return layout;
}

} // namespace ns3::minmax
