// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-duplicate-cache.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-log.h"
#include "ns3/minmax-rival-messages.h"
#include "ns3/uinteger.h"

#include <map>
#include <memory>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxOdmrp);

/**
 * The On-Demand Multicast Routing Protocol, draft-ietf-manet-odmrp-04. A source floods a query now
 * and then, the members' replies mark the way back to it, and the marked nodes forward the packets
 * of all the group's sources until their marks expire.
 */
class OdmrpEngine : public Engine
{
  public:
    static TypeId GetTypeId();

    const std::vector<MessageType>& GetMessageTypes() const override
    {
        static const std::vector<MessageType> types{OdmrpData::TYPE,
                                                    JoinQuery::TYPE,
                                                    JoinReply::TYPE,
                                                    JoinAck::TYPE,
                                                    NoNextHop::TYPE};
        return types;
    }

    Time GetLongestPeriod() const override
    {
        return m_refreshInterval;
    }

    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) override;
    void Receive(const EngineFrame& frame) override;

  private:
    /// This node's part in answering one query.
    struct Round
    {
        uint32_t query{0};
        std::optional<NodeId> nextHop; ///< Nothing at the source.
        bool isNamed{false};           ///< A reply has made this node a forwarder, and it said so.
        bool isAcknowledged{false};    ///< The next hop has shown itself to be a forwarder.
        uint32_t repeats{0};
    };

    struct Source
    {
        DuplicateCache seen;
        uint32_t group{0};
        std::optional<Round> round; ///< Of the latest query.
        std::unique_ptr<Alarm> alarm;
        // The rest is for the node's own sessions.
        Time nextQuery;
        Time meshUntil; ///< Until then some reply shows that there are forwarders.
        std::map<uint32_t, Ptr<const Packet>> held; ///< By sequence, until there is a mesh.
    };

    void DoDispose() override;
    Source& GetSource(uint32_t session);
    Time GetHopTime();
    void ReceiveData(const EngineFrame& frame, OdmrpData data, bool isQuery);
    void BecomeForwarder(uint32_t session, const JoinAck& answered, bool mustAcknowledge);
    void NoteForwarder(const EngineFrame& frame, uint32_t query);
    void SendReply(uint32_t session);
    void RepeatReply(uint32_t session);
    void ReleaseHeld(uint32_t session);

    template <class Body>
    void Broadcast(uint32_t session, const Body& body, Ptr<const Packet> payload = nullptr)
    {
        GetHost().Send({session, Pack(0, body), payload, std::nullopt});
    }

    Time m_refreshInterval;
    uint32_t m_forwarderIntervals{0};
    uint32_t m_replyRetries{0};
    std::map<uint32_t, Source> m_sources;      ///< By session.
    std::map<uint32_t, Time> m_forwarderUntil; ///< By group.
};

NS_OBJECT_ENSURE_REGISTERED(OdmrpEngine);

TypeId
OdmrpEngine::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::OdmrpEngine")
            .SetParent<Engine>()
            .SetGroupName("MinMaxTree")
            .AddConstructor<OdmrpEngine>()
            .AddAttribute("RefreshInterval",
                          "The least time between two queries of a source.",
                          TimeValue(Seconds(3)),
                          MakeTimeAccessor(&OdmrpEngine::m_refreshInterval),
                          MakeTimeChecker(MilliSeconds(1), Days(365)))
            .AddAttribute("ForwarderIntervals",
                          "For how many refresh intervals a reply makes a node a forwarder.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&OdmrpEngine::m_forwarderIntervals),
                          MakeUintegerChecker<uint32_t>(1, 100))
            .AddAttribute("ReplyRetries",
                          "How often a reply is repeated before its next hop counts as lost.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&OdmrpEngine::m_replyRetries),
                          MakeUintegerChecker<uint32_t>(0, 100));
    return tid;
}

void
OdmrpEngine::DoDispose()
{
    m_sources.clear();
    Engine::DoDispose();
}

OdmrpEngine::Source&
OdmrpEngine::GetSource(uint32_t session)
{
    Source& source = m_sources[session];
    if (!source.alarm)
    {
        source.alarm = std::make_unique<Alarm>([this, session, &source] {
            if (source.round.value().nextHop)
            {
                RepeatReply(session);
            }
            else
            {
                ReleaseHeld(session);
            }
        });
    }
    return source;
}

/// \return a time in which a frame crosses a busy link, with the node's random wait before it
Time
OdmrpEngine::GetHopTime()
{
    return Max(GetHost().GetMedium().latency, MicroSeconds(1)) * 20;
}

void
OdmrpEngine::Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet)
{
    constexpr int FIRST_REPLY_HOPS = 20;
    Source& source = GetSource(session);
    const Time now = Simulator::Now();
    source.seen.Insert(sequence);
    source.group = GetHost().GetGroup(session);
    const OdmrpData data{sequence, 1, source.group};
    if (now >= source.nextQuery)
    {
        source.nextQuery = now + m_refreshInterval;
        source.round = Round{sequence, std::nullopt};
        if (now >= source.meshUntil)
        {
            source.alarm->SetNoLaterThan(GetHopTime() * FIRST_REPLY_HOPS);
        }
        Broadcast(session, JoinQuery{data}, packet);
    }
    else if (source.alarm->IsSet())
    {
        source.held.emplace(sequence, packet);
    }
    else
    {
        Broadcast(session, data, packet);
    }
}

