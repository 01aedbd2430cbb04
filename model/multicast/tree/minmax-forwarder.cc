// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-forwarder.h"

#include "ns3/minmax-duty-cycle.h"
#include "ns3/minmax-log.h"

#include <iterator>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxForwarder);

namespace
{

/// Packets on an older tree than this many have long arrived.
constexpr std::size_t TREES_KEPT = 4;
/// A node that is pruned hears no commit, so what it has overheard must expire.
constexpr double LONGEST_HOLD_SECONDS = 30;

} // namespace

Forwarder::Traffic::Traffic(Forwarder& owner, const NodeContext& context)
    : power(context),
      releaseAlarm([&owner] { owner.Release(); })
{
}

Forwarder::Forwarder(const NodeContext& context,
                     Neighbourhood& neighbourhood,
                     EngineHost& host,
                     uint32_t session)
    : m_context(context),
      m_neighbourhood(neighbourhood),
      m_host(host),
      m_session(session)
{
}

Forwarder::Traffic&
Forwarder::GetTraffic()
{
    if (!m_traffic)
    {
        m_traffic = std::make_unique<Traffic>(*this, m_context);
    }
    return *m_traffic;
}

Fanout
Forwarder::Aim(const NodeContext& context, const std::vector<Branch>& branches)
{
    Fanout fanout;
    for (const Branch& branch : branches)
    {
        const auto powerDbm = context.GetDataPowerDbm(branch.neededPowerDbm);
        if (!context.medium.isBroadcast)
        {
            fanout.push_back({branch.child, powerDbm, nullptr});
        }
        else if (fanout.empty() || powerDbm > fanout.front().powerDbm)
        {
            fanout = {{std::nullopt, powerDbm, nullptr}};
        }
    }
    return fanout;
}

void
Forwarder::SetTree(uint32_t tree, ForwardingEntry entry, bool isBuilt)
{
    const bool isNew = m_trees.count(tree) == 0;
    const bool wasOnLast = m_trees.count(tree - 1) > 0 || (isBuilt && tree == 1);
    m_isNewcomer |= isNew && !wasOnLast && !m_host.IsMember(m_session);
    if (m_context.dutyCycle)
    {
        m_context.dutyCycle->JoinTree(m_session, tree, entry.parent);
    }
    m_trees[tree] = std::move(entry);
    if (m_trees.size() > TREES_KEPT)
    {
        m_trees.erase(m_trees.begin());
    }
    if (!isNew || !m_traffic || m_traffic->held.empty())
    {
        return;
    }
    // What an outsider has overheard long before it was grafted on has gone its way without it.
    const Time oldest = Simulator::Now() - m_neighbourhood.GetBaseInterval() * 8;
    auto& held = m_traffic->held;
    for (auto next = held.begin(); !isBuilt && next != held.end();)
    {
        next =
            next->second.tree && next->second.arrival < oldest ? held.erase(next) : std::next(next);
    }
    m_traffic->releaseAlarm.Set(Time()); // Not now: an agent may be in the middle of its commit.
}

void
Forwarder::LeaveTree(uint32_t tree)
{
    m_trees.erase(tree);
    if (m_context.dutyCycle)
    {
        m_context.dutyCycle->LeaveTree(m_session, tree);
    }
}

void
Forwarder::UseTree(uint32_t tree)
{
    m_sourceTree = tree;
    if (m_traffic && !m_traffic->held.empty())
    {
        // Right behind the commit, the first packet would collide with it two hops on.
        m_traffic->releaseAlarm.Set(m_neighbourhood.GetBaseInterval() *
                                    (m_context.medium.isContended ? 2 : 0));
    }
}

void
Forwarder::NoteJoin()
{
    m_isNewcomer = true;
}

