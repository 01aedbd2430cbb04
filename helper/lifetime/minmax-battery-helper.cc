// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-battery-helper.h"

#include "ns3/energy-source-container.h"
#include "ns3/minmax-application.h"
#include "ns3/minmax-battery.h"
#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-energy-units.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/minmax-topology.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-radio-energy-model.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

Ptr<Battery>
AddBattery(Ptr<Node> node, double joules)
{
    if (!FindEnergySources(node).empty())
    {
        throw std::invalid_argument("node " + std::to_string(node->GetId()) +
                                    " has an energy source already; Install(nodes) uses it");
    }
    const auto battery = CreateObject<Battery>(joules);
    battery->SetNode(node);
    auto sources = node->GetObject<compat::energy::EnergySourceContainer>();
    if (!sources)
    {
        sources = CreateObject<compat::energy::EnergySourceContainer>();
        node->AggregateObject(sources);
    }
    sources->Add(battery);
    return battery;
}

void
FailAgent(Ptr<MinMaxApplication> agent, uint32_t /* node */)
{
    agent->Fail();
}

void
SwitchMeterOff(Ptr<EnergyMeter> meter, uint32_t /* node */)
{
    meter->SwitchOff();
}

void
RequireChargedOnce(Ptr<MinMaxApplication> agent)
{
    const Ptr<Node> node = agent->GetNode();
    for (const auto& source : FindEnergySources(node))
    {
        if (agent->GetTransceiver()->GetObject<WifiNetDevice>() &&
            source->FindDeviceEnergyModels(WifiRadioEnergyModel::GetTypeId()).GetN() > 0)
        {
            throw std::invalid_argument(
                "node " + std::to_string(node->GetId()) +
                " has a WifiRadioEnergyModel, so its radio would be charged twice; leave out that "
                "model or the BatteryHelper");
        }
    }
}

/// \return about what a node spends until the first tree stands, under a model that charges for it
double
EstimateStartJ(const Transceiver& transceiver, const PowerDraw& draw, double meanDegree)
{
    const Medium medium = transceiver.GetMedium();
    // Where frames collide, a radio also listens to many that are too weak to understand.
    const double heard = meanDegree * (medium.isContended ? 3 : 1);
    // Rough counts of the frames that a node sends, and of the latencies that the start lasts.
    const double frames = medium.isLossy ? 40 : 10;
    const double latencies = medium.isLossy ? 15000 : 1000;
    const double frameW =
        std::max(draw.GetTransmitW(transceiver.GetFullPowerDbm()) - draw.idleW, 0.0) +
        heard * (draw.receiveW - draw.idleW);
    return frames * frameW * transceiver.GetAirtime(Transceiver::MTU / 2).GetSeconds() +
           draw.idleW * latencies * medium.latency.GetSeconds();
}

void
ConnectMeter(Ptr<EnergyMeter> meter, Ptr<compat::energy::EnergySource> source, Ptr<Node> node)
{
    const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(node);
    RequireChargedOnce(agent);
    // The script may add the other model after this one.
    Simulator::ScheduleNow(&RequireChargedOnce, agent);
    source->SetNode(node);
    meter->TraceConnectWithoutContext("Empty", MakeBoundCallback(&FailAgent, agent));
    agent->TraceConnectWithoutContext("Death", MakeBoundCallback(&SwitchMeterOff, meter));
    meter->SetEnergySource(source);
}

} // namespace

BatteryHelper::BatteryHelper(std::string model)
    : m_model(std::move(model))
{
    m_factory.SetTypeId(EnergyMeter::GetTypeId());
}

void
BatteryHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    if (!CreateObject<EnergyMeter>()->SetAttributeFailSafe(name, value))
    {
        throw std::invalid_argument("the meters have no attribute " + name + " with that value");
    }
    m_factory.Set(name, value);
}

Ptr<EnergyMeter>
BatteryHelper::MakeMeter(Ptr<Node> node) const
{
    if (EnergyMeter::Find(node))
    {
        throw std::invalid_argument("node " + std::to_string(node->GetId()) +
                                    " has an energy meter already");
    }
    const auto meter = m_factory.Create<EnergyMeter>();
    meter->Attach(MinMaxApplication::Of(node)->GetTransceiver(), m_model);
    return meter;
}

void
BatteryHelper::Install(const NodeContainer& nodes, double joules) const
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const Ptr<EnergyMeter> meter = MakeMeter(*node);
        ConnectMeter(meter, AddBattery(*node, joules), *node);
    }
}

void
BatteryHelper::Install(const NodeContainer& nodes, const std::string& capacity) const
{
    const EnergyRange range = ParseEnergyRange(capacity, "a battery");
    if (range.leastJ != range.mostJ)
    {
        throw std::invalid_argument("a range of batteries goes into TopologyOptions::battery");
    }
    Install(nodes, range.leastJ);
}

void
BatteryHelper::Install(const NodeContainer& nodes, const Topology& topology) const
{
    const bool isChosen = !topology.energies.empty() && !topology.hasDefaultEnergies;
    if ((isChosen ? topology.energies : topology.batteryDraws).size() != nodes.GetN())
    {
        throw std::invalid_argument("the topology needs one energy or battery draw for each node");
    }
    for (uint32_t vertex = 0; vertex < nodes.GetN(); ++vertex)
    {
        const Ptr<Node> node = nodes.Get(vertex);
        const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(node);
        const Ptr<EnergyMeter> meter = MakeMeter(node);
        TimeValue interval;
        agent->GetAttribute("PacketInterval", interval);
        double meanJ = meter->GetPowerDraw().GetRelayW({agent->GetTransceiver()->GetFullPowerDbm()},
                                                       agent->GetStreamDuty()) *
                       interval.Get().GetSeconds() * PowerBudget::BATTERY_INTERVALS;
        if (m_model != "transmit-only")
        {
            // Starting the network may take at most a fifth of the mean battery.
            const double meanDegree = static_cast<double>(topology.arcs.size()) / nodes.GetN();
            meanJ = std::max(
                meanJ,
                5 * EstimateStartJ(*agent->GetTransceiver(), meter->GetPowerDraw(), meanDegree));
        }
        const double joules =
            isChosen ? topology.energies[vertex] : (0.5 + topology.batteryDraws[vertex]) * meanJ;
        ConnectMeter(meter, AddBattery(node, joules), node);
    }
}

void
BatteryHelper::Install(const NodeContainer& nodes) const
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto sources = FindEnergySources(*node);
        if (sources.size() != 1)
        {
            throw std::invalid_argument("node " + std::to_string((*node)->GetId()) + " has " +
                                        std::to_string(sources.size()) + " energy sources, not 1");
        }
        ConnectMeter(MakeMeter(*node), sources.front(), *node);
    }
}

} // namespace ns3::minmax
