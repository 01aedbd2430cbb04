// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TEXT_INPUT_H
#define MINMAX_TEXT_INPUT_H

#include "ns3/minmax-byte-input.h"
#include "ns3/minmax-text-decoder.h"

#include <string>
#include <string_view>

namespace ns3::minmax
{

/**
 * A file as UTF-8 lines, whatever its packing, encoding and line ends. It holds only a window of
 * the file. Internal.
 *
 * Readers throw an InputError with the bare cause; ReadTopologyFile adds the line that this
 * class stands on.
 */
class TextInput
{
  public:
    TextInput(std::istream& stream, const std::string& encoding, const InputLimits& limits);

    /// \return the first 256 KiB or so, in whole lines unless they are huge; call it before reading
    std::string PeekHead();

    /// \return whether PeekHead gave the whole file
    bool IsWhollyPeeked() const;

    /// \return false at the end; the line is valid until the next call
    bool NextLine(std::string_view& line);

    /// Reads on until the line of this number has been read, or the file ends.
    void SkipThroughLine(size_t number);

    /// \return the characters that ended the latest line
    std::string_view GetLineEnd() const;

    /// \return the whole text; call it instead of NextLine
    std::string ReadAll();

    /// \return the line to blame for an error, or 0 for the file as a whole
    size_t GetLineNumber() const;

    void SetLineNumber(size_t number);

    /// \return whether the encoding is a guess
    bool IsEncodingGuessed() const;

    /// \return whether reading stopped at bytes that are not text
    bool IsBinary() const;

  private:
    /// Append a block to the window. \return false at the end
    bool Fill();

    ByteInput m_bytes;
    TextDecoder m_decoder;
    InputLimits m_limits;
    std::string m_undecoded;
    std::string m_window;
    size_t m_next{0}; ///< Where the next line starts in the window.
    std::string_view m_lineEnd;
    size_t m_lineNumber{0};
    bool m_isAtEnd{false};
    bool m_isBinary{false};
};

} // namespace ns3::minmax

#endif // MINMAX_TEXT_INPUT_H
