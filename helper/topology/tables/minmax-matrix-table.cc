// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-matrix-layout.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-table-rows.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// People write 9999 or -1 where there is no link.
void
WarnOfPlaceholder(TopologyDraft& draft)
{
    const std::vector<Arc>& arcs = draft.topology.arcs;
    double most = 0;
    for (const Arc& arc : arcs)
    {
        most = std::max(most, std::abs(arc.weight));
    }
    const auto isFarOut = [&](double suspect) {
        const auto isSuspect = [suspect](const Arc& arc) { return arc.weight == suspect; };
        const auto isOrdinary = [suspect](const Arc& arc) {
            return suspect == -1 ? arc.weight > 0 : 10 * std::abs(arc.weight) < std::abs(suspect);
        };
        const size_t suspects = std::count_if(arcs.begin(), arcs.end(), isSuspect);
        const size_t ordinary = std::count_if(arcs.begin(), arcs.end(), isOrdinary);
        return suspects > 1 && ordinary > 0 && suspects + ordinary == arcs.size();
    };
    for (const double suspect : {most, -most, -1.0})
    {
        if ((suspect == -1 || most >= 99) && isFarOut(suspect))
        {
            draft.Warn(FormatNumber(suspect) + " was read as a weight; if it means no link, add " +
                       "--no-link=" + FormatNumber(suspect));
            return;
        }
    }
}

void
WarnOfNumberedEdges(const MatrixLayout& matrix, TopologyDraft& draft)
{
    for (size_t i = 1; i < matrix.rows.size(); ++i)
    {
        const std::string_view top = matrix.rows[0].GetCell(i);
        const std::string_view side = matrix.rows[i].cells[0];
        if (top != side || top != std::to_string(i))
        {
            return;
        }
    }
    if (matrix.size > 3)
    {
        draft.Warn("the first row and column were read as weights; if they are labels, put a word "
                   "such as id in the first cell");
    }
}

/// \return the tail of the arcs in the row that comes after so many others
Vertex
FindTail(const MatrixLayout& matrix, std::string_view label, size_t row, TopologyDraft& draft)
{
    if (row >= matrix.size)
    {
        throw InputError("the matrix has more rows than its " + CountOf(matrix.size, "column"));
    }
    if (!matrix.hasRowLabels)
    {
        return row;
    }
    const Vertex tail = draft.AddNode(label);
    if (tail >= matrix.size)
    {
        throw InputError("no column is called " + Cite(label));
    }
    return tail;
}

void
ReadMatrixRows(TextInput& input, const MatrixLayout& matrix, TopologyDraft& draft)
{
    NumberStyle style(draft.options.decimal, matrix.delimiter);
    for (const SampleRow& row : matrix.rows)
    {
        for (const std::string& cell : row.cells)
        {
            style.Observe(cell);
        }
    }
    input.SkipThroughLine(matrix.skippedLines);
    RowReader reader(input, matrix.delimiter, draft.limits);
    const auto& cells = reader.GetCells();
    const size_t first = matrix.hasRowLabels ? 1 : 0;
    std::vector<bool> isRead(matrix.size);
    size_t rows = 0;
    size_t zeros = 0;
    for (; reader.NextData(); ++rows)
    {
        const Vertex tail = FindTail(matrix, cells[0], rows, draft);
        if (isRead[tail])
        {
            throw InputError("a second row is called " + Cite(cells[0]));
        }
        isRead[tail] = true;
        // Between blanks a cell cannot be empty, so only a lower triangle has short rows.
        const size_t entries = cells.size() - first;
        if (entries > matrix.size || (matrix.delimiter == RowReader::BLANKS &&
                                      entries < matrix.size && entries != tail + size_t{1}))
        {
            throw InputError("the row has " + CountOf(entries, "value") + ", but the matrix has " +
                             CountOf(matrix.size, "column"));
        }
        for (Vertex head = 0; head < entries; ++head)
        {
            const std::string_view cell = cells[first + head];
            if (head == tail || ((cell.empty() || !IsDigit(cell.back())) && MeansNoLink(cell)))
            {
                continue;
            }
            const auto weight = style.Read(cell, std::to_string(first + head + 1));
            zeros += weight == 0.0 ? 1 : 0;
            if (weight != 0.0 || draft.options.noLink)
            {
                draft.AddArc(tail, head, weight);
            }
        }
    }
    if (rows < matrix.size)
    {
        throw InputError("the matrix has " + CountOf(matrix.size, "column") + " but only " +
                         CountOf(rows, "row"));
    }
    if (const auto warning = style.GetWarning())
    {
        draft.Warn(*warning);
    }
    if (zeros > 0 && !draft.options.noLink)
    {
        draft.Explain("0 means no link, unless --no-link names another value");
    }
    else if (zeros > 0 && draft.options.noLink != 0.0)
    {
        draft.Warn("0 was read as the weight of " + CountOf(zeros, "arc") +
                   ", as --no-link names another value");
    }
}

} // namespace

bool
TryReadMatrix(TextInput& input, const std::string& head, TopologyDraft& draft)
{
    const TopologyOptions& options = draft.options;
    const auto matrix = FindMatrixLayout(head, input.IsWhollyPeeked(), draft);
    if (!matrix)
    {
        return false;
    }
    if (matrix->size > draft.limits.matrixNodes)
    {
        throw InputError("the matrix has more than the limit of " +
                         CountOf(draft.limits.matrixNodes, "column") +
                         "; a table source,target,weight may be larger");
    }
    draft.isMatrix = true;
    draft.topology.weight = options.weight.empty() ? "weight" : options.weight;
    draft.Explain("a matrix of " + CountOf(matrix->size, "node") +
                  ", with arcs from its rows to its columns");
    if (matrix->hasOtherHeader)
    {
        draft.Warn("the labels of the columns are not those of the rows; the columns were taken to "
                   "be in the order of the rows");
    }
    for (const std::string& label : matrix->labels)
    {
        draft.AddNode(label);
    }
    if (matrix->labels.empty() && !matrix->hasRowLabels)
    {
        draft.AddNumberedNodes(matrix->size, 0);
        WarnOfNumberedEdges(*matrix, draft);
    }
    ReadMatrixRows(input, *matrix, draft);
    if (!options.noLink)
    {
        WarnOfPlaceholder(draft);
    }
    return true;
}

} // namespace ns3::minmax
