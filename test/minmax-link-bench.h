// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_BENCH_H
#define MINMAX_LINK_BENCH_H

#include "ns3/minmax-network.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/vector.h"

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// Transceivers with nothing above them but a log. A frame's first byte is its mark.
class LinkBench
{
  public:
    struct Heard
    {
        uint32_t node;
        uint8_t mark;
        Time time;
        uint32_t context;
        Address from;
        Signal signal;
    };

    struct OnAir
    {
        uint32_t node;
        Time time;
        Time duration;
        std::optional<double> powerDbm;
    };

    LinkBench(const Topology& topology, const NetworkOptions& options)
    {
        network.emplace(topology, options);
        network->AssignStreams(100);
        Attach(network->GetDevices());
    }

    explicit LinkBench(const NetDeviceContainer& devices)
    {
        Attach(devices);
    }

    LinkBench(const LinkBench&) = delete;
    LinkBench& operator=(const LinkBench&) = delete;

    ~LinkBench()
    {
        Simulator::Destroy();
    }

    void At(const Time& time, const std::function<void()>& action)
    {
        Simulator::Schedule(time, &LinkBench::Do, action);
    }

    /// Sends a frame of the greatest length.
    void Send(const Time& time,
              uint32_t node,
              uint8_t mark,
              std::optional<uint32_t> to = {},
              std::optional<double> powerDbm = {})
    {
        At(time, [this, node, mark, to, powerDbm] {
            const std::vector<uint8_t> bytes(Transceiver::MTU, mark);
            radios[node]->Send(Create<Packet>(bytes.data(), bytes.size()),
                               to ? GetAddress(node, *to) : Address(),
                               powerDbm);
        });
    }

    Address GetAddress(uint32_t node, uint32_t to) const
    {
        for (const Peer& peer : radios[node]->GetPeers())
        {
            if (peer.node == to)
            {
                return peer.address;
            }
        }
        return m_devices[to].Get(0)->GetAddress();
    }

    std::vector<Heard> HeardBy(uint32_t node) const
    {
        std::vector<Heard> own;
        std::copy_if(heard.begin(), heard.end(), std::back_inserter(own), [node](const Heard& one) {
            return one.node == node;
        });
        return own;
    }

    std::optional<Network> network;
    std::vector<Ptr<Transceiver>> radios;
    std::vector<Heard> heard;
    std::vector<OnAir> sent;
    std::vector<OnAir> listened;

  private:
    void Attach(const NetDeviceContainer& devices)
    {
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            const uint32_t node = devices.Get(i)->GetNode()->GetId();
            m_devices.resize(node + 1);
            m_devices[node].Add(devices.Get(i));
        }
        for (uint32_t node = 0; node < m_devices.size(); ++node)
        {
            const auto radio = radios.emplace_back(Transceiver::For(m_devices[node]));
            radio->SetReceiveCallback(MakeBoundCallback(&Hear, this, node));
            radio->TraceConnectWithoutContext("Transmit", MakeBoundCallback(&Transmit, this, node));
            radio->TraceConnectWithoutContext("Receive", MakeBoundCallback(&Listen, this, node));
        }
    }

    static void Do(const std::function<void()>& action)
    {
        action();
    }

    static void Hear(LinkBench* bench,
                     uint32_t node,
                     Ptr<const Packet> frame,
                     const Address& from,
                     const Signal& signal)
    {
        uint8_t mark = 0;
        frame->CopyData(&mark, 1);
        bench->heard.push_back(
            {node, mark, Simulator::Now(), Simulator::GetContext(), from, signal});
    }

    static void Transmit(LinkBench* bench,
                         uint32_t node,
                         Ptr<const Packet> /* frame */,
                         Time duration,
                         std::optional<double> powerDbm)
    {
        bench->sent.push_back({node, Simulator::Now(), duration, powerDbm});
    }

    static void Listen(LinkBench* bench,
                       uint32_t node,
                       Ptr<const Packet> /* frame */,
                       Time duration)
    {
        bench->listened.push_back({node, Simulator::Now(), duration, {}});
    }

    std::vector<NetDeviceContainer> m_devices;
};

/// A test case that is one function, run for one kind of link.
class LinkCase : public TestCase
{
  public:
    LinkCase(const std::string& name, void (*body)(LinkCase&), const std::string& link = "ideal")
        : TestCase(name + " on " + link),
          m_body(body)
    {
        options.link = link;
    }

    void Expect(bool holds, const std::string& claim)
    {
        NS_TEST_EXPECT_MSG_EQ(holds, true, claim);
    }

    void ExpectNear(std::optional<double> actual,
                    double wanted,
                    double tolerance,
                    const std::string& what)
    {
        Expect(actual.has_value(), what + " is there");
        NS_TEST_EXPECT_MSG_EQ_TOL(actual.value_or(wanted), wanted, tolerance, what);
    }

    void ExpectCount(std::size_t actual, std::size_t wanted, const std::string& what)
    {
        NS_TEST_EXPECT_MSG_EQ(actual, wanted, what);
    }

    template <typename Error>
    void ExpectError(const std::function<void()>& action, const std::string& part)
    {
        std::string message = "no error";
        try
        {
            action();
        }
        catch (const Error& error)
        {
            message = error.what();
        }
        Expect(message.find(part) != std::string::npos, "'" + message + "' names " + part);
    }

    using TestCase::CreateTempDirFilename;

    NetworkOptions options;

  private:
    void DoRun() override
    {
        m_body(*this);
        Simulator::Destroy();
    }

    void (*m_body)(LinkCase&);
};

/// \return a network of arcs, which must be in order
inline Topology
MakeListedTopology(uint32_t nodes, const std::vector<Arc>& arcs)
{
    Topology topology;
    for (uint32_t i = 0; i < nodes; ++i)
    {
        topology.names.push_back(std::to_string(i));
    }
    topology.arcs = arcs;
    return topology;
}

/// \return a network of positions, weighted by distance
inline Topology
MakePlacedTopology(const std::vector<Point>& points, double range)
{
    Topology topology = MakeListedTopology(points.size(), {});
    topology.positions = points;
    topology.range = range;
    for (Vertex tail = 0; tail < points.size(); ++tail)
    {
        for (Vertex head = 0; head < points.size(); ++head)
        {
            const Point& a = points[tail];
            const Point& b = points[head];
            const double distance = CalculateDistance(Vector(a.x, a.y, a.z), Vector(b.x, b.y, b.z));
            if (tail != head && distance <= range)
            {
                topology.arcs.push_back({tail, head, distance});
            }
        }
    }
    return topology;
}

} // namespace ns3::minmax

#endif // MINMAX_LINK_BENCH_H
