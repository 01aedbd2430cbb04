// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-geodesy.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number-style.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-table-layout.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// The rows of data of a table, one at a time.
class TableRows
{
  public:
    TableRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
        : m_input(input),
          m_layout(layout),
          m_draft(draft),
          m_reader(input, layout.delimiter, draft.limits),
          m_style(draft.options.decimal, layout.delimiter)
    {
        std::string_view line;
        while (input.GetLineNumber() < layout.skippedLines && input.NextLine(line))
        {
        }
    }

    /// Let the first rows of a column settle the decimal mark before any is read.
    void ExpectNumbers(size_t column)
    {
        for (const SampleRow& row : m_layout.rows)
        {
            m_style.Observe(column < row.cells.size() ? row.cells[column] : "");
        }
    }

    bool Next()
    {
        const size_t width = m_layout.names.size();
        while (m_reader.Next())
        {
            const auto& cells = m_reader.GetCells();
            const auto& header = m_layout.header;
            if (!m_reader.GetCommentMark().empty())
            {
                NoteComment();
            }
            else if (cells.size() > width && !StartsWith(cells[width], "#"))
            {
                throw InputError("the row has " + CountOf(cells.size(), "cell") +
                                 ", but there are " + CountOf(width, "column") + " (" +
                                 CiteAll(m_layout.names) +
                                 "); put an id or a number that holds the delimiter in quotes");
            }
            // Tables that were joined end to end repeat their header.
            else if (!std::equal(cells.begin(), cells.end(), header.begin(), header.end()))
            {
                return true;
            }
        }
        WarnOfDoubts();
        return false;
    }

    /// \return whether the row is a spreadsheet's line of totals, which then gets a warning
    bool SkipTotals()
    {
        if (!IsOneOf(Simplify(GetText(0)), "total totals grandtotal"))
        {
            return false;
        }
        m_draft.Warn("skipped line " + std::to_string(m_input.GetLineNumber()) +
                     " as a row of totals");
        return true;
    }

    std::string_view GetText(size_t column) const
    {
        return column < m_reader.GetCells().size() ? m_reader.GetCells()[column] : "";
    }

    std::optional<double> GetNumber(size_t column)
    {
        return m_style.Read(GetText(column), m_layout.names[column]);
    }

  private:
    /// A row whose id begins with # cannot be told from a row that was commented out.
    void NoteComment()
    {
        const auto& cells = m_reader.GetCells();
        if (m_reader.GetCommentMark().back() != ' ' && cells.size() == m_layout.names.size() &&
            std::any_of(cells.begin(), cells.end(), NumberStyle::IsNumber) &&
            m_rowLikeComments++ == 0)
        {
            m_firstRowLikeComment = m_input.GetLineNumber();
        }
    }

    void WarnOfDoubts()
    {
        if (m_rowLikeComments > 0)
        {
            m_draft.Warn("skipped " + CountOf(m_rowLikeComments, "comment") +
                         " that could be data, from line " + std::to_string(m_firstRowLikeComment) +
                         "; put an id that begins with #, % or // in quotes");
        }
        if (!m_style.GetDoubtfulCell().empty())
        {
            m_draft.Warn("the mark in " + Cite(m_style.GetDoubtfulCell()) +
                         " was taken to part thousands, as other numbers have the other decimal "
                         "mark (see --decimal)");
        }
    }

    TextInput& m_input;
    const TableLayout& m_layout;
    TopologyDraft& m_draft;
    RowReader m_reader;
    NumberStyle m_style;
    size_t m_rowLikeComments{0};
    size_t m_firstRowLikeComment{0};
};

