// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-energy-audit.h"

#include "ns3/energy-source.h"
#include "ns3/minmax-lifetime-bound.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-solve.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

EnergyAudit::EnergyAudit(const Agents& agents)
{
    for (const auto& agent : agents)
    {
        const Ptr<EnergyMeter> meter = EnergyMeter::Find(agent->GetNode());
        if (!meter)
        {
            throw std::invalid_argument("node " + std::to_string(agent->GetNode()->GetId()) +
                                        " has no battery: call BatteryHelper::Install first");
        }
        m_accounts.push_back({agent, meter, meter->GetEnergySource()->GetRemainingEnergy()});
    }
}

void
EnergyAudit::BeginStream()
{
    for (Account& account : m_accounts)
    {
        account.atFirstTree = account.meter->Read();
    }
}

void
EnergyAudit::NoteArcs()
{
    for (Account& account : m_accounts)
    {
        const NodeAccess& tail = account.agent->GetAccess();
        for (const Branch& arc : tail.ListArcsOut())
        {
            const double watts = account.meter->GetPowerDraw().GetTransmitW(
                tail.GetDataPowerDbm(arc.neededPowerDbm));
            double& least = account.transmitW.try_emplace(arc.child, watts).first->second;
            least = std::min(least, watts);
        }
    }
}

std::vector<NodeEnergy>
EnergyAudit::ListEnergy() const
{
    std::vector<NodeEnergy> nodes;
    for (const Account& account : m_accounts)
    {
        const auto source = account.meter->GetEnergySource();
        const MeterReading reading = account.meter->Read();
        NodeEnergy& node = nodes.emplace_back();
        node.node = account.agent->GetNode()->GetId();
        node.initialJ = source->GetInitialEnergy();
        node.leftJ = source->GetRemainingEnergy();
        node.use = reading.use;
        node.radiatedJ = reading.radiatedJ;
        const double otherJ = node.initialJ - node.leftJ - node.use.GetTotalJ();
        node.otherJ = std::abs(otherJ) > 1e-9 * node.initialJ ? otherJ : 0;
        if (const Time lived = reading.running - account.atFirstTree.running; !lived.IsZero())
        {
            node.radioOnShare =
                (reading.awake - account.atFirstTree.awake).GetDouble() / lived.GetDouble();
        }
    }
    return nodes;
}

void
EnergyAudit::Bound(LifetimeReport& report,
                   Ptr<MinMaxApplication> source,
                   const std::vector<Vertex>& members,
                   const std::set<Vertex>& failed) const
{
    const Vertex root = source->GetNode()->GetId();
    std::vector<Arc> lasting;
    for (const Account& account : m_accounts)
    {
        const Vertex tail = account.agent->GetNode()->GetId();
        for (const auto& [head, watts] : account.transmitW)
        {
            if (failed.count(tail) + failed.count(head) == 0)
            {
                lasting.push_back({tail, head, watts});
            }
        }
    }
    std::set<Vertex> served(members.begin(), members.end());
    for (const Vertex member : Solve(NodeList::GetNNodes(), lasting, root, members).unreachable)
    {
        served.erase(member);
    }

    TimeValue interval;
    source->GetAttribute("PacketInterval", interval);
    const double seconds = interval.Get().GetSeconds();
    const double duty = source->GetStreamDuty();
    std::vector<VertexBudget> budgets(NodeList::GetNNodes());
    std::vector<Arc> arcs;
    for (const Account& account : m_accounts)
    {
        const Vertex node = account.agent->GetNode()->GetId();
        const PowerDraw& draw = account.meter->GetPowerDraw();
        const MeterReading reading = account.meter->Read();
        const bool sleeps = reading.awake < reading.running;
        const double restW = std::min({draw.idleW, draw.receiveW, sleeps ? draw.sleepW : HUGE_VAL});
        // Some chips draw less to send than to listen, so that any frame saves energy. They get
        // that saving for the stream, or for all that they have really sent if that is more.
        const double leastW = std::min(restW, draw.GetTransmitW(-HUGE_VAL));
        const double sendingShare = reading.sending.GetDouble() / (reading.running.GetDouble() + 1);
        const double restJ =
            (restW - (restW - leastW) * std::clamp(sendingShare, duty, 1.0)) * seconds;
        const double receiveJ = node == root ? 0 : (draw.receiveW - restW) * duty * seconds;
        const bool isServed = served.count(node) > 0;
        // The first packet leaves after half an interval, and a node that fails is not charged for
        // resting to the end.
        budgets[node] = {account.startJ + restJ / 2,
                         failed.count(node) > 0 ? 0 : restJ + (isServed ? receiveJ : 0)};
        for (const auto& [head, watts] : account.transmitW)
        {
            arcs.push_back(
                {node, head, (watts - leastW) * duty * seconds + (isServed ? 0 : receiveJ)});
        }
    }
    if (const auto packets = BoundPackets(budgets, arcs, root, {served.begin(), served.end()}))
    {
        // A battery runs out at the latest while the next packet is under way.
        const double delay = report.longestDelay.value_or(Time()).GetSeconds();
        const double whole = std::floor(packets->upper * (1 + 1e-9));
        report.boundSeconds = (whole + 0.5) * seconds + std::max(delay, seconds / 2);
        report.boundGap = packets->upper > 0 ? 1 - packets->feasible / packets->upper : 0;
    }
}

} // namespace ns3::minmax
