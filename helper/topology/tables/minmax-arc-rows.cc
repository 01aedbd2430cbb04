// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-id-escape.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-table-rows.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

size_t
ChooseWeightColumn(const TableLayout& layout, size_t source, size_t target, TopologyDraft& draft)
{
    std::vector<LinkAttribute> attributes;
    std::vector<size_t> columns;
    for (size_t i = 0; i < layout.names.size(); ++i)
    {
        const auto hasNumber = [i](const SampleRow& row) {
            return NumberStyle::IsNumber(row.GetCell(i));
        };
        if (i != source && i != target)
        {
            attributes.push_back(
                {layout.names[i],
                 layout.names.size() == 3 ||
                     std::any_of(layout.rows.begin(), layout.rows.end(), hasNumber)});
            columns.push_back(i);
        }
    }
    return columns[ChooseWeight(attributes, draft)];
}

} // namespace

void
ReadArcRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
{
    const TableColumns columns(layout.names);
    const size_t source = columns.Get(TableColumns::SOURCE);
    const size_t target = columns.Get(TableColumns::TARGET);
    const size_t weight = ChooseWeightColumn(layout, source, target, draft);
    // The file's own header says this, whatever --columns calls the column.
    const auto& header = layout.header;
    const size_t escape =
        std::find(header.begin(), header.end(), ID_ESCAPE_COLUMN) - header.begin();
    TableRows rows(input, layout, draft);
    rows.ExpectNumbers(weight);
    while (rows.Next())
    {
        if ((rows.GetText(source).empty() || rows.GetText(target).empty()) && rows.SkipTotals())
        {
            continue;
        }
        const bool isEscaped = escape < header.size() && rows.GetText(escape) == ID_ESCAPE;
        const auto addNode = [&](size_t column) {
            return draft.AddNode(isEscaped ? UnescapeId(rows.GetText(column))
                                           : rows.GetText(column));
        };
        const Vertex tail = addNode(source);
        const Vertex head = addNode(target);
        draft.AddArc(tail, head, rows.GetNumber(weight));
    }
}

} // namespace ns3::minmax
