// SPDX-License-Identifier: GPL-2.0-only

// What every wireless link promises the layers above.

#include "minmax-link-bench.h"

#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>
#include <stdexcept>
#include <tuple>

namespace ns3::minmax
{

namespace
{

double
GetTextbookLossDb(double metres)
{
    return 46.6777 + 30 * std::log10(metres);
}

void
TestRangeIsExact(LinkCase& test)
{
    for (const double range : {0.05, 0.7, 4.0, 10.0, 50.0, 333.3})
    {
        LinkBench bench(
            MakePlacedTopology({{0}, {range}, {0, range / 3}, {-range * 1.0001}}, range),
            test.options);
        for (int i = 0; i < 30; ++i)
        {
            bench.Send(MilliSeconds(20 * i), 0, i);
        }
        Simulator::Run();
        test.ExpectCount(bench.HeardBy(1).size(), 30, "frames at the edge of the range");
        for (const auto& heard : bench.heard)
        {
            const double metres = std::vector{0.0, range, range / 3, range * 1.0001}[heard.node];
            test.ExpectNear(heard.signal.lossDb, GetTextbookLossDb(metres), 1e-9, "the loss");
            const double needed = bench.radios[heard.node]->GetNeededPowerDbm(*heard.signal.lossDb);
            test.Expect((needed <= *bench.radios[0]->GetFullPowerDbm()) == (heard.node != 3),
                        "exactly the links within range need no more than full power");
            test.ExpectCount(heard.context, heard.node, "the context");
            test.Expect(heard.time <= MilliSeconds(20 * heard.mark + 1) +
                                          bench.radios[0]->GetMedium().latency,
                        "the latency holds on a quiet channel");
        }
        test.Expect(bench.sent.at(0).duration == bench.radios[0]->GetAirtime(Transceiver::MTU),
                    "the airtime is the real one");
        test.Expect(bench.listened.at(0).duration == bench.sent.at(0).duration,
                    "a reception lasts as long as its transmission");
    }
}

void
TestEachFrameHasItsPower(LinkCase& test)
{
    LinkBench bench(MakePlacedTopology({{0}, {10}, {-50}}, 50), test.options);
    const double full = *bench.radios[0]->GetFullPowerDbm();
    const double low = bench.radios[0]->GetNeededPowerDbm(GetTextbookLossDb(10));
    // All at once, so that they wait in the MAC's queue.
    for (int i = 0; i < 6; ++i)
    {
        bench.Send(Seconds(1), 0, i, {}, i % 2 == 1 ? std::optional(low) : std::nullopt);
    }
    bench.Send(Seconds(2), 0, 6, 1, low);
    Simulator::Run();

    test.ExpectCount(bench.HeardBy(1).size(), 7, "frames at the near node");
    for (const auto& heard : bench.HeardBy(1))
    {
        test.ExpectNear(heard.signal.lossDb, GetTextbookLossDb(10), 1e-9, "the loss at any power");
    }
    test.ExpectCount(bench.HeardBy(2).size(), 3, "frames at the far node");
    for (const auto& heard : bench.HeardBy(2))
    {
        test.Expect(heard.mark % 2 == 0, "only full power reaches the far node");
    }
    const bool acknowledges = bench.radios[0]->GetMedium().isContended;
    test.ExpectCount(bench.sent.size(), acknowledges ? 8 : 7, "transmissions");
    for (std::size_t i = 0; i < bench.sent.size(); ++i)
    {
        const bool isLow = i == 1 || i == 3 || i == 5 || i == 6;
        test.ExpectNear(bench.sent[i].powerDbm, isLow ? low : full, 1e-9, "the power on the air");
    }
    test.ExpectNear(bench.radios[0]->GetFullPowerDbm(), full, 1e-12, "full power afterwards");

    for (const double wrong : {full + 0.001, std::numeric_limits<double>::quiet_NaN()})
    {
        test.ExpectError<std::invalid_argument>(
            [&] { bench.radios[0]->Send(Create<Packet>(10), Address(), wrong); },
            "transmit power");
    }
}

void
TestLeastPower(LinkCase& test)
{
    LinkBench bench(MakePlacedTopology({{0}, {1}}, 500), test.options);
    bench.radios[0]->SetAttribute("LeastPower", DoubleValue(-25));
    test.ExpectNear(bench.radios[0]->GetNeededPowerDbm(10), -25, 0, "the needed power");
    test.ExpectError<std::invalid_argument>(
        [&] { bench.radios[0]->Send(Create<Packet>(10), Address(), -26); },
        "transmit power");
}

void
TestUnicast(LinkCase& test)
{
    LinkBench bench(MakePlacedTopology({{0}, {10}, {20}}, 50), test.options);
    bench.Send(Seconds(1), 1, 1);
    bench.At(Seconds(2),
             [&] { bench.radios[0]->Send(Create<Packet>(20), bench.HeardBy(0).at(0).from, {}); });
    bench.At(Seconds(3), [&] {
        test.ExpectCount(bench.radios[0]->GetMacRetries(), 0, "retries on a good link");
        bench.radios[1]->SwitchOff();
    });
    bench.Send(Seconds(4), 0, 2, 1);
    Simulator::Run();

    test.ExpectCount(bench.HeardBy(1).size(), 1, "answers to the address of a reception");
    test.ExpectCount(bench.HeardBy(2).size(), 1, "frames at a bystander");
    const auto attempts = std::count_if(bench.sent.begin(), bench.sent.end(), [](const auto& sent) {
        return sent.time >= Seconds(4);
    });
    const bool retries = bench.radios[0]->GetMedium().isContended;
    test.Expect((attempts >= 4) == retries, "a MAC tries a dead node again");
    test.ExpectCount(bench.radios[0]->GetMacRetries(), attempts - 1, "retries");
    test.ExpectCount(bench.radios[0]->GetMacDrops(), retries ? 1 : 0, "drops");
}

/// Two nodes exchange frames both ways, and one of them dies at each moment in turn.
void
TestSwitchOffAtAnyMoment(LinkCase& test)
{
    const auto exchange = [](LinkBench& bench) {
        bench.Send(Seconds(1), 0, 0);
        bench.Send(Seconds(1), 0, 1, 1);
        bench.Send(Seconds(1) + bench.radios[0]->GetMedium().latency, 1, 2, 0);
        bench.Send(Seconds(2), 0, 3);
        bench.Send(Seconds(3), 1, 4, 0);
    };
    const Topology topology = MakePlacedTopology({{0}, {10}}, 50);
    std::vector<Time> moments;
    {
        LinkBench bench(topology, test.options);
        exchange(bench);
        Simulator::Run();
        test.ExpectCount(bench.heard.size(), 5, "frames without a death");
        for (const auto& sent : bench.sent)
        {
            for (const int micros : {-100, -1, 0, 2, 10, 30})
            {
                moments.push_back(sent.time + MicroSeconds(micros));
                moments.push_back(sent.time + sent.duration + MicroSeconds(micros));
            }
        }
    }
    for (const Time& moment : moments)
    {
        LinkBench bench(topology, test.options);
        bench.At(moment, [&] { bench.radios[0]->SwitchOff(); });
        exchange(bench);
        Simulator::Run();
        std::size_t whole = 0;
        for (const auto& sent : bench.sent)
        {
            test.Expect(sent.node != 0 || sent.time <= moment, "a dead node sends nothing");
            const bool isData = sent.duration == bench.radios[0]->GetAirtime(Transceiver::MTU);
            whole += sent.node == 0 && isData && sent.time + sent.duration <= moment ? 1 : 0;
        }
        test.ExpectCount(bench.HeardBy(1).size(), whole, "frames that were sent to their end");
        for (const auto& heard : bench.HeardBy(0))
        {
            test.Expect(heard.time <= moment, "a dead node hears nothing");
        }
        if (moment < Seconds(3) && bench.radios[1]->GetMedium().isContended)
        {
            test.Expect(bench.radios[1]->GetMacDrops() > 0, "a dead node acknowledges nothing");
        }
    }
}

void
SwitchOffOnTransmit(Transceiver* radio,
                    Ptr<const Packet> /* frame */,
                    Time /* duration */,
                    std::optional<double> /* powerDbm */)
{
    radio->SwitchOff();
}

void
SwitchOffOnReceive(Transceiver* radio, Ptr<const Packet> /* frame */, Time /* duration */)
{
    radio->SwitchOff();
}

/// That is where a battery runs out.
void
TestSwitchOffInsideTraces(LinkCase& test)
{
    LinkBench bench(MakePlacedTopology({{0}, {10}, {20}}, 50), test.options);
    bench.radios[0]->TraceConnectWithoutContext(
        "Transmit",
        MakeBoundCallback(&SwitchOffOnTransmit, PeekPointer(bench.radios[0])));
    bench.radios[1]->TraceConnectWithoutContext(
        "Receive",
        MakeBoundCallback(&SwitchOffOnReceive, PeekPointer(bench.radios[1])));
    bench.Send(Seconds(1), 2, 1, 1);
    bench.Send(Seconds(2), 0, 2);
    bench.Send(Seconds(2), 0, 3);
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 0, "frames");
    test.Expect(bench.sent.back().node == 0 && bench.sent[bench.sent.size() - 2].node == 2,
                "the sender began one frame");
}

void
TestMeasuredGains(LinkCase& test)
{
    Topology topology = MakeListedTopology(3, {{0, 1, -71.3}, {1, 0, -88}, {1, 2, -60.25}});
    topology.isDecibel = true;
    LinkBench bench(topology, test.options);
    for (uint8_t node = 0; node < 3; ++node)
    {
        bench.Send(Seconds(node), node, node);
    }
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 3, "receptions");
    for (const Arc& arc : topology.arcs)
    {
        const auto heard = bench.HeardBy(arc.head).at(0);
        test.ExpectCount(heard.mark, arc.tail, "the sender");
        test.ExpectNear(heard.signal.lossDb, -arc.weight, 0, "the loss");
    }
}

