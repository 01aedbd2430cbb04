// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-matrix-layout.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number-style.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::minmax
{

namespace
{

bool
HoldsOnlyEntries(const SampleRow& row)
{
    return std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
        return NumberStyle::IsNumber(cell) || MeansNoLink(cell);
    });
}

/// A few rows of arcs or positions are square by chance, and those have up to four columns.
constexpr size_t WIDEST_PLAIN_TABLE = 4;

bool
NamesColumnsOfTable(const std::vector<std::string>& labels)
{
    const TableColumns columns(labels.size() <= WIDEST_PLAIN_TABLE ? labels
                                                                   : std::vector<std::string>());
    return columns.FitsArcsOrPositions();
}

/**
 * \param rows the first rows of the file
 * \param isWhole they are all of its rows
 * \param shape its delimiter, and whether its rows have labels
 * \param hasHeader the first row holds the labels of the columns
 * \return the layout, if the rows can be a square matrix of that shape
 */
std::optional<MatrixLayout>
FitMatrix(std::vector<SampleRow> rows, bool isWhole, MatrixLayout shape, bool hasHeader)
{
    if (hasHeader)
    {
        shape.labels = rows[0].cells;
        shape.skippedLines = rows[0].line;
        rows.erase(rows.begin());
    }
    std::set<std::string> rowLabels;
    for (SampleRow& row : rows)
    {
        if (shape.hasRowLabels)
        {
            rowLabels.insert(row.cells[0]);
            row.cells.erase(row.cells.begin());
        }
        shape.size = std::max(shape.size, row.cells.size());
    }
    if (hasHeader)
    {
        // Above the rows' labels stands a cell, unless it is empty and between blanks.
        const bool hasCorner = shape.hasRowLabels && rowLabels.count(shape.labels[0]) == 0;
        if (shape.hasRowLabels && (hasCorner ? NumberStyle::IsNumber(shape.labels[0])
                                             : shape.size != shape.labels.size()))
        {
            return std::nullopt;
        }
        shape.labels.erase(shape.labels.begin(), shape.labels.begin() + (hasCorner ? 1 : 0));
        const std::set<std::string> labels(shape.labels.begin(), shape.labels.end());
        const bool doAgree =
            std::includes(labels.begin(), labels.end(), rowLabels.begin(), rowLabels.end());
        if (labels.size() != shape.labels.size() || shape.size > labels.size() ||
            (!doAgree && (shape.size < labels.size() || NamesColumnsOfTable(shape.labels))))
        {
            return std::nullopt;
        }
        shape.size = labels.size();
        shape.hasOtherHeader = !doAgree;
        shape.labels.resize(doAgree ? shape.size : 0);
    }
    // One bad cell must not turn a matrix into another kind of table.
    const size_t sound = std::count_if(rows.begin(), rows.end(), HoldsOnlyEntries);
    if (shape.size < 2 || 2 * sound <= rows.size() ||
        (shape.hasRowLabels && rowLabels.size() != rows.size()))
    {
        return std::nullopt;
    }
    // With both kinds of label there is no doubt, and reading reports the rows that are missing.
    const bool mayBeShort =
        !isWhole || (!shape.labels.empty() && shape.hasRowLabels && rows.size() > 2);
    if (mayBeShort ? rows.size() > shape.size : rows.size() != shape.size)
    {
        return std::nullopt;
    }
    shape.rows = std::move(rows);
    return shape;
}

bool
HasConstantDiagonal(const MatrixLayout& matrix, bool mustBeZero)
{
    const auto getValue = [&matrix](size_t i) {
        return NumberStyle::ToNumberWithEitherMark(matrix.rows[i].GetCell(i)).value_or(0);
    };
    for (size_t i = 0; i < matrix.rows.size(); ++i)
    {
        if (getValue(i) != (mustBeZero ? 0 : getValue(0)))
        {
            return false;
        }
    }
    return true;
}

