// SPDX-License-Identifier: GPL-2.0-only

// Reverse paths that lead through one landmark: up from the head to it, and down to the tail.

#include "ns3/minmax-reverse-paths.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// In the order of ids, a row of nodes would each outbid all before it, at a flood each.
uint32_t
GetLandmarkPriority(NodeId node)
{
    constexpr uint32_t GOLDEN_RATIO = 0x9E3779B1;
    return (node + 1) * GOLDEN_RATIO;
}

/// \return the nodes between the ends of a walk, which stops at its first visit of the last
std::vector<NodeId>
ListRelaysWithoutLoops(const std::vector<NodeId>& walk)
{
    std::vector<NodeId> path;
    for (auto node = walk.begin(); *node != walk.back(); ++node)
    {
        path.erase(std::find(path.begin(), path.end(), *node), path.end());
        path.push_back(*node);
    }
    return {path.begin() + 1, path.end()};
}

} // namespace

void
ReversePaths::BeginLandmarkStage()
{
    m_lastFrame = Simulator::Now();
    if (ChooseLandmark(m_context.id) && !std::exchange(m_landmark->isPassedOn, true))
    {
        m_landmark->up = {m_context.id};
        SendList(WayLandmark{m_context.id, {}}, m_landmark->up, {});
    }
}

bool
ReversePaths::AwaitLandmarkFrames()
{
    const Time left = m_lastFrame + m_neighbours.GetCrossingTime() - Simulator::Now();
    if (left.IsStrictlyPositive())
    {
        m_alarm.Set(left);
    }
    return left.IsStrictlyPositive();
}

bool
ReversePaths::ChooseLandmark(NodeId landmark)
{
    if (!m_landmark || GetLandmarkPriority(landmark) < GetLandmarkPriority(m_landmark->id))
    {
        m_landmark = Landmark{landmark, false, {}, {}};
    }
    return m_landmark->id == landmark;
}

void
ReversePaths::OnLandmark(NodeId sender, const WayLandmark& flood)
{
    std::optional<Path> down =
        Assemble({sender, WayLandmark::TYPE.code, flood.landmark, 0, flood.list.total}, flood.list);
    if (!down || down->empty() || down->back() != sender || !ChooseLandmark(flood.landmark))
    {
        return;
    }
    m_landmark->down[sender] = *down;
    if (!std::exchange(m_landmark->isPassedOn, true))
    {
        down->push_back(m_context.id);
        SendList(flood, *down, {});
    }
    Serve(sender);
}

void
ReversePaths::OnUp(NodeId head, const WayUp& up)
{
    const std::optional<Path> path =
        Assemble({head, WayUp::TYPE.code, up.landmark, 0, up.list.total}, up.list);
    if (!path || !m_landmark || m_landmark->id != up.landmark || !m_landmark->up.empty())
    {
        return;
    }
    m_landmark->up = {m_context.id};
    m_landmark->up.insert(m_landmark->up.end(), path->begin(), path->end());
    for (const auto& [tail, down] : m_landmark->down)
    {
        Serve(tail);
    }
}

void
ReversePaths::Serve(NodeId id)
{
    if (!m_landmark || m_landmark->up.empty() || m_landmark->down.count(id) == 0)
    {
        return;
    }
    const Neighbour& tail = *m_neighbours.Find(id);
    const auto path = m_paths.find(id);
    if (tail.IsLinked())
    {
        Frame frame;
        m_queue.AddressTo(frame, tail);
        SendList(WayUp{{m_landmark->id, {}}}, m_landmark->up, frame);
    }
    else if (path != m_paths.end() && !path->second)
    {
        const Path& down = m_landmark->down[id];
        Path walk = m_landmark->up;
        walk.insert(walk.end(), down.begin(), down.end());
        path->second = ListRelaysWithoutLoops(walk);
        SendSetup(tail, *path->second);
    }
}

} // namespace ns3::minmax
