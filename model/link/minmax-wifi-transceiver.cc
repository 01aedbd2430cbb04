// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/error-model.h"
#include "ns3/ht-configuration.h"
#include "ns3/minmax-compat.h"
#include "ns3/minmax-private-member.h"
#include "ns3/minmax-radio-transceiver.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/minmax-wifi-power-traces.h"
#include "ns3/minmax-wifi-settings.h"
#include "ns3/node.h"
#include "ns3/phy-entity.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <stdexcept>

namespace ns3::minmax
{

using WifiEntitiesKey = MemberKey<WifiMacQueue, 0>;
auto GetMember(WifiEntitiesKey key);
template struct PrivateMember<WifiEntitiesKey, &WifiPhy::m_phyEntities>;

namespace
{

void
CancelPreambleDetection(WifiPhy& phy)
{
    for (const auto& [modulation, entity] : phy.*GetMember(WifiEntitiesKey()))
    {
        entity->CancelRunningEndPreambleDetectionEvents();
    }
}

/// Drives a stock Wi-Fi device, which other protocols may use too.
class WifiTransceiver : public RadioTransceiver
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::WifiTransceiver")
                                      .SetParent<RadioTransceiver>()
                                      .SetGroupName("MinMaxTree");
        return tid;
    }

    explicit WifiTransceiver(const Ptr<WifiNetDevice>& device)
        : RadioTransceiver(device),
          m_wifi(device),
          m_phy(device->GetPhy()),
          m_settings(device),
          m_powerTraces(*m_phy, [this](const auto& psdus, const auto& vector, double watts) {
              return BeginTransmission(psdus, vector, watts);
          })
    {
        m_phy->TraceConnectWithoutContext("PhyRxBegin",
                                          MakeCallback(&WifiTransceiver::BeginReception, this));
        m_phy->TraceConnectWithoutContext("PhyRxPayloadBegin",
                                          MakeCallback(&WifiTransceiver::BeginPayload, this));
        device->GetMac()->TraceConnectWithoutContext("DroppedMpdu",
                                                     MakeCallback(&WifiTransceiver::Drop, this));
        device->GetNode()->RegisterProtocolHandler(MakeCallback(&WifiTransceiver::Receive, this),
                                                   ETHER_TYPE,
                                                   device);
    }

    Medium GetMedium() const override
    {
        constexpr int DIFS_AND_BACKOFF_SLOTS = 2 + 15;
        // From 802.11n on, the MAC repeats a unicast under a block acknowledgement agreement until
        // its time in the queue runs out, which is half a second.
        return {true,
                true,
                true,
                m_phy->GetSifs() + m_phy->GetSlot() * DIFS_AND_BACKOFF_SLOTS + GetAirtime(MTU),
                static_cast<bool>(m_wifi->GetHtConfiguration())};
    }

    Time GetAirtime(uint32_t bytes) const override
    {
        return m_settings.GetBroadcastAirtime(bytes);
    }

    double GetSensitivityDbm() const override
    {
        return m_settings.GetSensitivityDbm();
    }

    double GetPhyPowerDbm() const override
    {
        return m_ownPowers ? m_ownPowers->fullDbm : m_settings.GetDefaultPowerDbm();
    }

    void SetPhyPowerDbm(double powerDbm) override
    {
        // The PHY would send less without a word, and every measured loss would be too high.
        if (powerDbm > m_settings.GetPowerLimitDbm())
        {
            throw std::invalid_argument("a transmit power of " +
                                        std::to_string(std::lround(powerDbm)) +
                                        " dBm is above the Wi-Fi PHY's PowerDensityLimit");
        }
        m_phy->SetTxPowerStart(powerDbm);
        m_phy->SetTxPowerEnd(powerDbm);
    }

    bool TrySleep() override
    {
        // The MAC answers a frame, or awaits its answer, after a gap in which the PHY is idle.
        const Time gap = m_phy->GetSifs() + m_phy->GetSlot() * 2;
        if (!m_phy->IsStateIdle() || Simulator::Now() < m_phy->GetLastRxEndTime() + gap ||
            HasQueuedFrame())
        {
            return false;
        }
        // The PHY is idle for a frame's first microseconds too, and would go on with it in its
        // sleep.
        CancelPreambleDetection(*m_phy);
        m_phy->SetSleepMode();
        return true;
    }

