// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NUMBER_STYLE_H
#define MINMAX_NUMBER_STYLE_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::minmax
{

/**
 * How one table spells its numbers: with a decimal point or comma, and perhaps with marks between
 * the thousands. The first number that can be read in only one way settles it. Internal.
 */
class NumberStyle
{
  public:
    /**
     * \param decimal "point", "comma", or empty to go by the numbers
     * \param delimiter the table's; beside semicolons a point may as well mark thousands
     */
    NumberStyle(const std::string& decimal, char delimiter);

    /// \return whether the cell is a number in any style
    static bool IsNumber(std::string_view cell);

    /// \return the value of a cell whose only mark is a decimal point or a decimal comma
    static std::optional<double> ToNumberWithEitherMark(std::string_view cell);

    /// \return whether the cell is empty, or holds a usual word for that
    static bool IsMissing(std::string_view cell);

    /// Learn from a cell that is yet to be read.
    void Observe(std::string_view cell);

    /**
     * \param cell a number
     * \param column its column's name, for errors
     * \return its value, or nothing if it is missing
     * \throws InputError if it is no finite number in this style, or can be two different ones
     */
    std::optional<double> Read(std::string_view cell, std::string_view column);

    /// \return a warning, if the only mark of some cell was taken to part thousands unasked
    std::optional<std::string> GetWarning() const;

  private:
    char m_mark{0}; ///< The decimal mark, or 0 while it is unknown.
    bool m_isGiven;
    bool m_hasSeenBothMarks{false}; ///< In one number, which shows that thousands are marked.
    bool m_prefersPoint;
    std::string m_doubtfulCell; ///< The first that the warning is about.
};

} // namespace ns3::minmax

#endif // MINMAX_NUMBER_STYLE_H