bool
IsSymmetric(const std::vector<SampleRow>& rows)
{
    for (size_t i = 0; i < rows.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            if (rows[i].GetCell(j) != rows[j].GetCell(i))
            {
                return false;
            }
        }
    }
    return true;
}

/// \return whether a square table is a matrix, when nobody has said so
bool
IsSurelyMatrix(const MatrixLayout& matrix)
{
    const bool hasHeader = !matrix.labels.empty();
    if (hasHeader && matrix.hasRowLabels)
    {
        return true;
    }
    const bool isSmall = matrix.size <= WIDEST_PLAIN_TABLE;
    if (matrix.size < 3 || NamesColumnsOfTable(matrix.labels))
    {
        return false;
    }
    if (HasConstantDiagonal(matrix, isSmall || matrix.hasOtherHeader) &&
        (matrix.size > 3 || IsSymmetric(matrix.rows)))
    {
        return true;
    }
    const bool isBare = !hasHeader && !matrix.hasRowLabels;
    const bool isSuspect =
        isSmall ? HasConstantDiagonal(matrix, matrix.size == 3) : matrix.rows.size() == matrix.size;
    if (isBare && isSuspect)
    {
        throw InputError("this square table seems to be a matrix; settle it with --input=matrix, "
                         "or else with --input=arcs or --input=positions");
    }
    return false;
}

std::optional<MatrixLayout>
FindMatrixUnder(char delimiter, const std::string& head, bool isWhole, const TopologyDraft& draft)
{
    InputLimits limits = draft.limits;
    // A matrix has a limit of its own, which gets its own message.
    limits.columns = limits.rowBytes;
    size_t widest = 0;
    constexpr size_t MOST_TITLES = 3;
    for (const SampleRow& row : SampleDataRows(head, delimiter, MOST_TITLES + 2, limits))
    {
        widest = std::max(widest, row.cells.size());
    }
    auto rows = SampleDataRows(head, delimiter, widest + MOST_TITLES + 2, limits);
    MatrixLayout shape;
    shape.delimiter = delimiter;
    // A title may come first, or the number of nodes.
    for (size_t titles = 0; titles < MOST_TITLES && rows.size() > 2 && rows[0].cells.size() == 1 &&
                            (!rows[0].HasNumber() || rows[0].cells[0] == std::to_string(widest));
         ++titles)
    {
        shape.skippedLines = rows[0].line;
        rows.erase(rows.begin());
    }
    if (widest < 2 || rows.size() > widest + 1)
    {
        return std::nullopt;
    }
    for (const auto& [hasHeader, hasRowLabels] :
         {std::pair{true, true}, {false, false}, {true, false}, {false, true}})
    {
        shape.hasRowLabels = hasRowLabels;
        auto matrix = FitMatrix(rows, isWhole, shape, hasHeader);
        const bool isMislabelled = !HoldsOnlyEntries(rows[0]) && !hasHeader && !hasRowLabels;
        if (matrix && !isMislabelled &&
            (draft.options.input == "matrix" || IsSurelyMatrix(*matrix)))
        {
            return matrix;
        }
    }
    return std::nullopt;
}

} // namespace

bool
MeansNoLink(std::string_view cell)
{
    return NumberStyle::IsMissing(cell) ||
           IsOneOf(ToLower(cell), "inf +inf -inf infinity -infinity nan x \xE2\x88\x9E");
}

std::optional<MatrixLayout>
FindMatrixLayout(const std::string& head, bool isWhole, const TopologyDraft& draft)
{
    const TopologyOptions& options = draft.options;
    const bool isWanted = options.input == "matrix";
    if (!isWanted &&
        (!options.input.empty() || !options.columns.empty() || IsDigits(options.weight)))
    {
        return std::nullopt;
    }
    for (const char delimiter : RowReader::DELIMITERS)
    {
        if (auto matrix = FindMatrixUnder(delimiter, head, isWhole, draft))
        {
            return matrix;
        }
    }
    if (isWanted)
    {
        throw InputError("a matrix has as many rows of numbers as columns, and no label twice");
    }
    return std::nullopt;
}

} // namespace ns3::minmax
