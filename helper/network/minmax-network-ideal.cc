// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/minmax-ideal-transceiver.h"
#include "ns3/minmax-network-link.h"
#include "ns3/minmax-position-arcs.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/trace-helper.h"
#include "ns3/vector.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

class IdealNetworkLink : public NetworkLink
{
  public:
    IdealNetworkLink(const Topology& topology,
                     const NetworkOptions& options,
                     const NodeContainer& nodes)
        : m_channel(CreateObject<IdealChannel>())
    {
        if (options.link == "ideal-unicast")
        {
            m_channel->SetAttribute("Broadcast", BooleanValue(false));
        }
        if (options.loss > 0)
        {
            m_channel->SetAttribute("Loss", DoubleValue(options.loss));
        }
        devices = m_channel->Install(nodes);
        const std::optional<double> lossDb = FindGreatestLossDb(topology);
        if (options.radio.empty() || !lossDb)
        {
            Connect(topology);
            return;
        }
        constexpr double SENSITIVITY_DBM = PowerBudget::IDEAL_SENSITIVITY_DBM;
        const double fullDbm = ChooseLevelDbm(options.radio, topology, SENSITIVITY_DBM, lossDb);
        Topology reached = topology;
        if (reach)
        {
            ChangeRange(reached, *reach);
        }
        Connect(reached);
        m_channel->SetGreatestLossDb(fullDbm - SENSITIVITY_DBM);
    }

    int64_t AssignStreams(int64_t stream) override
    {
        return m_channel->AssignStreams(stream);
    }

    void EnablePcap(const std::string& file, Ptr<NetDevice> device) override
    {
        device->GetObject<IdealTransceiver>()->SetPcap(
            PcapHelper().CreateFile(file, std::ios::out, PcapHelper::DLT_EN10MB));
    }

  private:
    static Signal GetSignal(const Topology& topology, const Arc& arc)
    {
        Signal signal;
        signal.metric = arc.weight;
        if (!topology.positions.empty())
        {
            signal.distance = CalculateDistance(AsVector(topology.positions[arc.tail]),
                                                AsVector(topology.positions[arc.head]));
            signal.lossDb = topology.pathLoss.GetLossDb(*signal.distance);
        }
        else if (topology.isDecibel)
        {
            signal.lossDb = -arc.weight;
        }
        return signal;
    }

    static std::optional<double> FindGreatestLossDb(const Topology& topology)
    {
        if (!topology.positions.empty() && topology.range)
        {
            return topology.pathLoss.GetLossDb(*topology.range);
        }
        std::optional<double> greatestDb;
        for (const Arc& arc : topology.arcs)
        {
            greatestDb = std::max(greatestDb, GetSignal(topology, arc).lossDb);
        }
        return greatestDb;
    }

    void Connect(const Topology& topology)
    {
        if (!topology.moves.empty() && topology.range)
        {
            m_channel->SetRange(*topology.range, topology.pathLoss);
            return;
        }
        std::optional<double> greatestLossDb = FindGreatestLossDb(topology);
        for (const Arc& arc : topology.arcs)
        {
            const Signal signal = GetSignal(topology, arc);
            greatestLossDb = std::max(greatestLossDb, signal.lossDb);
            m_channel->AddLink(arc.tail, arc.head, signal);
        }
        if (greatestLossDb)
        {
            m_channel->SetGreatestLossDb(*greatestLossDb);
        }
    }

    Ptr<IdealChannel> m_channel;
};

} // namespace

std::unique_ptr<NetworkLink>
MakeIdealLink(const Topology& topology, const NetworkOptions& options, const NodeContainer& nodes)
{
    return std::make_unique<IdealNetworkLink>(topology, options, nodes);
}

} // namespace ns3::minmax
