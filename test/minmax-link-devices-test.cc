// SPDX-License-Identifier: GPL-2.0-only

// Transceivers on devices that a script has set up itself, and shares with other protocols.

#include "minmax-link-bench.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/lr-wpan-spectrum-value-helper.h"
#include "ns3/minmax-compat.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"
#include "ns3/yans-wifi-helper.h"

#include <array>

namespace ns3::minmax
{

namespace
{

NodeContainer
MakeTwoNodesTenMetresApart()
{
    NodeContainer nodes(2);
    for (uint32_t i = 0; i < 2; ++i)
    {
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition({10.0 * i, 0, 0});
        nodes.Get(i)->AggregateObject(place);
    }
    return nodes;
}

/// Sends 10 bytes over UDP from the first device to the second. \return the receiving socket
Ptr<Socket>
SendUdpBeside(LinkBench& bench, const NetDeviceContainer& ends)
{
    const NodeContainer nodes(ends.Get(0)->GetNode(), ends.Get(1)->GetNode());
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(nodes);
    Ipv4AddressGenerator::Reset();
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(ends);
    const InetSocketAddress to(interfaces.GetAddress(1), 9);
    auto sink = Socket::CreateSocket(nodes.Get(1), UdpSocketFactory::GetTypeId());
    sink->Bind(to);
    const auto source = Socket::CreateSocket(nodes.Get(0), UdpSocketFactory::GetTypeId());
    bench.At(Seconds(0.5), [source, to] { source->SendTo(Create<Packet>(10), 0, to); });
    return sink;
}

void
TestIdealBesideIp(LinkCase& test)
{
    LinkBench bench(MakePlacedTopology({{0}, {10}}, 50), test.options);
    const auto sink = SendUdpBeside(bench, bench.network->GetDevices());
    bench.Send(Seconds(1), 0, 1);
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 1, "our frames");
    test.ExpectCount(sink->GetRxAvailable(), 10, "UDP bytes");
}

/// The helper's default standard aggregates unicast frames in the later releases.
void
TestOwnWifi(LinkCase& test)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.Set("TxPowerStart", DoubleValue(12));
    phy.Set("TxPowerEnd", DoubleValue(12));
    phy.Set("TxGain", DoubleValue(2));
    phy.Set("RxGain", DoubleValue(1));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    const NetDeviceContainer devices = wifi.Install(phy, mac, MakeTwoNodesTenMetresApart());
    LinkBench bench(devices);
    const auto sink = SendUdpBeside(bench, devices);
    for (int i = 0; i < 12; ++i)
    {
        bench.Send(Seconds(1), 0, i, i < 3 ? std::nullopt : std::optional(1), 12 - i % 5);
    }
    Simulator::Run();

    test.ExpectNear(bench.radios[0]->GetFullPowerDbm(), 12, 0, "full power");
    test.ExpectCount(bench.heard.size(), 12, "our frames");
    for (const auto& heard : bench.heard)
    {
        test.ExpectNear(heard.signal.lossDb, 76.6777 - 3, 1e-9, "the loss, less the gains");
    }
    test.ExpectCount(sink->GetRxAvailable(), 10, "UDP bytes");
}

void
NoteFramePower(std::vector<double>* powersDbm, Ptr<const Packet> /* frame */, double watts)
{
    powersDbm->push_back(WToDbm(watts));
}

// NOLINTBEGIN(performance-unnecessary-value-param): the trace source fixes the signature.
void
NotePsduPower(std::vector<double>* powersDbm,
              WifiConstPsduMap /* psdus */,
              WifiTxVector /* vector */,
              double watts)
{
    powersDbm->push_back(WToDbm(watts));
}

// NOLINTEND(performance-unnecessary-value-param)

void
TestWifiTracesGiveTheRealPower(LinkCase& test)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.Set("TxGain", DoubleValue(2));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    const NetDeviceContainer devices =
        wifi.Install(phy, WifiMacHelper(), MakeTwoNodesTenMetresApart());
    const Ptr<WifiPhy> sender = DynamicCast<WifiNetDevice>(devices.Get(0))->GetPhy();
    std::vector<double> early;
    std::vector<double> late;
    std::vector<double> ofPsdus;
    std::vector<double> untilLeft;
    const auto leaving = MakeBoundCallback(&NoteFramePower, &untilLeft);
    sender->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&NoteFramePower, &early));
    sender->TraceConnectWithoutContext("PhyTxPsduBegin",
                                       MakeBoundCallback(&NotePsduPower, &ofPsdus));
    LinkBench bench(devices);
    sender->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&NoteFramePower, &late));
    sender->TraceConnectWithoutContext("PhyTxBegin", leaving);

    bench.Send(Seconds(1), 0, 0, {}, 3);
    bench.Send(Seconds(1), 0, 0, 1, 14);
    bench.At(Seconds(2), [&] { sender->TraceDisconnectWithoutContext("PhyTxBegin", leaving); });
    bench.Send(Seconds(3), 1, 0, 0); // Node 0 acknowledges it at its own power.
    Simulator::Run();
    const std::vector<double> wanted{3 + 2, 14 + 2, 16.0206 + 2};
    for (const auto& reported : {early, late, ofPsdus})
    {
        test.ExpectCount(reported.size(), wanted.size(), "reports");
        for (std::size_t i = 0; i < wanted.size(); ++i)
        {
            test.ExpectNear(reported.at(i), wanted[i], 1e-9, "the radiated power");
        }
    }
    test.ExpectCount(untilLeft.size(), 2, "reports to a sink that left");
}

