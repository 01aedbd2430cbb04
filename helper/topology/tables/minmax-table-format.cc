// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-table-rows.h"

namespace ns3::minmax
{

void
ReadTable(TextInput& input, TopologyDraft& draft)
{
    const std::string head = input.PeekHead();
    const std::string& kind = draft.options.input;
    if (kind == "arcs" && IsNetworkX(head))
    {
        ReadNetworkX(input, draft);
        return;
    }
    draft.isTable = true;
    if ((kind == "matrix" || !HasPlainArcHeader(head)) && TryReadMatrix(input, head, draft))
    {
        return;
    }
    const TableLayout layout = FindTableLayout(head, draft);
    const TableColumns columns(layout.names);
    if (kind.empty() && columns.FitsArcs() && columns.FitsPositions())
    {
        throw InputError("the columns fit both arcs and positions; settle it with --input=arcs or "
                         "--input=positions");
    }
    const bool isArcs = kind.empty() ? !columns.FitsPositions() : kind == "arcs";
    if (isArcs)
    {
        ReadArcRows(input, layout, draft);
    }
    else
    {
        ReadPositionRows(input, layout, draft);
    }
}

} // namespace ns3::minmax
