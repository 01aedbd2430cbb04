// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-reverse-paths.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// Most reverse paths are short. Before the last limit, a lossless network tries the landmark.
constexpr std::array<uint32_t, 3> HOP_LIMITS{2, 4, Frame::NUMBER_LIMIT};
/// Floods are not acknowledged; on a lossy medium each is tried this often.
constexpr uint32_t LOSSY_SEARCHES = 3;
/// There each hop of a search or its answer is sent this often, since one loss ends a long path.
constexpr uint32_t LOSSY_COPIES = 3;
/// After the searches, a set-up that is still unconfirmed is tried this often.
constexpr uint32_t LOSSY_SETUPS = 32;
/// A node does not wait for a path of more hops. One that turns up later causes a rebuild.
constexpr uint32_t AWAITED_HOPS = 8;

Frame
MakeFrameFor(NodeId receiver)
{
    Frame frame;
    frame.receiver = receiver;
    return frame;
}

} // namespace

ReversePaths::ReversePaths(const NodeContext& context,
                           NeighbourTable& neighbours,
                           TransmitQueue& queue,
                           std::function<void()> onIdle)
    : m_context(context),
      m_neighbours(neighbours),
      m_queue(queue),
      m_onIdle(std::move(onIdle)),
      m_alarm([this] { Tick(); })
{
}

bool
ReversePaths::IsIdle() const
{
    return !m_alarm.IsSet();
}

bool
ReversePaths::IsPassingOn() const
{
    return m_lastFrame.IsStrictlyPositive() &&
           Simulator::Now() < m_lastFrame + m_neighbours.GetBaseInterval() * 2;
}

std::size_t
ReversePaths::CountArcsWithoutReversePath() const
{
    return std::count_if(m_paths.begin(), m_paths.end(), [this](const auto& path) {
        const Neighbour& tail = *m_neighbours.Find(path.first);
        return tail.in && !tail.IsLinked();
    });
}

void
ReversePaths::Search(const std::vector<NodeId>& tails)
{
    for (const NodeId tail : tails)
    {
        m_paths[tail].reset();
    }
    const NodeSettings& settings = m_context.settings;
    if (!tails.empty() && settings.maxReturnHops > 0 && !settings.protocol->needsSymmetricWeights)
    {
        m_step = 0;
        m_awaitsLandmark = false;
        m_alarm.Set(Time());
    }
}

void
ReversePaths::Tick()
{
    const bool isLossy = m_context.medium.isLossy;
    const uint32_t searches = isLossy ? LOSSY_SEARCHES : 1;
    const std::size_t searchSteps = HOP_LIMITS.size() * searches;
    Path wanted;
    bool isSettingUp = false;
    for (const auto& [id, relays] : m_paths)
    {
        const Neighbour& tail = *m_neighbours.Find(id);
        if (!relays && tail.in && !tail.IsLinked() && m_step < searchSteps)
        {
            wanted.push_back(id);
        }
        else if (relays && !tail.out && tail.reverseHops != relays->size() + 1 && isLossy &&
                 m_step < searchSteps + LOSSY_SETUPS)
        {
            SendSetup(tail, *relays);
            isSettingUp = true;
        }
    }
    // Paths through the landmark come one after another, and each would begin a construction anew.
    if (wanted.empty() && m_landmark && AwaitLandmarkFrames())
    {
        return;
    }
    if (wanted.empty() && !isSettingUp)
    {
        m_onIdle();
        return;
    }
    if (m_step == (HOP_LIMITS.size() - 1) * searches && !isLossy &&
        m_context.settings.maxReturnHops >= Frame::NUMBER_LIMIT)
    {
        if (!std::exchange(m_awaitsLandmark, true))
        {
            BeginLandmarkStage();
        }
        // What is still missing once the landmark's frames have died down needs a flood of its own.
        if (AwaitLandmarkFrames())
        {
            return;
        }
    }
    const std::size_t stage = std::min<std::size_t>(m_step++ / searches, HOP_LIMITS.size() - 1);
    const uint32_t limit = std::min(HOP_LIMITS[stage], m_context.settings.maxReturnHops);
    if (!wanted.empty())
    {
        const auto count = static_cast<uint32_t>(wanted.size());
        SendList(WaySearch{m_context.id, m_serial++, limit, count, {}}, wanted, {});
    }
    const int64_t hopsToConfirm = 2 * (int64_t{std::min(limit, AWAITED_HOPS)} + 1);
    m_alarm.Set(m_neighbours.GetBaseInterval() * hopsToConfirm);
}

void
ReversePaths::Clear()
{
    m_alarm.Cancel();
    m_paths.clear();
    m_parts.clear();
    m_landmark.reset();
}

void
ReversePaths::Receive(Neighbour& sender, const Frame& frame)
{
    const Message& message = frame.message;
    m_lastFrame = Simulator::Now();
    if (const auto search = Unpack<WaySearch>(message))
    {
        OnSearch(sender.id, *search);
    }
    else if (const auto found = Unpack<WayFound>(message))
    {
        OnFound(sender, *found);
    }
    else if (const auto setup = Unpack<WaySetup>(message))
    {
        OnSetup(sender.id, *setup);
    }
    else if (const auto confirm = Unpack<WayConfirm>(message))
    {
        OnConfirm(sender, *confirm);
    }
    else if (const auto flood = Unpack<WayLandmark>(message))
    {
        OnLandmark(sender.id, *flood);
    }
    else if (const auto up = Unpack<WayUp>(message))
    {
        OnUp(frame.GetOrigin(), *up);
    }
}

