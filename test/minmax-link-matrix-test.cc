// SPDX-License-Identifier: GPL-2.0-only

// Plain scripts with nothing of ours tuned. On each kind of device the tree delivers what a flood
// does, and on each radio the needed power is enough and not much more.

#include "minmax-link-bench.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/lr-wpan-spectrum-value-helper.h"
#include "ns3/minmax-compat.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nist-error-rate-model.h"
#include "ns3/preamble-detection-model.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/yans-wifi-helper.h"

#include <algorithm>
#include <set>

namespace ns3::minmax
{

namespace
{

/// What a script sets up.
struct ScriptSetup
{
    std::string name;
    double hopMetres; ///< Well within a radio's range, while three such hops are beyond it.
    std::function<NetDeviceContainer(const NodeContainer&)> install;
    /// What the script changes once the module is installed.
    std::function<void(const Ptr<NetDevice>&)> change{[](const Ptr<NetDevice>& /* device */) {}};
    bool hasPowerControl{true};
    bool mayMacRetry{true};
};

/// Attributes of the PHY, or the modes of the station manager.
using WifiAttributes = std::vector<std::pair<std::string, std::string>>;

enum class WifiKind
{
    YANS,
    SPECTRUM,
};

void
SetWifiAttributes(const Ptr<NetDevice>& device, const WifiAttributes& attributes)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    for (const auto& [name, value] : attributes)
    {
        if (!wifi->GetRemoteStationManager()->SetAttributeFailSafe(name, StringValue(value)))
        {
            wifi->GetPhy()->SetAttribute(name, StringValue(value));
        }
    }
}

ScriptSetup
MakeWifiSetup(const std::string& name,
              double hopMetres,
              WifiKind kind,
              WifiStandard standard,
              const WifiAttributes& attributes = {},
              const std::string& lossType = "ns3::LogDistancePropagationLossModel")
{
    const auto install = [=](const NodeContainer& nodes) {
        const auto loss = ObjectFactory(lossType).Create<PropagationLossModel>();
        loss->SetAttributeFailSafe("HeightAboveZ", DoubleValue(0.5)); // Two rays need a height.
        const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
        WifiHelper wifi;
        wifi.SetStandard(standard);
        const bool hasOneRate = !attributes.empty() && attributes.front().first == "DataMode";
        // The second is the default from 3.36 on.
        wifi.SetRemoteStationManager(hasOneRate ? "ns3::ConstantRateWifiManager"
                                                : "ns3::IdealWifiManager");
        NetDeviceContainer devices;
        if (kind == WifiKind::YANS)
        {
            const auto channel = CreateObject<YansWifiChannel>();
            channel->SetPropagationLossModel(loss);
            channel->SetPropagationDelayModel(delay);
            YansWifiPhyHelper phy;
            phy.SetChannel(channel);
            devices = wifi.Install(phy, WifiMacHelper(), nodes);
        }
        else
        {
            const auto channel = CreateObject<MultiModelSpectrumChannel>();
            channel->AddPropagationLossModel(loss);
            channel->SetPropagationDelayModel(delay);
            SpectrumWifiPhyHelper phy;
            phy.SetChannel(channel);
            devices = wifi.Install(phy, WifiMacHelper(), nodes);
        }
        wifi.AssignStreams(devices, 100);
        std::for_each(devices.Begin(), devices.End(), [&](const Ptr<NetDevice>& device) {
            SetWifiAttributes(device, attributes);
        });
        return devices;
    };
    return {name, hopMetres, install};
}

NetDeviceContainer
InstallPlainLrWpan(const NodeContainer& nodes)
{
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto device = CreateObject<compat::lrwpan::LrWpanNetDevice>();
        device->SetChannel(channel);
        nodes.Get(i)->AddDevice(device);
        device->GetPhy()->SetMobility(nodes.Get(i)->GetObject<MobilityModel>());
        device->GetMac()->SetShortAddress(MakeShortAddress(i + 1));
        device->AssignStreams(100 + 10 * i);
        devices.Add(device);
    }
    return devices;
}

