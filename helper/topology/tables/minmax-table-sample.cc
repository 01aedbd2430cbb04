// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-table-sample.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number-style.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <sstream>

namespace ns3::minmax
{

bool
SampleRow::HasNumber() const
{
    return std::any_of(cells.begin(), cells.end(), NumberStyle::IsNumber);
}

bool
SampleRow::HasOnlyNumbers() const
{
    return std::all_of(cells.begin(), cells.end(), NumberStyle::IsNumber);
}

std::string_view
SampleRow::GetCell(size_t column) const
{
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
}

std::vector<SampleRow>
SampleRows(const std::string& text, char delimiter, size_t most, const InputLimits& limits)
{
    std::istringstream stream(text);
    TextInput input(stream, "UTF-8", limits);
    RowReader reader(input, delimiter, limits);
    std::vector<SampleRow> rows;
    size_t faults = 0;
    size_t comments = 0;
    constexpr size_t MOST_FAULTS = 100;
    while (rows.size() < most + comments && faults < MOST_FAULTS)
    {
        try
        {
            if (!reader.Next())
            {
                break;
            }
        }
        catch (const InputError&)
        {
            ++faults; // If this is the table's delimiter, reading it will report the fault.
            continue;
        }
        const auto& cells = reader.GetCells();
        const bool isComment = !reader.GetCommentMark().empty();
        comments += isComment ? 1 : 0;
        const auto remark =
            std::find_if(cells.begin() + std::min<size_t>(cells.size(), 3),
                         cells.end(),
                         [](std::string_view cell) { return StartsWith(cell, "#"); });
        const auto end = delimiter == RowReader::BLANKS ? remark : cells.end();
        rows.push_back({input.GetLineNumber(), isComment, {cells.begin(), end}});
    }
    return rows;
}

std::vector<SampleRow>
SampleDataRows(const std::string& text, char delimiter, size_t most, const InputLimits& limits)
{
    std::vector<SampleRow> rows = SampleRows(text, delimiter, most, limits);
    const auto isComment = [](const SampleRow& row) { return row.isComment; };
    rows.erase(std::remove_if(rows.begin(), rows.end(), isComment), rows.end());
    return rows;
}

std::vector<std::string>
SplitOptionList(const std::string& value, std::string_view option)
{
    // The cell in front keeps a leading # from making the list a comment.
    std::istringstream stream("list," + value);
    InputLimits limits;
    limits.columns = limits.nodes;
    TextInput input(stream, "", limits);
    RowReader reader(input, ',', limits);
    try
    {
        reader.Next();
        std::vector<std::string> cells(reader.GetCells().begin() + 1, reader.GetCells().end());
        if (cells.empty() || reader.Next())
        {
            throw InputError("expected one line of names with commas between them");
        }
        return cells;
    }
    catch (const InputError& error)
    {
        throw InputError(std::string(option) + ": " + error.what());
    }
}

} // namespace ns3::minmax
