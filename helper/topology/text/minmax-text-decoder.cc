// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-text-decoder.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// \return the encoding that the first bytes mark or betray, or nothing
std::string
FindMarkedEncoding(std::string_view bytes)
{
    using namespace std::string_view_literals;
    static constexpr std::array<std::pair<std::string_view, const char*>, 5> MARKS{{
        {"\xFF\xFE\0\0"sv, "UTF-32LE"},
        {"\0\0\xFE\xFF"sv, "UTF-32BE"},
        {"\xFF\xFE"sv, "UTF-16LE"},
        {"\xFE\xFF"sv, "UTF-16BE"},
        {"\xEF\xBB\xBF"sv, ""},
    }};
    for (const auto& [mark, encoding] : MARKS)
    {
        if (StartsWith(bytes, mark))
        {
            return encoding;
        }
    }
    // Digits and delimiters make every other byte of unmarked UTF-16 a zero.
    const std::string_view start = bytes.substr(0, 200);
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < start.size(); ++i)
    {
        zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) > start.size() / 4 + 4 * std::min(zeros[0], zeros[1]))
    {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    const std::string_view declaration = start.substr(0, start.find("?>"));
    const size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (StartsWith(declaration, "<?xml") && quote != std::string_view::npos)
    {
        const std::string_view rest = declaration.substr(quote + 1);
        const std::string name = ToLower(rest.substr(0, rest.find_first_of("\"'/")));
        // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        return StartsWith(name, "utf") ? "" : name;
    }
    return "";
}

} // namespace

TextDecoder::TextDecoder(std::string encoding)
    : m_encoding(std::move(encoding))
{
}

TextDecoder::~TextDecoder()
{
    if (m_converter)
    {
        iconv_close(*m_converter);
    }
}

bool
TextDecoder::IsGuess() const
{
    return m_isGuess;
}

void
TextDecoder::Open(const std::string& encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<intptr_t>(converter) == -1)
    {
        throw InputError("unknown encoding " + Cite(encoding) +
                         "; --encoding takes the names that 'iconv -l' lists");
    }
    m_encoding = encoding;
    m_converter = converter;
}

std::optional<std::string>
TextDecoder::Decode(std::string& bytes, bool isLast, std::string& text)
{
    if (!std::exchange(m_isStarted, true))
    {
        const std::string encoding = m_encoding.empty() ? FindMarkedEncoding(bytes) : m_encoding;
        if (!encoding.empty())
        {
            Open(encoding);
        }
    }
    const size_t start = text.size();
    bool isValid = !m_converter && CopyUtf8(bytes, isLast, text);
    if (!isValid && !m_converter && !m_isSurelyUtf8)
    {
        Open("WINDOWS-1252");
        m_isGuess = true;
    }
    if (m_converter)
    {
        isValid = Convert(bytes, isLast, text);
    }
    if (const size_t zero = text.find('\0', start); zero != std::string::npos)
    {
        text.resize(zero);
        return "a zero byte: this is not a text file";
    }
    if (!isValid)
    {
        return "the text is not valid " + (m_converter && !m_isGuess ? Cite(m_encoding) : "UTF-8") +
               "; name its character set with --encoding";
    }
    return std::nullopt;
}

bool
TextDecoder::CopyUtf8(std::string& bytes, bool isLast, std::string& text)
{
    constexpr size_t LONGEST_CHARACTER = 4;
    const bool isAscii = IsAllAscii(bytes);
    const size_t valid = isAscii ? bytes.size() : CountValidUtf8(bytes);
    const size_t rest = bytes.size() - valid;
    m_isSurelyUtf8 = m_isSurelyUtf8 || (!isAscii && !IsAllAscii({bytes.data(), valid}));
    text.append(bytes, 0, valid);
    bytes.erase(0, valid);
    return rest == 0 || (!isLast && rest < LONGEST_CHARACTER);
}

bool
TextDecoder::Convert(std::string& bytes, bool isLast, std::string& text)
{
    char* in = bytes.data();
    size_t inLeft = bytes.size();
    int error = E2BIG;
    while (error == E2BIG && m_converter)
    {
        std::array<char, 4096> block{};
        char* out = block.data();
        size_t outLeft = block.size();
        error = iconv(*m_converter, &in, &inLeft, &out, &outLeft) == SIZE_MAX ? errno : 0;
        const std::string_view converted(block.data(), block.size() - outLeft);
        // iconv passes on code points of UCS-4 that Unicode does not have.
        const size_t valid = CountValidUtf8(converted);
        error = valid < converted.size() ? EILSEQ : error;
        text += converted.substr(0, valid);
    }
    bytes.erase(0, bytes.size() - inLeft);
    return error == 0 || (error == EINVAL && !isLast);
}

} // namespace ns3::minmax