void
TestLinksFollowMoves(LinkCase& test)
{
    Topology topology = MakePlacedTopology({{0}, {10}}, 50);
    // It turns back at 1,010 m, well before its target.
    topology.moves = {{1, 1, {5000}, 100}, {1, 11, {20}, 100}};
    LinkBench bench(topology, test.options);
    for (const int second : {0, 10, 30})
    {
        bench.Send(Seconds(second), 0, second);
    }
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 2, "frames");
    test.ExpectNear(bench.heard.at(1).signal.lossDb, GetTextbookLossDb(20), 1e-6, "the last loss");
    test.Expect(!bench.heard.at(1).signal.metric, "a moving link has no metric");
    test.Expect(bench.radios[0]->GetMedium().isLossy, "a moving link can lose frames");
}

void
TestAntenna(LinkCase& test)
{
    LinkBench bench(MakePlacedTopology({{0}, {40}, {-40}}, 50), test.options);
    const double low = bench.radios[0]->GetNeededPowerDbm(GetTextbookLossDb(40)) - 10;
    for (const double degrees : {0, 180})
    {
        const auto beam = CreateObject<CosineAntennaModel>();
        beam->SetAttribute("Orientation", DoubleValue(degrees));
        beam->SetAttribute("MaxGain", DoubleValue(10));
        bench.At(Seconds(1), [&bench, beam] { bench.radios[0]->SetAntenna(beam); });
        bench.Send(Seconds(1), 0, degrees == 0 ? 1 : 2, {}, low);
    }
    bench.At(Seconds(1), [&] { bench.radios[0]->SetAntenna(nullptr); });
    bench.Send(Seconds(1), 0, 0);
    Simulator::Run();
    test.ExpectCount(bench.heard.size(), 4, "receptions");
    for (const auto& heard : bench.heard)
    {
        test.Expect(heard.mark == 0 || heard.mark == heard.node, "a beam reaches its side alone");
        test.ExpectNear(heard.signal.lossDb,
                        GetTextbookLossDb(40) - (heard.mark == 0 ? 0 : 10),
                        1e-6,
                        "the loss");
    }
}

