// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/lr-wpan-net-device.h"
#include "ns3/minmax-lr-wpan-access.h"
#include "ns3/minmax-power-units.h"
#include "ns3/minmax-radio-transceiver.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

#include <array>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

using compat::lrwpan::LrWpanNetDevice;

double
GetTotalDbm(const SpectrumValue& psd)
{
    constexpr double BAND_HZ = 1e6; // All bands of the 802.15.4 spectrum model are this wide.
    return ToDbm(Sum(psd) * BAND_HZ);
}

Ptr<SpectrumValue>
ScaleTo(const SpectrumValue& psd, double powerDbm)
{
    const Ptr<SpectrumValue> scaled = psd.Copy();
    *scaled *= std::pow(10, (powerDbm - GetTotalDbm(psd)) / 10);
    return scaled;
}

/// A stock device starts with the same short address as all others, which breaks unicast.
void
EnsureShortAddress(const Ptr<LrWpanNetDevice>& device)
{
    const Mac16Address own = device->GetMac()->GetShortAddress();
    const bool isUnset = own == Mac16Address("ff:ff") || own == Mac16Address("ff:fe");
    if (!isUnset && own != Mac16Address("00:00"))
    {
        return;
    }
    std::set<Mac16Address> taken;
    const Ptr<Channel> channel = device->GetChannel();
    for (std::size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        const auto other = DynamicCast<LrWpanNetDevice>(channel->GetDevice(i));
        if (other && other != device)
        {
            taken.insert(other->GetMac()->GetShortAddress());
        }
    }
    if (!isUnset && taken.count(own) == 0)
    {
        return; // A coordinator's address.
    }
    for (uint16_t number = 1; number <= LAST_SHORT_ADDRESS; ++number)
    {
        if (taken.count(MakeShortAddress(number)) == 0)
        {
            device->GetMac()->SetShortAddress(MakeShortAddress(number));
            return;
        }
    }
    throw std::invalid_argument("the 802.15.4 channel has no short address left");
}

/// Stands in for whichever callback the MAC has, which is the device's or a script's own.
template <typename MacCallback>
struct Interception
{
    /// Call it before each use of the MAC's callback, since a script may have set another.
    void Renew(MacCallback& installed)
    {
        if (installed.GetImpl() != ours.GetImpl())
        {
            theirs = std::exchange(installed, ours);
        }
    }

    MacCallback ours;
    MacCallback theirs;
};

