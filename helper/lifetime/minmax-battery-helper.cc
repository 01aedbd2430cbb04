// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-battery-helper.h"

#include "ns3/energy-source-container.h"
#include "ns3/minmax-application.h"
#include "ns3/minmax-battery.h"
#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/minmax-topology.h"
#include "ns3/minmax-transceiver.h"

#include <stdexcept>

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
ConnectMeter(Ptr<EnergyMeter> meter, Ptr<compat::energy::EnergySource> source, Ptr<Node> node)
{
    const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(node);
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
        const double meanJ =
            meter->GetPowerDraw().GetRelayW({agent->GetTransceiver()->GetFullPowerDbm()},
                                            agent->GetStreamDuty()) *
            interval.Get().GetSeconds() * PowerBudget::BATTERY_INTERVALS;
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
