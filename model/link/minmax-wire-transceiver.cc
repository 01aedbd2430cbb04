// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/data-rate.h"
#include "ns3/error-model.h"
#include "ns3/ipv4-header.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/node.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <deque>
#include <limits>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

DataRate
GetWireRate(const NetDevice& device)
{
    DataRateValue rate;
    device.GetAttribute("DataRate", rate);
    return rate.Get();
}

bool
HasErrorModel(const NetDevice& device)
{
    PointerValue model;
    device.GetAttribute("ReceiveErrorModel", model);
    return static_cast<bool>(model.Get<ErrorModel>());
}

/**
 * Drives all of a node's point-to-point devices.
 *
 * ns-3's PPP carries only IP, so a frame travels as a one-hop IPv4 broadcast of an experimental
 * protocol. That needs no IP stack, and a stack that is there ignores it.
 */
class WireTransceiver : public Transceiver
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::WireTransceiver")
                                      .SetParent<Transceiver>()
                                      .SetGroupName("MinMaxTree");
        return tid;
    }

    explicit WireTransceiver(const NetDeviceContainer& devices)
    {
        m_medium.isBroadcast = false;
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            const Ptr<Channel> channel = devices.Get(i)->GetChannel();
            if (channel && channel->GetNDevices() == 2)
            {
                AddWire(devices.Get(i), *channel);
            }
        }
    }

    Medium GetMedium() const override
    {
        return m_medium;
    }

    std::vector<Peer> GetPeers() const override
    {
        std::vector<Peer> peers;
        for (const Wire& wire : m_wires)
        {
            peers.push_back({wire.far->GetNode()->GetId(), wire.far->GetAddress()});
        }
        return peers;
    }

    // The fastest wire's: each wire has its own queue, so a slow one must not hold up the others.
    Time GetAirtime(uint32_t bytes) const override
    {
        return m_wires.empty() ? Time()
                               : m_fastest.CalculateBytesTxTime(bytes + IP_BYTES + PPP_BYTES);
    }

    std::optional<double> GetFullPowerDbm() const override
    {
        return std::nullopt;
    }

    double GetNeededPowerDbm(double /* lossDb */) const override
    {
        return std::numeric_limits<double>::lowest();
    }

    void Send(Ptr<Packet> frame, const Address& to, std::optional<double> powerDbm) override
    {
        const auto wire = std::find_if(m_wires.begin(), m_wires.end(), [&](const Wire& other) {
            return other.far->GetAddress() == to;
        });
        if (to.IsInvalid() || wire == m_wires.end())
        {
            throw std::invalid_argument("a point-to-point frame needs the address of a wire's end");
        }
        if (powerDbm)
        {
            throw std::invalid_argument("a point-to-point link has no transmit power");
        }
        if (m_isOff)
        {
            return;
        }
        Ipv4Header header;
        header.SetSource(Ipv4Address::GetAny());
        header.SetDestination(Ipv4Address::GetBroadcast());
        header.SetProtocol(IP_PROTOCOL);
        header.SetTtl(1);
        header.SetPayloadSize(frame->GetSize());
        header.EnableChecksum();
        wire->backlog.push_back(frame->Copy());
        wire->backlog.back()->AddHeader(header);
        Feed(wire - m_wires.begin());
    }

    void SetReceiveCallback(ReceiveCallback callback) override
    {
        m_receive = std::move(callback);
    }

    void SwitchOff() override
    {
        m_isOff = true;
        const Ptr<ErrorModel> dropAll = MakeDropAllModel();
        for (Wire& wire : m_wires)
        {
            wire.backlog.clear();
            wire.near->SetAttribute("ReceiveErrorModel", PointerValue(dropAll));
            wire.far->SetAttribute("ReceiveErrorModel", PointerValue(dropAll));
        }
    }

    uint64_t GetMacRetries() const override
    {
        return 0;
    }

    uint64_t GetMacDrops() const override
    {
        return 0;
    }

  protected:
    void DoDispose() override
    {
        m_wires.clear();
        m_receive = nullptr;
        Transceiver::DoDispose();
    }

  private:
    static constexpr uint16_t IPV4_ETHER_TYPE = 0x0800;
    static constexpr uint8_t IP_PROTOCOL = 253; ///< For experiments, by RFC 3692.
    static constexpr uint32_t IP_BYTES = 20;
    static constexpr uint32_t PPP_BYTES = 2;

    struct Wire
    {
        Ptr<NetDevice> near;
        Ptr<NetDevice> far;
        DataRate outRate;
        DataRate inRate;
        std::deque<Ptr<Packet>> backlog; ///< What the device's queue had no room for.
    };

    void AddWire(const Ptr<NetDevice>& near, const Channel& channel)
    {
        const Ptr<NetDevice> far = channel.GetDevice(channel.GetDevice(0) == near ? 1 : 0);
        const std::size_t index = m_wires.size();
        m_wires.push_back({near, far, GetWireRate(*near), GetWireRate(*far), {}});
        const Wire& wire = m_wires.back();

        TimeValue delay;
        channel.GetAttribute("Delay", delay);
        const DataRate slower = std::min(wire.outRate, wire.inRate);
        m_medium.latency =
            Max(m_medium.latency,
                delay.Get() + slower.CalculateBytesTxTime(MTU + IP_BYTES + PPP_BYTES));
        m_medium.isLossy = m_medium.isLossy || HasErrorModel(*near) || HasErrorModel(*far);
        m_fastest = std::max(m_fastest, wire.outRate);

        near->GetNode()->RegisterProtocolHandler(MakeCallback(&WireTransceiver::Receive, this),
                                                 IPV4_ETHER_TYPE,
                                                 near);
        near->TraceConnectWithoutContext("PhyTxBegin",
                                         MakeBoundCallback(&BeginTransmission, this, index));
        near->TraceConnectWithoutContext("PhyRxEnd", MakeBoundCallback(&EndReception, this, index));
    }

    void Feed(std::size_t index)
    {
        Wire& wire = m_wires[index];
        while (!wire.backlog.empty())
        {
            // Sending can empty the battery, and with it the backlog.
            const Ptr<Packet> packet = wire.backlog.front();
            wire.backlog.pop_front();
            if (!wire.near->Send(packet->Copy(), wire.far->GetAddress(), IPV4_ETHER_TYPE))
            {
                wire.backlog.push_front(packet);
                return;
            }
        }
    }

    static void BeginTransmission(WireTransceiver* self, std::size_t index, Ptr<const Packet> frame)
    {
        const Wire& wire = self->m_wires[index];
        if (!wire.backlog.empty())
        {
            Simulator::ScheduleNow(&WireTransceiver::Feed, self, index);
        }
        if (!self->m_isOff)
        {
            self->m_transmitTrace(frame,
                                  wire.outRate.CalculateBytesTxTime(frame->GetSize()),
                                  std::nullopt);
        }
    }

    static void EndReception(WireTransceiver* self, std::size_t index, Ptr<const Packet> frame)
    {
        self->m_receiveTrace(frame,
                             self->m_wires[index].inRate.CalculateBytesTxTime(frame->GetSize()));
    }

    void Receive(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t /* protocol */,
                 const Address& from,
                 const Address& /* to */,
                 NetDevice::PacketType /* type */)
    {
        constexpr std::size_t PROTOCOL_OFFSET = 9;
        std::array<uint8_t, IP_BYTES> header{};
        if (m_isOff || !m_receive || packet->CopyData(header.data(), IP_BYTES) < IP_BYTES ||
            header[PROTOCOL_OFFSET] != IP_PROTOCOL)
        {
            return;
        }
        const auto wire = std::find_if(m_wires.begin(), m_wires.end(), [&](const Wire& other) {
            return other.near == device;
        });
        Signal signal;
        signal.metric = static_cast<double>(wire->inRate.GetBitRate());
        m_receive(packet->CreateFragment(IP_BYTES, packet->GetSize() - IP_BYTES), from, signal);
    }

    std::vector<Wire> m_wires;
    Medium m_medium;
    DataRate m_fastest;
    ReceiveCallback m_receive;
    bool m_isOff{false};
};

NS_OBJECT_ENSURE_REGISTERED(WireTransceiver);

} // namespace

bool
IsWire(const Ptr<NetDevice>& device)
{
    return static_cast<bool>(DynamicCast<PointToPointNetDevice>(device));
}

Ptr<Transceiver>
MakeWireTransceiver(const NetDeviceContainer& devices)
{
    return CreateObject<WireTransceiver>(devices);
}

} // namespace ns3::minmax
