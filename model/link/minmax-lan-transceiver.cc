// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/channel.h"
#include "ns3/data-rate.h"
#include "ns3/error-model.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/tag.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

/// By name, so that a script on other devices need not link ns-3's csma module.
bool
IsCsma(const NetDevice& device)
{
    TypeId csma;
    const TypeId own = device.GetInstanceTypeId();
    return TypeId::LookupByNameFailSafe("ns3::CsmaNetDevice", &csma) &&
           (own == csma || own.IsChildOf(csma));
}

/// Marks one of our frames on a LAN, with what the signal and a length field would tell.
class LanTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::LanTag")
                                      .SetParent<Tag>()
                                      .SetGroupName("MinMaxTree")
                                      .AddConstructor<LanTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 3 * sizeof(uint32_t) + 2 * sizeof(uint64_t);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(node);
        buffer.WriteU32(device);
        buffer.WriteU32(bytes);
        buffer.WriteU64(serial);
        buffer.WriteU64(bitRate);
    }

    void Deserialize(TagBuffer buffer) override
    {
        node = buffer.ReadU32();
        device = buffer.ReadU32();
        bytes = buffer.ReadU32();
        serial = buffer.ReadU64();
        bitRate = buffer.ReadU64();
    }

    void Print(std::ostream& out) const override
    {
        out << "node=" << node << " serial=" << serial << " bytes=" << bytes;
    }

    uint32_t node{0};
    uint32_t device{0}; ///< The index of the device that the sender's transceiver belongs to.
    uint32_t bytes{0};  ///< Without Ethernet's padding.
    uint64_t serial{0};
    uint64_t bitRate{0};
};

NS_OBJECT_ENSURE_REGISTERED(LanTag);

/// One CSMA device or SimpleNetDevice. Its settings are read when they are needed.
struct LanPort
{
    /// A SimpleNetDevice has no limit at the rate 0.
    static constexpr uint64_t UNLIMITED = std::numeric_limits<uint64_t>::max();

    uint64_t GetBitRate() const
    {
        DataRateValue rate;
        if (isCsma)
        {
            device->GetChannel()->GetAttribute("DataRate", rate);
        }
        else
        {
            device->GetAttribute("DataRate", rate);
        }
        return rate.Get().GetBitRate() > 0 ? rate.Get().GetBitRate() : UNLIMITED;
    }

    /// \return how long a frame takes, with the device's headers
    Time GetDuration(uint32_t frameBytes) const
    {
        const uint64_t rate = GetBitRate();
        return rate == UNLIMITED ? Time() : DataRate(rate).CalculateBytesTxTime(frameBytes);
    }

    Time GetAirtime(uint32_t bytes) const
    {
        constexpr uint32_t LEAST_PAYLOAD_BYTES = 46;
        constexpr uint32_t ETHERNET_BYTES = 14 + 4;
        return GetDuration(isCsma ? std::max(bytes, LEAST_PAYLOAD_BYTES) + ETHERNET_BYTES : bytes);
    }

    Ptr<Queue<Packet>> GetQueue() const
    {
        PointerValue queue;
        device->GetAttribute("TxQueue", queue);
        return queue.Get<Queue<Packet>>();
    }

    Ptr<NetDevice> device;
    bool isCsma;
    uint64_t latestSerial; ///< Of our latest frame to go on the line; 0 before the first.
    Time latestEnd;
};

