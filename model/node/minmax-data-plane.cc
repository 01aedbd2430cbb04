// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-data-plane.h"

#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-node-stack.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// Packets on an older tree than this many have long arrived.
constexpr std::size_t TREES_KEPT = 4;
/// A node that is pruned hears no commit, so what it has overheard must expire.
constexpr double LONGEST_HOLD_SECONDS = 30;
/// The bits of Data::passed.
constexpr uint32_t REPAIRABLE_PACKETS = 32;

/// Calls `visit` with each sequence number that a set of bits before `sequence` names.
template <class Visitor>
void
ForEachEarlier(uint32_t sequence, uint32_t bits, Visitor visit)
{
    for (uint32_t back = std::min(sequence, REPAIRABLE_PACKETS); back > 0; --back)
    {
        if (const uint32_t bit = 1U << (back - 1); (bits & bit) != 0)
        {
            visit(sequence - back, bit);
        }
    }
}

Frame
MakeDataFrame(uint32_t session, uint32_t tree, const Message& message)
{
    Frame frame;
    frame.session = session;
    frame.construction = tree;
    frame.message = message;
    return frame;
}

} // namespace

bool
DataPlane::Stream::HasTaken(uint32_t sequence) const
{
    return sequence < takenBelow &&
           (takenBelow - sequence > WINDOW || taken[takenBelow - 1 - sequence]);
}

void
DataPlane::Stream::MarkTaken(uint32_t sequence)
{
    if (sequence >= takenBelow)
    {
        taken <<= sequence - takenBelow + 1;
        takenBelow = uint64_t{sequence} + 1;
    }
    taken.set(takenBelow - 1 - sequence);
}

DataPlane::DataPlane(NodeStack& stack, NodeContext& station)
    : m_stack(stack),
      m_station(station),
      m_releaseAlarm([this] { Release(); }),
      m_sendAlarm([this] { SendDue(); })
{
}