/// Heavy traffic over a strip much longer than a signal carries, where a node is moved midway.
void
TestListsGiveStockResults(LinkCase& test)
{
    const auto run = [&](bool isStock) {
        const auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(7);
        std::vector<Point> points(40);
        for (std::size_t i = 0; i < points.size(); ++i)
        {
            points[i] = {15.0 * i, random->GetValue(0, 30)};
        }
        test.options.useStockChannel = isStock;
        LinkBench bench(MakePlacedTopology(points, 50), test.options);
        const Time span = bench.radios[0]->GetMedium().latency * 60;
        for (uint32_t i = 0; i < 400; ++i)
        {
            const uint32_t node = i % 39;
            bench.Send(Seconds(random->GetValue(0, span.GetSeconds())),
                       node,
                       i,
                       i % 2 == 0 ? std::optional(node + 1) : std::nullopt);
        }
        bench.At(span / 2, [&] {
            bench.network->GetNodes().Get(0)->GetObject<MobilityModel>()->SetPosition({500, 0, 0});
        });
        Simulator::Run();
        test.Expect(bench.radios[20]->GetMacRetries() + bench.radios[21]->GetMacRetries() > 0,
                    "frames collide");
        std::vector<std::tuple<Time, uint32_t, uint8_t, double>> log;
        for (const auto& heard : bench.heard)
        {
            log.emplace_back(heard.time, heard.node, heard.mark, *heard.signal.lossDb);
        }
        return log;
    };
    const auto stock = run(true);
    test.Expect(stock.size() > 300, "frames arrive");
    test.Expect(run(false) == stock, "the same frames arrive at the same times");
}

