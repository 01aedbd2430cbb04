// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-reporter.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// An arc of the least default quality lets one of this many reports through 999 times in 1,000.
constexpr uint8_t LOSSY_REPORTS = 24;
/// A moving neighbour that does not answer has more likely gone.
constexpr uint8_t MOVING_REPORTS = 8;
constexpr uint8_t VERSIONS = 15;

float
RoundUpToFloat(double value)
{
    const auto rounded = static_cast<float>(value);
    return rounded < value ? std::nextafter(rounded, std::numeric_limits<float>::max()) : rounded;
}

bool
IsNewerVersion(uint8_t version, uint8_t than)
{
    const int ahead = (version + VERSIONS - than) % VERSIONS;
    return than == 0 || (ahead > 0 && ahead <= VERSIONS / 2);
}

VersionedNode
NameWithVersions(const Neighbour& neighbour)
{
    return {neighbour.id, neighbour.ourVersion, neighbour.theirVersion};
}

} // namespace

LinkReporter::LinkReporter(const NodeContext& context,
                           NeighbourTable& neighbours,
                           TransmitQueue& queue)
    : m_context(context),
      m_neighbours(neighbours),
      m_queue(queue)
{
}

void
LinkReporter::Accept(Neighbour& tail, double weight, double neededPowerDbm)
{
    tail.inPowerDbm = RoundUpToFloat(neededPowerDbm);
    tail.ourVersion = tail.ourVersion % VERSIONS + 1;
    BeginReporting(tail);
    m_neighbours.Change(tail, [&] {
        tail.in = weight;
        if (tail.theirVersion != 0)
        {
            tail.out = tail.offered;
        }
    });
}

void
LinkReporter::BeginReporting(Neighbour& tail)
{
    tail.isReporting = true;
    tail.reports = 0;
    tail.nextReport = Time();
}

bool
LinkReporter::Receive(Neighbour& head, const LinkReport& report)
{
    const NodeId self = m_context.id;
    const bool isLossy = m_context.medium.isLossy;
    if (!isLossy)
    {
        const Time rest = report.serial == 0 ? Time()
                                             : m_context.transceiver->GetAirtime(Transceiver::MTU) *
                                                   int64_t{report.serial};
        m_reportsEnd = Max(m_reportsEnd, Simulator::Now() + rest);
    }
    const auto ours = std::find_if(report.arcs.begin(),
                                   report.arcs.end(),
                                   [self](const ArcValue& arc) { return arc.tail.node == self; });
    const auto confirms = [&](const VersionedNode& named) {
        return named.node == self && named.theirs == head.ourVersion && head.theirVersion != 0;
    };
    if (std::any_of(report.confirmed.begin(), report.confirmed.end(), confirms))
    {
        head.isReporting = false;
    }
    if (ours == report.arcs.end() || !std::isfinite(ours->weight))
    {
        return false;
    }
    const bool isNew = IsNewerVersion(ours->tail.ours, head.theirVersion);
    if (isNew && head.in && !head.isReporting && ours->tail.theirs == 0 && (isLossy || head.out))
    {
        BeginReporting(head); // It has taken this link down, and forgotten our weight.
    }
    if (isNew)
    {
        head.theirVersion = ours->tail.ours;
        head.offered = ours->weight;
        head.outPowerDbm = ours->neededPowerDbm;
    }
    if (!head.in)
    {
        return true; // If its own arc is accepted later, that report confirms this one.
    }
    if (ours->tail.theirs == head.ourVersion || (!isLossy && head.reports > 0))
    {
        head.isReporting = false;
    }
    if (isLossy && std::count(m_toConfirm.begin(), m_toConfirm.end(), head.id) == 0)
    {
        m_toConfirm.push_back(head.id);
    }
    m_neighbours.Change(head, [&head] { head.out = head.offered; });
    return true;
}

bool
LinkReporter::IsIdle() const
{
    const auto& all = m_neighbours.GetAll();
    return m_toConfirm.empty() && std::none_of(all.begin(), all.end(), [](const Neighbour* tail) {
               return tail->isReporting;
           });
}

std::vector<NodeId>
LinkReporter::TakeSilent()
{
    return std::exchange(m_silent, {});
}

