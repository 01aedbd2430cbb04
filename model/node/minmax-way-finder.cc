// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-way-finder.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// Most ways back are short, so the whole network is flooded only for those that are not.
constexpr std::array<uint32_t, 3> HOP_LIMITS{2, 4, Frame::NUMBER_LIMIT};
/// Floods are not acknowledged; on a lossy medium each is tried this often.
constexpr uint32_t LOSSY_SEARCHES = 3;
/// And each hop of a search or its answer is sent this often, since one loss ends a long way.
constexpr uint32_t LOSSY_COPIES = 3;
/// After the searches, a set-up that is still unconfirmed is tried this often.
constexpr uint32_t LOSSY_SETUPS = 32;
/// A node waits for no longer way than this. One that turns up later causes a rebuild.
constexpr uint32_t AWAITED_HOPS = 8;

} // namespace

WayFinder::WayFinder(const NodeContext& station,
                     Neighbours& neighbours,
                     Outbox& outbox,
                     Listener listener)
    : m_station(station),
      m_neighbours(neighbours),
      m_outbox(outbox),
      m_listener(std::move(listener)),
      m_alarm([this] { Tick(); })
{
}

bool
WayFinder::IsIdle() const
{
    return !m_alarm.IsSet();
}

std::size_t
WayFinder::CountLeftOut() const
{
    return std::count_if(m_ways.begin(), m_ways.end(), [this](const auto& way) {
        return !m_neighbours.Find(way.first)->IsLinked();
    });
}

void
WayFinder::Search(const std::vector<NodeId>& tails)
{
    for (const NodeId tail : tails)
    {
        m_ways.emplace(tail, std::nullopt);
    }
    const NodeSettings& settings = m_station.settings;
    if (!tails.empty() && settings.maxReturnHops > 0 && !settings.protocol->needsSymmetricWeights)
    {
        m_step = 0;
        m_alarm.Set(Time());
    }
}

void
WayFinder::Tick()
{
    const bool isLossy = m_station.medium.isLossy;
    const uint32_t searches = isLossy ? LOSSY_SEARCHES : 1;
    const std::size_t searchSteps = HOP_LIMITS.size() * searches;
    Path wanted;
    bool isSettingUp = false;
    for (const auto& [id, relays] : m_ways)
    {
        const Neighbour& tail = *m_neighbours.Find(id);
        if (!relays && !tail.IsLinked() && m_step < searchSteps)
        {
            wanted.push_back(id);
        }
        else if (relays && !tail.out && tail.wayBackHops != relays->size() + 1 && isLossy &&
                 m_step < searchSteps + LOSSY_SETUPS)
        {
            SendSetup(tail, *relays);
            isSettingUp = true;
        }
    }
    if (wanted.empty() && !isSettingUp)
    {
        m_listener.onIdle();
        return;
    }
    const std::size_t stage = std::min<std::size_t>(m_step++ / searches, HOP_LIMITS.size() - 1);
    const uint32_t limit = std::min(HOP_LIMITS[stage], m_station.settings.maxReturnHops);
    if (!wanted.empty())
    {
        const auto count = static_cast<uint32_t>(wanted.size());
        SendList(WaySearch{m_station.id, m_serial++, limit, count, {}}, wanted, std::nullopt);
    }
    const int64_t hopsToConfirm = 2 * (int64_t{std::min(limit, AWAITED_HOPS)} + 1);
    m_alarm.Set(m_station.GetPace(m_neighbours.GetCount()) * hopsToConfirm);
}

void
WayFinder::Receive(Neighbour& sender, const Message& message)
{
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
}

void
WayFinder::OnSearch(NodeId sender, WaySearch search)
{
    if (search.head == m_station.id || search.list.total < search.tailCount)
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
    if (std::find(list->begin(), firstRelay, m_station.id) != firstRelay)
    {
        SendList(WayFound{}, Path(firstRelay, list->end()), search.head);
        if (search.tailCount == 1)
        {
            return;
        }
    }
    if (relayCount + 1 < search.hopLimit)
    {
        list->push_back(m_station.id);
        SendList(std::move(search), *list, std::nullopt);
    }
}

