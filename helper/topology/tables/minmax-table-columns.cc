// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-table-columns.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// The usual names of a role: first the sure ones, then those that count only in their absence.
using RoleNames = std::array<std::string_view, 2>;

constexpr std::array<RoleNames, TableColumns::ROLE_COUNT> ROLE_NAMES{{
    {"source src from tail sender sourceid srcid fromid sourcenode fromnode",
     "u i tx transmitter origin start parent node1 nodea id1"},
    {"target dst dest destination to head receiver targetid dstid toid targetnode tonode",
     "v j rx sink end child node2 nodeb id2"},
    {"id node nodeid mote moteid vertex",
     "name mac label sensor station site device address vehicle vehicleid veh car uav drone"},
    {"x xpos posx xcoord", "easting east"},
    {"y ypos posy ycoord", "northing north"},
    {"z zpos posz zcoord", "altitude alt elevation height"},
    {"latitude lat", ""},
    {"longitude lon lng long", ""},
    {"energy", "battery joules"},
    {"time timestamp datetime timesteptime simtime seconds", "t timestep"},
    {"neighbor neighbour nbr peer", ""},
}};

/// With the micro sign and with the Greek letter.
constexpr std::string_view MICROJOULES = "uj \xC2\xB5j \xCE\xBCj";

struct ColumnName
{
    std::string whole; ///< Simplified, without the unit.
    std::string core;  ///< The same without words like "node" in "from node".
    std::string unit;
};

ColumnName
AnalyseColumnName(std::string_view text)
{
    ColumnName name;
    const size_t bracket = std::min(text.find_first_of("(["), text.size());
    name.unit = SimplifyName(text.substr(bracket));
    auto words = SplitName(text.substr(0, bracket));
    // The capital of mJ or kWh begins a word.
    if (words.size() > 2 && IsOneOf(words[words.size() - 2], "m k u") &&
        IsOneOf(words.back(), "j wh"))
    {
        words[words.size() - 2] += words.back();
        words.pop_back();
    }
    if (words.size() > 1 &&
        (IsOneOf(words.back(), "m km cm mm ft deg j mj kj wh mwh kwh") ||
         IsOneOf(words.back(), "s sec ms us") || IsOneOf(words.back(), MICROJOULES)))
    {
        name.unit = words.back();
        words.pop_back();
    }
    if (text.find('%') != std::string_view::npos)
    {
        name.unit = "%";
    }
    for (const std::string& word : words)
    {
        name.whole += word;
        if (!IsOneOf(word, "id node vertex mote pos position coord coordinate") &&
            !IsOneOf(word, "initial residual remaining vehicle"))
        {
            name.core += word;
        }
    }
    return name;
}

} // namespace

TableColumns::TableColumns(std::vector<std::string> names)
    : m_names(std::move(names)),
      m_isKnown(m_names.size())
{
    std::vector<ColumnName> analysed(m_names.size());
    std::transform(m_names.begin(), m_names.end(), analysed.begin(), AnalyseColumnName);
    for (size_t role = 0; role < ROLE_COUNT; ++role)
    {
        for (const std::string_view list : ROLE_NAMES[role])
        {
            const bool isSettled = !m_best[role].empty();
            for (size_t i = 0; i < analysed.size() && !isSettled; ++i)
            {
                if (IsOneOf(analysed[i].whole, list) || IsOneOf(analysed[i].core, list))
                {
                    m_best[role].push_back(i);
                    m_isKnown[i] = true;
                }
            }
        }
    }
    if (Has(NEIGHBOUR) && !Has(TARGET) && !FitsPositions())
    {
        m_best[TARGET] = m_best[NEIGHBOUR];
        m_best[SOURCE] = m_best[Has(SOURCE) ? SOURCE : ID];
    }
}

const std::vector<std::string>&
TableColumns::GetNames() const
{
    return m_names;
}

bool
TableColumns::Has(Role role) const
{
    return !m_best[role].empty();
}

size_t
TableColumns::Get(Role role) const
{
    const std::vector<size_t>& best = m_best[role];
    const std::string usual = Cite(SplitWords(ROLE_NAMES[role][0])[0]);
    if (best.empty())
    {
        throw InputError("no column " + usual + " among " + CiteAll(m_names) +
                         "; name the columns with --columns");
    }
    // Any of a node's names will do as its id, and no number depends on which.
    if (best.size() > 1 && role != ID)
    {
        throw InputError("both " + Cite(m_names[best[0]]) + " and " + Cite(m_names[best[1]]) +
                         " can be the column " + usual + "; name the columns with --columns");
    }
    return best[0];
}

double
TableColumns::GetScale(Role role) const
{
    using Unit = std::pair<std::string_view, double>;
    static const std::vector<Unit> lengths{{"m metres meters metre meter", 1},
                                           {"km", 1e3},
                                           {"cm", 1e-2},
                                           {"mm", 1e-3},
                                           {"ft feet", 0.3048}};
    static const std::vector<Unit> angles{{"deg degrees \xC2\xB0 wgs84", 1}};
    static const std::vector<Unit> energies{{"j joules joule", 1},
                                            {"mj", 1e-3},
                                            {MICROJOULES, 1e-6},
                                            {"kj", 1e3},
                                            {"mwh", 3.6},
                                            {"wh", 3600},
                                            {"kwh", 3.6e6}};
    static const std::vector<Unit> times{{"s sec secs seconds", 1},
                                         {"ms", 1e-3},
                                         {"us", 1e-6},
                                         {"min", 60},
                                         {"h", 3600}};
    const std::string& name = m_names[Get(role)];
    const std::string unit = AnalyseColumnName(name).unit;
    // Case is ignored elsewhere, but here it is a factor of a billion.
    if (IsOneOf(unit, "mj mwh") && name[name.find_last_of("mM")] == 'M')
    {
        throw InputError("the unit of the column " + Cite(name) +
                         " may be mega or milli; rename it with --columns if it is mJ or mWh");
    }
    const bool isAngle = role == LATITUDE || role == LONGITUDE;
    const auto& units = role == ENERGY ? energies
                        : role == TIME ? times
                        : isAngle      ? angles
                                       : lengths;
    for (const auto& [spellings, scale] : units)
    {
        if (unit.empty() || IsOneOf(unit, spellings))
        {
            return scale;
        }
    }
    throw InputError("the column " + Cite(name) +
                     " has an unknown unit; use metres, degrees, joules or seconds, or rename it "
                     "with --columns");
}

std::optional<std::string>
TableColumns::FindLookalike(Role role) const
{
    const auto isRoleName = [role](const std::string& word) {
        return IsOneOf(word, ROLE_NAMES[role][0]) || IsOneOf(word, ROLE_NAMES[role][1]);
    };
    for (size_t i = 0; i < m_names.size() && !Has(role); ++i)
    {
        const auto words = SplitName(m_names[i]);
        if (!m_isKnown[i] && std::any_of(words.begin(), words.end(), isRoleName))
        {
            return m_names[i];
        }
    }
    return std::nullopt;
}

bool
TableColumns::FitsArcs() const
{
    return Has(SOURCE) && Has(TARGET);
}

bool
TableColumns::FitsPositions() const
{
    return (Has(X) && Has(Y)) || (Has(LATITUDE) && Has(LONGITUDE));
}

bool
TableColumns::FitsArcsOrPositions() const
{
    return FitsArcs() || FitsPositions();
}

bool
TableColumns::IsKnown(size_t column) const
{
    return m_isKnown[column];
}

} // namespace ns3::minmax
