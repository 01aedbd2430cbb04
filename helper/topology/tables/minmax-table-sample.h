// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TABLE_SAMPLE_H
#define MINMAX_TABLE_SAMPLE_H

#include "ns3/minmax-input-limits.h"

#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// One of a table's first rows. Internal.
struct SampleRow
{
    size_t line{0};
    bool isComment{false};
    std::vector<std::string> cells;

    bool HasNumber() const;
    bool HasOnlyNumbers() const;

    /// \return the cell, or an empty text past the row's end
    std::string_view GetCell(size_t column) const;
};

/// \return the first rows of a text under one delimiter, without those whose quotes are wrong
std::vector<SampleRow> SampleRows(const std::string& text,
                                  char delimiter,
                                  size_t most,
                                  const InputLimits& limits);

/// \return the same without the comments
std::vector<SampleRow> SampleDataRows(const std::string& text,
                                      char delimiter,
                                      size_t most,
                                      const InputLimits& limits);

/// \return the cells of an option's value, which has commas between them and is quoted as in CSV
std::vector<std::string> SplitOptionList(const std::string& value, std::string_view option);

} // namespace ns3::minmax

#endif // MINMAX_TABLE_SAMPLE_H
