// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-thrown-event.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/minmax-battery-helper.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simple-device-energy-model.h"
#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/wifi-radio-energy-model-helper.h"

#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

/// Four nodes with agents, 5 m apart.
struct MoteSquare
{
    MoteSquare(const std::string& link, const std::string& radio)
        : network(MakeTopology(), MakeOptions(link, radio)),
          nodes(network.GetNodes()),
          agents(minmax.Install(network.GetDevices()))
    {
    }

    MoteSquare(const MoteSquare&) = delete;
    MoteSquare& operator=(const MoteSquare&) = delete;

    ~MoteSquare()
    {
        Simulator::Destroy();
    }

    static Topology MakeTopology()
    {
        TopologyOptions options;
        options.generate = "grid";
        options.nodes = 4;
        options.side = 5;
        return LoadTopology(options);
    }

    static NetworkOptions MakeOptions(const std::string& link, const std::string& radio)
    {
        NetworkOptions options;
        options.link = link;
        options.radio = radio;
        return options;
    }

    Network network;
    NodeContainer nodes;
    MinMaxHelper minmax;
    ApplicationContainer agents;
};

template <class Call>
bool
IsRefusedFor(const std::string& cause, const Call& call)
{
    try
    {
        call();
    }
    catch (const std::invalid_argument& refusal)
    {
        return std::string(refusal.what()).find(cause) != std::string::npos;
    }
    return false;
}

class MeterAsleep : public TestCase
{
  public:
    MeterAsleep()
        : TestCase("a sleeping radio draws its sleep current, except while it sends")
    {
    }

  private:
    static void Send(Ptr<Transceiver> radio)
    {
        radio->Send(Create<Packet>(100), Address(), -20);
    }

    void DoRun() override
    {
        MoteSquare square("ideal", "cc2420");
        square.agents.Start(Seconds(1000));
        BatteryHelper("cc2420").Install(square.nodes, "1kJ");
        const Ptr<Node> node = square.nodes.Get(0);
        const Ptr<EnergyMeter> meter = EnergyMeter::Find(node);
        Simulator::Schedule(Seconds(1), &EnergyMeter::SetAsleep, meter, true);
        Simulator::Schedule(Seconds(50), &Send, MinMaxApplication::Of(node)->GetTransceiver());
        Simulator::Schedule(Seconds(99), &EnergyMeter::SetAsleep, meter, false);
        Simulator::Stop(Seconds(100));
        Simulator::Run();

        const double airtime = 800e-6;
        const double coulombs = 2 * 18.8e-3 + airtime * 9.9e-3 + (98 - airtime) * 20e-6;
        const MeterReading reading = meter->Read();
        NS_TEST_EXPECT_MSG_EQ_TOL(reading.use.GetTotalJ(), 3 * coulombs, 1e-12, "wrong charge");
        NS_TEST_EXPECT_MSG_EQ_TOL(GetRemainingEnergyJ(node).value(),
                                  1000 - 3 * coulombs,
                                  1e-10,
                                  "the battery differs from the meter");
        NS_TEST_EXPECT_MSG_EQ(reading.awake, MicroSeconds(2000800), "wrong time awake");
        NS_TEST_EXPECT_MSG_EQ_TOL(reading.radiatedJ,
                                  airtime * std::pow(10, -4.5),
                                  1e-15,
                                  "the frame should go at -15 dBm");
    }
};

class RadioChargedOnce : public TestCase
{
  public:
    RadioChargedOnce()
        : TestCase("a radio that ns-3's own model charges is refused, whichever comes first")
    {
    }

  private:
    void DoRun() override
    {
        for (const bool isOursFirst : {false, true})
        {
            [[maybe_unused]] const ThrownEventScope scope{};
            MoteSquare square("wifi", "");
            const auto sources = BasicEnergySourceHelper().Install(square.nodes);
            const auto installOurs = [&] { BatteryHelper("radio").Install(square.nodes); };
            if (isOursFirst)
            {
                installOurs();
            }
            WifiRadioEnergyModelHelper().Install(square.network.GetDevices(), sources);
            Simulator::Stop(Seconds(1));
            const bool isRefused = isOursFirst ? IsRefusedFor("twice", &Simulator::Run)
                                               : IsRefusedFor("twice", installOurs);
            NS_TEST_EXPECT_MSG_EQ(isRefused, true, "the radio would be charged twice");
        }
        MoteSquare square("lr-wpan", "");
        NS_TEST_EXPECT_MSG_EQ(
            IsRefusedFor("none of the chip's levels",
                         [&] { BatteryHelper("cc2420").Install(square.nodes, 1); }),
            true,
            "the network's full power is not a level");
    }
};

class SharedBattery : public TestCase
{
  public:
    SharedBattery()
        : TestCase("what a sensor draws from the same battery is reported, and never skipped")
    {
    }

  private:
    void DoRun() override
    {
        MoteSquare square("ideal", "");
        BatteryHelper("first-order").Install(square.nodes, 10);
        const auto battery = FindEnergySources(square.nodes.Get(1)).front();
        const auto sensor = CreateObject<compat::energy::SimpleDeviceEnergyModel>();
        sensor->SetNode(square.nodes.Get(1));
        sensor->SetEnergySource(battery);
        battery->AppendDeviceEnergyModel(sensor);
        sensor->SetCurrentA(1e-3);
        LifetimeOptions options;
        options.until = Seconds(500);
        options.fastForward = "on";
        const LifetimeStudy study(square.minmax, square.nodes.Get(0), square.nodes, options);
        Simulator::Run();
        const LifetimeReport report = study.GetReport();
        NS_TEST_EXPECT_MSG_EQ(report.scaled.size(), 0, "the sensor's draw would be lost");
        NS_TEST_EXPECT_MSG_EQ(report.energy.at(0).otherJ, 0, "this node has no sensor");
        NS_TEST_EXPECT_MSG_EQ_TOL(report.energy.at(1).otherJ,
                                  3e-3 * Simulator::Now().GetSeconds(),
                                  1e-9,
                                  "the sensor's joules are in no account");
    }
};

class EnergySuite : public TestSuite
{
  public:
    EnergySuite()
        : TestSuite("minmax-energy", Type::UNIT)
    {
        AddTestCase(new MeterAsleep);
        AddTestCase(new RadioChargedOnce);
        AddTestCase(new SharedBattery);
    }
};

EnergySuite g_energySuite;

} // namespace

} // namespace ns3::minmax
