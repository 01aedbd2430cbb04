// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-ideal-transceiver.h"

#include "ns3/ethernet-header.h"
#include "ns3/minmax-ideal-device.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(IdealTransceiver);

TypeId
IdealTransceiver::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::IdealTransceiver").SetParent<Transceiver>().SetGroupName("MinMaxTree");
    return tid;
}

IdealTransceiver::IdealTransceiver(IdealChannel* channel, IdealNetDevice* device, uint32_t index)
    : m_channel(channel),
      m_device(device),
      m_index(index)
{
}

void
IdealTransceiver::DoDispose()
{
    m_receive = nullptr;
    m_prefetch = nullptr;
    m_pcap = nullptr;
    m_channel = nullptr;
    m_antenna = nullptr;
    Transceiver::DoDispose();
}

Medium
IdealTransceiver::GetMedium() const
{
    return m_channel->GetMedium();
}

std::vector<Peer>
IdealTransceiver::GetPeers() const
{
    std::vector<Peer> peers;
    if (!m_channel->m_isBroadcast)
    {
        for (const auto& link : m_channel->GetLinks(m_index))
        {
            peers.push_back({link.node, IdealNetDevice::GetAddressOf(link.head)});
        }
    }
    return peers;
}

Time
IdealTransceiver::GetAirtime(uint32_t bytes) const
{
    return m_channel->GetAirtime(bytes);
}

std::optional<double>
IdealTransceiver::GetFullPowerDbm() const
{
    return m_channel->m_fullPowerDbm;
}

double
IdealTransceiver::GetNeededPowerDbm(double lossDb) const
{
    return PowerBudget::IDEAL_SENSITIVITY_DBM + lossDb;
}

void
IdealTransceiver::Send(Ptr<Packet> frame, const Address& to, std::optional<double> powerDbm)
{
    if (to.IsInvalid() && !m_channel->m_isBroadcast)
    {
        throw std::invalid_argument("the link ideal-unicast cannot broadcast");
    }
    if (powerDbm)
    {
        const auto full = GetFullPowerDbm();
        if (!full)
        {
            throw std::invalid_argument("a link without path losses has no transmit power");
        }
        CheckPower(*powerDbm, -HUGE_VAL, *full);
        powerDbm = GetAppliedPowerDbm(*powerDbm);
    }
    Transmit(frame, ETHER_TYPE, to, powerDbm, m_antenna);
}

void
IdealTransceiver::SendToSome(Ptr<Packet> frame,
                             const std::vector<Address>& concerned,
                             std::optional<double> powerDbm)
{
    std::transform(concerned.begin(),
                   concerned.end(),
                   std::back_inserter(m_concerned),
                   &IdealNetDevice::GetIndexOf);
    std::sort(m_concerned.begin(), m_concerned.end());
    Send(frame, Address(), powerDbm);
}

void
IdealTransceiver::Transmit(Ptr<const Packet> packet,
                           uint16_t protocol,
                           const Address& to,
                           std::optional<double> powerDbm,
                           const Ptr<AntennaModel>& antenna)
{
    std::vector<uint32_t> concerned = std::exchange(m_concerned, {});
    if (m_offSince)
    {
        return;
    }
    std::optional<uint32_t> receiver;
    if (!to.IsInvalid())
    {
        receiver = IdealNetDevice::GetIndexOf(to);
    }
    const Time airtime = GetAirtime(packet->GetSize());
    m_transmitTrace(packet, airtime, powerDbm ? powerDbm : GetFullPowerDbm());
    if (m_pcap)
    {
        Capture(*packet,
                protocol,
                m_device->GetAddress(),
                receiver ? to : m_device->GetBroadcast());
    }
    m_channel->Carry({packet, protocol, m_index, receiver, powerDbm, std::move(concerned)},
                     airtime,
                     antenna);
}

void
IdealTransceiver::Receive(const Arrival& frame, const Signal& signal)
{
    if (m_awakeSince && *m_awakeSince > Simulator::Now() - frame.airtime)
    {
        return;
    }
    if (!m_offSince && !m_receiveTrace.IsEmpty())
    {
        m_receiveTrace(frame.packet, frame.airtime);
    }
    // Listening may just have emptied the battery.
    if (m_offSince)
    {
        return;
    }
    if (m_pcap)
    {
        Capture(*frame.packet,
                frame.protocol,
                frame.from,
                frame.isBroadcast ? m_device->GetBroadcast() : m_device->GetAddress());
    }
    if (frame.isOverheard)
    {
        return;
    }
    if (frame.protocol != ETHER_TYPE)
    {
        m_device->Receive(frame.packet, frame.protocol, frame.from, frame.isBroadcast);
    }
    else if (m_receive)
    {
        m_receive(frame.packet, frame.from, signal);
    }
}

void
IdealTransceiver::Capture(const Packet& packet,
                          uint16_t protocol,
                          const Address& from,
                          const Address& to)
{
    EthernetHeader header;
    header.SetSource(Mac48Address::ConvertFrom(from));
    header.SetDestination(Mac48Address::ConvertFrom(to));
    header.SetLengthType(protocol);
    m_pcap->Write(Simulator::Now(), header, &packet);
}

void
IdealTransceiver::SetAntenna(Ptr<AntennaModel> antenna)
{
    if (antenna)
    {
        m_channel->GetMobility(m_index); // Throws if there is no position to aim from.
    }
    m_antenna = antenna;
}

void
IdealTransceiver::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = std::move(callback);
    m_prefetch = nullptr;
}

void
IdealTransceiver::SetPrefetch(std::function<void(PrefetchStep)> prefetch)
{
    m_prefetch = std::move(prefetch);
}

void
IdealTransceiver::SetPcap(Ptr<PcapFileWrapper> file)
{
    m_pcap = file;
}

void
IdealTransceiver::SwitchOff()
{
    m_offSince = m_offSince.value_or(Simulator::Now());
}

bool
IdealTransceiver::TrySleep()
{
    m_awakeSince = Time::Max();
    return true;
}

void
IdealTransceiver::WakeUp()
{
    m_awakeSince = Min(m_awakeSince.value_or(Time()), Simulator::Now());
}

void
IdealTransceiver::SendPreamble(const Preamble& preamble,
                               Ptr<const Packet> standIn,
                               std::optional<double> powerDbm)
{
    if (m_offSince)
    {
        return;
    }
    powerDbm = powerDbm ? GetAppliedPowerDbm(*powerDbm) : GetFullPowerDbm();
    if (!preamble.duration.IsZero())
    {
        m_transmitTrace(standIn, preamble.duration, powerDbm);
    }
    for (const auto& link : m_channel->GetLinks(m_index))
    {
        const bool isTooWeak =
            powerDbm && GetNeededPowerDbm(link.lossDb) > *powerDbm + POWER_TOLERANCE_DB;
        if (!isTooWeak)
        {
            Simulator::ScheduleWithContext(link.node,
                                           Time(),
                                           &IdealTransceiver::NotePreamble,
                                           m_channel->m_stations[link.head].transceiver,
                                           preamble);
        }
    }
}

bool
IdealTransceiver::WasOffBefore(const Time& time) const
{
    return m_offSince && *m_offSince < time;
}

uint64_t
IdealTransceiver::GetMacRetries() const
{
    return 0;
}

uint64_t
IdealTransceiver::GetMacDrops() const
{
    return 0;
}

Ptr<NetDevice>
IdealTransceiver::GetDevice() const
{
    return m_device;
}

} // namespace ns3::minmax
