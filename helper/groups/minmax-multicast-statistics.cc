// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-multicast-statistics.h"

#include "ns3/minmax-application.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-piece-tag.h"
#include "ns3/minmax-text.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

/// When a packet left its source, and which part of a datagram it is.
struct Departure
{
    Time time;
    uint16_t piece{0};
    uint16_t pieces{1};
};

/// The packets of one session, for all of its members to look up.
struct Departures : SimpleRefCount<Departures>
{
    uint32_t session{0};
    uint32_t firstSequence{0};
    std::vector<Departure> packets;
};

/// Follows one session at one member.
class MemberRecord : public SimpleRefCount<MemberRecord>
{
  public:
    MemberRecord(Ptr<const Departures> departures, Ptr<MinMaxApplication> agent)
        : m_departures(departures),
          m_agent(agent)
    {
    }

    /// The source sends the datagram that has these sequence numbers.
    void Expect(uint32_t first, uint32_t pieces)
    {
        if (!m_agent->IsAlive())
        {
            return;
        }
        ++m_sent;
        if (m_spans.empty() || m_spans.back().second != first)
        {
            m_spans.emplace_back(first, first);
        }
        m_spans.back().second += pieces;
    }

    void Hear(uint32_t session, NodeId /* sender */, Ptr<const Packet> /* payload */)
    {
        m_duplicates += session == m_departures->session && IsMember() ? 1 : 0;
    }

    void Receive(uint32_t session, uint32_t sequence, uint32_t hops)
    {
        if (session != m_departures->session)
        {
            return;
        }
        m_duplicates -= IsMember() && m_duplicates > 0 ? 1 : 0;
        const auto holds = [sequence](const auto& span) {
            return span.first <= sequence && sequence < span.second;
        };
        if (std::none_of(m_spans.rbegin(), m_spans.rend(), holds))
        {
            return;
        }
        const Departure& departure =
            m_departures->packets.at(sequence - m_departures->firstSequence);
        const uint32_t datagram = sequence - departure.piece;
        if (departure.pieces > 1 && ++m_piecesHere[datagram] < departure.pieces)
        {
            return;
        }
        m_piecesHere.erase(datagram);
        const Time delay = Simulator::Now() - departure.time;
        m_jitterSumSeconds += m_received++ > 0 ? Abs(delay - m_lastDelay).GetSeconds() : 0;
        m_delaySumSeconds += delay.GetSeconds();
        m_longestDelay = Max(m_longestDelay, delay);
        m_lastDelay = delay;
        m_hopSum += hops;
    }

    void Describe(FlowStatistics& flow) const
    {
        flow.sent = m_sent;
        flow.received = m_received;
        flow.duplicates = m_duplicates;
        const auto received = static_cast<double>(m_received);
        if (m_received > 0)
        {
            flow.meanDelay = Seconds(m_delaySumSeconds / received);
            flow.longestDelay = m_longestDelay;
            flow.meanHops = static_cast<double>(m_hopSum) / received;
        }
        if (m_received > 1)
        {
            flow.jitter = Seconds(m_jitterSumSeconds / (received - 1));
        }
    }

  private:
    /// \return whether the latest packet was meant for this node
    bool IsMember() const
    {
        return !m_spans.empty() &&
               m_spans.back().second >= m_departures->firstSequence + m_departures->packets.size();
    }

    Ptr<const Departures> m_departures;
    Ptr<MinMaxApplication> m_agent;
    /// The sequence numbers, from and up to, that were sent while the node was a member.
    std::vector<std::pair<uint32_t, uint32_t>> m_spans;
    std::map<uint32_t, uint16_t> m_piecesHere; ///< Of incomplete datagrams, by first number.
    uint64_t m_sent{0};
    uint64_t m_received{0};
    /// Data frames heard as a member, less one for each packet delivered.
    uint64_t m_duplicates{0};
    uint64_t m_hopSum{0};
    double m_delaySumSeconds{0};
    double m_jitterSumSeconds{0};
    Time m_longestDelay;
    Time m_lastDelay;
};

