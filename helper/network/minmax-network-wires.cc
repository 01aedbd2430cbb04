// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/data-rate.h"
#include "ns3/minmax-arc-order.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network-link.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"

#include <cmath>

namespace ns3::minmax
{

namespace
{

std::string
NameWire(const Topology& topology, const Arc& arc)
{
    return "the arc from " + topology.names[arc.tail] + " to " + topology.names[arc.head];
}

const Arc&
FindReverse(const Topology& topology, const Arc& arc)
{
    const Arc* found = FindArcBetween(topology.arcs, arc.head, arc.tail);
    if (!found)
    {
        throw InputError("a wire runs both ways, and " + NameWire(topology, arc) +
                         " has no reverse; use --undirected or --link=ideal-unicast");
    }
    return *found;
}

DataRateValue
GetArcRate(const Topology& topology, const Arc& arc)
{
    constexpr double GREATEST_RATE = 1e15;
    if (arc.weight < 1 || arc.weight > GREATEST_RATE || arc.weight != std::floor(arc.weight))
    {
        throw InputError("on point-to-point a weight is a whole number of bits a second, and that "
                         "of " +
                         NameWire(topology, arc) + " is not; use --link=ideal-unicast");
    }
    return {DataRate(static_cast<uint64_t>(arc.weight))};
}

class WireNetworkLink : public NetworkLink
{
  public:
    WireNetworkLink(const Topology& topology, const NodeContainer& nodes)
    {
        m_helper.SetChannelAttribute("Delay", TimeValue(MilliSeconds(1)));
        derived.emplace_back("each wire has its arc's weight as its bit rate, and a delay of 1 ms");
        for (const Arc& arc : topology.arcs)
        {
            const Arc& reverse = FindReverse(topology, arc);
            if (arc.tail < arc.head)
            {
                const auto ends = m_helper.Install(nodes.Get(arc.tail), nodes.Get(arc.head));
                ends.Get(0)->SetAttribute("DataRate", GetArcRate(topology, arc));
                ends.Get(1)->SetAttribute("DataRate", GetArcRate(topology, reverse));
            }
        }
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            const Ptr<Node> node = nodes.Get(i);
            if (node->GetNDevices() == 0)
            {
                // Helpers find nodes through their devices, so a lone node gets an unplugged one.
                node->AddDevice(CreateObject<PointToPointNetDevice>());
            }
            for (uint32_t j = 0; j < node->GetNDevices(); ++j)
            {
                devices.Add(node->GetDevice(j));
            }
        }
    }

    int64_t AssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    void EnablePcap(const std::string& file, Ptr<NetDevice> device) override
    {
        m_helper.EnablePcap(file, device, true, true);
    }

  private:
    PointToPointHelper m_helper;
};

} // namespace

std::unique_ptr<NetworkLink>
MakeWireLink(const Topology& topology, const NodeContainer& nodes)
{
    return std::make_unique<WireNetworkLink>(topology, nodes);
}

} // namespace ns3::minmax