size_t
ChooseWeightColumn(const TableLayout& layout, size_t source, size_t target, TopologyDraft& draft)
{
    std::vector<LinkAttribute> attributes;
    std::vector<size_t> columns;
    for (size_t i = 0; i < layout.names.size(); ++i)
    {
        const auto hasNumber = [i](const SampleRow& row) {
            return i < row.cells.size() && NumberStyle::IsNumber(row.cells[i]);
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

void
ReadArcRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
{
    const TableColumns columns(layout.names);
    const size_t source = columns.Get(TableColumns::SOURCE);
    const size_t target = columns.Get(TableColumns::TARGET);
    const size_t weight = ChooseWeightColumn(layout, source, target, draft);
    TableRows rows(input, layout, draft);
    rows.ExpectNumbers(weight);
    while (rows.Next())
    {
        if ((rows.GetText(source).empty() || rows.GetText(target).empty()) && rows.SkipTotals())
        {
            continue;
        }
        const Vertex tail = draft.AddNode(rows.GetText(source));
        const Vertex head = draft.AddNode(rows.GetText(target));
        draft.AddArc(tail, head, rows.GetNumber(weight));
    }
}

/// \return the column of the ids, or nothing if the rows are to be numbered
std::optional<size_t>
ChooseIdColumn(const TableColumns& columns, TopologyDraft& draft)
{
    if (columns.Has(TableColumns::ID))
    {
        return columns.Get(TableColumns::ID);
    }
    if (!columns.IsKnown(0))
    {
        draft.Derive("ids from the first column, " + Cite(columns.GetNames()[0]));
        return 0;
    }
    draft.Derive("ids from 0 in the order of the rows, as no column is called 'id'");
    return std::nullopt;
}

/// Energies that cannot be read stop only a run that needs them.
bool
HasReadableEnergies(const TableColumns& columns, TopologyDraft& draft)
{
    try
    {
        if (const auto name = columns.FindLookalike(TableColumns::ENERGY))
        {
            throw InputError("the column " + Cite(*name) +
                             " may not hold joules; call it energy or - with --columns");
        }
        return columns.Has(TableColumns::ENERGY) && columns.GetScale(TableColumns::ENERGY) > 0;
    }
    catch (const InputError& doubt)
    {
        const TopologyOptions& options = draft.options;
        if (!options.battery.empty())
        {
            return false;
        }
        if (options.weight == "lifetime" || options.defaultPositionWeight == "lifetime")
        {
            throw;
        }
        draft.Warn(std::string("no energies were read: ") + doubt.what());
        return false;
    }
}

/// Degrees under the names x and y would give a network a few millimetres wide.
void
WarnOfDegrees(TopologyDraft& draft)
{
    const auto& points = draft.topology.positions;
    const auto isNearFirst = [&points](const Point& point) {
        return std::abs(point.x - points[0].x) < 0.25 && std::abs(point.y - points[0].y) < 0.25;
    };
    if (points.size() > 2 && std::hypot(points[0].x, points[0].y) > 10 &&
        std::hypot(points[0].x, points[0].y) < 200 &&
        std::all_of(points.begin(), points.end(), isNearFirst))
    {
        draft.Warn("x and y were read as metres but look like degrees; if they are, call them lon "
                   "and lat, in the header or with --columns");
    }
}

void
ReadPositionRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
{
    const TableColumns columns(layout.names);
    const bool isDegrees =
        columns.Has(TableColumns::LATITUDE) && columns.Has(TableColumns::LONGITUDE);
    if (isDegrees && columns.Has(TableColumns::X) && columns.Has(TableColumns::Y))
    {
        throw InputError("the table has both x and y, and latitude and longitude; leave one pair "
                         "unnamed in --columns, as in --columns=id,x,y,-,-");
    }
    const auto id = ChooseIdColumn(columns, draft);
    const auto east = isDegrees ? TableColumns::LONGITUDE : TableColumns::X;
    const auto north = isDegrees ? TableColumns::LATITUDE : TableColumns::Y;
    const bool hasEnergies = HasReadableEnergies(columns, draft);
    if (const auto name = columns.FindLookalike(TableColumns::Z))
    {
        draft.Warn("the column " + Cite(*name) + " was not read; call it z or - with --columns");
    }
    std::array<size_t, TableColumns::ROLE_COUNT> at{};
    std::array<double, TableColumns::ROLE_COUNT> scale{};
    for (const auto role : {east, north, TableColumns::Z, TableColumns::ENERGY})
    {
        if (role == east || role == north ||
            (role == TableColumns::ENERGY ? hasEnergies : columns.Has(role)))
        {
            at[role] = columns.Get(role);
            scale[role] = columns.GetScale(role);
        }
    }
    TableRows rows(input, layout, draft);
    for (size_t role = 0; role < at.size(); ++role)
    {
        if (scale[role] != 0)
        {
            rows.ExpectNumbers(at[role]);
        }
    }
    const auto read = [&](TableColumns::Role role) {
        if (const auto value = rows.GetNumber(at[role]))
        {
            return *value * scale[role];
        }
        throw InputError("no value in column " + Cite(layout.names[at[role]]));
    };
    while (rows.Next())
    {
        if (rows.SkipTotals())
        {
            continue;
        }
        const Point point{read(east),
                          read(north),
                          columns.Has(TableColumns::Z) ? read(TableColumns::Z) : 0};
        if (isDegrees && (std::abs(point.y) > 90 || std::abs(point.x) > 360))
        {
            throw InputError("a latitude must lie within 90 degrees and a longitude within 360");
        }
        draft.AddPosition(id ? rows.GetText(*id) : std::to_string(draft.nodes.GetSize()), point);
        if (hasEnergies)
        {
            const double joules = read(TableColumns::ENERGY);
            if (joules < 0 || !std::isfinite(joules))
            {
                throw InputError("an energy must be a finite number of joules from 0 up");
            }
            draft.topology.energies.push_back(joules);
        }
    }
    if (isDegrees)
    {
        ConvertDegreesToMetres(draft.topology.positions);
        draft.Derive("latitudes and longitudes converted to metres from the first node (WGS 84)");
    }
    else
    {
        WarnOfDegrees(draft);
    }
}

} // namespace

void
ReadTable(TextInput& input, TopologyDraft& draft)
{
    draft.isTable = true;
    const TableLayout layout = FindTableLayout(input.PeekHead(), draft);
    const TableColumns columns(layout.names);
    const std::string& kind = draft.options.input;
    if (kind.empty() && columns.FitsArcs() && columns.FitsPositions())
    {
        throw InputError("the columns fit both arcs and positions; settle it with --input=arcs or "
                         "--input=positions");
    }
    if (kind.empty() ? columns.FitsPositions() : kind == "positions")
    {
        ReadPositionRows(input, layout, draft);
    }
    else
    {
        ReadArcRows(input, layout, draft);
    }
}

} // namespace ns3::minmax