void
TestInfrastructureIsRefused(LinkCase& test)
{
    for (const char* type : {"ns3::ApWifiMac", "ns3::StaWifiMac"})
    {
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        WifiMacHelper mac;
        mac.SetType(type);
        const auto devices = WifiHelper().Install(phy, mac, MakeTwoNodesTenMetresApart().Get(0));
        test.ExpectError<std::invalid_argument>([&] { Transceiver::For(devices); }, type);
    }
}

void
TestChannelsWithoutPathLoss(LinkCase& test)
{
    test.options.fullPowerDbm = -3;
    for (const char* type : {"ns3::RangePropagationLossModel", "ns3::FixedRssLossModel"})
    {
        test.options.propagation = ObjectFactory(type).Create<PropagationLossModel>();
        const bool isFixed =
            test.options.propagation->SetAttributeFailSafe("Rss", DoubleValue(-60));
        LinkBench bench(MakePlacedTopology({{0}, {200}}, 250), test.options);
        bench.Send(Seconds(1), 0, 1);
        Simulator::Run();
        const Signal signal = bench.heard.at(0).signal;
        const double neededDbm = bench.radios[1]->GetNeededPowerDbm(signal.lossDb.value());
        if (isFixed && test.options.link == "lr-wpan")
        {
            test.Expect(neededDbm < -40, "on a spectrum channel the model is a loss of 60 dB");
            continue;
        }
        test.ExpectNear(neededDbm, -3, 1e-9, "the needed power");
        test.ExpectNear(signal.distance, 200, 0, "the distance");
    }
}

template <typename Params, typename... Rest>
void
CountCalls(uint32_t* calls, Params /* params */, Rest... /* rest */)
{
    ++*calls;
}

void
TestLrWpanKeepsOwnCallbacks(LinkCase& test)
{
    using namespace compat::lrwpan;
    LinkBench bench(MakePlacedTopology({{0}, {10}}, 50), test.options);
    const NetDeviceContainer& devices = bench.network->GetDevices();
    std::array<uint32_t, 2> indications{};
    std::array<uint32_t, 2> confirmations{};
    const auto setCallbacks = [&](std::size_t turn) {
        DynamicCast<LrWpanNetDevice>(devices.Get(1))
            ->GetMac()
            ->SetMcpsDataIndicationCallback(
                MakeBoundCallback(&CountCalls<McpsDataIndicationParams, Ptr<Packet>>,
                                  &indications[turn]));
        DynamicCast<LrWpanNetDevice>(devices.Get(0))
            ->GetMac()
            ->SetMcpsDataConfirmCallback(
                MakeBoundCallback(&CountCalls<McpsDataConfirmParams>, &confirmations[turn]));
    };
    setCallbacks(0);
    bench.At(Seconds(2.5), [&] { setCallbacks(1); });
    for (int second = 1; second <= 5; ++second)
    {
        bench.Send(Seconds(second), 0, 0, second % 2 == 0 ? std::optional(1) : std::nullopt);
        bench.At(Seconds(second), [&] {
            devices.Get(0)->Send(Create<Packet>(10), devices.Get(1)->GetAddress(), 0);
        });
    }
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 5, "our frames");
    for (const auto& calls : {indications, confirmations})
    {
        test.ExpectCount(calls[0], 2, "calls of the script's first callback");
        test.ExpectCount(calls[1], 3, "calls of its second");
    }
}

/// \return a LAN of 1 Mbit/s
NetDeviceContainer
InstallLan(const std::string& link, const NodeContainer& nodes)
{
    if (link == "csma")
    {
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("1Mbps"));
        return csma.Install(nodes);
    }
    SimpleNetDeviceHelper simple;
    simple.SetDeviceAttribute("DataRate", StringValue("1Mbps"));
    return simple.Install(nodes);
}

