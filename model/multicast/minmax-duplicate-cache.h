// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DUPLICATE_CACHE_H
#define MINMAX_DUPLICATE_CACHE_H

#include <bitset>
#include <cstdint>

namespace ns3::minmax
{

/**
 * Remembers which packets of one stream a node has had, by their sequence numbers. It never takes
 * a packet twice: one that is further behind the newest than WINDOW counts as a duplicate.
 */
class DuplicateCache
{
  public:
    /// How far a packet may fall behind the newest and still be told from a duplicate.
    static constexpr uint32_t WINDOW = 1024;

    /// \return whether the packet has been here, or is too old to tell
    bool Contains(uint32_t sequence) const
    {
        return sequence < m_end && (m_end - sequence > WINDOW || m_seen[m_end - 1 - sequence]);
    }

    /// Notes a packet. \return whether it is new
    bool Insert(uint32_t sequence)
    {
        if (Contains(sequence))
        {
            return false;
        }
        if (sequence >= m_end)
        {
            m_seen <<= sequence - m_end + 1;
            m_end = uint64_t{sequence} + 1;
        }
        m_seen.set(m_end - 1 - sequence);
        return true;
    }

  private:
    uint64_t m_end{0};          ///< One more than the newest sequence number.
    std::bitset<WINDOW> m_seen; ///< Bit i stands for m_end - 1 - i.
};

} // namespace ns3::minmax

#endif // MINMAX_DUPLICATE_CACHE_H
