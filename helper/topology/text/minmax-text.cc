// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-text.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace ns3::minmax
{

namespace
{

bool
IsUpper(char c)
{
    return c >= 'A' && c <= 'Z';
}

bool
IsLower(char c)
{
    return c >= 'a' && c <= 'z';
}

bool
IsAscii(char c)
{
    return static_cast<unsigned char>(c) < 0x80;
}

/// \return the length of the UTF-8 character at the start, or 0 if it is invalid or cut off
size_t
MeasureCharacter(std::string_view text)
{
    const auto byte = [text](size_t i) { return static_cast<unsigned char>(text[i]); };
    const unsigned lead = byte(0);
    if (lead < 0x80)
    {
        return 1;
    }
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length)
    {
        return 0;
    }
    // The second byte's range excludes overlong forms, surrogates and what lies past U+10FFFF.
    const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    bool isValid = byte(1) >= least && byte(1) <= most;
    for (size_t i = 2; i < length; ++i)
    {
        isValid = isValid && (byte(i) & 0xC0U) == 0x80;
    }
    return isValid ? length : 0;
}

} // namespace

bool
IsDigits(std::string_view text)
{
    return !text.empty() && std::all_of(text.begin(), text.end(), IsDigit);
}

std::string_view
Trim(std::string_view text)
{
    // After ASCII's: no-break space, zero-width space, byte-order mark, and DOS's end of file.
    static constexpr std::array<std::string_view, 9>
        SPACES{" ", "\t", "\r", "\n", "\f", "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF", "\x1A"};
    const auto isVisible = [](char c) { return c > ' ' && IsAscii(c); };
    while (!text.empty() && !(isVisible(text.front()) && isVisible(text.back())))
    {
        const size_t before = text.size();
        for (const std::string_view space : SPACES)
        {
            if (StartsWith(text, space))
            {
                text.remove_prefix(space.size());
            }
            if (text.size() >= space.size() && text.substr(text.size() - space.size()) == space)
            {
                text.remove_suffix(space.size());
            }
        }
        if (text.size() == before)
        {
            break;
        }
    }
    return text;
}

std::string
ToLower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = IsUpper(c) ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::vector<std::string_view>
SplitWords(std::string_view line)
{
    std::vector<std::string_view> words;
    line = Trim(line);
    while (!line.empty())
    {
        const size_t length = std::find_if(line.begin(), line.end(), IsBlank) - line.begin();
        words.push_back(line.substr(0, length));
        line = Trim(line.substr(length));
    }
    return words;
}

std::vector<std::string_view>
SplitAtAny(std::string_view text, std::string_view separators)
{
    std::vector<std::string_view> parts;
    size_t start = text.find_first_not_of(separators);
    while (start != std::string_view::npos)
    {
        const size_t end = std::min(text.find_first_of(separators, start), text.size());
        parts.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return parts;
}

std::vector<std::string>
SplitName(std::string_view name)
{
    std::vector<std::string> words;
    bool isInWord = false;
    char previous = ' ';
    for (const char c : name)
    {
        const bool isLetter = IsUpper(c) || IsLower(c) || IsDigit(c) || !IsAscii(c);
        if (isLetter && (!isInWord || (IsUpper(c) && IsLower(previous))))
        {
            words.emplace_back();
        }
        if (isLetter)
        {
            words.back() += ToLower({&c, 1});
        }
        isInWord = isLetter;
        previous = c;
    }
    return words;
}

std::string
SimplifyName(std::string_view name)
{
    std::string simple;
    for (const std::string& word : SplitName(name))
    {
        simple += word;
    }
    return simple;
}

bool
IsOneOf(std::string_view word, std::string_view list)
{
    while (!list.empty())
    {
        const size_t length = std::min(list.find(' '), list.size());
        if (list.substr(0, length) == word)
        {
            return true;
        }
        list.remove_prefix(std::min(length + 1, list.size()));
    }
    return false;
}

bool
HasWord(std::string_view name, std::string_view list)
{
    const auto words = SplitName(name);
    return std::any_of(words.begin(), words.end(), [list](const std::string& word) {
        return IsOneOf(word, list);
    });
}

size_t
CountLineEnds(std::string_view text)
{
    size_t count = 0;
    char previous = 0;
    for (const char c : text)
    {
        count += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
        previous = c;
    }
    return count;
}

bool
IsAllAscii(std::string_view text)
{
    unsigned char bits = 0;
    for (const char c : text)
    {
        bits |= static_cast<unsigned char>(c);
    }
    return bits < 0x80;
}

size_t
CountValidUtf8(std::string_view text)
{
    size_t valid = 0;
    while (valid < text.size())
    {
        const size_t length = MeasureCharacter(text.substr(valid));
        if (length == 0)
        {
            break;
        }
        valid += length;
    }
    return valid;
}

std::string
Cite(std::string_view text)
{
    constexpr size_t LONGEST = 60;
    std::string cited = "'";
    while (!text.empty() && cited.size() <= LONGEST)
    {
        const size_t length = MeasureCharacter(text);
        const bool isPrintable = length > 1 || (length == 1 && text[0] >= ' ' && text[0] != 0x7F);
        cited += isPrintable ? text.substr(0, length) : text[0] == '\t' ? " " : "?";
        text.remove_prefix(std::max<size_t>(length, 1));
    }
    return cited + (text.empty() ? "'" : "...'");
}

std::string
CiteAll(const std::vector<std::string>& texts)
{
    constexpr size_t MOST = 12;
    std::string list;
    for (size_t i = 0; i < std::min(texts.size(), MOST); ++i)
    {
        list += (i > 0 ? ", " : "") + Cite(texts[i]);
    }
    return texts.size() > MOST ? list + ", ..." : list;
}

std::string
QuoteCsvField(std::string_view text)
{
    const auto isPlain = [](char c) {
        return IsDigit(c) || IsLower(c) || IsUpper(c) || c == '_' || c == '.' || c == ':' ||
               c == '-';
    };
    if (std::all_of(text.begin(), text.end(), isPlain))
    {
        return std::string(text);
    }
    std::string cell = "\"";
    for (const char c : text)
    {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

std::string
FormatRoughly(double value, int digits)
{
    std::array<char, 32> text{};
    const auto result = std::to_chars(text.data(),
                                      text.data() + text.size(),
                                      value,
                                      std::chars_format::general,
                                      digits);
    return {text.data(), result.ptr};
}

std::string
CountOf(size_t count, std::string_view noun)
{
    return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

} // namespace ns3::minmax
