// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ID_ESCAPE_H
#define MINMAX_ID_ESCAPE_H

#include <string>
#include <string_view>

/// \file
/// Keeps a spreadsheet from running a node's id as a formula. A table that needs this has a
/// further column, which says that an apostrophe at the start of an id is not part of it. Internal.

namespace ns3::minmax
{

/// The name of that column.
constexpr std::string_view ID_ESCAPE_COLUMN = "id_escape";
/// What it holds in every row.
constexpr std::string_view ID_ESCAPE = "apostrophe";

/// \return whether a spreadsheet may take the id for a formula; a number such as -3 is none
bool IsFormula(std::string_view id);

/// \return the id as a CSV field of a table with or without that column
std::string FormatIdField(std::string_view id, bool isEscaped);

/// \return the end of a row or a header, after that column's cell if the table has one
std::string EndRow(std::string_view cell, bool isEscaped);

/// \return the id that a cell of a table with that column stands for
std::string_view UnescapeId(std::string_view cell);

} // namespace ns3::minmax

#endif // MINMAX_ID_ESCAPE_H