/// Follows one session at its source.
class MulticastStatistics::Stream : public SimpleRefCount<Stream>
{
  public:
    Stream(std::string group, Ptr<Session> session)
        : m_group(std::move(group)),
          m_session(session),
          m_departures(Create<Departures>())
    {
        m_departures->session = session->GetId();
    }

    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet)
    {
        if (session != m_departures->session)
        {
            return;
        }
        PieceTag tag;
        packet->PeekPacketTag(tag);
        std::vector<Departure>& packets = m_departures->packets;
        m_departures->firstSequence = packets.empty() ? sequence : m_departures->firstSequence;
        packets.resize(sequence - m_departures->firstSequence);
        packets.push_back({Simulator::Now(), tag.index, tag.count});
        if (tag.index == 0)
        {
            for (const Vertex member : m_session->GetDestinations())
            {
                GetRecord(member).Expect(sequence, tag.count);
            }
        }
    }

    void AddFlows(std::vector<FlowStatistics>& flows) const
    {
        for (const auto& [member, record] : m_members)
        {
            FlowStatistics flow;
            flow.group = m_group;
            flow.session = m_departures->session;
            flow.sender = m_session->GetTree().source;
            flow.member = member;
            record->Describe(flow);
            if (flow.sent > 0)
            {
                flows.push_back(std::move(flow));
            }
        }
    }

  private:
    MemberRecord& GetRecord(Vertex member)
    {
        Ptr<MemberRecord>& record = m_members[member];
        if (!record)
        {
            const auto agent = MinMaxApplication::Of(NodeList::GetNode(member));
            record = Create<MemberRecord>(m_departures, agent);
            NodeTraces& traces = agent->GetAccess().GetTraces();
            traces.hops.ConnectWithoutContext(MakeCallback(&MemberRecord::Receive, record));
            traces.heard.ConnectWithoutContext(MakeCallback(&MemberRecord::Hear, record));
        }
        return *record;
    }

    std::string m_group;
    Ptr<Session> m_session;
    Ptr<Departures> m_departures;
    std::map<Vertex, Ptr<MemberRecord>> m_members;
};

double
FlowStatistics::GetDeliveryRatio() const
{
    return static_cast<double>(received) / static_cast<double>(sent);
}

MulticastStatistics::MulticastStatistics()
    : m_streams(std::make_shared<Streams>())
{
}

void
MulticastStatistics::Watch(Ptr<MulticastGroup> group)
{
    for (const auto& session : group->GetSessions())
    {
        Watch(session, group->GetName());
    }
    group->TraceConnectWithoutContext("SessionOpened",
                                      MakeBoundCallback(&Follow, m_streams, group->GetName()));
}

void
MulticastStatistics::Watch(Ptr<Session> session, const std::string& group)
{
    Follow(m_streams, group, session);
}

void
// NOLINTNEXTLINE(performance-unnecessary-value-param): older releases bind arguments by value.
MulticastStatistics::Follow(std::shared_ptr<Streams> streams,
                            std::string group,
                            Ptr<Session> session)
{
    Ptr<Stream>& stream = (*streams)[session->GetId()];
    if (!stream)
    {
        stream = Create<Stream>(std::move(group), session);
        const auto source = MinMaxApplication::Of(NodeList::GetNode(session->GetTree().source));
        source->GetAccess().GetTraces().originate.ConnectWithoutContext(
            MakeCallback(&Stream::Originate, stream));
    }
}

std::vector<FlowStatistics>
MulticastStatistics::GetFlows() const
{
    std::vector<FlowStatistics> flows;
    for (const auto& [session, stream] : *m_streams)
    {
        stream->AddFlows(flows);
    }
    return flows;
}

void
MulticastStatistics::WriteCsv(std::ostream& out) const
{
    constexpr int VERSION = 1;
    const auto show = [](const std::optional<Time>& time) {
        return time ? FormatNumber(time->GetSeconds()) : std::string();
    };
    out << "version,group,session,sender,member,sent,received,delivery_ratio,mean_delay_s,"
           "max_delay_s,jitter_s,duplicates,mean_hops\n";
    for (const FlowStatistics& flow : GetFlows())
    {
        out << VERSION << ',' << QuoteCsvField(flow.group) << ',' << flow.session << ','
            << flow.sender << ',' << flow.member << ',' << flow.sent << ',' << flow.received << ','
            << FormatNumber(flow.GetDeliveryRatio()) << ',' << show(flow.meanDelay) << ','
            << show(flow.longestDelay) << ',' << show(flow.jitter) << ',' << flow.duplicates << ','
            << (flow.meanHops ? FormatNumber(*flow.meanHops) : "") << '\n';
    }
}

} // namespace ns3::minmax
