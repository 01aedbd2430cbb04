// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRACE_ROWS_H
#define MINMAX_TRACE_ROWS_H

#include "ns3/minmax-byte-input.h"

#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// Internal: the CSV rows of a trace, one at a time, from a file that may be gzipped.
class TraceRows
{
  public:
    /// \throws InputError if the file cannot be opened
    explicit TraceRows(std::string path);

    /// Moves to the next row that is not empty. \return false at the end of the file
    bool Next();

    /// \return the fields of the row, without their quotes, until the next row is read
    const std::vector<std::string_view>& GetFields() const;

    /// \return whether the file ended inside the row
    bool IsCutOff() const;

    /// Throws an InputError that names the file and the row's line.
    [[noreturn]] void Fail(const std::string& cause) const;

  private:
    static constexpr int END_OF_FILE = -1;

    int Peek();
    bool Refill();
    void ReadRow();
    void ReadQuotedField();
    void CheckLength() const;

    std::string m_path;
    std::ifstream m_file;
    ByteInput m_bytes;
    std::string m_block;
    std::size_t m_next{0};
    uint64_t m_line{1};
    uint64_t m_rowLine{1};
    bool m_isCutOff{false};
    std::string m_text;                   ///< The row's fields, end to end.
    std::vector<std::size_t> m_fieldEnds; ///< Where each ends in the text.
    std::vector<std::string_view> m_fields;
};

} // namespace ns3::minmax

#endif // MINMAX_TRACE_ROWS_H