void
ReversePaths::OnSearch(NodeId sender, WaySearch search)
{
    if (search.head == m_context.id || search.list.total < search.tailCount)
    {
        return;
    }
    const uint32_t relayCount = search.list.total - search.tailCount;
    uint32_t& fewest =
        m_fewestRelays.try_emplace({search.head, search.serial}, Frame::NUMBER_LIMIT).first->second;
    if (relayCount >= fewest)
    {
        return;
    }
    std::optional<Path> list =
        Assemble({sender, WaySearch::TYPE.code, search.head, search.serial, search.list.total},
                 search.list);
    if (!list)
    {
        return;
    }
    fewest = relayCount;
    const auto firstRelay = list->begin() + search.tailCount;
    if (std::find(list->begin(), firstRelay, m_context.id) != firstRelay)
    {
        SendList(WayFound{}, Path(firstRelay, list->end()), MakeFrameFor(search.head));
        if (search.tailCount == 1)
        {
            return;
        }
    }
    if (relayCount + 1 < search.hopLimit)
    {
        list->push_back(m_context.id);
        SendList(std::move(search), *list, {});
    }
}

void
ReversePaths::OnFound(const Neighbour& tail, const WayFound& found)
{
    const auto path = m_paths.find(tail.id);
    if (path == m_paths.end() || (path->second && path->second->size() <= found.list.total))
    {
        return;
    }
    if (auto relays = Assemble({tail.id, WayFound::TYPE.code, 0, 0, found.list.total}, found.list))
    {
        path->second = std::move(relays);
        SendSetup(tail, *path->second);
    }
}

void
ReversePaths::SendSetup(const Neighbour& tail, const Path& relays)
{
    if (tail.in)
    {
        PassOn({m_context.id, m_serial, {{tail.id, 0, 0}, *tail.in, tail.inPowerDbm}, {}},
               relays,
               0);
    }
}

void
ReversePaths::PassOn(const WaySetup& setup, const Path& relays, std::size_t nextRelay)
{
    const NextHop hop{nextRelay < relays.size() ? relays[nextRelay] : setup.arc.tail.node,
                      static_cast<uint32_t>(relays.size() + 1),
                      setup.serial};
    // The latest and then the shortest path wins at every relay, so set-ups that cross cannot leave
    // a loop.
    NextHop& known =
        m_queue.GetNextHops().try_emplace({setup.head, setup.arc.tail.node}, hop).first->second;
    if (hop.serial > known.serial ||
        (hop.serial == known.serial && hop.hopsInAll <= known.hopsInAll))
    {
        known = hop;
        SendList(setup, relays, MakeFrameFor(hop.node));
    }
}

void
ReversePaths::OnSetup(NodeId sender, const WaySetup& setup)
{
    const std::optional<Path> relays =
        Assemble({sender, WaySetup::TYPE.code, setup.head, setup.arc.tail.node, setup.list.total},
                 setup.list);
    if (!relays || !std::isfinite(setup.arc.weight))
    {
        return;
    }
    if (setup.arc.tail.node != m_context.id)
    {
        const auto here = std::find(relays->begin(), relays->end(), m_context.id);
        if (here != relays->end())
        {
            PassOn(setup, *relays, here - relays->begin() + 1);
        }
        return;
    }
    Neighbour& head = m_neighbours.FindOrAdd(setup.head);
    head.lastHeard = Simulator::Now();
    Outgoing confirm(Pack(0, WayConfirm{setup.list.total + 1}));
    confirm.frame.receiver = head.id;
    m_queue.Send(std::move(confirm), 1);
    m_neighbours.Change(head, [&] {
        head.out = setup.arc.weight;
        head.outPowerDbm = setup.arc.neededPowerDbm;
        head.reverseHops = setup.list.total + 1;
    });
}

void
ReversePaths::OnConfirm(Neighbour& tail, const WayConfirm& confirm)
{
    const auto path = m_paths.find(tail.id);
    if (tail.in && path != m_paths.end() && path->second &&
        path->second->size() + 1 == confirm.hops && tail.reverseHops != confirm.hops)
    {
        m_neighbours.Change(tail, [&] { tail.reverseHops = confirm.hops; });
        Serve(tail.id);
    }
}

std::optional<ReversePaths::Path>
ReversePaths::Assemble(const ListKey& key, const NodeListPart& part)
{
    if (part.nodes.size() == part.total)
    {
        return part.nodes;
    }
    std::map<uint32_t, Path>& parts = m_parts[key];
    parts[part.offset] = part.nodes;
    if (parts.size() * NodeListPart::MOST_NODES < part.total)
    {
        return std::nullopt;
    }
    Path list;
    for (const auto& [offset, nodes] : parts)
    {
        list.insert(list.end(), nodes.begin(), nodes.end());
    }
    m_parts.erase(key);
    return list.size() == part.total ? std::optional<Path>(std::move(list)) : std::nullopt;
}

void
ReversePaths::SendParts(const Frame& addressed,
                        const Path& list,
                        const std::function<Message(const NodeListPart&)>& pack)
{
    std::size_t offset = 0;
    do
    {
        const std::size_t count = std::min(list.size() - offset, NodeListPart::MOST_NODES);
        Outgoing outgoing;
        outgoing.frame = addressed;
        outgoing.frame.message = pack({static_cast<uint32_t>(list.size()),
                                       static_cast<uint32_t>(offset),
                                       Path(list.data() + offset, list.data() + offset + count)});
        // Relays pass on every set-up that they get, so its copies would multiply.
        const bool isCopied =
            m_context.medium.isLossy && outgoing.frame.message.type != WaySetup::TYPE.code;
        for (uint32_t copy = 0; copy < (isCopied ? LOSSY_COPIES : 1); ++copy)
        {
            m_queue.Send(outgoing, addressed.receiver ? 1 : m_neighbours.GetCount());
        }
        offset += count;
    } while (offset < list.size());
}

} // namespace ns3::minmax