void
OdmrpEngine::ReleaseHeld(uint32_t session)
{
    Source& source = m_sources.at(session);
    for (const auto& [sequence, packet] : std::exchange(source.held, {}))
    {
        Broadcast(session, OdmrpData{sequence, 1, source.group}, packet);
    }
}

void
OdmrpEngine::Receive(const EngineFrame& frame)
{
    if (const auto data = Unpack<OdmrpData>(frame.message); data && frame.payload)
    {
        ReceiveData(frame, *data, false);
    }
    else if (const auto query = Unpack<JoinQuery>(frame.message); query && frame.payload)
    {
        ReceiveData(frame, *query, true);
    }
    else if (const auto reply = Unpack<JoinReply>(frame.message))
    {
        if (reply->isForwarder)
        {
            NoteForwarder(frame, reply->query);
        }
        if (reply->nextHop == GetHost().GetId())
        {
            BecomeForwarder(frame.session, {reply->group, reply->query}, reply->wantsAck);
        }
    }
    else if (const auto ack = Unpack<JoinAck>(frame.message))
    {
        NoteForwarder(frame, ack->query);
    }
    else if (const auto lost = Unpack<NoNextHop>(frame.message))
    {
        BecomeForwarder(frame.session, *lost, false);
    }
}

void
OdmrpEngine::ReceiveData(const EngineFrame& frame, OdmrpData data, bool isQuery)
{
    Source& source = GetSource(frame.session);
    if (!source.seen.Insert(data.sequence))
    {
        return;
    }
    const uint8_t hops = std::exchange(data.hops, AddHop(data.hops));
    if (isQuery)
    {
        Broadcast(frame.session, JoinQuery{data}, frame.payload);
    }
    else if (m_forwarderUntil[data.group] > Simulator::Now())
    {
        Broadcast(frame.session, data, frame.payload);
    }
    if (isQuery && (!source.round || data.sequence > source.round->query))
    {
        source.group = data.group;
        source.round = Round{data.sequence, frame.sender};
        source.alarm->Cancel();
        if (GetHost().IsMember(frame.session))
        {
            SendReply(frame.session);
        }
    }
    GetHost().Deliver(frame.session, data.sequence, frame.payload, hops);
}

void
OdmrpEngine::BecomeForwarder(uint32_t session, const JoinAck& answered, bool mustAcknowledge)
{
    const Time until = Simulator::Now() + m_refreshInterval * m_forwarderIntervals;
    Source& source = GetSource(session);
    const bool isOwn = source.round && !source.round->nextHop;
    (isOwn ? source.meshUntil : m_forwarderUntil[answered.group]) = until;
    if (!source.round)
    {
        return; // It has heard no query, so it knows no way to the source.
    }
    const bool isFirst = !std::exchange(source.round->isNamed, true);
    if (isFirst && !isOwn)
    {
        SendReply(session);
    }
    else if (isFirst || mustAcknowledge)
    {
        Broadcast(session, answered);
    }
    if (isOwn && source.alarm->IsSet())
    {
        // The nearest member answers first, and the way to the others may not be marked yet.
        const Time sinceQuery = Simulator::Now() - (source.nextQuery - m_refreshInterval);
        source.alarm->SetNoLaterThan(sinceQuery + GetHopTime());
    }
}

void
OdmrpEngine::NoteForwarder(const EngineFrame& frame, uint32_t query)
{
    Source& source = GetSource(frame.session);
    if (source.round && source.round->nextHop == frame.sender && query >= source.round->query)
    {
        source.round->isAcknowledged = true;
        source.alarm->Cancel();
    }
}

void
OdmrpEngine::SendReply(uint32_t session)
{
    Source& source = m_sources.at(session);
    const Round& round = source.round.value();
    Broadcast(session,
              JoinReply{source.group,
                        round.query,
                        round.nextHop.value(),
                        round.repeats > 0 && !round.isAcknowledged,
                        round.isNamed});
    if (!round.isAcknowledged)
    {
        source.alarm->Set(GetHopTime() * GetHost().Draw(2, 3));
    }
}

void
OdmrpEngine::RepeatReply(uint32_t session)
{
    Source& source = m_sources.at(session);
    Round& round = source.round.value();
    if (round.repeats++ < m_replyRetries)
    {
        SendReply(session);
        return;
    }
    MINMAX_LOG(MinMaxOdmrp,
               INFO,
               "node " << GetHost().GetId() << " has lost its next hop in session " << session);
    round.isAcknowledged = true; // It asks its neighbours once a round.
    Broadcast(session, NoNextHop{{source.group, round.query}});
}

} // namespace ns3::minmax