void
LinkReporter::Clear()
{
    m_toConfirm.clear();
    m_silent.clear();
}

Time
LinkReporter::GetPatience(const Neighbour& tail) const
{
    return m_neighbours.GetBaseIntervalWith(tail) * 2;
}

std::vector<Neighbour*>
LinkReporter::Review()
{
    const Time now = Simulator::Now();
    const bool isLossy = m_context.medium.isLossy;
    std::vector<Neighbour*> due;
    due.reserve(m_neighbours.GetCount());
    for (Neighbour* tail : m_neighbours.GetAll())
    {
        if (!tail->isReporting || tail->nextReport > now)
        {
            continue;
        }
        if (tail->reports < (isLossy ? (tail->isMoving ? MOVING_REPORTS : LOSSY_REPORTS) : 1))
        {
            due.push_back(tail);
        }
        // Without loss one report is enough, but the answer may come late in a long run of them.
        else if (isLossy || now >= m_reportsEnd + GetPatience(*tail))
        {
            tail->isReporting = false;
            if (!tail->out)
            {
                m_silent.push_back(tail->id);
            }
        }
    }
    if (isLossy)
    {
        std::stable_sort(due.begin(), due.end(), [](const Neighbour* a, const Neighbour* b) {
            return a->reports < b->reports;
        });
    }
    return due;
}

ArcValue
LinkReporter::Attempt(Neighbour& tail)
{
    ++tail.reports;
    tail.nextReport = Simulator::Now() + GetPatience(tail);
    tail.isReporting = m_context.medium.isLossy || !tail.out;
    m_toConfirm.erase(std::remove(m_toConfirm.begin(), m_toConfirm.end(), tail.id),
                      m_toConfirm.end());
    return {NameWithVersions(tail), tail.in.value(), tail.inPowerDbm};
}

bool
LinkReporter::SendDue(uint16_t& serial)
{
    const Medium& medium = m_context.medium;
    const std::vector<Neighbour*> due = Review();
    bool hasSent = false;
    std::vector<const NeighbourLink*> concerned;
    concerned.reserve(due.size() + m_toConfirm.size());
    for (auto next = due.begin();
         (next != due.end() || !m_toConfirm.empty()) && !(hasSent && medium.isContended);)
    {
        LinkReport report{};
        concerned.clear();
        const auto hasRoom = [&](std::size_t bytes) {
            const std::size_t used =
                report.arcs.size() * ArcValue::BYTES + report.confirmed.size() * sizeof(NodeId);
            return medium.isBroadcast ? used + bytes <= LinkReport::ROOM : used == 0;
        };
        // Each confirmation spares the neighbourhood a longer repeat, so they get their room first.
        const auto countConfirmBytes = [&] {
            const auto isApart = [&](NodeId node) {
                return next == due.end() || node != (*next)->id;
            };
            return medium.isBroadcast
                       ? sizeof(NodeId) *
                             std::count_if(m_toConfirm.begin(), m_toConfirm.end(), isApart)
                       : 0;
        };
        for (; next != due.end() && hasRoom(ArcValue::BYTES + countConfirmBytes()); ++next)
        {
            report.arcs.push_back(Attempt(**next));
            concerned.push_back(*next);
        }
        for (; !m_toConfirm.empty() && hasRoom(sizeof(NodeId)); m_toConfirm.pop_back())
        {
            const Neighbour* head = m_neighbours.Find(m_toConfirm.back());
            report.confirmed.push_back(NameWithVersions(*head));
            concerned.push_back(head);
        }
        if (medium.isBroadcast)
        {
            const std::size_t left = (due.end() - next) / report.arcs.capacity();
            report.serial = medium.isLossy
                                ? serial++
                                : static_cast<uint16_t>(std::min<std::size_t>(left, UINT16_MAX));
        }
        Outgoing outgoing(Pack(0, report));
        if (!medium.isBroadcast)
        {
            outgoing.frame.receiver = concerned.front()->id;
        }
        else if (hasSent) // The first tells everybody how long the rest will take.
        {
            m_queue.LimitReceivers(outgoing, concerned);
        }
        m_queue.SendFirst(std::move(outgoing));
        hasSent = true;
    }
    return hasSent;
}

} // namespace ns3::minmax
