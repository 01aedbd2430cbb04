// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TEXT_H
#define MINMAX_TEXT_H

#include <string>
#include <string_view>
#include <vector>

/// \file
/// Small operations on UTF-8 text that the readers and writers share. Internal.

namespace ns3::minmax
{

inline bool
IsBlank(char c)
{
    return c == ' ' || c == '\t';
}

inline bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

inline bool
StartsWith(std::string_view text, std::string_view prefix)
{
    return text.substr(0, prefix.size()) == prefix;
}

inline bool
Contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

/// \return whether the text is one or more digits
bool IsDigits(std::string_view text);

/// \return the text without white space, visible or not, at its ends
std::string_view Trim(std::string_view text);

/// \return the text with its ASCII letters in lower case
std::string ToLower(std::string_view text);

/// \return the runs of characters between blanks
std::vector<std::string_view> SplitWords(std::string_view line);

/// \return the runs of characters between any of some separators
std::vector<std::string_view> SplitAtAny(std::string_view text, std::string_view separators);

/// \return the lower-case words of a name: "LinkSpeed_Raw" gives link, speed and raw
std::vector<std::string> SplitName(std::string_view name);

/// \return a name without case, blanks and punctuation, for comparing
std::string SimplifyName(std::string_view name);

/// \return whether a word is in a list of words with one blank between them
bool IsOneOf(std::string_view word, std::string_view list);

/// \return whether one of the words that SplitName finds is in such a list
bool HasWord(std::string_view name, std::string_view list);

/// \return how many of LF, CR LF and CR alone the text holds
size_t CountLineEnds(std::string_view text);

/// \return whether no byte belongs to a character outside ASCII
bool IsAllAscii(std::string_view text);

/// \return how many bytes from the start are whole, valid UTF-8 characters
size_t CountValidUtf8(std::string_view text);

/// \return a user's text for a message: in quotes, on one line, and cut short if it is long
std::string Cite(std::string_view text);

/// \return the first few texts, cited, with commas between them
std::string CiteAll(const std::vector<std::string>& texts);

/// \return the text as one CSV field, in quotes unless every reader takes it literally without
std::string QuoteCsvField(std::string_view text);

/// \return a number with at most so many significant digits, for a person
std::string FormatRoughly(double value, int digits = 5);

/// \return "1 link" or "2 links"
std::string CountOf(size_t count, std::string_view noun);

} // namespace ns3::minmax

#endif // MINMAX_TEXT_H
