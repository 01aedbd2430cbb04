// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-byte-input.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <istream>
#include <new>
#include <zlib.h>

namespace ns3::minmax
{

namespace
{

constexpr size_t BLOCK_BYTES = 65536;

} // namespace

void
ByteInput::InflaterDeleter::operator()(z_stream_s* inflater) const
{
    inflateEnd(inflater);
    delete inflater;
}

ByteInput::ByteInput(std::istream& stream, const InputLimits& limits)
    : m_stream(stream),
      m_limits(limits)
{
}

bool
ByteInput::AppendTo(std::string& bytes)
{
    const bool isFirst = m_storedBytes == 0;
    if (!m_inflater && ReadStored() && isFirst && StartsWith(m_stored, "\x1F\x8B"))
    {
        m_inflater.reset(new z_stream{});
        constexpr int GZIP_WRAPPER = 16;
        if (inflateInit2(m_inflater.get(), MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        {
            throw std::bad_alloc();
        }
        m_inflater->next_in = reinterpret_cast<Bytef*>(m_stored.data());
        m_inflater->avail_in = m_stored.size();
    }
    size_t count = m_stored.size();
    if (m_inflater)
    {
        count = Inflate(bytes);
    }
    else
    {
        bytes += m_stored;
    }
    m_givenBytes += count;
    if (m_givenBytes > m_limits.fileBytes)
    {
        throw InputError("the file is larger than the limit of " +
                         CountOf(m_limits.fileBytes, "byte"));
    }
    if (m_givenBytes > m_limits.freeGzipBytes && m_givenBytes / m_storedBytes > m_limits.gzipRatio)
    {
        throw InputError("the gzip unpacks to more than the limit of " +
                         std::to_string(m_limits.gzipRatio) +
                         " times its size; unpack it first if it is genuine");
    }
    return count > 0;
}

bool
ByteInput::ReadStored()
{
    m_stored.resize(BLOCK_BYTES);
    m_stream.read(m_stored.data(), BLOCK_BYTES);
    if (m_stream.bad())
    {
        throw InputError("the file cannot be read");
    }
    m_stored.resize(m_stream.gcount());
    m_storedBytes += m_stored.size();
    return !m_stored.empty();
}

size_t
ByteInput::Inflate(std::string& bytes)
{
    const size_t start = bytes.size();
    bytes.resize(start + BLOCK_BYTES);
    z_stream& inflater = *m_inflater;
    inflater.next_out = reinterpret_cast<Bytef*>(&bytes[start]);
    inflater.avail_out = BLOCK_BYTES;
    while (inflater.avail_out > 0)
    {
        if (inflater.avail_in == 0 && ReadStored())
        {
            inflater.next_in = reinterpret_cast<Bytef*>(m_stored.data());
            inflater.avail_in = m_stored.size();
        }
        if (m_storedBytes > 2 * m_givenBytes + m_limits.freeGzipBytes)
        {
            throw InputError("the gzip goes on without yielding any text");
        }
        // Tape archives and some servers pad the last member with zeros.
        for (; m_isMemberWhole && inflater.avail_in > 0 && *inflater.next_in == 0;
             ++inflater.next_in)
        {
            --inflater.avail_in;
        }
        if (m_isMemberWhole && inflater.avail_in == 0)
        {
            if (m_stored.empty())
            {
                break;
            }
            continue;
        }
        const int status = inflate(&inflater, Z_NO_FLUSH);
        m_isMemberWhole = status == Z_STREAM_END;
        if (m_isMemberWhole)
        {
            inflateReset(&inflater);
        }
        else if (status != Z_OK)
        {
            throw InputError(status == Z_BUF_ERROR ? "the file is truncated: its gzip is cut short"
                                                   : "the gzip is damaged");
        }
    }
    bytes.resize(bytes.size() - inflater.avail_out);
    return bytes.size() - start;
}

} // namespace ns3::minmax