/// Two LANs that share node 2.
template <typename Helper>
NetDeviceContainer
InstallTwoLans(const NodeContainer& nodes)
{
    NetDeviceContainer devices =
        Helper().Install(NodeContainer(nodes.Get(0), nodes.Get(1), nodes.Get(2)));
    devices.Add(Helper().Install(NodeContainer(nodes.Get(2), nodes.Get(3), nodes.Get(4))));
    return devices;
}

std::vector<ScriptSetup>
ListSetups()
{
    constexpr auto YANS = WifiKind::YANS;
    constexpr auto SPECTRUM = WifiKind::SPECTRUM;
    constexpr auto A = WIFI_STANDARD_80211a;
    constexpr auto B = WIFI_STANDARD_80211b;
    const auto [n, ax] = compat::GetWifiStandardsNAndAx<WifiStandard>(0);
    const std::vector<std::pair<std::string, WifiStandard>> standards{{"a", A},
                                                                      {"b", B},
                                                                      {"g", WIFI_STANDARD_80211g},
                                                                      {"n", n},
                                                                      {"ac", WIFI_STANDARD_80211ac},
                                                                      {"ax", ax}};
    std::vector<ScriptSetup> setups;
    for (const auto& [name, standard] : standards)
    {
        setups.push_back(MakeWifiSetup("Yans 802.11" + name, 25, YANS, standard));
        if (standard != B) // There ns-3.37 loses nearly all of a flood too.
        {
            setups.push_back(MakeWifiSetup("Spectrum 802.11" + name, 25, SPECTRUM, standard));
        }
    }
    const auto rate = [](const char* mode) { return WifiAttributes{{"NonUnicastMode", mode}}; };
    setups.insert(
        setups.end(),
        {
            MakeWifiSetup("24 Mbps", 25, YANS, A, rate("OfdmRate24Mbps")),
            MakeWifiSetup("54 Mbps", 14, YANS, A, rate("OfdmRate54Mbps")),
            MakeWifiSetup("11 Mbps in noise",
                          14,
                          YANS,
                          B,
                          {{"NonUnicastMode", "DsssRate11Mbps"}, {"RxNoiseFigure", "22"}}),
            MakeWifiSetup("HT MCS 7", 11, YANS, n, rate("HtMcs7")),
            MakeWifiSetup("VHT MCS 4 on 80 MHz",
                          10,
                          SPECTRUM,
                          WIFI_STANDARD_80211ac,
                          rate("VhtMcs4")),
            MakeWifiSetup("HE MCS 0 on 80 MHz", 18, SPECTRUM, ax, rate("HeMcs0")),
            MakeWifiSetup("gains", 50, YANS, A, {{"TxGain", "6"}, {"RxGain", "3"}}),
            MakeWifiSetup("noise figure", 14, YANS, A, {{"RxNoiseFigure", "22"}}),
            MakeWifiSetup("RxSensitivity", 12, YANS, A, {{"RxSensitivity", "-72"}}),
            MakeWifiSetup("two antennas",
                          18,
                          YANS,
                          n,
                          {{"Antennas", "2"}, {"RxNoiseFigure", "22"}}),
            MakeWifiSetup("power levels",
                          30,
                          YANS,
                          A,
                          {{"TxPowerStart", "0"},
                           {"TxPowerEnd", "20"},
                           {"TxPowerLevels", "21"},
                           {"DefaultTxPowerLevel", "20"}}),
            MakeWifiSetup("power density", 14, YANS, A, {{"PowerDensityLimit", "-5"}}),
            MakeWifiSetup("Friis", 180, YANS, A, {}, "ns3::FriisPropagationLossModel"),
            MakeWifiSetup("two rays", 70, YANS, A, {}, "ns3::TwoRayGroundPropagationLossModel"),
            {"802.15.4", 40, InstallPlainLrWpan},
        });

    // The MAC would repeat each of them for half a second, and send nothing else meanwhile.
    setups.push_back(
        MakeWifiSetup("unicasts that do not reach", 25, YANS, n, {{"DataMode", "HtMcs7"}}));
    setups.back().mayMacRetry = false;

    const auto addChanged = [&](const std::string& name, double hopMetres, auto change) {
        setups.push_back(MakeWifiSetup(name + " after Install", hopMetres, YANS, A));
        setups.back().change = [change](const Ptr<NetDevice>& device) {
            change(DynamicCast<WifiNetDevice>(device));
        };
    };
    addChanged("rate, noise and power", 14, [](const Ptr<WifiNetDevice>& device) {
        SetWifiAttributes(device,
                          {{"NonUnicastMode", "OfdmRate36Mbps"},
                           {"RxNoiseFigure", "15"},
                           {"TxPowerStart", "20"},
                           {"TxPowerEnd", "20"}});
    });
    addChanged("preamble detection", 10, [](const Ptr<WifiNetDevice>& device) {
        SetWifiAttributes(
            device,
            {{"PreambleDetectionModel", "ns3::ThresholdPreambleDetectionModel[MinimumRssi=-70]"}});
    });
    addChanged("no preamble detection", 45, [](const Ptr<WifiNetDevice>& device) {
        device->GetPhy()->SetPreambleDetectionModel(nullptr);
        device->GetPhy()->SetErrorRateModel(CreateObject<NistErrorRateModel>());
    });
    setups.push_back(
        {"802.15.4 power after Install", 20, InstallPlainLrWpan, [](const Ptr<NetDevice>& device) {
             DynamicCast<compat::lrwpan::LrWpanNetDevice>(device)
                 ->GetPhy()
                 ->SetTxPowerSpectralDensity(
                     compat::lrwpan::LrWpanSpectrumValueHelper().CreateTxPowerSpectralDensity(-10,
                                                                                              11));
         }});

    for (ScriptSetup setup :
         {MakeWifiSetup("a range", 120, YANS, A, {}, "ns3::RangePropagationLossModel"),
          ScriptSetup{"CSMA", 1, InstallTwoLans<CsmaHelper>},
          ScriptSetup{"SimpleNetDevice", 1, InstallTwoLans<SimpleNetDeviceHelper>}})
    {
        setup.hasPowerControl = false;
        setups.push_back(setup);
    }
    return setups;
}

