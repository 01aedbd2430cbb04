// SPDX-License-Identifier: GPL-2.0-only

// Sleeping radios in a script that was not written for them.

#include "minmax-thrown-event.h"

#include "ns3/boolean.h"
#include "ns3/minmax-application.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-network.h"
#include "ns3/minmax-sleeping-radio.h"
#include "ns3/minmax-topology-loader.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

#include <stdexcept>

namespace ns3::minmax
{

namespace
{

class SleepTest : public TestCase
{
  public:
    explicit SleepTest(const std::string& link)
        : TestCase("sleep on " + link)
    {
        m_options.link = link;
    }

  private:
    Network MakeGrid() const
    {
        TopologyOptions grid;
        grid.generate = "grid";
        grid.nodes = 9;
        return Network(LoadTopology(grid), m_options);
    }

    void DoRun() override
    {
        HearsNothingAsleep();
        CarriesAnIrregularStream();
        RefusesANodeThatStaysAwake();
    }

    void HearsNothingAsleep()
    {
        const Network network = MakeGrid();
        const auto sender = Transceiver::For(NetDeviceContainer(network.GetDevices().Get(0)));
        const auto receiver = Transceiver::For(NetDeviceContainer(network.GetDevices().Get(1)));
        auto& radio = dynamic_cast<SleepingRadio&>(*receiver);
        std::string heard;
        receiver->SetReceiveCallback([&](Ptr<const Packet> frame, const Address&, const Signal&) {
            heard += std::to_string(frame->GetSize()) + " ";
        });
        const auto send = [&](uint32_t bytes) {
            Simulator::Stop(Seconds(1));
            Simulator::Run();
            sender->Send(Create<Packet>(bytes), Address(), std::nullopt);
            Simulator::Stop(Seconds(1));
            Simulator::Run();
        };
        send(10);
        NS_TEST_EXPECT_MSG_EQ(radio.TrySleep(), true, "an idle radio can sleep");
        send(20);
        radio.WakeUp();
        send(30);
        NS_TEST_EXPECT_MSG_EQ(heard, "10 30 ", "the frames that it was awake for");
        Simulator::Destroy();
    }

    void CarriesAnIrregularStream()
    {
        const Network network = MakeGrid();
        const NodeContainer& nodes = network.GetNodes();
        MinMaxHelper minmax;
        minmax.SetAttribute("Sleep", BooleanValue(true));
        minmax.Install(network.GetDevices());
        const uint32_t session = minmax.AddSession(nodes.Get(0), nodes.Get(8))->GetId();
        MinMaxApplication::Of(nodes.Get(8))
            ->TraceConnectWithoutContext("Rx", MakeCallback(&SleepTest::OnPacket, this));
        // Steady at another rate than PacketInterval, then a pause, a burst, and steady again.
        const std::vector<double>
            times{100, 103, 106, 109, 112, 115, 190, 190.3, 190.7, 195, 196, 197, 198, 199, 200};
        for (const double seconds : times)
        {
            Simulator::Schedule(Seconds(seconds),
                                &MinMaxApplication::Send,
                                MinMaxApplication::Of(nodes.Get(0)),
                                session,
                                Create<Packet>(40));
        }
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(m_arrived, times.size(), "packets at the far corner");
        Simulator::Destroy();
    }

    void RefusesANodeThatStaysAwake()
    {
        const Network network = MakeGrid();
        MinMaxHelper minmax;
        minmax.SetAttribute("Sleep", BooleanValue(true));
        minmax.Install(network.GetDevices()).Get(4)->SetAttribute("Sleep", BooleanValue(false));
        std::string refusal;
        try
        {
            [[maybe_unused]] const ThrownEventScope scope{};
            Simulator::Run();
        }
        catch (const std::invalid_argument& error)
        {
            refusal = error.what();
        }
        NS_TEST_EXPECT_MSG_NE(refusal.find("must agree"), std::string::npos, refusal);
        Simulator::Destroy();
    }

    void OnPacket(uint32_t /* session */, uint32_t /* sequence */, Ptr<const Packet> /* packet */)
    {
        ++m_arrived;
    }

    NetworkOptions m_options;
    std::size_t m_arrived{0};
};

class SleepTestSuite : public TestSuite
{
  public:
    SleepTestSuite()
        : TestSuite("minmax-sleep", Type::UNIT)
    {
        for (const char* link : {"ideal", "lr-wpan", "wifi"})
        {
            AddTestCase(new SleepTest(link));
        }
    }
};

SleepTestSuite g_sleepTestSuite;

} // namespace

} // namespace ns3::minmax