/// Drives a stock 802.15.4 device. Its frames have no EtherType, so ours are known by their tag.
class LrWpanTransceiver : public RadioTransceiver
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::LrWpanTransceiver")
                                      .SetParent<RadioTransceiver>()
                                      .SetGroupName("MinMaxTree");
        return tid;
    }

    explicit LrWpanTransceiver(const Ptr<LrWpanNetDevice>& device)
        : RadioTransceiver(device),
          m_wpan(device),
          m_phy(device->GetPhy())
    {
        m_phy->TraceConnectWithoutContext(
            "PhyTxBegin",
            MakeCallback(&LrWpanTransceiver::BeginTransmission, this));
        m_phy->TraceConnectWithoutContext("PhyTxEnd",
                                          MakeCallback(&LrWpanTransceiver::EndTransmission, this));
        m_phy->TraceConnectWithoutContext("PhyRxEnd",
                                          MakeCallback(&LrWpanTransceiver::EndReception, this));
        const auto mac = device->GetMac();
        mac->TraceConnectWithoutContext("MacTxDrop", MakeCallback(&LrWpanTransceiver::Drop, this));
        mac->TraceConnectWithoutContext("MacTxDequeue",
                                        MakeCallback(&LrWpanTransceiver::Dequeue, this));
        mac->TraceConnectWithoutContext("MacTxEnqueue",
                                        MakeCallback(&LrWpanTransceiver::CountQueued, this));
        m_indication.ours = MakeCallback(&LrWpanTransceiver::Receive, this);
        m_confirm.ours = MakeCallback(&LrWpanTransceiver::Confirm, this);
        // Later releases connect PHY, MAC and device only as the simulation starts.
        Simulator::ScheduleWithContext(device->GetNode()->GetId(),
                                       Time(),
                                       &LrWpanTransceiver::StaySilent,
                                       this);
    }

    Medium GetMedium() const override
    {
        constexpr double ACCESS_SYMBOLS = 7 * 20 + 8 + 12; // Back-off, assessment and turnaround.
        const Time access = Seconds(ACCESS_SYMBOLS / m_phy->GetDataOrSymbolRate(false));
        return {true, true, true, access + GetAirtime(MTU)};
    }

    Time GetAirtime(uint32_t bytes) const override
    {
        return GetDuration(bytes + compat::LR_WPAN_MAC_BYTES);
    }

    double GetSensitivityDbm() const override
    {
        // The standard's sensitivity loses 1 % of short frames. This loses 1 in 100,000 long ones.
        constexpr double ABOVE_NOISE_DB = 3;
        return GetTotalDbm(*m_phy->GetNoisePowerSpectralDensity()) + ABOVE_NOISE_DB;
    }

    double GetPhyPowerDbm() const override
    {
        return GetTotalDbm(m_ownPsd ? *m_ownPsd : *GetTransmitPsd(*m_phy));
    }

    void SetPhyPowerDbm(double powerDbm) override
    {
        // The PHY's own attribute holds whole dBm from -32 up.
        m_phy->SetTxPowerSpectralDensity(ScaleTo(*GetTransmitPsd(*m_phy), powerDbm));
    }

    void SetAntenna(Ptr<AntennaModel> antenna) override
    {
        m_antenna = antenna;
    }

    // The PHY takes a request to turn off in the middle of a damaged frame for a fatal error.
    bool TrySleep() override
    {
        if (m_queued > 0 || GetLockedSignal(*m_phy) || Simulator::Now() < m_acknowledgingUntil)
        {
            return false;
        }
        m_wpan->GetMac()->SetRxOnWhenIdle(false);
        return true;
    }

    void WakeUp() override
    {
        m_wpan->GetMac()->SetRxOnWhenIdle(true);
    }

  protected:
    void DoDispose() override
    {
        m_wpan = nullptr;
        m_phy = nullptr;
        m_indication = {};
        m_confirm = {};
        RadioTransceiver::DoDispose();
    }

    void Enqueue(Ptr<Packet> frame, const Address& to) override
    {
        if (frame->GetSize() > MTU)
        {
            throw std::invalid_argument("an 802.15.4 frame holds " + std::to_string(MTU) +
                                        " bytes, not " + std::to_string(frame->GetSize()));
        }
        if (m_antenna)
        {
            m_queuedAntennas[RadioTag::Read(*frame)->serial] = m_antenna;
        }
        m_confirm.Renew(GetConfirmCallback(*m_wpan->GetMac()));
        m_wpan->Send(frame, to, ETHER_TYPE);
    }

    // Forcing the PHY off under a busy MAC is a fatal error. A MAC that hears no more from its PHY
    // just waits, for ever and without an event.
    void Silence() override
    {
        m_phy->SetPdDataIndicationCallback({});
        m_phy->SetPlmeSetTRXStateConfirmCallback({});
    }

  private:
    void StaySilent()
    {
        if (IsOff())
        {
            Silence();
        }
    }

    Time GetDuration(uint32_t psduBytes) const
    {
        constexpr uint32_t PHY_HEADER_BYTES = 6;
        return Seconds((psduBytes + PHY_HEADER_BYTES) * 8 / m_phy->GetDataOrSymbolRate(true));
    }

    // The PHY reads its power and antenna after this trace.
    void BeginTransmission(Ptr<const Packet> frame)
    {
        EndTransmission(frame);
        double powerDbm = GetPhyPowerDbm();
        if (const auto fields = RadioTag::Read(*frame))
        {
            m_ownPsd = GetTransmitPsd(*m_phy);
            m_ownAntenna = GetPhyAntenna(*m_phy);
            powerDbm = fields->wantedDbm;
            SetPhyPowerDbm(powerDbm);
            if (const auto beam = m_queuedAntennas.find(fields->serial);
                beam != m_queuedAntennas.end())
            {
                m_phy->SetAntenna(beam->second);
            }
            NoteAttempt(*frame, *fields, powerDbm);
        }
        NoteTransmission(frame, GetDuration(frame->GetSize()), powerDbm);
    }

    void EndTransmission(Ptr<const Packet> /* frame */)
    {
        if (m_ownPsd)
        {
            m_phy->SetTxPowerSpectralDensity(m_ownPsd);
            m_phy->SetAntenna(m_ownAntenna);
            m_ownPsd = nullptr;
        }
    }

    void EndReception(Ptr<const Packet> frame, double /* quality */)
    {
        if (!IsOff())
        {
            const auto signal = GetLockedSignal(*m_phy);
            m_receivedDbm = GetTotalDbm(*signal->psd);
            m_indication.Renew(GetIndicationCallback(*m_wpan->GetMac()));
            m_receiveTrace(frame, signal->duration);
        }
    }

    void Receive(compat::lrwpan::McpsDataIndicationParams params, Ptr<Packet> frame)
    {
        if (!RadioTag::Read(*frame))
        {
            if (!m_indication.theirs.IsNull())
            {
                m_indication.theirs(params, frame);
            }
        }
        // A promiscuous MAC also passes up what is meant for others.
        else if (params.m_dstAddr.IsBroadcast() ||
                 params.m_dstAddr == m_wpan->GetMac()->GetShortAddress())
        {
            if (!params.m_dstAddr.IsBroadcast())
            {
                constexpr uint32_t TURNAROUND_AND_ACK_BYTES = 6 + 5;
                m_acknowledgingUntil = Simulator::Now() + GetDuration(TURNAROUND_AND_ACK_BYTES);
            }
            Deliver(*frame, params.m_srcAddr, m_receivedDbm);
        }
    }

    void Confirm(compat::lrwpan::McpsDataConfirmParams params)
    {
        // The device gives all its requests the handle 0.
        const auto frame = GetFrameInProgress(*m_wpan->GetMac());
        const bool isOurs = params.m_msduHandle == 0 && frame && RadioTag::Read(*frame);
        if (!isOurs && !m_confirm.theirs.IsNull())
        {
            m_confirm.theirs(params);
        }
    }

    void Drop(Ptr<const Packet> frame)
    {
        NoteDrop(*frame);
    }

    void CountQueued(Ptr<const Packet> /* frame */)
    {
        ++m_queued;
    }

    void Dequeue(Ptr<const Packet> frame)
    {
        --m_queued;
        if (const auto fields = RadioTag::Read(*frame))
        {
            m_queuedAntennas.erase(fields->serial);
        }
    }

    Ptr<LrWpanNetDevice> m_wpan;
    Ptr<compat::lrwpan::LrWpanPhy> m_phy;
    Ptr<AntennaModel> m_antenna;
    std::map<uint64_t, Ptr<AntennaModel>> m_queuedAntennas; ///< By serial.
    /// The PHY's own power and antenna, while one of our frames has replaced them.
    Ptr<SpectrumValue> m_ownPsd;
    Ptr<AntennaModel> m_ownAntenna;
    double m_receivedDbm{0};
    int64_t m_queued{0}; ///< In the MAC, other protocols' frames too.
    Time m_acknowledgingUntil;
    Interception<compat::lrwpan::McpsDataIndicationCallback> m_indication;
    Interception<compat::lrwpan::McpsDataConfirmCallback> m_confirm;
};

NS_OBJECT_ENSURE_REGISTERED(LrWpanTransceiver);

} // namespace

Mac16Address
MakeShortAddress(uint16_t number)
{
    const std::array<uint8_t, 2> bytes{static_cast<uint8_t>(number >> 8),
                                       static_cast<uint8_t>(number)};
    Mac16Address address;
    address.CopyFrom(bytes.data());
    return address;
}

Ptr<Transceiver>
MakeLrWpanTransceiver(const Ptr<NetDevice>& device)
{
    const auto wpan = DynamicCast<LrWpanNetDevice>(device);
    if (!wpan)
    {
        return nullptr;
    }
    if (!wpan->GetChannel())
    {
        throw std::invalid_argument("an 802.15.4 device needs its channel before minmax-tree");
    }
    EnsureShortAddress(wpan);
    return CreateObject<LrWpanTransceiver>(wpan);
}

} // namespace ns3::minmax