void
WayFinder::OnFound(const Neighbour& tail, const WayFound& found)
{
    const auto way = m_ways.find(tail.id);
    if (way == m_ways.end() || (way->second && way->second->size() <= found.list.total))
    {
        return;
    }
    if (auto relays = Assemble({tail.id, WayFound::TYPE.code, 0, 0, found.list.total}, found.list))
    {
        way->second = std::move(relays);
        SendSetup(tail, *way->second);
    }
}

void
WayFinder::SendSetup(const Neighbour& tail, const Path& relays)
{
    PassOn({m_station.id, {tail.id, *tail.in, tail.inPowerDbm}, {}}, relays, 0);
}

void
WayFinder::PassOn(const WaySetup& setup, const Path& relays, std::size_t nextRelay)
{
    const NextHop hop{nextRelay < relays.size() ? relays[nextRelay] : setup.arc.tail,
                      static_cast<uint32_t>(relays.size() + 1)};
    // The shortest way wins at every relay, so set-ups that cross cannot leave a loop.
    NextHop& known =
        m_outbox.GetNextHops().try_emplace({setup.head, setup.arc.tail}, hop).first->second;
    if (hop.hopsInAll <= known.hopsInAll)
    {
        known = hop;
        SendList(setup, relays, hop.node);
    }
}

void
WayFinder::OnSetup(NodeId sender, const WaySetup& setup)
{
    const std::optional<Path> relays =
        Assemble({sender, WaySetup::TYPE.code, setup.head, setup.arc.tail, setup.list.total},
                 setup.list);
    if (!relays || !std::isfinite(setup.arc.weight))
    {
        return;
    }
    if (setup.arc.tail != m_station.id)
    {
        const auto here = std::find(relays->begin(), relays->end(), m_station.id);
        if (here != relays->end())
        {
            PassOn(setup, *relays, here - relays->begin() + 1);
        }
        return;
    }
    Neighbour& head = m_neighbours.FindOrAdd(setup.head);
    const bool isNew = !head.out;
    head.out = setup.arc.weight;
    head.outPowerDbm = setup.arc.neededPowerDbm;
    head.wayBackHops = setup.list.total + 1;
    head.lastHeard = Simulator::Now();
    Frame frame;
    frame.receiver = head.id;
    frame.message = Pack(0, WayConfirm{head.wayBackHops});
    m_outbox.Send(std::move(frame), 1);
    if (isNew)
    {
        m_listener.onLinked();
    }
}

void
WayFinder::OnConfirm(Neighbour& tail, const WayConfirm& confirm)
{
    const auto way = m_ways.find(tail.id);
    if (way != m_ways.end() && way->second && way->second->size() + 1 == confirm.hops &&
        tail.wayBackHops != confirm.hops)
    {
        // A shorter way counts as a new link too: frames may have been lost in the switch.
        tail.wayBackHops = confirm.hops;
        m_listener.onLinked();
    }
}

std::optional<WayFinder::Path>
WayFinder::Assemble(const ListKey& key, const NodeListPart& part)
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

template <class Body>
void
WayFinder::SendList(Body body, const Path& list, std::optional<NodeId> receiver)
{
    // Relays pass on every set-up that they get, so its copies would multiply.
    const bool isCopied = m_station.medium.isLossy && !std::is_same_v<Body, WaySetup>;
    std::size_t offset = 0;
    do
    {
        const std::size_t count = std::min(list.size() - offset, NodeListPart::MOST_NODES);
        body.list = {static_cast<uint32_t>(list.size()),
                     static_cast<uint32_t>(offset),
                     Path(list.data() + offset, list.data() + offset + count)};
        Frame frame;
        frame.receiver = receiver;
        frame.message = Pack(0, body);
        for (uint32_t copy = 0; copy < (isCopied ? LOSSY_COPIES : 1); ++copy)
        {
            m_outbox.Send(frame, receiver ? 1 : m_neighbours.GetCount());
        }
        offset += count;
    } while (offset < list.size());
}

} // namespace ns3::minmax
