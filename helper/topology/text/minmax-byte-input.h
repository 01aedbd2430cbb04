// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_BYTE_INPUT_H
#define MINMAX_BYTE_INPUT_H

#include "ns3/minmax-input-limits.h"

#include <iosfwd>
#include <memory>
#include <string>

struct z_stream_s;

namespace ns3::minmax
{

/// The bytes of a stream, a block at a time, unpacked if they are gzipped. Internal.
class ByteInput
{
  public:
    ByteInput(std::istream& stream, const InputLimits& limits);

    /**
     * Append the next block. Only the last one is short.
     *
     * \return false at the end
     * \throws InputError if the stream is unreadable, damaged or past the limits
     */
    bool AppendTo(std::string& bytes);

  private:
    struct InflaterDeleter
    {
        void operator()(z_stream_s* inflater) const;
    };

    bool ReadStored();
    size_t Inflate(std::string& bytes);

    std::istream& m_stream;
    InputLimits m_limits;
    std::string m_stored; ///< The latest block as the stream holds it.
    std::unique_ptr<z_stream_s, InflaterDeleter> m_inflater;
    bool m_isMemberWhole{false}; ///< A gzip file may hold several members in a row.
    uint64_t m_storedBytes{0};
    uint64_t m_givenBytes{0};
};

} // namespace ns3::minmax

#endif // MINMAX_BYTE_INPUT_H