std::optional<Fanout>
Forwarder::GetFanout(uint32_t tree) const
{
    if (tree == FLOOD_TREE)
    {
        std::vector<Branch> everyone;
        for (const auto& [peer, address] : m_context.peers)
        {
            everyone.push_back({peer, 0, std::nullopt});
        }
        return Aim(m_context, m_context.medium.isBroadcast ? std::vector<Branch>(1) : everyone);
    }
    const auto entry = m_trees.find(tree);
    if (entry == m_trees.end())
    {
        return std::nullopt;
    }
    return entry->second.fixed ? entry->second.fixed : Aim(m_context, entry->second.branches);
}

std::optional<Time>
Forwarder::GetLastPacketTime() const
{
    return m_traffic ? std::optional(m_traffic->lastPacket) : std::nullopt;
}

void
Forwarder::Originate(uint32_t sequence, Ptr<const Packet> payload)
{
    Traffic& traffic = GetTraffic();
    traffic.lastPacket = Simulator::Now();
    MINMAX_LOG(MinMaxForwarder,
               INFO,
               "node " << m_context.id << " originates packet " << sequence << " of session "
                       << m_session << (m_sourceTree ? "" : ", which waits for a tree"));
    if (!m_sourceTree || !traffic.held.empty())
    {
        Hold(sequence, {std::nullopt, payload, Simulator::Now()});
    }
    else
    {
        Take(sequence, {m_sourceTree, payload, Simulator::Now()});
    }
}

void
Forwarder::Receive(const EngineFrame& frame)
{
    if (const auto data = UnpackData(frame.message); data && frame.payload)
    {
        OnData(frame, *data);
    }
    else if (frame.receiver != m_context.id)
    {
        return;
    }
    else if (const auto request = Unpack<RepairRequest>(frame.message))
    {
        Retransmit(frame, *request);
    }
    else if (const auto report = Unpack<PowerReport>(frame.message))
    {
        GetTraffic().power.OnReport(frame.sender, report->sequence);
    }
}

void
Forwarder::OnData(const EngineFrame& frame, const Data& data)
{
    Traffic& traffic = GetTraffic();
    const uint32_t tree = frame.construction;
    const bool isOnTree = tree == FLOOD_TREE || m_trees.count(tree) > 0;
    const bool isAhead = m_trees.empty() || tree > m_trees.rbegin()->first;
    const Datagram datagram{tree, frame.payload, Simulator::Now(), data.hops};
    if (frame.message.type == RETRANSMITTED_DATA_TYPE.code)
    {
        traffic.unansweredRequests = 0;
    }
    if (!traffic.taken.Contains(data.sequence))
    {
        if (isOnTree)
        {
            Take(data.sequence, datagram);
        }
        else
        {
            if (isAhead)
            {
                Hold(data.sequence, datagram);
            }
            Deliver(data.sequence, datagram);
        }
    }
    if (isOnTree && data.passed != 0)
    {
        AskForMissing(frame, data);
    }
}

void
Forwarder::ReportPower(const Frame& frame)
{
    const auto entry = m_trees.find(frame.construction);
    const auto data = Unpack<Data>(frame.message);
    const Neighbour* parent = m_neighbourhood.GetTable().Find(frame.sender);
    if (data && parent && parent->IsLinked() && entry != m_trees.end() &&
        entry->second.parent.value_or(frame.sender) == frame.sender)
    {
        Outgoing report(Pack(0, PowerReport{data->sequence}), m_session, frame.construction);
        report.avoidsUnicast = true;
        m_neighbourhood.GetQueue().AddressTo(report.frame, *parent);
        // Not at once: the packet itself is still making its way through the neighbourhood.
        m_neighbourhood.GetQueue().Send(std::move(report),
                                        m_neighbourhood.GetTable().GetCount() + 8);
    }
}

