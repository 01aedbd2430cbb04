// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_IDEAL_DEVICE_H
#define MINMAX_IDEAL_DEVICE_H

#include "ns3/minmax-ideal-channel.h"
#include "ns3/net-device.h"

namespace ns3::minmax
{

/// What ns-3 sees of a node's end of an IdealChannel. An IP stack can use it too.
class IdealNetDevice : public NetDevice
{
  public:
    static TypeId GetTypeId();

    /// An address spells the device's number on its channel, so that no table is needed.
    static Address GetAddressOf(uint32_t index);
    static uint32_t GetIndexOf(const Address& address);

    IdealNetDevice(IdealChannel* channel, uint32_t index);

    /// Passes a frame of another protocol to the node.
    void Receive(Ptr<const Packet> packet,
                 uint16_t protocol,
                 const Address& from,
                 bool isBroadcast);

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& from,
                  const Address& to,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  protected:
    void DoDispose() override;

  private:
    Ptr<IdealChannel> m_channel;
    Ptr<Node> m_node;
    uint32_t m_index;
    uint32_t m_ifIndex{0};
    uint16_t m_mtu{1500};
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscReceive;
};

} // namespace ns3::minmax

#endif // MINMAX_IDEAL_DEVICE_H