/// Five nodes, of which only some are more than a hop apart.
NodeContainer
PlaceFiveNodes(double hopMetres)
{
    NodeContainer nodes;
    for (const Vector& at :
         std::vector<Vector>{{0, 0, 0}, {1, 0, 0}, {1.8, 0.4, 0}, {2.9, 0.3, 0}, {3.3, 0.9, 0}})
    {
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition({at.x * hopMetres, at.y * hopMetres, 0});
        nodes.Create(1);
        nodes.Get(nodes.GetN() - 1)->AggregateObject(place);
    }
    return nodes;
}

/// A flood that uses nothing of the module: each node repeats each packet once, in its own slot.
class PlainFlood
{
  public:
    explicit PlainFlood(const NetDeviceContainer& devices)
        : m_devices(devices)
    {
        std::for_each(devices.Begin(), devices.End(), [this](const Ptr<NetDevice>& device) {
            device->SetReceiveCallback(MakeCallback(&PlainFlood::Receive, this));
        });
    }

    void Send(uint32_t node, uint8_t number)
    {
        const std::vector<uint8_t> bytes(64, number);
        std::for_each(m_devices.Begin(), m_devices.End(), [&](const Ptr<NetDevice>& device) {
            if (device->GetNode()->GetId() == node)
            {
                device->Send(Create<Packet>(bytes.data(), bytes.size()),
                             device->GetBroadcast(),
                             0x88B6);
            }
        });
    }

    std::set<std::pair<uint32_t, uint8_t>> received;

  private:
    // NOLINTNEXTLINE(performance-unnecessary-value-param): the device fixes the signature.
    bool Receive(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t /* protocol */,
                 const Address& /* from */)
    {
        const uint32_t node = device->GetNode()->GetId();
        uint8_t number = 0;
        packet->CopyData(&number, 1);
        if (node != 0 && received.emplace(node, number).second)
        {
            Simulator::Schedule(MilliSeconds(10) * node, &PlainFlood::Send, this, node, number);
        }
        return true;
    }

    NetDeviceContainer m_devices;
};

class MatrixCase : public TestCase
{
  public:
    explicit MatrixCase(const ScriptSetup& setup)
        : TestCase(setup.name),
          m_setup(setup)
    {
    }

  private:
    static constexpr uint32_t PACKETS = 15;