void
TestLans(LinkCase& test)
{
    const NodeContainer nodes(3);
    const auto left = InstallLan(test.options.link, NodeContainer(nodes.Get(0), nodes.Get(1)));
    const auto right = InstallLan(test.options.link, NodeContainer(nodes.Get(1), nodes.Get(2)));
    LinkBench bench(NetDeviceContainer(left, right));
    std::vector<uint32_t> sizes;
    bench.radios[0]->SetReceiveCallback(
        [&](const Ptr<const Packet>& frame, const Address& /* from */, const Signal& /* signal */) {
            sizes.push_back(frame->GetSize());
        });
    bench.Send(Seconds(1), 0, 1);
    bench.At(Seconds(2),
             [&] { bench.radios[1]->Send(Create<Packet>(9), bench.heard.at(0).from, {}); });
    bench.Send(Seconds(3), 1, 2);
    bench.Send(Seconds(4), 1, 3);
    bench.Send(Seconds(4), 1, 4);
    bench.At(Seconds(4) + MicroSeconds(50), [&] { bench.radios[1]->SwitchOff(); });
    bench.Send(Seconds(5), 0, 5);
    Simulator::Run();

    test.Expect(sizes == std::vector<uint32_t>{9, Transceiver::MTU}, "frames come without padding");
    test.ExpectCount(bench.HeardBy(1).size(), 1, "frames until the node went off");
    test.ExpectCount(bench.HeardBy(2).size(), 1, "whole broadcasts on the other LAN");
    test.ExpectNear(bench.heard.at(0).signal.metric, 1e6, 0, "the LAN's rate");
    test.Expect(bench.heard.at(0).time ==
                    Seconds(1) + bench.radios[0]->GetAirtime(Transceiver::MTU),
                "the airtime");
    test.ExpectCount(bench.sent.size(), 1 + 1 + 2 + 2 + 1, "frames on the lines");
    test.ExpectCount(bench.listened.size(), 1 + 1 + 2 + 2, "frames listened to");
    test.ExpectCount(bench.radios[1]->GetMacRetries(), 3, "copies for the second LAN");

    const NodeContainer pair(2);
    const NetDeviceContainer twice(InstallLan(test.options.link, pair).Get(0),
                                   InstallLan(test.options.link, pair).Get(0));
    test.ExpectError<std::invalid_argument>([&] { Transceiver::For(twice); }, "linked twice");
}

void
CountForeignBytes(uint32_t* bytes,
                  Ptr<NetDevice> /* device */,
                  Ptr<const Packet> packet,
                  uint16_t /* protocol */,
                  const Address& /* from */,
                  const Address& /* to */,
                  NetDevice::PacketType /* type */)
{
    *bytes += packet->GetSize();
}

void
TestOwnLrWpan(LinkCase& test)
{
    const NodeContainer nodes = MakeTwoNodesTenMetresApart();
    LrWpanHelper helper(true);
    const NetDeviceContainer devices = helper.Install(nodes);
    const auto wall = CreateObject<ConstantSpectrumPropagationLossModel>();
    wall->SetLossDb(4);
    helper.GetChannel()->AddSpectrumPropagationLossModel(wall);
    for (uint32_t i = 0; i < 2; ++i)
    {
        const auto phy = DynamicCast<compat::lrwpan::LrWpanNetDevice>(devices.Get(i))->GetPhy();
        phy->SetMobility(nodes.Get(i)->GetObject<MobilityModel>());
        phy->SetTxPowerSpectralDensity(
            compat::lrwpan::LrWpanSpectrumValueHelper().CreateTxPowerSpectralDensity(-7.5, 11));
    }
    uint32_t foreignBytes = 0;
    nodes.Get(1)->RegisterProtocolHandler(MakeBoundCallback(&CountForeignBytes, &foreignBytes),
                                          0,
                                          devices.Get(1));

    LinkBench bench(devices);
    test.ExpectNear(bench.radios[0]->GetFullPowerDbm(), -7.5, 1e-9, "full power");
    bench.Send(Seconds(1), 0, 1, {}, -15);
    bench.At(Seconds(2),
             [&] { bench.radios[1]->Send(Create<Packet>(20), bench.heard.at(0).from, {}); });
    bench.At(Seconds(3),
             [&] { devices.Get(0)->Send(Create<Packet>(10), devices.Get(0)->GetBroadcast(), 0); });
    Simulator::Run();

    test.ExpectCount(bench.heard.size(), 2, "our frames");
    for (const auto& heard : bench.heard)
    {
        test.ExpectNear(heard.signal.lossDb, 76.6777 + 4, 1e-9, "the loss of both models");
    }
    test.Expect(bench.heard.at(0).from != bench.heard.at(1).from, "the addresses differ");
    test.ExpectCount(foreignBytes, 10, "bytes at another protocol");
    test.ExpectNear(bench.sent.back().powerDbm, -7.5, 1e-9, "that protocol's power");
}

