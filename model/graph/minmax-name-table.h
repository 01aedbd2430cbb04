// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NAME_TABLE_H
#define MINMAX_NAME_TABLE_H

#include <stdexcept>
#include <string>
#include <vector>

/// \file
/// Internal: tables of algorithms, in which each row has a member `name`.

namespace ns3::minmax
{

/// \return the names of the rows, in their order
template <typename Table>
std::vector<std::string>
ListRowNames(const Table& table)
{
    std::vector<std::string> names;
    names.reserve(table.size());
    for (const auto& row : table)
    {
        names.emplace_back(row.name);
    }
    return names;
}

/**
 * \param table the rows
 * \param name that of the wanted row
 * \param kind what the error calls a row, such as "algorithm"
 * \return a copy of the row
 * \throws std::invalid_argument that lists the names, if no row has this one
 */
template <typename Table>
typename Table::value_type
FindRowByName(const Table& table, const std::string& name, const std::string& kind)
{
    std::string known;
    for (const auto& row : table)
    {
        if (name == row.name)
        {
            return row;
        }
        known += (known.empty() ? "" : ", ") + std::string(row.name);
    }
    throw std::invalid_argument("unknown " + kind + " '" + name + "'; choose from " + known);
}

} // namespace ns3::minmax

#endif // MINMAX_NAME_TABLE_H