void
Forwarder::Hold(uint32_t sequence, Datagram datagram)
{
    auto& held = m_traffic->held;
    const Time oldest = Simulator::Now() - Seconds(LONGEST_HOLD_SECONDS);
    const bool expires = datagram.tree.has_value();
    held.emplace(sequence, std::move(datagram));
    while (held.size() > DuplicateCache::WINDOW ||
           (expires && held.begin()->second.arrival < oldest))
    {
        held.erase(held.begin());
    }
}

void
Forwarder::Release()
{
    const uint32_t newest = m_trees.empty() ? 0 : m_trees.rbegin()->first;
    for (auto& [sequence, datagram] : std::exchange(m_traffic->held, {}))
    {
        datagram.tree = datagram.tree ? datagram.tree : m_sourceTree;
        if (!datagram.tree || *datagram.tree > newest)
        {
            m_traffic->held.emplace(sequence, datagram);
        }
        else if (!m_traffic->taken.Contains(sequence))
        {
            Take(sequence, datagram);
        }
    }
}

void
Forwarder::Take(uint32_t sequence, const Datagram& datagram)
{
    const uint32_t tree = datagram.tree.value_or(FLOOD_TREE);
    auto fanout = GetFanout(tree);
    if (!fanout || !m_context.isAlive)
    {
        return;
    }
    Traffic& traffic = *m_traffic;
    traffic.taken.Insert(sequence);
    if (std::exchange(m_isNewcomer, false))
    {
        traffic.firstWanted = sequence;
    }
    Data data{sequence, 0, datagram.hops, 0};
    data.CountHop();
    if (m_context.medium.isLossy && !fanout->empty())
    {
        const uint32_t kept = Keep(sequence, datagram);
        data.passed = tree == FLOOD_TREE ? 0 : kept;
    }
    bool wantsReport = false;
    if (const auto entry = m_trees.find(tree); m_context.medium.isContended &&
                                               fanout->size() == 1 && entry != m_trees.end() &&
                                               !entry->second.fixed)
    {
        const auto patience = entry->second.isLasting
                                  ? std::optional(m_neighbourhood.GetBaseInterval() * 3)
                                  : std::nullopt;
        const PowerControl::Choice choice =
            traffic.power.Choose(entry->second.branches, sequence, patience);
        fanout->front().powerDbm = choice.powerDbm;
        wantsReport = choice.wantsReport;
    }
    for (const Transmission& transmission : *fanout)
    {
        MINMAX_LOG(MinMaxForwarder,
                   INFO,
                   "node " << m_context.id << " forwards packet " << sequence << " of session "
                           << m_session << " on tree " << tree << " at "
                           << (transmission.powerDbm
                                   ? std::to_string(*transmission.powerDbm) + " dBm"
                                   : "its only power"));
        Outgoing outgoing = MakeFrame(Pack(0, data), tree, datagram.payload, transmission);
        outgoing.frame.wantsPowerReport = wantsReport;
        m_neighbourhood.GetQueue().SendData(std::move(outgoing));
    }
    Deliver(sequence, datagram);
}

void
Forwarder::Deliver(uint32_t sequence, const Datagram& datagram)
{
    if (!m_traffic->delivered.Insert(sequence))
    {
        return;
    }
    m_traffic->lastPacket = Simulator::Now();
    if (m_host.IsMember(m_session))
    {
        MINMAX_LOG(MinMaxForwarder,
                   INFO,
                   "node " << m_context.id << " delivers packet " << sequence << " of session "
                           << m_session << " after " << +datagram.hops << " hops");
        m_host.Deliver(m_session, sequence, datagram.payload, datagram.hops);
    }
}

Outgoing
Forwarder::MakeFrame(const Message& message,
                     uint32_t tree,
                     Ptr<const Packet> payload,
                     const Transmission& transmission) const
{
    Outgoing outgoing(message, m_session, tree);
    outgoing.frame.receiver = transmission.receiver;
    outgoing.payload = payload;
    outgoing.powerDbm = transmission.powerDbm;
    outgoing.antenna = transmission.antenna;
    return outgoing;
}

} // namespace ns3::minmax
