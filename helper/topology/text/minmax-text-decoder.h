// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TEXT_DECODER_H
#define MINMAX_TEXT_DECODER_H

#include <iconv.h>
#include <optional>
#include <string>

namespace ns3::minmax
{

/// Turns a file's bytes into valid UTF-8, a block at a time. Internal.
class TextDecoder
{
  public:
    /// \param encoding a name that iconv knows, or empty to go by the content
    explicit TextDecoder(std::string encoding);
    ~TextDecoder();
    TextDecoder(const TextDecoder&) = delete;
    TextDecoder& operator=(const TextDecoder&) = delete;

    /**
     * \param bytes the input; the start of a character that it ends in is left there
     * \param isLast no more will follow
     * \param text where to append
     * \return the cause, if decoding stopped at a byte that is not text
     */
    std::optional<std::string> Decode(std::string& bytes, bool isLast, std::string& text);

    /// \return whether the bytes were not UTF-8, and were taken for Windows-1252 unasked
    bool IsGuess() const;

  private:
    void Open(const std::string& encoding);
    bool CopyUtf8(std::string& bytes, bool isLast, std::string& text);
    bool Convert(std::string& bytes, bool isLast, std::string& text);

    std::string m_encoding; ///< Empty while the text is taken for UTF-8.
    std::optional<iconv_t> m_converter;
    bool m_isStarted{false};
    bool m_isSurelyUtf8{false}; ///< A character of several bytes has been seen.
    bool m_isGuess{false};
};

} // namespace ns3::minmax

#endif // MINMAX_TEXT_DECODER_H
