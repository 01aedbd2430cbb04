// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lowpan-adaptation.h"

#include "ns3/simulator.h"
#include "ns3/sixlowpan-header.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

constexpr uint32_t IPV6_LEAST_MTU = 1280;
constexpr uint32_t IPV6_HEADER_BYTES = 40;
constexpr uint32_t UDP_HEADER_BYTES = 8;
constexpr uint32_t OFFSET_UNIT = 8;
constexpr uint8_t USUAL_HOP_LIMIT = 64;
constexpr double REASSEMBLY_SECONDS = 60;

using AddressBytes = std::array<uint8_t, 16>;
/// A group ffXX::00XX:XXXX travels as its second byte and those from this one on.
constexpr std::size_t SHORT_GROUP_TAIL = 13;

/// ns-3's headers read on past the end of a packet, and a session may carry bare packets too.
template <class Header>
bool
RemoveIfWhole(Packet& packet, Header& header)
{
    std::array<uint8_t, 64> bytes{};
    packet.CopyData(bytes.data(), bytes.size());
    Buffer padded;
    padded.AddAtStart(bytes.size());
    padded.Begin().Write(bytes.data(), bytes.size());
    return header.Deserialize(padded.Begin()) <= packet.GetSize() &&
           packet.RemoveHeader(header) > 0;
}

void
CompressGroup(Ipv6Address group, SixLowPanIphc& iphc)
{
    AddressBytes bytes;
    group.GetBytes(bytes.data());
    iphc.SetM(true);
    if (std::all_of(&bytes[2], &bytes[SHORT_GROUP_TAIL], [](uint8_t byte) { return byte == 0; }))
    {
        AddressBytes kept{bytes[1]};
        std::copy(&bytes[SHORT_GROUP_TAIL], bytes.end(), &kept[1]);
        iphc.SetDam(SixLowPanIphc::HC_COMPR_16);
        iphc.SetDstInlinePart(kept.data(), 4);
    }
    else
    {
        iphc.SetDstInlinePart(bytes.data(), bytes.size());
    }
}

Ipv6Address
ExpandGroup(const SixLowPanIphc& iphc)
{
    const uint8_t* kept = iphc.GetDstInlinePart();
    AddressBytes bytes{0xff, kept[0]};
    if (iphc.GetDam() == SixLowPanIphc::HC_COMPR_16)
    {
        std::copy(kept + 1, kept + 4, &bytes[SHORT_GROUP_TAIL]);
    }
    else
    {
        std::copy(kept, kept + bytes.size(), bytes.begin());
    }
    return {bytes.data()};
}

Ptr<Packet>
Compress(const Packet& payload, const Ipv6Header& header)
{
    const Ptr<Packet> packet = payload.Copy();
    SixLowPanIphc iphc;
    iphc.SetEcn(header.GetTrafficClass() & 3);
    iphc.SetDscp(header.GetTrafficClass() >> 2);
    iphc.SetFlowLabel(header.GetFlowLabel());
    iphc.SetTf(iphc.GetDscp() == 0 ? SixLowPanIphc::TF_DSCP_ELIDED : SixLowPanIphc::TF_FULL);
    iphc.SetHopLimit(header.GetHopLimit());
    iphc.SetHlim(header.GetHopLimit() == USUAL_HOP_LIMIT ? SixLowPanIphc::HLIM_COMPR_64
                                                         : SixLowPanIphc::HLIM_INLINE);
    AddressBytes source;
    header.GetSource().GetBytes(source.data());
    iphc.SetSrcInlinePart(source.data(), source.size());
    CompressGroup(header.GetDestination(), iphc);
    iphc.SetNextHeader(header.GetNextHeader());
    if (header.GetNextHeader() == UdpL4Protocol::PROT_NUMBER &&
        packet->GetSize() >= UDP_HEADER_BYTES)
    {
        UdpHeader udp;
        packet->RemoveHeader(udp);
        SixLowPanUdpNhcExtension nhc;
        nhc.SetSrcPort(udp.GetSourcePort());
        nhc.SetDstPort(udp.GetDestinationPort());
        nhc.SetChecksum(udp.GetChecksum());
        packet->AddHeader(nhc);
        iphc.SetNh(true);
    }
    packet->AddHeader(iphc);
    return packet;
}

/// \return the datagram, or null for what Compress has not made
Ptr<Packet>
Expand(const Packet& compressed)
{
    const Ptr<Packet> packet = compressed.Copy();
    SixLowPanIphc iphc;
    iphc.SetEcn(0);
    iphc.SetDscp(0);
    iphc.SetFlowLabel(0);
    if (!RemoveIfWhole(*packet, iphc) || !iphc.GetM())
    {
        return nullptr;
    }
    if (iphc.GetNh())
    {
        SixLowPanUdpNhcExtension nhc;
        if (!RemoveIfWhole(*packet, nhc))
        {
            return nullptr;
        }
        UdpHeader udp;
        udp.SetSourcePort(nhc.GetSrcPort());
        udp.SetDestinationPort(nhc.GetDstPort());
        udp.ForceChecksum(nhc.GetChecksum());
        packet->AddHeader(udp);
    }
    Ipv6Header header;
    header.SetTrafficClass(static_cast<uint8_t>(iphc.GetDscp() << 2 | iphc.GetEcn()));
    header.SetFlowLabel(iphc.GetFlowLabel());
    header.SetHopLimit(iphc.GetHopLimit());
    header.SetNextHeader(iphc.GetNh() ? UdpL4Protocol::PROT_NUMBER : iphc.GetNextHeader());
    header.SetSource(Ipv6Address::Deserialize(iphc.GetSrcInlinePart()));
    header.SetDestination(ExpandGroup(iphc));
    header.SetPayloadLength(static_cast<uint16_t>(packet->GetSize()));
    packet->AddHeader(header);
    return packet;
}

} // namespace