Fanout
DataPlane::Aim(const std::vector<Branch>& branches) const
{
    Fanout fanout;
    for (const Branch& branch : branches)
    {
        const auto powerDbm = m_station.GetDataPowerDbm(branch.neededPowerDbm);
        if (!m_station.medium.isBroadcast)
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
DataPlane::SetTree(uint32_t session, uint32_t tree, Fanout fanout)
{
    Stream& stream = m_streams[session];
    const uint32_t previous = stream.trees.empty() ? 0 : stream.trees.rbegin()->first;
    stream.isNewcomer = stream.isNewcomer || tree > previous + 1;
    stream.trees[tree] = std::move(fanout);
    if (stream.trees.size() > TREES_KEPT)
    {
        stream.trees.erase(stream.trees.begin());
    }
    if (!stream.held.empty())
    {
        m_releaseAlarm.Set(Time()); // Not now: an agent is in the middle of its commit.
    }
    if (m_station.medium.isLossy)
    {
        NoteArcsOut();
    }
}

void
DataPlane::NoteArcsOut()
{
    m_powersOutDbm.clear();
    if (const Survey* survey = m_stack.GetSurvey())
    {
        survey->GetNeighbours().ForEachLinked([this](const Neighbour& head) {
            if (head.out)
            {
                m_powersOutDbm[head.id] = m_station.GetDataPowerDbm(head.GetNeededPowerDbm());
            }
        });
    }
}

std::optional<Fanout>
DataPlane::GetFanout(uint32_t session, uint32_t tree) const
{
    if (tree == FLOOD_TREE)
    {
        std::vector<Branch> everyone;
        for (const auto& [peer, address] : m_station.peers)
        {
            everyone.push_back({peer, 0, std::nullopt});
        }
        return Aim(m_station.medium.isBroadcast ? std::vector<Branch>(1) : everyone);
    }
    const auto stream = m_streams.find(session);
    if (stream == m_streams.end() || stream->second.trees.count(tree) == 0)
    {
        return std::nullopt;
    }
    return stream->second.trees.at(tree);
}

void
DataPlane::Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> payload)
{
    Stream& stream = m_streams[session];
    if (stream.trees.empty() || !stream.held.empty())
    {
        Hold(stream, sequence, {std::nullopt, payload, Simulator::Now()});
    }
    else
    {
        Take(session, sequence, {stream.trees.rbegin()->first, payload, Simulator::Now()});
    }
}

bool
DataPlane::Receive(const Frame& frame, const Packet& packet)
{
    if (const auto request = Unpack<RepairRequest>(frame.message))
    {
        if (frame.receiver == m_station.id)
        {
            Repair(frame, *request);
        }
        return true;
    }
    Message message = frame.message;
    message.type = Data::TYPE.code; // A repair has the same body.
    const auto data = Unpack<Data>(message);
    if (!data || frame.session == 0 || !frame.payloadBytes ||
        packet.GetSize() < frame.GetSize() + *frame.payloadBytes)
    {
        return false;
    }
    Stream& stream = m_streams[frame.session];
    const uint32_t tree = frame.construction;
    const bool isOnTree = tree == FLOOD_TREE || stream.trees.count(tree) > 0;
    const bool isAhead = stream.trees.empty() || tree > stream.trees.rbegin()->first;
    if (!stream.HasTaken(data->sequence) && (isOnTree || isAhead))
    {
        const Ptr<Packet> payload = packet.CreateFragment(frame.GetSize(), *frame.payloadBytes);
        DataTag tag;
        payload->RemovePacketTag(tag);
        if (isOnTree)
        {
            Take(frame.session, data->sequence, {tree, payload, Simulator::Now(), data->hops});
        }
        else
        {
            Hold(stream, data->sequence, {tree, payload, Simulator::Now(), data->hops});
        }
    }
    if (isOnTree && data->passed != 0)
    {
        AskForMissing(frame, *data);
    }
    return true;
}

void
DataPlane::Hold(Stream& stream, uint32_t sequence, Datagram datagram)
{
    const Time oldest = Simulator::Now() - Seconds(LONGEST_HOLD_SECONDS);
    const bool expires = datagram.tree.has_value();
    stream.held.emplace(sequence, std::move(datagram));
    while (stream.held.size() > WINDOW || (expires && stream.held.begin()->second.arrival < oldest))
    {
        stream.held.erase(stream.held.begin());
    }
}

void
DataPlane::Release()
{
    for (auto& [session, stream] : m_streams)
    {
        if (stream.trees.empty())
        {
            continue;
        }
        const uint32_t newest = stream.trees.rbegin()->first;
        for (auto& [sequence, datagram] : std::exchange(stream.held, {}))
        {
            const uint32_t tree = datagram.tree.value_or(newest);
            if (tree > newest)
            {
                stream.held.emplace(sequence, datagram);
            }
            else if (!stream.HasTaken(sequence))
            {
                datagram.tree = tree;
                Take(session, sequence, datagram);
            }
        }
    }
}

void
DataPlane::Take(uint32_t session, uint32_t sequence, const Datagram& datagram)
{
    const uint32_t tree = datagram.tree.value_or(FLOOD_TREE);
    const auto fanout = GetFanout(session, tree);
    if (!fanout || !m_station.isAlive)
    {
        return;
    }
    Stream& stream = m_streams[session];
    stream.MarkTaken(sequence);
    if (std::exchange(stream.isNewcomer, false))
    {
        stream.firstWanted = sequence;
    }
    Data data{sequence, 0, datagram.hops, 0};
    data.CountHop();
    if (m_station.medium.isLossy && tree != FLOOD_TREE && !fanout->empty())
    {
        for (const auto& [earlier, other] : stream.passed)
        {
            // The tree before counts too: its last packets meet the frames of the rebuild.
            if (other.tree >= tree - 1 && earlier < sequence &&
                sequence - earlier <= REPAIRABLE_PACKETS)
            {
                data.passed |= 1U << (sequence - earlier - 1);
            }
        }
        stream.passed.emplace(sequence, datagram);
        if (stream.passed.size() > REPAIRABLE_PACKETS + 1)
        {
            stream.passed.erase(stream.passed.begin());
        }
    }
    for (const Transmission& transmission : *fanout)
    {
        Queue(MakeDataFrame(session, tree, Pack(0, data)), transmission, datagram.payload);
    }
    if (m_station.isAlive && m_stack.sessions.IsMember(session))
    {
        m_station.traces.hops(session, sequence, datagram.hops);
        m_station.traces.rx(session, sequence, datagram.payload);
    }
}

void
DataPlane::AskForMissing(const Frame& frame, const Data& data)
{
    Stream& stream = m_streams[frame.session];
    RepairRequest request{data.sequence, 0};
    ForEachEarlier(data.sequence, data.passed, [&](uint32_t sequence, uint32_t bit) {
        request.missing |= sequence < stream.firstWanted || stream.HasTaken(sequence) ? 0 : bit;
    });
    const auto toHolder = m_powersOutDbm.find(frame.sender);
    if (request.missing == 0 || Simulator::Now() < stream.nextRequest ||
        toHolder == m_powersOutDbm.end())
    {
        return;
    }
    // Long enough for the request and its answer, so that one loss is asked for once.
    stream.nextRequest = Simulator::Now() + (GetJitter() + m_station.medium.latency) * 2;
    Queue(MakeDataFrame(frame.session, frame.construction, Pack(0, request)),
          {frame.sender, toHolder->second, nullptr},
          Create<Packet>());
}

void
DataPlane::Repair(const Frame& frame, const RepairRequest& request)
{
    const Stream& stream = m_streams[frame.session];
    const Fanout fanout = GetFanout(frame.session, frame.construction).value_or(Fanout());
    const auto toAsker = std::find_if(fanout.begin(), fanout.end(), [&](const Transmission& one) {
        return !one.receiver || one.receiver == frame.sender;
    });
    if (toAsker == fanout.end())
    {
        return;
    }
    ForEachEarlier(request.sequence, request.missing, [&](uint32_t sequence, uint32_t /* bit */) {
        const auto kept = stream.passed.find(sequence);
        if (kept == stream.passed.end())
        {
            return;
        }
        const Ptr<const Packet>& payload = kept->second.payload;
        const auto isSame = [&](const Waiting& waiting) { return waiting.payload == payload; };
        if (std::none_of(m_queue.begin(), m_queue.end(), isSame))
        {
            Message message =
                Pack(0, Data{sequence, 0, static_cast<uint8_t>(kept->second.hops + 1), 0});
            message.type = REPAIR_TYPE.code;
            const uint32_t tree = kept->second.tree.value_or(frame.construction);
            Queue(MakeDataFrame(frame.session, tree, message), *toAsker, payload);
        }
    });
}

/// Siblings hear a packet at the same instant, and often cannot hear each other.
Time
DataPlane::GetJitter() const
{
    return m_station.medium.isContended ? m_station.medium.latency * 8 : Time();
}

void
DataPlane::Queue(Frame frame, const Transmission& transmission, Ptr<const Packet> payload)
{
    if (!m_station.medium.isContended)
    {
        m_station.EmitData(std::move(frame), transmission, *payload);
    }
    else if (m_queue.size() < WINDOW)
    {
        const Time now = Simulator::Now();
        Time due = now + m_station.Draw(GetJitter(), 0, 1);
        if (!m_queue.empty())
        {
            // Along a chain only every third node can send without a collision.
            const Waiting& last = m_queue.back();
            const uint32_t bytes = last.frame.GetSize() + last.payload->GetSize();
            due = Max(due, last.due + m_station.transceiver->GetAirtime(bytes) * 3);
        }
        m_queue.push_back({due, std::move(frame), transmission, payload});
        m_sendAlarm.SetNoLaterThan(due - now);
    }
}

void
DataPlane::SendDue()
{
    Waiting first = std::move(m_queue.front());
    m_queue.pop_front();
    if (!m_queue.empty())
    {
        m_sendAlarm.Set(m_queue.front().due - Simulator::Now());
    }
    m_station.EmitData(std::move(first.frame), first.transmission, *first.payload);
}

} // namespace ns3::minmax
