// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-ideal-device.h"

#include "ns3/antenna-model.h"
#include "ns3/mac48-address.h"
#include "ns3/minmax-ideal-transceiver.h"

#include <array>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(IdealNetDevice);

TypeId
IdealNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::IdealNetDevice").SetParent<NetDevice>().SetGroupName("MinMaxTree");
    return tid;
}

Address
IdealNetDevice::GetAddressOf(uint32_t index)
{
    const std::array<uint8_t, 6> bytes{2, // Locally administered.
                                       0,
                                       static_cast<uint8_t>(index >> 24),
                                       static_cast<uint8_t>(index >> 16),
                                       static_cast<uint8_t>(index >> 8),
                                       static_cast<uint8_t>(index)};
    Mac48Address address;
    address.CopyFrom(bytes.data());
    return address;
}

uint32_t
IdealNetDevice::GetIndexOf(const Address& address)
{
    if (!Mac48Address::IsMatchingType(address))
    {
        throw std::invalid_argument("that is not the address of an ideal device");
    }
    std::array<uint8_t, Address::MAX_SIZE> bytes{};
    address.CopyTo(bytes.data());
    return uint32_t{bytes[2]} << 24 | uint32_t{bytes[3]} << 16 | uint32_t{bytes[4]} << 8 | bytes[5];
}

IdealNetDevice::IdealNetDevice(IdealChannel* channel, uint32_t index)
    : m_channel(channel),
      m_index(index)
{
}

void
IdealNetDevice::DoDispose()
{
    m_channel = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

void
IdealNetDevice::Receive(Ptr<const Packet> packet,
                        uint16_t protocol,
                        const Address& from,
                        bool isBroadcast)
{
    if (!m_promiscReceive.IsNull())
    {
        m_promiscReceive(this,
                         packet,
                         protocol,
                         from,
                         isBroadcast ? GetBroadcast() : GetAddress(),
                         isBroadcast ? PACKET_BROADCAST : PACKET_HOST);
    }
    m_receive(this, packet, protocol, from);
}

void
IdealNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
IdealNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
IdealNetDevice::GetChannel() const
{
    return m_channel;
}

void
IdealNetDevice::SetAddress(Address /* address */)
{
    throw std::invalid_argument("the address of an ideal device is fixed");
}

Address
IdealNetDevice::GetAddress() const
{
    return GetAddressOf(m_index);
}

bool
IdealNetDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
IdealNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
IdealNetDevice::IsLinkUp() const
{
    return true;
}

void
IdealNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
}

bool
IdealNetDevice::IsBroadcast() const
{
    return m_channel->m_isBroadcast;
}

Address
IdealNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
IdealNetDevice::IsMulticast() const
{
    return IsBroadcast();
}

Address
IdealNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
IdealNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
IdealNetDevice::IsBridge() const
{
    return false;
}

bool
IdealNetDevice::IsPointToPoint() const
{
    return false;
}

bool
IdealNetDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol)
{
    const bool isGroup = Mac48Address::ConvertFrom(to).IsGroup();
    if (packet->GetSize() > m_mtu || (isGroup && !IsBroadcast()))
    {
        return false;
    }
    m_channel->m_stations[m_index].transceiver->Transmit(packet->Copy(),
                                                         protocol,
                                                         isGroup ? Address() : to,
                                                         std::nullopt,
                                                         nullptr);
    return true;
}

bool
IdealNetDevice::SendFrom(Ptr<Packet> /* packet */,
                         const Address& /* from */,
                         const Address& /* to */,
                         uint16_t /* protocol */)
{
    return false;
}

Ptr<Node>
IdealNetDevice::GetNode() const
{
    return m_node;
}

void
IdealNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
IdealNetDevice::NeedsArp() const
{
    return true;
}

void
IdealNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
IdealNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

bool
IdealNetDevice::SupportsSendFrom() const
{
    return false;
}

} // namespace ns3::minmax
