// SPDX-License-Identifier: GPL-2.0-only

// What a node shows to the module's helpers.

#include "ns3/minmax-node-stack.h"

namespace ns3::minmax
{

TreeEngine*
NodeStack::GetTree() const
{
    return m_tree && !m_isStopped ? &*m_tree : nullptr;
}

NodeTraces&
NodeStack::GetTraces()
{
    return m_traces;
}

const NodeSettings&
NodeStack::GetSettings() const
{
    return settings;
}

bool
NodeStack::IsStopped() const
{
    return m_isStopped;
}

bool
NodeStack::IsRunning() const
{
    return m_context && !m_isStopped;
}

bool
NodeStack::HasFailed() const
{
    return m_hasFailed;
}

bool
NodeStack::HasTreeEngine() const
{
    return engineType == TreeEngine::GetTypeId();
}

bool
NodeStack::IsDiscovering() const
{
    return GetTree() ? m_tree->GetNeighbourhood().IsDiscovering() : !m_context && !m_isStopped;
}

bool
NodeStack::IsBusy() const
{
    return GetTree() && m_tree->IsBusy();
}

uint64_t
NodeStack::GetDroppedFrames() const
{
    return m_droppedFrames;
}

std::size_t
NodeStack::CountArcsWithoutReversePath() const
{
    return GetTree() ? m_tree->GetNeighbourhood().CountArcsWithoutReversePath() : 0;
}

uint32_t
NodeStack::CountLinkChanges() const
{
    return m_tree ? m_tree->GetNeighbourhood().CountChanges() : m_lastLinkChanges;
}

std::vector<Branch>
NodeStack::ListArcsOut() const
{
    std::vector<Branch> arcs;
    if (GetTree())
    {
        const NeighbourTable& table = m_tree->GetNeighbourhood().GetTable();
        table.ForEachLinked([&](const Neighbour& head) {
            if (head.out)
            {
                arcs.push_back(table.GetBranch(head));
            }
        });
    }
    return arcs;
}

std::vector<Arc>
NodeStack::ListRefreshedArcs(const Time& since) const
{
    return GetTree() ? m_tree->ListRefreshedArcs(since) : std::vector<Arc>();
}

std::vector<NodeId>
NodeStack::ListNeighbours() const
{
    std::vector<NodeId> ids;
    if (GetTree() && !m_tree->GetNeighbourhood().IsSuspended())
    {
        m_tree->GetNeighbourhood().GetTable().ForEachLinked(
            [&](const Neighbour& neighbour) { ids.push_back(neighbour.id); });
    }
    return ids;
}

Time
NodeStack::GetLastActivity() const
{
    if (!IsRunning())
    {
        return m_stopTime;
    }
    // Another engine's hellos and replies recur for as long as it runs, like keep-alives.
    return HasTreeEngine() ? m_context->lastControlFrame : Time();
}

Time
NodeStack::GetLongestTimer() const
{
    return GetTree() ? m_tree->GetLongestTimer() : Time();
}

std::optional<double>
NodeStack::GetDataPowerDbm(std::optional<double> neededDbm) const
{
    return m_context.value().GetDataPowerDbm(neededDbm);
}

std::optional<Fanout>
NodeStack::GetFanout(uint32_t session, uint32_t tree) const
{
    return GetTree() ? m_tree->GetSession(session).GetForwarder().GetFanout(tree) : std::nullopt;
}

Fanout
NodeStack::Aim(const std::vector<Branch>& branches) const
{
    return Forwarder::Aim(m_context.value(), branches);
}

} // namespace ns3::minmax
