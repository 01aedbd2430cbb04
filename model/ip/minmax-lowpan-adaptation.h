// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LOWPAN_ADAPTATION_H
#define MINMAX_LOWPAN_ADAPTATION_H

#include "ns3/ipv6-header.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <map>
#include <vector>

namespace ns3::minmax
{

/**
 * Fits IPv6 multicast datagrams into an engine's packets, in the formats of 6LoWPAN. Where those
 * are too short for IPv6, it compresses the headers (RFC 6282) and fragments (RFC 4944).
 */
class LowpanAdaptation
{
  public:
    /// \return the longest datagram that Split takes, if a packet has room for so many bytes
    static uint32_t GetMtu(uint32_t room);

    /// \return the packets that carry a datagram, none longer than `room`
    std::vector<Ptr<Packet>> Split(const Packet& payload, const Ipv6Header& header, uint32_t room);

    /// \return the datagram, with its header, that this packet completes; null if there is none
    Ptr<Packet> Join(uint32_t session, const Packet& packet);

  private:
    struct Reassembly
    {
        Time begun;
        std::map<uint32_t, Ptr<Packet>> pieces; ///< By offset; the first is still compressed.
        uint32_t bytes{0};                      ///< Of the datagram that they make up so far.
    };

    Ptr<Packet> Reassemble(uint32_t session,
                           uint16_t tag,
                           uint32_t datagramBytes,
                           uint32_t offset,
                           Ptr<Packet> piece);

    uint16_t m_nextTag{0};
    std::map<std::pair<uint32_t, uint16_t>, Reassembly> m_reassemblies; ///< By session and tag.
};

} // namespace ns3::minmax

#endif // MINMAX_LOWPAN_ADAPTATION_H
