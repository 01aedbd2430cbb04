// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <cmath>
#include <map>

namespace ns3::minmax
{

namespace
{

size_t
ChooseK7Weight(const std::vector<std::string>& names, TopologyDraft& draft)
{
    std::vector<LinkAttribute> attributes;
    attributes.reserve(names.size());
    for (const std::string& name : names)
    {
        const bool isSetting =
            IsOneOf(Simplify(name), "datetime src dst channel channels txcount transactionid");
        attributes.push_back({name, !isSetting});
    }
    return ChooseWeight(attributes, draft);
}

} // namespace

bool
IsK7(std::string_view head)
{
    const auto lines = GetFirstLines(head, 2);
    return lines.size() == 2 && lines[0].front() == '{' && lines[0].back() == '}' &&
           ToLower(lines[1]).find("src") != std::string::npos;
}

void
ReadK7(TextInput& input, TopologyDraft& draft)
{
    std::string_view line;
    while (input.NextLine(line) && !StartsWith(Trim(line), "{"))
    {
    }
    RowReader reader(input, ',', draft.limits);
    const auto nextRow = [&reader] {
        bool isRow = reader.Next();
        while (isRow && !reader.GetCommentMark().empty())
        {
            isRow = reader.Next();
        }
        return isRow;
    };
    if (!nextRow())
    {
        throw InputError("a K7 trace has a line of JSON and then a table");
    }
    const auto& cells = reader.GetCells();
    const TableColumns columns({cells.begin(), cells.end()});
    const size_t source = columns.Get(TableColumns::SOURCE);
    const size_t target = columns.Get(TableColumns::TARGET);
    const size_t weight = ChooseK7Weight(columns.GetNames(), draft);
    const std::string weightName = Cite(draft.topology.weight);
    const auto getCell = [&cells](size_t i) { return i < cells.size() ? cells[i] : ""; };

    std::map<std::pair<Vertex, Vertex>, std::pair<double, double>> sumsAndCounts;
    while (nextRow())
    {
        if (cells.size() > columns.GetNames().size())
        {
            throw InputError("the row has more cells than the header");
        }
        const Vertex tail = draft.AddNode(getCell(source));
        const Vertex head = draft.AddNode(getCell(target));
        if (getCell(weight).empty())
        {
            draft.AddArc(tail, head, std::nullopt);
        }
        else if (const double value = ParseNumber(getCell(weight), weightName);
                 value != draft.options.noLink)
        {
            auto& [sum, count] = sumsAndCounts[{tail, head}];
            sum += value;
            ++count;
            if (!std::isfinite(sum))
            {
                throw InputError("the values of one link are too large to average");
            }
        }
    }
    for (const auto& [ends, sumAndCount] : sumsAndCounts)
    {
        draft.AddArc(ends.first, ends.second, sumAndCount.first / sumAndCount.second);
    }
    draft.Derive("each arc's weight is the mean of its rows, over all times and channels");
}

} // namespace ns3::minmax
