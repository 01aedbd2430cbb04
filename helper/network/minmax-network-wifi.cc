// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network-link.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"
#include "ns3/yans-wifi-phy.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

Ptr<YansWifiChannel>
MakeYansChannel(const Ptr<PropagationLossModel>& propagation)
{
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(propagation);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

/// Applies the attribute defaults that installing a device overwrites, and checks its rates.
void
HonourWifiDefaults(const Ptr<NetDevice>& device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    const Ptr<WifiPhy> phy = wifi->GetPhy();
    for (const char* name : {"Sifs", "Slot"})
    {
        // The standard has overwritten them. Zero stands for its value.
        TypeId::AttributeInformation info;
        WifiPhy::GetTypeId().LookupAttributeByName(name, &info);
        const auto wanted = info.checker->CreateValidValue(*info.initialValue);
        if (!DynamicCast<TimeValue>(wanted)->Get().IsZero())
        {
            phy->SetAttribute(name, *wanted);
        }
    }
    if (UintegerValue levels;
        phy->GetAttributeFailSafe("TxPowerLevels", levels) && levels.Get() == 1)
    {
        phy->SetTxPowerEnd(phy->GetTxPowerStart());
    }

    const Ptr<WifiRemoteStationManager> manager = wifi->GetRemoteStationManager();
    WifiModeValue data;
    WifiModeValue control;
    manager->GetAttribute("DataMode", data);
    manager->GetAttribute("ControlMode", control);
    const auto modes = phy->GetModeList();
    for (const WifiMode& mode : {data.Get(), control.Get(), manager->GetNonUnicastMode()})
    {
        if (std::find(modes.begin(), modes.end(), mode) == modes.end())
        {
            throw InputError("the link wifi is 802.11a, whose rates are OfdmRate6Mbps to "
                             "OfdmRate54Mbps, and not " +
                             mode.GetUniqueName());
        }
    }
}

/// The PHYs that send on channels of their own, until a script puts a node somewhere else.
struct SplitPhys : SimpleRefCount<SplitPhys>
{
    std::vector<Ptr<YansWifiPhy>> phys;
    Ptr<PropagationLossModel> propagation;

    void Rejoin(Ptr<const MobilityModel> /* moved */)
    {
        if (!phys.empty())
        {
            const auto channel = MakeYansChannel(propagation);
            for (const auto& phy : phys)
            {
                phy->SetChannel(channel);
            }
            phys.clear();
        }
    }

    void Release()
    {
        phys.clear();
        propagation = nullptr;
    }
};

class WifiNetworkLink : public RadioNetworkLink
{
  public:
    WifiNetworkLink(const Topology& topology,
                    const NetworkOptions& options,
                    const NodeContainer& nodes)
        : RadioNetworkLink(topology, options, nodes)
    {
        m_wifi.SetStandard(WIFI_STANDARD_80211a);
        // Its rates are 6 Mbit/s, unless the user has set their attributes.
        m_wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        m_phy.SetChannel(MakeYansChannel(m_propagation));
        m_phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        devices = m_wifi.Install(m_phy, mac, nodes);
        std::for_each(devices.Begin(), devices.End(), HonourWifiDefaults);
        const double fullDbm = SetFullPower(topology, options);
        if (m_usesLists)
        {
            SplitChannel(nodes, fullDbm);
        }
    }

    int64_t AssignStreams(int64_t stream) override
    {
        const int64_t used = m_wifi.AssignStreams(devices, stream);
        return used + m_propagation->AssignStreams(stream + used);
    }

    void EnablePcap(const std::string& file, Ptr<NetDevice> device) override
    {
        m_phy.EnablePcap(file, device, true, true);
    }

  private:
    /// A Yans PHY ignores signals below its RxSensitivity, so the results stay the same if each
    /// sends on a stock channel that holds only the PHYs that would notice it.
    void SplitChannel(const NodeContainer& nodes, double fullDbm)
    {
        const auto split = Create<SplitPhys>();
        split->propagation = m_propagation;
        std::vector<Ptr<MobilityModel>> places;
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            split->phys.push_back(
                DynamicCast<YansWifiPhy>(DynamicCast<WifiNetDevice>(devices.Get(i))->GetPhy()));
            places.push_back(nodes.Get(i)->GetObject<MobilityModel>());
            places.back()->TraceConnectWithoutContext("CourseChange",
                                                      MakeCallback(&SplitPhys::Rejoin, split));
        }
        // The mobility models hold the PHYs and the loss matrix, which hold them in turn.
        Simulator::ScheduleDestroy(&SplitPhys::Release, split);

        constexpr double SPARE_DB = 0.01; // The channel still makes the exact decision.
        for (std::size_t tail = 0; tail < places.size(); ++tail)
        {
            const auto channel = MakeYansChannel(m_propagation);
            const double radiatedDbm = fullDbm + split->phys[tail]->GetTxGain() + SPARE_DB;
            for (std::size_t head = 0; head < places.size(); ++head)
            {
                const auto& phy = split->phys[head];
                if (head == tail)
                {
                    phy->SetChannel(channel);
                }
                else if (m_propagation->CalcRxPower(radiatedDbm, places[tail], places[head]) +
                             phy->GetRxGain() >=
                         phy->GetRxSensitivity())
                {
                    channel->Add(phy);
                }
            }
        }
    }

    WifiHelper m_wifi;
    YansWifiPhyHelper m_phy;
};

} // namespace

std::unique_ptr<NetworkLink>
MakeWifiLink(const Topology& topology, const NetworkOptions& options, const NodeContainer& nodes)
{
    return std::make_unique<WifiNetworkLink>(topology, options, nodes);
}

} // namespace ns3::minmax