    void WakeUp() override
    {
        if (m_phy->IsStateSleep())
        {
            m_phy->ResumeFromSleep();
        }
    }

  protected:
    double GetGainDb(bool isSending) const override
    {
        return isSending ? m_phy->GetTxGain() : m_phy->GetRxGain();
    }

    void DoDispose() override
    {
        m_queues.clear();
        m_wifi = nullptr;
        m_phy = nullptr;
        m_listeningTo = nullptr;
        RadioTransceiver::DoDispose();
    }

    void Enqueue(Ptr<Packet> frame, const Address& to) override
    {
        m_wifi->Send(frame, to, ETHER_TYPE);
    }

    // WifiPhy::SetOffMode in the middle of a frame exchange leaves events behind that crash. So
    // the radio turns deaf and mute at once, and is switched off when its exchange has run out.
    void Silence() override
    {
        constexpr double NO_GAIN_DB = -1000;
        m_phy->SetTxGain(NO_GAIN_DB);
        m_phy->SetRxGain(NO_GAIN_DB);
        const Ptr<ErrorModel> dropAll = MakeDropAllModel();
        m_phy->SetPostReceptionErrorModel(dropAll);
        Simulator::Schedule(m_phy->GetSifs() + TimeStep(1), &WifiTransceiver::PowerDown, this);
    }

  private:
    /// A block acknowledgement can hold a frame back while this many others are heard.
    static constexpr std::size_t HEARD_FRAMES_KEPT = 256;

    struct Heard
    {
        uint32_t node;
        uint64_t serial;
        double powerDbm;
    };

    struct OwnPowers
    {
        double firstDbm;
        double lastDbm;
        double fullDbm;
    };

    bool HasQueuedFrame()
    {
        if (m_queues.empty())
        {
            for (const char* name : {"Txop", "VO_Txop", "VI_Txop", "BE_Txop", "BK_Txop"})
            {
                PointerValue txop;
                if (m_wifi->GetMac()->GetAttributeFailSafe(name, txop) && txop.Get<Txop>())
                {
                    m_queues.push_back(txop.Get<Txop>()->GetWifiMacQueue());
                }
            }
        }
        return std::any_of(m_queues.begin(), m_queues.end(), [](const auto& queue) {
            return queue->GetNPackets() > 0;
        });
    }

    void PowerDown()
    {
        if (m_phy->IsStateIdle())
        {
            m_phy->SetOffMode();
        }
        else if (!m_phy->IsStateOff() && !m_phy->IsStateSleep())
        {
            Simulator::Schedule(m_phy->GetDelayUntilIdle() + TimeStep(1),
                                &WifiTransceiver::PowerDown,
                                this);
        }
    }

    /// \return the watts that are radiated
    double BeginTransmission(const WifiConstPsduMap& psdus,
                             const WifiTxVector& vector,
                             double radiatedW)
    {
        if (IsOff())
        {
            return radiatedW;
        }
        const WifiPsdu& psdu = *psdus.begin()->second;
        const double phyDbm = WToDbm(radiatedW) - m_phy->GetTxGain();
        const double limitDbm = m_settings.GetPowerLimitDbm();
        double powerDbm = std::numeric_limits<double>::lowest();
        bool hasOurs = false;
        for (const auto& mpdu : psdu)
        {
            const auto fields = RadioTag::Read(*mpdu->GetPacket());
            powerDbm = std::max(powerDbm, fields ? std::min(fields->wantedDbm, limitDbm) : phyDbm);
            hasOurs = hasOurs || fields;
        }
        for (const auto& mpdu : psdu)
        {
            if (const auto fields = RadioTag::Read(*mpdu->GetPacket()))
            {
                NoteAttempt(*mpdu->GetPacket(), *fields, powerDbm);
            }
        }
        if (hasOurs)
        {
            m_ownPowers = {m_phy->GetTxPowerStart(), m_phy->GetTxPowerEnd(), GetPhyPowerDbm()};
            m_phy->SetTxPowerStart(powerDbm);
            m_phy->SetTxPowerEnd(powerDbm);
            radiatedW = DbmToW(powerDbm + m_phy->GetTxGain());
            Simulator::ScheduleNow(&WifiTransceiver::RestorePowers, this);
        }
        NoteTransmission((*psdu.begin())->GetPacket(),
                         WifiPhy::CalculateTxDuration(psdus, vector, m_phy->GetPhyBand()),
                         powerDbm);
        return radiatedW;
    }

