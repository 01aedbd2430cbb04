// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TABLE_COLUMNS_H
#define MINMAX_TABLE_COLUMNS_H

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// What the names in a table's header mean. Internal.
class TableColumns
{
  public:
    enum Role
    {
        SOURCE,
        TARGET,
        ID,
        X,
        Y,
        Z,
        LATITUDE,
        LONGITUDE,
        ENERGY,
        TIME,
        NEIGHBOUR, ///< Stands for TARGET in a neighbour table, where ID stands for SOURCE.
        ROLE_COUNT,
    };

    explicit TableColumns(std::vector<std::string> names);

    const std::vector<std::string>& GetNames() const;

    bool Has(Role role) const;

    /**
     * \return the column that plays a role
     * \throws InputError if none does, or two do equally well
     */
    size_t Get(Role role) const;

    /**
     * \return what turns the column's unit, as in "x (km)" or "energy_mJ", into metres, joules or
     *         seconds
     * \throws InputError for a unit that is unknown
     */
    double GetScale(Role role) const;

    /// \return a name such as "battery_level", which suggests a role that no column plays
    std::optional<std::string> FindLookalike(Role role) const;

    bool FitsArcs() const;
    bool FitsPositions() const;
    bool FitsArcsOrPositions() const;

    /// \return whether a column has a role
    bool IsKnown(size_t column) const;

  private:
    std::vector<std::string> m_names;
    std::array<std::vector<size_t>, ROLE_COUNT> m_best; ///< The columns that fit each role best.
    std::vector<bool> m_isKnown;
};

} // namespace ns3::minmax

#endif // MINMAX_TABLE_COLUMNS_H
