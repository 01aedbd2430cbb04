// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-neighbour-table.h"

#include "ns3/minmax-log.h"

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxNeighbourTable);

void
Neighbour::CountSerial(uint16_t serial)
{
    const auto gap = static_cast<uint16_t>(serial - lastSerial);
    if (gap == 0 || gap > UINT16_MAX / 2)
    {
        return; // It was overtaken.
    }
    lastSerial = serial;
    streak = gap > 1 ? 1 : std::min(streak + 1, UINT8_MAX);
    unsigned allSent = sent + gap;
    unsigned allHeard = heard + 1;
    for (; allSent > UINT8_MAX; allSent /= 2)
    {
        allHeard = (allHeard + 1) / 2;
    }
    sent = static_cast<uint8_t>(allSent);
    heard = static_cast<uint8_t>(std::min(allHeard, allSent));
}

NeighbourTable::NeighbourTable(const NodeContext& context, Listener listener)
    : m_context(context),
      m_listener(std::move(listener))
{
}

Neighbour&
NeighbourTable::FindOrAdd(NodeId id)
{
    if (Neighbour* known = Find(id))
    {
        return *known;
    }
    NS_ASSERT_MSG(id != m_context.id, "a node is not its own neighbour");
    Neighbour& added = m_storage.emplace_back();
    added.id = id;
    const auto place = std::lower_bound(m_ids.begin(), m_ids.end(), id);
    m_sorted.insert(m_sorted.begin() + (place - m_ids.begin()), &added);
    m_ids.insert(place, id);
    return added;
}

const NeighbourLink*
NeighbourTable::FindLink(NodeId id) const
{
    return Find(id);
}

std::size_t
NeighbourTable::GetCount() const
{
    return m_ids.size();
}

std::size_t
NeighbourTable::CountArcsOut() const
{
    return std::count_if(m_sorted.begin(), m_sorted.end(), [](const Neighbour* neighbour) {
        return neighbour->out.has_value();
    });
}

void
NeighbourTable::Drop(Neighbour& neighbour)
{
    Change(neighbour, [&neighbour] {
        neighbour.in.reset();
        neighbour.out.reset();
        neighbour.reverseHops = 0;
        neighbour.theirVersion = 0;
        neighbour.streak = 0;
        neighbour.isJudged = false;
        neighbour.isReporting = false;
    });
}

void
NeighbourTable::Report(const Neighbour& neighbour, const Arcs& before)
{
    const bool wasLinked = before.out || before.reverseHops > 0;
    const bool isSame = before.in == neighbour.in && before.out == neighbour.out &&
                        before.reverseHops == neighbour.reverseHops;
    if (isSame || (!wasLinked && !neighbour.IsLinked()))
    {
        return;
    }
    const auto isLighter = [this](std::optional<double> now, std::optional<double> then) {
        return now && (!then || m_context.settings.Orient(now) < m_context.settings.Orient(then));
    };
    // Another reverse path counts as a new link too: frames may have been lost in the switch.
    const bool isBetter = neighbour.IsLinked() && (isLighter(neighbour.in, before.in) ||
                                                   isLighter(neighbour.out, before.out) ||
                                                   before.reverseHops != neighbour.reverseHops);
    MINMAX_LOG(MinMaxNeighbourTable,
               INFO,
               "node " << m_context.id << ": the link with node " << neighbour.id << " is "
                       << (!neighbour.IsLinked() ? "down"
                           : wasLinked           ? "changed"
                                                 : "up"));
    m_listener(neighbour, isBetter ? LinkChange::BETTER : LinkChange::WORSE);
}

void
NeighbourTable::Reweigh(NodeId tail, const Reweighing& reweighing)
{
    m_reweighings[tail] = reweighing;
}

const std::map<NodeId, Reweighing>&
NeighbourTable::GetReweighings() const
{
    return m_reweighings;
}

std::optional<double>
NeighbourTable::GetWeightNow(NodeId tail, std::optional<double> discovered) const
{
    const auto found = m_reweighings.find(tail);
    return discovered && found != m_reweighings.end() ? found->second.Apply(*discovered)
                                                      : discovered;
}

Branch
NeighbourTable::GetBranch(const Neighbour& head) const
{
    return {head.id, GetWeightNow(m_context.id, head.out).value(), head.GetNeededPowerDbm()};
}

Link
NeighbourTable::GetLink(const Neighbour& neighbour) const
{
    const NodeSettings& settings = m_context.settings;
    return {neighbour.id,
            settings.Orient(GetWeightNow(m_context.id, neighbour.out)),
            settings.Orient(GetWeightNow(neighbour.id, neighbour.in))};
}

Time
NeighbourTable::GetBaseInterval() const
{
    return m_context.GetBaseInterval(GetCount());
}

Time
NeighbourTable::GetBaseIntervalWith(const Neighbour& neighbour) const
{
    return Max(GetBaseInterval(), neighbour.baseInterval);
}

Time
NeighbourTable::GetCrossingTime() const
{
    const int64_t highestId = std::max(m_context.id, m_ids.empty() ? 0 : m_ids.back());
    return m_context.medium.latency * (200 + 8 * highestId);
}

} // namespace ns3::minmax
