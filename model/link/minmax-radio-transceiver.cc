// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-radio-transceiver.h"

#include "ns3/double.h"
#include "ns3/minmax-channel-loss.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::minmax
{

namespace
{

std::optional<double>
MeasureDistance(const Node& one, const Node& other)
{
    const auto here = one.GetObject<MobilityModel>();
    const auto there = other.GetObject<MobilityModel>();
    return here && there ? std::optional(here->GetDistanceFrom(there)) : std::nullopt;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(RadioTag);

TypeId
RadioTag::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::minmax::RadioTag")
                                  .SetParent<Tag>()
                                  .SetGroupName("MinMaxTree")
                                  .AddConstructor<RadioTag>();
    return tid;
}

std::optional<RadioTag::Fields>
RadioTag::Read(const Packet& packet)
{
    RadioTag tag;
    return packet.PeekPacketTag(tag) ? std::optional(tag.m_fields) : std::nullopt;
}

void
RadioTag::Write(Packet& packet, const Fields& fields)
{
    RadioTag tag;
    packet.RemovePacketTag(tag);
    tag.m_fields = fields;
    packet.AddPacketTag(tag);
}

TypeId
RadioTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
RadioTag::GetSerializedSize() const
{
    return sizeof(Fields);
}

void
RadioTag::Serialize(TagBuffer buffer) const
{
    buffer.Write(reinterpret_cast<const uint8_t*>(&m_fields), sizeof(Fields));
}

void
RadioTag::Deserialize(TagBuffer buffer)
{
    buffer.Read(reinterpret_cast<uint8_t*>(&m_fields), sizeof(Fields));
}

void
RadioTag::Print(std::ostream& out) const
{
    out << "node=" << m_fields.node << " serial=" << m_fields.serial
        << " power=" << m_fields.wantedDbm << "dBm";
}

NS_OBJECT_ENSURE_REGISTERED(RadioTransceiver);

TypeId
RadioTransceiver::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::RadioTransceiver")
            .SetParent<Transceiver>()
            .SetGroupName("MinMaxTree")
            .AddAttribute("LeastPower",
                          "The least transmit power that the radio can apply, in dBm.",
                          DoubleValue(-200),
                          MakeDoubleAccessor(&RadioTransceiver::m_leastPowerDbm),
                          MakeDoubleChecker<double>());
    return tid;
}

RadioTransceiver::RadioTransceiver(const Ptr<NetDevice>& device)
    : m_device(device)
{
}

void
RadioTransceiver::DoDispose()
{
    m_device = nullptr;
    m_receive = nullptr;
    Transceiver::DoDispose();
}

std::vector<Peer>
RadioTransceiver::GetPeers() const
{
    return {};
}

std::optional<double>
RadioTransceiver::GetFullPowerDbm() const
{
    return GetPhyPowerDbm();
}

double
RadioTransceiver::GetLeastPowerDbm() const
{
    return m_leastPowerDbm;
}

double
RadioTransceiver::GetNeededPowerDbm(double lossDb) const
{
    // Without path loss picowatts would do, which says nothing of any real radio.
    if (!IsOnChannelWithPathLoss())
    {
        return std::min(GetPhyPowerDbm(), m_leastFullPowerHeardDbm);
    }
    return std::max(GetSensitivityDbm() + lossDb, m_leastPowerDbm);
}

bool
RadioTransceiver::IsOnChannelWithPathLoss() const
{
    return m_hasPathLoss ? *m_hasPathLoss : HasPathLoss(m_device->GetChannel());
}

void
RadioTransceiver::Send(Ptr<Packet> frame, const Address& to, std::optional<double> powerDbm)
{
    const double fullDbm = GetPhyPowerDbm();
    if (powerDbm)
    {
        CheckPower(*powerDbm, m_leastPowerDbm, fullDbm);
        powerDbm = GetAppliedPowerDbm(*powerDbm);
    }
    if (IsOff())
    {
        return;
    }
    // The device adds its headers in place, and the caller may want to send the frame again.
    const Ptr<Packet> copy = frame->Copy();
    RadioTag::Write(*copy,
                    {m_device->GetNode()->GetId(),
                     m_device->GetIfIndex(),
                     m_serial++,
                     powerDbm.value_or(fullDbm),
                     std::numeric_limits<double>::quiet_NaN()});
    Enqueue(copy, to.IsInvalid() ? m_device->GetBroadcast() : to);
}

double
RadioTransceiver::GetGainDb(bool /* isSending */) const
{
    return 0;
}

void
RadioTransceiver::SendPreamble(const Preamble& preamble,
                               Ptr<const Packet> standIn,
                               std::optional<double> powerDbm)
{
    if (IsOff())
    {
        return;
    }
    const double sentDbm = powerDbm ? GetAppliedPowerDbm(*powerDbm) : GetPhyPowerDbm();
    if (!preamble.duration.IsZero())
    {
        m_transmitTrace(standIn, preamble.duration, sentDbm);
    }
    // A signal is noticed somewhat below the power at which the longest frames arrive safely.
    constexpr double NOTICED_BELOW_DB = 4;
    const Ptr<Channel> channel = m_device->GetChannel();
    for (std::size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = channel->GetDevice(i);
        const auto other = device ? device->GetObject<RadioTransceiver>() : nullptr;
        if (other && device != m_device &&
            PredictReceivedDbm(channel,
                               sentDbm + GetGainDb(true),
                               *m_device->GetNode(),
                               *device->GetNode()) +
                    other->GetGainDb(false) >=
                other->GetSensitivityDbm() - NOTICED_BELOW_DB)
        {
            Simulator::ScheduleWithContext(device->GetNode()->GetId(),
                                           Time(),
                                           &RadioTransceiver::NotePreamble,
                                           other,
                                           preamble);
        }
    }
}

void
RadioTransceiver::NoteAttempt(const Packet& frame, RadioTag::Fields fields, double powerDbm)
{
    m_retries += std::isnan(fields.sentDbm) ? 0 : 1;
    fields.sentDbm = powerDbm;
    // Traces give the frame as const. It is the copy that Send made, and only its tag changes.
    RadioTag::Write(const_cast<Packet&>(frame), fields);
    if (m_latest.start != Simulator::Now())
    {
        m_latest = {{}, Simulator::Now(), Simulator::Now()};
    }
    m_latest.serials.push_back(fields.serial);
}

void
RadioTransceiver::NoteTransmission(Ptr<const Packet> frame, Time duration, double powerDbm)
{
    if (m_latest.start == Simulator::Now())
    {
        m_latest.end = m_latest.start + duration;
    }
    m_transmitTrace(frame, duration, powerDbm);
}

void
RadioTransceiver::NoteDrop(const Packet& frame)
{
    m_drops += !IsOff() && RadioTag::Read(frame) ? 1 : 0;
}

bool
RadioTransceiver::WasCutShort(uint64_t serial) const
{
    return m_offSince && *m_offSince < m_latest.end &&
           std::count(m_latest.serials.begin(), m_latest.serials.end(), serial) > 0;
}

void
RadioTransceiver::Deliver(const Packet& frame,
                          const Address& from,
                          std::optional<double> receivedDbm)
{
    if (IsOff() || !m_receive)
    {
        return;
    }
    Signal signal;
    if (const auto fields = RadioTag::Read(frame))
    {
        // ns-3's channels deliver a frame even if its sender died in the middle of it.
        const auto sender = NodeList::GetNode(fields->node)
                                ->GetDevice(fields->device)
                                ->GetObject<RadioTransceiver>();
        if (sender->WasCutShort(fields->serial))
        {
            return;
        }
        m_hasPathLoss = IsOnChannelWithPathLoss();
        if (!*m_hasPathLoss)
        {
            m_leastFullPowerHeardDbm = std::min(m_leastFullPowerHeardDbm, sender->GetPhyPowerDbm());
            signal.distance = MeasureDistance(*sender->m_device->GetNode(), *m_device->GetNode());
        }
        if (receivedDbm)
        {
            // Without the noise of converting to watts and back, equal losses are measured equal.
            constexpr double STEPS_PER_DB = 1e10;
            signal.lossDb =
                std::round((fields->sentDbm - *receivedDbm) * STEPS_PER_DB) / STEPS_PER_DB;
        }
    }
    const Ptr<Packet> copy = frame.Copy();
    RadioTag tag;
    copy->RemovePacketTag(tag);
    m_receive(copy, from, signal);
}

void
RadioTransceiver::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = std::move(callback);
}

void
RadioTransceiver::SwitchOff()
{
    if (!IsOff())
    {
        m_offSince = Simulator::Now();
        Silence();
    }
}

bool
RadioTransceiver::IsOff() const
{
    return m_offSince.has_value();
}

uint64_t
RadioTransceiver::GetMacRetries() const
{
    return m_retries;
}

uint64_t
RadioTransceiver::GetMacDrops() const
{
    return m_drops;
}

} // namespace ns3::minmax