    void RestorePowers()
    {
        m_phy->SetTxPowerStart(m_ownPowers->firstDbm);
        m_phy->SetTxPowerEnd(m_ownPowers->lastDbm);
        m_ownPowers.reset();
    }

    // Unlike MonitorSnifferRx, this trace keeps the tags of aggregated frames.
    // NOLINTNEXTLINE(performance-unnecessary-value-param): the trace source fixes the signature.
    void BeginReception(Ptr<const Packet> frame, RxPowerWattPerChannelBand powers)
    {
        m_listeningTo = frame;
        if (const auto fields = RadioTag::Read(*frame))
        {
            double watts = 0;
            for (const auto& band : powers)
            {
                watts = std::max<double>(watts, band.second);
            }
            m_heard.push_front({fields->node, fields->serial, WToDbm(watts)});
            m_heard.resize(std::min(m_heard.size(), HEARD_FRAMES_KEPT));
        }
    }

    // NOLINTNEXTLINE(performance-unnecessary-value-param): the trace source fixes the signature.
    void BeginPayload(WifiTxVector vector, Time payload)
    {
        if (!m_receiveTrace.IsEmpty())
        {
            Simulator::Schedule(payload,
                                &WifiTransceiver::EndReception,
                                this,
                                m_listeningTo,
                                WifiPhy::CalculatePhyPreambleAndHeaderDuration(vector) + payload);
        }
    }

    void EndReception(Ptr<const Packet> frame, Time duration)
    {
        if (!IsOff())
        {
            m_receiveTrace(frame, duration);
        }
    }

    void Receive(Ptr<NetDevice> /* device */,
                 Ptr<const Packet> frame,
                 uint16_t /* protocol */,
                 const Address& from,
                 const Address& /* to */,
                 NetDevice::PacketType /* type */)
    {
        const auto fields = RadioTag::Read(*frame);
        const auto heard = std::find_if(m_heard.begin(), m_heard.end(), [&](const Heard& other) {
            return fields && other.node == fields->node && other.serial == fields->serial;
        });
        Deliver(*frame,
                from,
                heard == m_heard.end() ? std::nullopt : std::optional(heard->powerDbm));
    }

    void Drop(WifiMacDropReason /* reason */, Ptr<const compat::WifiMpdu> mpdu)
    {
        NoteDrop(*mpdu->GetPacket());
    }

    Ptr<WifiNetDevice> m_wifi;
    Ptr<WifiPhy> m_phy;
    WifiSettings m_settings;
    WifiPowerTraces m_powerTraces;
    std::optional<OwnPowers> m_ownPowers; ///< The PHY's, while one of our frames has replaced them.
    std::deque<Heard> m_heard;            ///< The latest first.
    Ptr<const Packet> m_listeningTo;
    std::vector<Ptr<WifiMacQueue>> m_queues; ///< Looked up when it first wants to sleep.
};

NS_OBJECT_ENSURE_REGISTERED(WifiTransceiver);

} // namespace

Ptr<Transceiver>
MakeWifiTransceiver(const Ptr<NetDevice>& device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        return nullptr;
    }
    // An access point repeats a station's frames, which would pass for arcs that the air lacks.
    const TypeOfStation type = wifi->GetMac()->GetTypeOfStation();
    if (type == AP || type == STA || type == MESH)
    {
        throw std::invalid_argument("minmax-tree needs ad hoc Wi-Fi, and node " +
                                    std::to_string(device->GetNode()->GetId()) + " has a " +
                                    wifi->GetMac()->GetInstanceTypeId().GetName() +
                                    "; give WifiMacHelper the type ns3::AdhocWifiMac");
    }
    return CreateObject<WifiTransceiver>(wifi);
}

} // namespace ns3::minmax
