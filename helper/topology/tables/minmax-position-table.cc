// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-clock-time.h"
#include "ns3/minmax-geodesy.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-table-rows.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-tracks.h"

#include <algorithm>
#include <set>

namespace ns3::minmax
{

namespace
{

/// \return the column of the ids, or nothing if the rows are to be numbered
std::optional<size_t>
ChooseIdColumn(const TableColumns& columns, TopologyDraft& draft)
{
    if (columns.Has(TableColumns::ID))
    {
        return columns.Get(TableColumns::ID);
    }
    const std::string& first = columns.GetNames()[0];
    if (!columns.IsKnown(0) && first != "-")
    {
        draft.Explain("ids from the first column, " + Cite(first));
        return 0;
    }
    if (columns.Has(TableColumns::TIME))
    {
        draft.Warn("the table has times but no ids, so each row became a node; name the column of "
                   "ids with --columns");
    }
    draft.Explain("ids from 0 in the order of the rows, as no column is called 'id'");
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

/// A column of times beside ids that do not repeat is only a note, such as the day of installing.
bool
AreRowsTimed(const TableLayout& layout, std::optional<size_t> id, const TopologyOptions& options)
{
    if (layout.isCoojaMobility || options.input == "waypoints")
    {
        return true;
    }
    std::set<std::string_view> ids;
    return id && TableColumns(layout.names).Has(TableColumns::TIME) &&
           std::any_of(layout.rows.begin(), layout.rows.end(), [&](const SampleRow& row) {
               return !row.GetCell(*id).empty() && !ids.insert(row.GetCell(*id)).second;
           });
}

/// Reads the rows of one table of positions.
class PositionRows
{
  public:
    PositionRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
        : m_layout(layout),
          m_draft(draft),
          m_columns(layout.names),
          m_rows(input, layout, draft),
          m_isDegrees(m_columns.Has(Role::LATITUDE) && m_columns.Has(Role::LONGITUDE))
    {
        if (m_isDegrees && m_columns.Has(Role::X) && m_columns.Has(Role::Y))
        {
            throw InputError("the table has both x and y, and latitude and longitude; leave one "
                             "pair unnamed in --columns, as in --columns=id,x,y,-,-");
        }
        m_east = Prepare(m_isDegrees ? Role::LONGITUDE : Role::X);
        m_north = Prepare(m_isDegrees ? Role::LATITUDE : Role::Y);
        if (m_columns.Has(Role::Z))
        {
            m_up = Prepare(Role::Z);
        }
        else if (const auto name = m_columns.FindLookalike(Role::Z))
        {
            draft.Warn("the column " + Cite(*name) +
                       " was not read; call it z or - with --columns");
        }
        if (HasReadableEnergies(m_columns, draft))
        {
            m_energy = Prepare(Role::ENERGY);
        }
    }

    void ReadFixed(std::optional<size_t> id)
    {
        while (m_rows.Next())
        {
            if (m_rows.SkipTotals())
            {
                continue;
            }
            const std::string number = id ? "" : std::to_string(m_draft.nodes.GetSize());
            m_draft.AddPosition(id ? m_rows.GetText(*id) : number, ReadPoint());
            ReadEnergy();
        }
        BringIntoMetres(m_draft.topology.positions, m_isDegrees, m_draft);
    }

    void ReadTimed(size_t id)
    {
        const Quantity time = Prepare(Role::TIME);
        const bool isCooja = m_layout.isCoojaMobility;
        const bool areVehicles = HasWord(m_layout.names[id], "vehicle veh car");
        Tracks::Meaning meaning;
        meaning.jumps = isCooja;
        meaning.entersLate = !isCooja;
        meaning.leaves = areVehicles;
        meaning.isDegrees = m_isDegrees;
        Tracks tracks(m_draft, meaning);
        while (m_rows.Next())
        {
            const std::string_view text = m_rows.GetText(time.column);
            const auto clock = Contains(text, ":") ? ToClockSeconds(text) : std::nullopt;
            const double seconds = clock ? *clock : Read(time);
            // SUMO writes a row with only the time while the road is empty.
            if (m_rows.GetText(id).empty() && m_rows.GetText(m_east.column).empty())
            {
                tracks.AddMoment(seconds);
                continue;
            }
            tracks.Add(m_rows.GetText(id), seconds, ReadPoint());
            if (m_draft.topology.energies.size() < m_draft.nodes.GetSize())
            {
                ReadEnergy();
            }
        }
        m_draft.Explain(isCooja ? "nodes jump to their positions, as in Cooja's mobility plugin"
                                : "nodes travel steadily from each of their positions to the next");
        tracks.Finish();
    }

  private:
    using Role = TableColumns::Role;

    struct Quantity
    {
        size_t column{0};
        double scale{1};
    };

    Quantity Prepare(Role role)
    {
        m_rows.ExpectNumbers(m_columns.Get(role));
        return {m_columns.Get(role), m_columns.GetScale(role)};
    }

    double Read(const Quantity& quantity)
    {
        if (const auto value = m_rows.GetNumber(quantity.column))
        {
            return *value * quantity.scale;
        }
        throw InputError("no value in column " + Cite(m_layout.names[quantity.column]));
    }

    Point ReadPoint()
    {
        const Point point{Read(m_east), Read(m_north), m_up ? Read(*m_up) : 0};
        if (m_isDegrees)
        {
            CheckDegrees(point);
        }
        return point;
    }

    void ReadEnergy()
    {
        if (m_energy)
        {
            m_draft.AddEnergy(Read(*m_energy));
        }
    }

    const TableLayout& m_layout;
    TopologyDraft& m_draft;
    TableColumns m_columns;
    TableRows m_rows;
    bool m_isDegrees;
    Quantity m_east;
    Quantity m_north;
    std::optional<Quantity> m_up;
    std::optional<Quantity> m_energy;
};

} // namespace

void
ReadPositionRows(TextInput& input, const TableLayout& layout, TopologyDraft& draft)
{
    const TableColumns columns(layout.names);
    const auto id = ChooseIdColumn(columns, draft);
    PositionRows rows(input, layout, draft);
    if (AreRowsTimed(layout, id, draft.options))
    {
        rows.ReadTimed(id ? *id : columns.Get(TableColumns::ID));
    }
    else
    {
        rows.ReadFixed(id);
    }
}

} // namespace ns3::minmax
