// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-number-style.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <array>

namespace ns3::minmax
{

namespace
{

/// \return the length of the mark between thousands that the text starts with, or 0
size_t
MeasureGroupMark(std::string_view text, char decimalMark)
{
    // After ASCII's: a typographic apostrophe, and the no-break, narrow and thin spaces.
    const std::array<std::string_view, 7> marks{decimalMark == '.' ? "," : ".",
                                                " ",
                                                "'",
                                                "\xE2\x80\x99",
                                                "\xC2\xA0",
                                                "\xE2\x80\xAF",
                                                "\xE2\x80\x89"};
    for (const std::string_view mark : marks)
    {
        if (StartsWith(text, mark))
        {
            return mark.size();
        }
    }
    return 0;
}

/// Move the leading digits of a text to the end of a number. \return how many there were
size_t
MoveDigits(std::string_view& text, std::string& number)
{
    const size_t count = std::find_if_not(text.begin(), text.end(), IsDigit) - text.begin();
    number += text.substr(0, count);
    text.remove_prefix(count);
    return count;
}

std::optional<double>
ReadWithMark(std::string_view cell, char decimalMark)
{
    std::string number;
    cell = Trim(cell.substr(0, cell.find(" #"))); // A comment may follow the last number.
    // Word processors turn a hyphen into a minus sign or a dash.
    for (const std::string_view sign : {"+", "-", "\xE2\x88\x92", "\xE2\x80\x93"})
    {
        if (number.empty() && StartsWith(cell, sign))
        {
            number = sign == "+" ? "+" : "-";
            cell.remove_prefix(sign.size());
        }
    }
    const bool startsWithZero = StartsWith(cell, "0");
    const size_t leading = MoveDigits(cell, number);
    while (const size_t length = MeasureGroupMark(cell, decimalMark))
    {
        cell.remove_prefix(length);
        if (startsWithZero || leading == 0 || leading > 3 || MoveDigits(cell, number) != 3)
        {
            return std::nullopt;
        }
    }
    if (!cell.empty() && cell[0] == decimalMark)
    {
        number += '.';
        cell.remove_prefix(1);
        // "1." is how numpy writes a whole number, but "1," is a cell that was split wrongly.
        if (cell.empty() && decimalMark == ',')
        {
            return std::nullopt;
        }
    }
    return ToNumber(number.append(cell));
}

} // namespace

NumberStyle::NumberStyle(const std::string& decimal, char delimiter)
    : m_isGiven(!decimal.empty()),
      m_prefersPoint(delimiter != ';')
{
    if (m_isGiven)
    {
        m_mark = decimal == "comma" ? ',' : '.';
    }
}

bool
NumberStyle::IsNumber(std::string_view cell)
{
    return ToNumber(cell) || ReadWithMark(cell, '.') || ReadWithMark(cell, ',');
}

std::optional<double>
NumberStyle::ToNumberWithEitherMark(std::string_view cell)
{
    std::string text(cell);
    std::replace(text.begin(), text.end(), ',', '.');
    return ToNumber(text);
}

bool
NumberStyle::IsMissing(std::string_view cell)
{
    cell = Trim(cell);
    return cell.empty() || IsOneOf(ToLower(cell), "na n/a #n/a null none - \\n");
}

void
NumberStyle::Observe(std::string_view cell)
{
    m_hasSeenBothMarks |= cell.find('.') != cell.npos && cell.find(',') != cell.npos;
    if (m_mark == 0 && cell.find_first_of(".,") != std::string_view::npos)
    {
        const bool fitsPoint = ReadWithMark(cell, '.').has_value();
        if (fitsPoint != ReadWithMark(cell, ',').has_value())
        {
            m_mark = fitsPoint ? '.' : ',';
        }
    }
}

std::optional<double>
NumberStyle::Read(std::string_view cell, std::string_view column)
{
    if (m_mark == '.' || cell.find_first_of(".,") == std::string_view::npos)
    {
        if (const auto value = ToNumber(cell))
        {
            return value;
        }
    }
    if (IsMissing(cell))
    {
        return std::nullopt;
    }
    Observe(cell);
    if (m_mark == 0 && m_prefersPoint && ToNumber(cell))
    {
        m_mark = '.';
    }
    const auto value = ReadWithMark(cell, m_mark == ',' ? ',' : '.');
    const auto other = ReadWithMark(cell, m_mark == ',' ? '.' : ',');
    const bool isAmbiguous = value && other && *value != *other;
    if (value && !(isAmbiguous && m_mark == 0))
    {
        if (isAmbiguous && !m_isGiven && !m_hasSeenBothMarks && m_doubtfulCell.empty() &&
            cell.find(m_mark) == cell.npos)
        {
            m_doubtfulCell = cell;
        }
        return value;
    }
    const std::string subject = Cite(cell) + " in column " + Cite(column);
    if (value && other)
    {
        throw InputError(subject + " can be " + FormatNumber(*value) + " or " +
                         FormatNumber(*other) +
                         "; settle it with --decimal=point or --decimal=comma");
    }
    if (other)
    {
        throw InputError(
            subject + " is not a number with a decimal " + (m_mark == ',' ? "comma" : "point") +
            (m_isGiven ? ", as --decimal says" : ", as the others are (see --decimal)"));
    }
    throw InputError(subject + " is not a finite number");
}

std::optional<std::string>
NumberStyle::GetWarning() const
{
    if (m_doubtfulCell.empty())
    {
        return std::nullopt;
    }
    return "the mark in " + Cite(m_doubtfulCell) +
           " was taken to part thousands, as other numbers have the other decimal mark "
           "(see --decimal)";
}

} // namespace ns3::minmax