void
TestFading(LinkCase& test)
{
    test.options.nakagamiM = 4;
    LinkBench bench(MakePlacedTopology({{0}, {5}}, 50), test.options);
    for (int i = 0; i < 400; ++i)
    {
        bench.Send(MilliSeconds(20 * i), 0, 0);
    }
    Simulator::Run();
    double mean = 0;
    double square = 0;
    for (const auto& heard : bench.heard)
    {
        const double gain = std::pow(10, (GetTextbookLossDb(5) - *heard.signal.lossDb) / 10);
        mean += gain / 400;
        square += gain * gain / 400;
    }
    test.ExpectNear(mean, 1, 0.1, "the mean gain");
    test.ExpectNear(square - mean * mean, 1.0 / 4, 0.1, "its variance, 1 / m");
}

void
TestPcap(LinkCase& test)
{
    const std::string prefix = test.CreateTempDirFilename("capture");
    {
        LinkBench bench(MakePlacedTopology({{0}, {10}}, 50), test.options);
        bench.network->EnablePcap(prefix);
        bench.Send(Seconds(1), 0, 1);
        Simulator::Run();
    }
    for (const char* suffix : {"-0-0.pcap", "-1-0.pcap"})
    {
        const auto bytes = std::filesystem::file_size(prefix + suffix);
        constexpr uint32_t LEAST = 24 + 16 + Transceiver::MTU; // File header and record header.
        test.Expect(bytes > LEAST && bytes < LEAST + Transceiver::MTU, "one frame is captured");
    }
}

class LinkSuite : public TestSuite
{
  public:
    LinkSuite()
        : TestSuite("minmax-link", Type::UNIT)
    {
        for (const char* link : {"ideal", "wifi", "lr-wpan"})
        {
            AddTestCase(new LinkCase("the range is exact", TestRangeIsExact, link));
            AddTestCase(new LinkCase("each frame has its power", TestEachFrameHasItsPower, link));
            AddTestCase(new LinkCase("unicast", TestUnicast, link));
            AddTestCase(new LinkCase("switch off at any moment", TestSwitchOffAtAnyMoment, link));
            AddTestCase(new LinkCase("switch off inside traces", TestSwitchOffInsideTraces, link));
            AddTestCase(new LinkCase("measured gains", TestMeasuredGains, link));
            AddTestCase(new LinkCase("links follow moves", TestLinksFollowMoves, link));
            AddTestCase(new LinkCase("pcap", TestPcap, link));
        }
        for (const char* link : {"wifi", "lr-wpan"})
        {
            AddTestCase(new LinkCase("least power", TestLeastPower, link));
            AddTestCase(new LinkCase("lists give stock results", TestListsGiveStockResults, link));
            AddTestCase(new LinkCase("fading", TestFading, link));
        }
        for (const char* link : {"ideal", "lr-wpan"})
        {
            AddTestCase(new LinkCase("antenna", TestAntenna, link));
        }
    }
};

LinkSuite g_linkSuite;

} // namespace

} // namespace ns3::minmax
