// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-timeline-recorder.h"

#include "ns3/energy-source.h"
#include "ns3/minmax-node-access.h"
#include "ns3/mobility-model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::minmax
{
namespace
{

std::vector<double>
ListBatteriesJ(const Agents& agents)
{
    std::vector<double> joules;
    for (const auto& agent : agents)
    {
        joules.push_back(
            EnergyMeter::Find(agent->GetNode())->GetEnergySource()->GetInitialEnergy());
    }
    return joules;
}

bool
HasNewArc(const MulticastTree& tree, const MulticastTree& earlier)
{
    std::set<std::pair<Vertex, Vertex>> known;
    for (const Arc& arc : earlier.arcs)
    {
        known.emplace(arc.tail, arc.head);
    }
    return std::any_of(tree.arcs.begin(), tree.arcs.end(), [&known](const Arc& arc) {
        return known.count({arc.tail, arc.head}) == 0;
    });
}

} // namespace

TimelineRecorder::TimelineRecorder(const LifetimeStudy& study)
    : m_study(study),
      m_session(study.GetSession()),
      m_timeline(ListBatteriesJ(m_agents))
{
    m_session->TraceConnectWithoutContext("Repaired",
                                          MakeCallback(&TimelineRecorder::OnRepaired, this));
    for (const auto& agent : m_agents)
    {
        NodeTraces& traces = agent->GetAccess().GetTraces();
        traces.originate.ConnectWithoutContext(MakeCallback(&TimelineRecorder::OnSend, this));
        traces.rx.ConnectWithoutContext(MakeCallback(&TimelineRecorder::OnArrival, this));
        traces.death.ConnectWithoutContext(MakeCallback(&TimelineRecorder::OnDeath, this));
        EnergyMeter::Find(agent->GetNode())
            ->TraceConnectWithoutContext("Empty", MakeCallback(&TimelineRecorder::OnEmpty, this));
    }
}

/// \return the study's time, which leaps ahead of the simulator's where the study fast-forwards
double
TimelineRecorder::ReadClock()
{
    const Time elapsed = m_study.GetElapsed();
    if (!m_timeline.GetTrees().empty())
    {
        const Time offset = elapsed - Simulator::Now();
        if (const Time leap = offset - m_clockOffset.value_or(offset); leap.IsStrictlyPositive())
        {
            AddSkip({(elapsed - leap).GetSeconds(), elapsed.GetSeconds()});
        }
        m_clockOffset = offset;
    }
    return elapsed.GetSeconds();
}

/// Without the packets of the skip, a few losses around a repair would seem to last for months.
void
TimelineRecorder::AddSkip(const Timeline::Skip& skip)
{
    m_timeline.AddSkip(skip);
    // A study skips only after a steady window that is longer than this.
    constexpr std::size_t STEADY_PACKETS = 64;
    const auto end = std::partition_point(m_recent.begin(),
                                          m_recent.end(),
                                          [this](const auto& each) { return !IsUnderWay(each); });
    const auto begin = end - std::min<std::ptrdiff_t>(STEADY_PACKETS + 1, end - m_recent.begin());
    if (end - begin < 2)
    {
        return;
    }
    double expected = 0;
    double arrived = 0;
    for (auto packet = begin + 1; packet != end; ++packet)
    {
        expected += static_cast<double>(packet->expected);
        arrived += static_cast<double>(packet->arrived);
    }
    const double times = (skip.to - skip.from) / ((end - 1)->sent - begin->sent).GetSeconds();
    m_timeline.AddPacket(skip.from, std::llround(times * expected), std::llround(times * arrived));
}

bool
TimelineRecorder::IsUnderWay(const Receipts& packet) const
{
    return &packet == &m_recent.back() || packet.sent >= Simulator::Now() - m_longestDelay;
}

void
TimelineRecorder::TakeSample()
{
    Timeline::Sample sample;
    sample.seconds = ReadClock();
    for (const auto& agent : m_agents)
    {
        // Asking the source instead would make it settle its account, and so change its rounding.
        const double spentJ = EnergyMeter::Find(agent->GetNode())->GetUse().GetTotalJ();
        const double batteryJ = m_timeline.GetBatteriesJ()[sample.leftJ.size()];
        sample.leftJ.push_back(std::max(0.0, batteryJ - spentJ));
        if (m_canMove)
        {
            const auto mobility = agent->GetNode()->GetObject<MobilityModel>();
            const Vector place = mobility ? mobility->GetPosition() : Vector();
            sample.positions.push_back({place.x, place.y, place.z});
        }
    }
    m_timeline.AddSample(std::move(sample));
}

void
TimelineRecorder::OnRepaired(const RepairRecord& repair)
{
    if (!m_repair && repair.remedy != RepairRecord::Remedy::NONE)
    {
        m_repair = repair;
    }
}

void
TimelineRecorder::OnTree(const MulticastTree& tree)
{
    // A baseline's trees are not the session's, and all have the number 0.
    const uint32_t number = m_session->GetTreeNumber();
    const bool isMended = std::exchange(m_treeNumber, number) == number && number > 0;
    const uint32_t refreshes = m_session->GetRefreshes();
    const bool isRefreshed = std::exchange(m_refreshes, refreshes) != refreshes;
    if (m_timeline.GetTrees().empty())
    {
        NoteLateStarters();
        AddTree(tree, Timeline::FIRST);
        return;
    }
    const MulticastTree& last = m_timeline.GetTrees().back().tree;
    if (isMended && HasNewArc(tree, last))
    {
        AddTree(tree, Timeline::GRAFT);
    }
    else if (isMended && tree.arcs.size() < last.arcs.size())
    {
        AddTree(tree, Timeline::PRUNE);
    }
    else if (!isMended && !(tree.arcs.empty() && last.arcs.empty()))
    {
        AddTree(tree, isRefreshed ? Timeline::REFRESH : Timeline::REBUILD);
    }
    m_repair.reset();
}

void
TimelineRecorder::NoteLateStarters()
{
    for (const auto& agent : m_agents)
    {
        if (const Time wait = GetAgentStartTime(*agent) - Simulator::Now();
            wait.IsStrictlyPositive())
        {
            m_timeline.AddEntry({wait.GetSeconds(), agent->GetNode()->GetId()});
        }
    }
}

void
TimelineRecorder::AddTree(const MulticastTree& tree, Timeline::Change change)
{
    const double seconds = ReadClock();
    m_timeline.AddTree({seconds,
                        change,
                        std::exchange(m_repair, std::nullopt),
                        tree,
                        m_session->GetDestinations(),
                        {}});
    if (m_timeline.IsSampleDue(seconds))
    {
        TakeSample();
    }
}

void
TimelineRecorder::OnSend(uint32_t session, uint32_t sequence, Ptr<const Packet> /* packet */)
{
    if (session != m_session->GetId())
    {
        return;
    }
    const double seconds = ReadClock();
    if (m_timeline.IsSampleDue(seconds))
    {
        TakeSample();
    }
    const std::vector<Vertex>& members = m_session->GetDestinations();
    if (const auto& trees = m_timeline.GetTrees();
        !trees.empty() && trees.back().members != members)
    {
        AddTree(trees.back().tree, Timeline::MEMBERSHIP);
    }
    const auto living = std::count_if(members.begin(), members.end(), [this](Vertex member) {
        return m_agents[member]->IsAlive();
    });
    m_recent.push_back({sequence, seconds, Simulator::Now(), static_cast<uint64_t>(living), 0});

    // No node holds a packet for as long as it takes to send this many more.
    constexpr std::size_t MOST_UNDER_WAY = 1 << 14;
    if (m_recent.size() > MOST_UNDER_WAY)
    {
        CountOldestPacket();
    }
}

void
TimelineRecorder::OnArrival(uint32_t session, uint32_t sequence, Ptr<const Packet> /* packet */)
{
    if (session != m_session->GetId() || m_recent.empty())
    {
        return;
    }
    // For a packet that is older than all of these, the difference wraps and is out of range.
    if (const uint32_t index = sequence - m_recent.front().sequence; index < m_recent.size())
    {
        ++m_recent[index].arrived;
        m_longestDelay = Max(m_longestDelay, Simulator::Now() - m_recent[index].sent);
    }
}

void
TimelineRecorder::CountOldestPacket()
{
    const Receipts& oldest = m_recent.front();
    m_timeline.AddPacket(oldest.seconds, oldest.expected, oldest.arrived);
    m_recent.pop_front();
}

void
TimelineRecorder::OnEmpty(uint32_t node)
{
    m_emptied.insert(node);
}

void
TimelineRecorder::OnDeath(uint32_t node)
{
    m_deaths.push_back({ReadClock(), node, false});
}

std::optional<Timeline>
TimelineRecorder::Finish()
{
    if (m_timeline.GetTrees().empty())
    {
        return std::nullopt;
    }
    // As in the study's report, packets that may still be under way count for nothing.
    while (!m_recent.empty() && !IsUnderWay(m_recent.front()))
    {
        CountOldestPacket();
    }
    TakeSample();
    for (const Timeline::Death& death : m_deaths)
    {
        m_timeline.AddDeath({death.seconds, death.node, m_emptied.count(death.node) > 0});
    }
    return std::move(m_timeline);
}

} // namespace ns3::minmax