uint32_t
LowpanAdaptation::GetMtu(uint32_t room)
{
    return room > IPV6_LEAST_MTU ? room - SixLowPanIpv6().GetSerializedSize() : IPV6_LEAST_MTU;
}

std::vector<Ptr<Packet>>
LowpanAdaptation::Split(const Packet& payload, const Ipv6Header& header, uint32_t room)
{
    const uint32_t datagramBytes = IPV6_HEADER_BYTES + payload.GetSize();
    NS_ASSERT(datagramBytes <= GetMtu(room));
    if (room > IPV6_LEAST_MTU)
    {
        const Ptr<Packet> plain = payload.Copy();
        plain->AddHeader(header);
        plain->AddHeader(SixLowPanIpv6());
        return {plain};
    }
    const Ptr<Packet> compressed = Compress(payload, header);
    if (compressed->GetSize() <= room)
    {
        return {compressed};
    }

    // The first fragment holds the headers whole.
    if (room < IPV6_HEADER_BYTES + UDP_HEADER_BYTES + 2 * OFFSET_UNIT)
    {
        throw std::invalid_argument("IPv6 needs room for 64 bytes in a data frame, not " +
                                    std::to_string(room));
    }
    SixLowPanFrag1 first;
    first.SetDatagramSize(static_cast<uint16_t>(datagramBytes));
    first.SetDatagramTag(m_nextTag);
    SixLowPanFragN later;
    later.SetDatagramSize(static_cast<uint16_t>(datagramBytes));
    later.SetDatagramTag(m_nextTag++);
    // Offsets count in the datagram as it was before compression.
    const uint32_t saved = datagramBytes - compressed->GetSize();
    const uint32_t step = (room - later.GetSerializedSize()) / OFFSET_UNIT * OFFSET_UNIT;
    uint32_t offset = (room - first.GetSerializedSize() + saved) / OFFSET_UNIT * OFFSET_UNIT;
    std::vector<Ptr<Packet>> pieces{compressed->CreateFragment(0, offset - saved)};
    pieces.back()->AddHeader(first);
    for (; offset < datagramBytes; offset += step)
    {
        pieces.push_back(
            compressed->CreateFragment(offset - saved, std::min(step, datagramBytes - offset)));
        later.SetDatagramOffset(static_cast<uint8_t>(offset / OFFSET_UNIT));
        pieces.back()->AddHeader(later);
    }
    return pieces;
}

Ptr<Packet>
LowpanAdaptation::Join(uint32_t session, const Packet& packet)
{
    uint8_t dispatch = 0;
    packet.CopyData(&dispatch, 1);
    const Ptr<Packet> rest = packet.Copy();
    SixLowPanIpv6 plain;
    SixLowPanFrag1 first;
    SixLowPanFragN later;
    switch (SixLowPanDispatch::GetDispatchType(dispatch))
    {
    case SixLowPanDispatch::LOWPAN_IPv6:
        rest->RemoveHeader(plain);
        return rest->GetSize() >= IPV6_HEADER_BYTES ? rest : nullptr;
    case SixLowPanDispatch::LOWPAN_IPHC:
        return Expand(packet);
    case SixLowPanDispatch::LOWPAN_FRAG1:
        return RemoveIfWhole(*rest, first)
                   ? Reassemble(session, first.GetDatagramTag(), first.GetDatagramSize(), 0, rest)
                   : nullptr;
    case SixLowPanDispatch::LOWPAN_FRAGN:
        return RemoveIfWhole(*rest, later) ? Reassemble(session,
                                                        later.GetDatagramTag(),
                                                        later.GetDatagramSize(),
                                                        later.GetDatagramOffset() * OFFSET_UNIT,
                                                        rest)
                                           : nullptr;
    default:
        return nullptr;
    }
}

Ptr<Packet>
LowpanAdaptation::Reassemble(uint32_t session,
                             uint16_t tag,
                             uint32_t datagramBytes,
                             uint32_t offset,
                             Ptr<Packet> piece)
{
    const Time now = Simulator::Now();
    for (auto old = m_reassemblies.begin(); old != m_reassemblies.end();)
    {
        const bool isStale = now - old->second.begun > Seconds(REASSEMBLY_SECONDS);
        old = isStale ? m_reassemblies.erase(old) : std::next(old);
    }
    const Ptr<Packet> expanded = offset == 0 ? Expand(*piece) : piece;
    if (!expanded)
    {
        return nullptr;
    }
    const auto entry = m_reassemblies.try_emplace({session, tag}, Reassembly{now, {}, 0}).first;
    Reassembly& reassembly = entry->second;
    reassembly.bytes += reassembly.pieces.emplace(offset, piece).second ? expanded->GetSize() : 0;
    if (reassembly.bytes != datagramBytes)
    {
        return nullptr;
    }
    const Ptr<Packet> whole = reassembly.pieces.begin()->second;
    std::for_each(std::next(reassembly.pieces.begin()),
                  reassembly.pieces.end(),
                  [&](const auto& next) { whole->AddAtEnd(next.second); });
    m_reassemblies.erase(entry);
    return Expand(*whole);
}

} // namespace ns3::minmax
