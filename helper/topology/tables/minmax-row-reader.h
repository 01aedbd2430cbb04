// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ROW_READER_H
#define MINMAX_ROW_READER_H

#include "ns3/minmax-text-input.h"

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// Splits the lines of a table into cells, with CSV's quotes. Internal.
class RowReader
{
  public:
    /// As a delimiter, this stands for any run of spaces and tabs.
    static constexpr char BLANKS = ' ';

    /// In the order of trial: a comma beside any of the others is a decimal comma.
    static constexpr std::array<char, 5> DELIMITERS{';', '\t', '|', BLANKS, ','};

    RowReader(TextInput& input, char delimiter, const InputLimits& limits);

    /// Go to the next row or comment that is not empty. \return false at the end
    bool Next();

    /// The same, past any comments.
    bool NextData();

    /// \return the cells, trimmed unless quoted, without the empty ones at the end; they are valid
    ///         until the next call of Next
    const std::vector<std::string_view>& GetCells() const
    {
        return m_cells;
    }

    /// \return the mark that makes the row a comment, with a blank if one follows, or nothing;
    ///         the cells of a comment are what follows the mark, and quotes mean nothing there
    std::string_view GetCommentMark() const
    {
        return m_commentMark;
    }

  private:
    bool IsDelimiter(char c) const;
    size_t FindDelimiter(std::string_view text) const;
    void SplitPlain(std::string_view line);
    void SplitQuoted(std::string_view line);
    /// Append the cell that the line opens to m_unquoted. \return what follows its closing quote
    std::string_view Unquote(std::string_view line);

    TextInput& m_input;
    char m_delimiter;
    InputLimits m_limits;
    std::vector<std::string_view> m_cells;
    std::string_view m_commentMark;
    std::string m_unquoted;     ///< The cells of a row with quotes, end to end.
    std::vector<size_t> m_ends; ///< Where each of them ends.
};

} // namespace ns3::minmax

#endif // MINMAX_ROW_READER_H