    void DoRun() override
    {
        const std::size_t flooded = CountFlooded();
        NS_TEST_EXPECT_MSG_EQ(flooded, 4 * PACKETS, "a flood reaches everybody");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(CountDelivered() * 100, 98 * flooded, "so does the tree");
        if (m_setup.hasPowerControl)
        {
            CheckNeededPower();
        }
    }

    void Change(const NetDeviceContainer& devices) const
    {
        std::for_each(devices.Begin(), devices.End(), m_setup.change);
    }

    std::size_t CountFlooded() const
    {
        const NetDeviceContainer devices = m_setup.install(PlaceFiveNodes(m_setup.hopMetres));
        Change(devices);
        PlainFlood flood(devices);
        for (uint8_t number = 0; number < PACKETS; ++number)
        {
            Simulator::Schedule(Seconds(1 + number), &PlainFlood::Send, &flood, 0, number);
        }
        Simulator::Run();
        Simulator::Destroy();
        return flood.received.size();
    }

    static void Count(std::size_t* count,
                      uint32_t /* session */,
                      uint32_t /* number */,
                      Ptr<const Packet> /* packet */)
    {
        ++*count;
    }

    std::size_t CountDelivered()
    {
        const NodeContainer nodes = PlaceFiveNodes(m_setup.hopMetres);
        const NetDeviceContainer devices = m_setup.install(nodes);
        MinMaxHelper minmax;
        minmax.Install(devices);
        minmax.AssignStreams(1000);
        const Ptr<Session> session = minmax.AddSession(nodes.Get(0), nodes);
        Change(devices);
        std::size_t delivered = 0;
        for (uint32_t i = 1; i < nodes.GetN(); ++i)
        {
            MinMaxApplication::Of(nodes.Get(i))
                ->TraceConnectWithoutContext("Rx", MakeBoundCallback(&Count, &delivered));
        }
        for (uint32_t number = 0; number < PACKETS; ++number)
        {
            Simulator::ScheduleWithContext(0,
                                           Seconds(30 + 0.25 * number),
                                           &MinMaxApplication::Send,
                                           MinMaxApplication::Of(nodes.Get(0)),
                                           session->GetId(),
                                           Create<Packet>(64));
        }
        Simulator::Stop(Seconds(36));
        Simulator::Run();
        for (uint32_t i = 0; i < nodes.GetN() && !m_setup.mayMacRetry; ++i)
        {
            NS_TEST_EXPECT_MSG_EQ(MinMaxApplication::Of(nodes.Get(i))->GetMacRetries(),
                                  0U,
                                  "retries");
        }
        Simulator::Destroy();
        return delivered;
    }

    /// Without the receivers' corrections: the power that the settings imply must be right itself.
    void CheckNeededPower()
    {
        const NodeContainer nodes = PlaceFiveNodes(m_setup.hopMetres);
        const NetDeviceContainer devices =
            m_setup.install(NodeContainer(nodes.Get(0), nodes.Get(1)));
        LinkBench bench(devices);
        Change(devices);
        bench.Send(Seconds(1), 0, 0);
        Simulator::Run();
        const double neededDbm =
            bench.radios[1]->GetNeededPowerDbm(bench.heard.at(0).signal.lossDb.value());
        const auto countHeard = [&](double powerDbm) {
            bench.heard.clear();
            for (uint32_t i = 0; i < PACKETS; ++i)
            {
                bench.Send(Seconds(i), 0, 0, {}, powerDbm);
            }
            Simulator::Run();
            return bench.heard.size();
        };
        NS_TEST_EXPECT_MSG_EQ(countHeard(neededDbm), PACKETS, "frames at the needed power");
        NS_TEST_EXPECT_MSG_EQ(bench.sent.back().duration,
                              bench.radios[0]->GetAirtime(Transceiver::MTU),
                              "their airtime");
        NS_TEST_EXPECT_MSG_LT(countHeard(neededDbm - 6), PACKETS / 2, "frames at a quarter of it");
    }

    ScriptSetup m_setup;
};

class LinkMatrixSuite : public TestSuite
{
  public:
    LinkMatrixSuite()
        : TestSuite("minmax-link-matrix", Type::UNIT)
    {
        for (const ScriptSetup& setup : ListSetups())
        {
            AddTestCase(new MatrixCase(setup));
        }
    }
};

LinkMatrixSuite g_linkMatrixSuite;

} // namespace

} // namespace ns3::minmax