/// Drives all of a node's CSMA devices and SimpleNetDevices. A broadcast goes out on each.
class LanTransceiver : public Transceiver
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::LanTransceiver")
                                      .SetParent<Transceiver>()
                                      .SetGroupName("MinMaxTree");
        return tid;
    }

    explicit LanTransceiver(const NetDeviceContainer& devices)
    {
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            AddPort(devices.Get(i));
        }
    }

    Medium GetMedium() const override
    {
        // The timers above scale with the latency, which on a SimpleChannel may be zero.
        Medium medium{true, true, false, MicroSeconds(100)};
        for (const LanPort& port : m_ports)
        {
            TimeValue delay;
            port.device->GetChannel()->GetAttribute("Delay", delay);
            medium.latency = Max(medium.latency, delay.Get() + port.GetAirtime(MTU));
            medium.isContended = medium.isContended || port.isCsma;
        }
        return medium;
    }

    std::vector<Peer> GetPeers() const override
    {
        return {};
    }

    Time GetAirtime(uint32_t bytes) const override
    {
        Time longest;
        for (const LanPort& port : m_ports)
        {
            longest = Max(longest, port.GetAirtime(bytes));
        }
        return longest;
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
        if (powerDbm)
        {
            throw std::invalid_argument("a CSMA device or SimpleNetDevice has no transmit power");
        }
        const auto known = m_portsByAddress.find(to);
        uint64_t copies = 0;
        for (std::size_t index = 0; index < m_ports.size() && !m_offSince; ++index)
        {
            if (known == m_portsByAddress.end() || known->second == index)
            {
                SendOn(m_ports[index], *frame, to);
                m_repeats += copies++ > 0 ? 1 : 0;
            }
        }
    }

    void SetReceiveCallback(ReceiveCallback callback) override
    {
        m_receive = std::move(callback);
    }

    void SwitchOff() override
    {
        m_offSince = m_offSince.value_or(Simulator::Now());
        for (const LanPort& port : m_ports)
        {
            port.GetQueue()->Flush();
            const Ptr<ErrorModel> dropAll = MakeDropAllModel();
            port.device->SetAttribute("ReceiveErrorModel", PointerValue(dropAll));
            if (port.isCsma)
            {
                port.device->SetAttribute("SendEnable", BooleanValue(false));
            }
            else
            {
                port.device->SetMtu(0); // It has no switch, but refuses what is above its MTU.
            }
        }
    }

    uint64_t GetMacRetries() const override
    {
        return m_repeats;
    }

    uint64_t GetMacDrops() const override
    {
        return m_drops;
    }

  protected:
    void DoDispose() override
    {
        m_ports.clear();
        m_receive = nullptr;
        Transceiver::DoDispose();
    }

  private:
    void AddPort(const Ptr<NetDevice>& device)
    {
        const std::size_t index = m_ports.size();
        m_ports.push_back({device, IsCsma(*device), 0, Time()});
        const Ptr<Node> node = device->GetNode();
        node->RegisterProtocolHandler(MakeBoundCallback(&Receive, this, index), ETHER_TYPE, device);
        const auto transmit = MakeBoundCallback(&BeginTransmission, this, index);
        const auto listen = MakeBoundCallback(&EndReception, this, index);
        if (m_ports.back().isCsma)
        {
            device->TraceConnectWithoutContext("PhyTxBegin", transmit);
            device->TraceConnectWithoutContext("PhyRxEnd", listen);
            device->TraceConnectWithoutContext("PhyTxDrop",
                                               MakeCallback(&LanTransceiver::Drop, this));
        }
        else
        {
            m_ports.back().GetQueue()->TraceConnectWithoutContext("Dequeue", transmit);
            device->TraceConnectWithoutContext("PhyRxDrop", listen);
            node->RegisterProtocolHandler(MakeBoundCallback(&Overhear, this, index),
                                          0,
                                          device,
                                          true);
        }
    }

    void SendOn(const LanPort& port, const Packet& frame, const Address& to)
    {
        LanTag tag;
        tag.node = port.device->GetNode()->GetId();
        tag.device = m_ports.front().device->GetIfIndex();
        tag.bytes = frame.GetSize();
        tag.serial = ++m_serial;
        tag.bitRate = port.GetBitRate();
        const Ptr<Packet> copy = frame.Copy();
        copy->AddPacketTag(tag);
        if (!port.device->Send(copy, to.IsInvalid() ? port.device->GetBroadcast() : to, ETHER_TYPE))
        {
            ++m_drops;
        }
    }

    static void BeginTransmission(LanTransceiver* self, std::size_t index, Ptr<const Packet> frame)
    {
        if (self->m_offSince)
        {
            return;
        }
        LanPort& port = self->m_ports[index];
        const Time duration = port.GetDuration(frame->GetSize());
        if (LanTag tag; frame->PeekPacketTag(tag))
        {
            port.latestSerial = tag.serial;
            port.latestEnd = Simulator::Now() + duration;
        }
        self->m_transmitTrace(frame, duration, std::nullopt);
    }

    static void EndReception(LanTransceiver* self, std::size_t index, Ptr<const Packet> frame)
    {
        if (!self->m_offSince && !self->m_receiveTrace.IsEmpty())
        {
            self->m_receiveTrace(frame, self->m_ports[index].GetDuration(frame->GetSize()));
        }
    }

    static void Overhear(LanTransceiver* self,
                         std::size_t index,
                         Ptr<NetDevice> /* device */,
                         Ptr<const Packet> frame,
                         uint16_t /* protocol */,
                         const Address& /* from */,
                         const Address& /* to */,
                         NetDevice::PacketType /* type */)
    {
        EndReception(self, index, frame);
    }

    static void Receive(LanTransceiver* self,
                        std::size_t index,
                        Ptr<NetDevice> /* device */,
                        Ptr<const Packet> packet,
                        uint16_t /* protocol */,
                        const Address& from,
                        const Address& /* to */,
                        NetDevice::PacketType /* type */)
    {
        const Ptr<Packet> frame = packet->Copy();
        LanTag tag;
        if (self->m_offSince || !self->m_receive || !frame->RemovePacketTag(tag) ||
            NodeList::GetNode(tag.node)
                ->GetDevice(tag.device)
                ->GetObject<LanTransceiver>()
                ->WasCutShort(tag.serial))
        {
            return;
        }
        frame->RemoveAtEnd(frame->GetSize() - tag.bytes);
        self->m_portsByAddress[from] = index;
        Signal signal;
        signal.metric = static_cast<double>(tag.bitRate);
        self->m_receive(frame, from, signal);
    }

    void Drop(Ptr<const Packet> frame)
    {
        LanTag tag;
        m_drops += !m_offSince && frame->PeekPacketTag(tag) ? 1 : 0;
    }

    /// ns-3's channels deliver a frame even if its sender died in the middle of it.
    bool WasCutShort(uint64_t serial) const
    {
        return m_offSince && std::any_of(m_ports.begin(), m_ports.end(), [&](const LanPort& port) {
                   return port.latestSerial == serial && *m_offSince < port.latestEnd;
               });
    }

    std::vector<LanPort> m_ports;
    std::map<Address, std::size_t> m_portsByAddress;
    ReceiveCallback m_receive;
    std::optional<Time> m_offSince;
    uint64_t m_serial{0};
    uint64_t m_repeats{0};
    uint64_t m_drops{0};
};

NS_OBJECT_ENSURE_REGISTERED(LanTransceiver);

} // namespace

bool
IsLan(const Ptr<NetDevice>& device)
{
    return DynamicCast<SimpleNetDevice>(device) || IsCsma(*device);
}

Ptr<Transceiver>
MakeLanTransceiver(const NetDeviceContainer& devices)
{
    const Ptr<Node> node = devices.Get(0)->GetNode();
    std::set<uint32_t> neighbours;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const Ptr<Channel> channel = devices.Get(i)->GetChannel();
        if (!channel)
        {
            throw std::invalid_argument("a device needs its channel before minmax-tree");
        }
        // An arc has one weight, and a neighbour one address.
        for (std::size_t j = 0; devices.GetN() > 1 && j < channel->GetNDevices(); ++j)
        {
            const Ptr<Node> other = channel->GetDevice(j)->GetNode();
            if (other != node && !neighbours.insert(other->GetId()).second)
            {
                throw std::invalid_argument("nodes " + std::to_string(node->GetId()) + " and " +
                                            std::to_string(other->GetId()) +
                                            " are linked twice; pass the devices of one link");
            }
        }
    }
    return CreateObject<LanTransceiver>(devices);
}

} // namespace ns3::minmax