void
TestOwnPropagation(LinkCase& test)
{
    const auto model = CreateObject<MatrixPropagationLossModel>();
    model->SetDefaultLoss(61);
    test.options.propagation = model;
    test.options.fullPowerDbm = -3;
    LinkBench bench(MakePlacedTopology({{0}, {900}}, 50), test.options);
    bench.Send(Seconds(1), 0, 1);
    Simulator::Run();
    test.ExpectNear(bench.heard.at(0).signal.lossDb, 61, 0, "the loss");
    test.ExpectNear(bench.sent.at(0).powerDbm, -3, 1e-9, "the power");
}

void
TestWires(LinkCase& test)
{
    for (const bool hasIp : {false, true})
    {
        LinkBench bench(MakeListedTopology(4, {{0, 1, 1e6}, {1, 0, 2e6}, {1, 2, 5e6}, {2, 1, 5e6}}),
                        test.options);
        const auto& devices = bench.network->GetDevices();
        const auto sink = hasIp ? SendUdpBeside(bench,
                                                {NetDeviceContainer(devices.Get(0)),
                                                 NetDeviceContainer(devices.Get(1))})
                                : nullptr;
        for (int i = 0; i < 250; ++i) // More than the device's queue holds.
        {
            bench.Send(Seconds(1), 0, i, 1);
        }
        bench.Send(Seconds(2), 1, 0, 0);
        bench.Send(Seconds(2), 1, 0, 2);
        bench.Send(Seconds(3), 1, 0, 2);
        bench.At(Seconds(3) + MicroSeconds(50), [&] { bench.radios[1]->SwitchOff(); });
        bench.Send(Seconds(4), 0, 0, 1);
        Simulator::Run();

        test.ExpectCount(bench.HeardBy(1).size(), 250, "frames of a burst");
        test.ExpectCount(bench.HeardBy(1).back().mark, 249, "the last of them");
        test.ExpectCount(bench.HeardBy(2).size(), 1, "whole frames");
        test.ExpectNear(bench.HeardBy(1).at(0).signal.metric, 1e6, 0, "the arc's rate");
        test.ExpectNear(bench.HeardBy(0).at(0).signal.metric, 2e6, 0, "its reverse's rate");
        test.Expect(bench.HeardBy(0).at(0).from == bench.GetAddress(0, 1), "the sender's address");
        test.Expect(bench.HeardBy(1).at(0).time ==
                        Seconds(1) + bench.radios[1]->GetMedium().latency,
                    "the latency is the slowest wire's");
        test.Expect(bench.radios[1]->GetPeers().size() == 2 && bench.radios[3]->GetPeers().empty(),
                    "the peers");
        test.Expect(!hasIp || sink->GetRxAvailable() == 10, "UDP works beside us");
    }
}

class LinkDevicesSuite : public TestSuite
{
  public:
    LinkDevicesSuite()
        : TestSuite("minmax-link-devices", Type::UNIT)
    {
        AddTestCase(new LinkCase("beside IP", TestIdealBesideIp));
        AddTestCase(new LinkCase("own devices", TestOwnWifi, "wifi"));
        AddTestCase(new LinkCase("own devices", TestOwnLrWpan, "lr-wpan"));
        AddTestCase(new LinkCase("own propagation", TestOwnPropagation, "wifi"));
        AddTestCase(new LinkCase("own propagation", TestOwnPropagation, "lr-wpan"));
        AddTestCase(new LinkCase("stock traces", TestWifiTracesGiveTheRealPower, "wifi"));
        AddTestCase(new LinkCase("infrastructure", TestInfrastructureIsRefused, "wifi"));
        AddTestCase(new LinkCase("no path loss", TestChannelsWithoutPathLoss, "wifi"));
        AddTestCase(new LinkCase("no path loss", TestChannelsWithoutPathLoss, "lr-wpan"));
        AddTestCase(new LinkCase("own callbacks", TestLrWpanKeepsOwnCallbacks, "lr-wpan"));
        AddTestCase(new LinkCase("two LANs", TestLans, "csma"));
        AddTestCase(new LinkCase("two LANs", TestLans, "simple"));
        AddTestCase(new LinkCase("wires", TestWires, "point-to-point"));
    }
};

LinkDevicesSuite g_linkDevicesSuite;

} // namespace

} // namespace ns3::minmax
