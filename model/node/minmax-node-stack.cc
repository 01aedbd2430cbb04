// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-stack.h"

#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-ideal-transceiver.h"

namespace ns3::minmax
{

NodeStack::NodeStack()
    : m_renewal([this] { Renew(); })
{
}

void
NodeStack::Start(Ptr<Node> node,
                 Ptr<Transceiver> transceiver,
                 Ptr<UniformRandomVariable> random,
                 Ptr<Engine> engine)
{
    if (m_isStopped)
    {
        return;
    }
    m_station.emplace(node, transceiver, random, settings, traces);
    m_dataPlane = std::make_unique<DataPlane>(*this, *m_station);
    sessions.onCommit =
        [this](uint32_t session, uint32_t tree, const std::vector<Branch>& branches) {
            m_dataPlane->SetTree(session, tree, m_dataPlane->Aim(branches));
        };
    transceiver->SetReceiveCallback(
        [this](Ptr<const Packet> packet, const Address& from, const Signal& signal) {
            Receive(packet, from, signal);
        });
    if (const auto ideal = DynamicCast<IdealTransceiver>(transceiver))
    {
        ideal->SetPrefetch([this](PrefetchStep step) { Prefetch(step); });
    }
    m_engine = engine;
    m_random = random;
    if (!engine)
    {
        BeginSurvey(1);
        return;
    }
    engine->Attach(*this);
    for (const uint32_t session : sessions.ListMemberships())
    {
        engine->Join(session);
    }
}

void
NodeStack::Prefetch(PrefetchStep step) const
{
    if (step == PrefetchStep::OWN_FIELDS)
    {
        PrefetchStart(&settings, 1);
        PrefetchStart(&sessions, 3);
        PrefetchStart(&m_isStopped, 2);
        PrefetchStart(&m_survey, 4);
    }
    else if (const Construction* construction = sessions.GetFirstConstruction())
    {
        PrefetchStart(construction, 4);
    }
    else if (m_survey && !m_survey->IsSettled())
    {
        m_survey->PrefetchDiscovery();
    }
}

void
NodeStack::Stop()
{
    m_isStopped = true;
    m_stopTime = Simulator::Now();
    if (m_station)
    {
        m_station->isAlive = false;
        m_renewal.Set(Time());
    }
}

void
NodeStack::Dispose()
{
    m_isStopped = true;
    m_renewal.Cancel();
    Renew();
    m_dataPlane.reset();
    m_station.reset();
    settings.weight.Nullify();
    traces = {};
}

void
NodeStack::Rebuild()
{
    if (GetSurvey())
    {
        sessions.Revive();
        m_renewal.Set(Time());
    }
}

void
NodeStack::Renew()
{
    if (m_isStopped)
    {
        sessions.LeaveSurvey();
        m_survey.reset();
        if (const Ptr<Engine> engine = std::exchange(m_engine, nullptr))
        {
            engine->Dispose();
        }
    }
    else
    {
        BeginSurvey(m_survey->GetNumber() + 1);
    }
}

void
NodeStack::BeginSurvey(uint32_t number)
{
    m_renewal.Cancel();
    sessions.LeaveSurvey();
    m_survey.emplace(*m_station,
                     number,
                     Survey::Listener{[this] { sessions.OnSettled(); },
                                      [this] { sessions.OnLinked(); },
                                      [this] { m_renewal.Set(Time()); },
                                      [this](const Frame& frame) { sessions.OnMessage(frame); }});
    sessions.EnterSurvey(*m_station, *m_survey);
}

void
NodeStack::Receive(Ptr<const Packet> packet, const Address& from, const Signal& signal)
{
    if (m_isStopped)
    {
        return;
    }
    const std::shared_ptr<const Frame> frame = FrameHeader::Peek(*packet);
    if (m_engine && frame && FindEngineType(frame->message.type) &&
        packet->GetSize() >= frame->GetSize() + frame->payloadBytes.value_or(0))
    {
        Ptr<Packet> payload;
        if (frame->payloadBytes)
        {
            payload = packet->CreateFragment(frame->GetSize(), *frame->payloadBytes);
            DataTag tag;
            payload->RemovePacketTag(tag);
        }
        if (frame->receiver.value_or(GetId()) == GetId())
        {
            m_engine->Receive(
                {frame->session, frame->message, payload, frame->receiver, frame->sender});
        }
        return;
    }
    const bool isOurs = !m_engine && frame && frame->sender != m_station->id &&
                        FindMessageType(*settings.protocol, frame->message.type) &&
                        (frame->message.type < FIRST_AGENT_CODE || frame->session != 0);
    const bool isData = isOurs && IsDataCode(frame->message.type);
    if (!isOurs || (isData && !m_dataPlane->Receive(*frame, *packet)))
    {
        ++m_droppedFrames;
        traces.drop(packet);
    }
    else if (!isData && Synchronise(*frame))
    {
        m_survey->Receive(*frame, from, signal);
    }
}

bool
NodeStack::Synchronise(const Frame& frame)
{
    const auto hello = Unpack<Hello>(frame.message);
    if (frame.survey > m_survey->GetNumber())
    {
        // Any other frame means that this node has missed the hellos, and needs new ones.
        BeginSurvey(hello ? frame.survey : frame.survey + 1);
    }
    else if (hello && hello->bootSeconds > m_survey->GetStartTime().GetSeconds())
    {
        BeginSurvey(m_survey->GetNumber() + 1); // The sender was not there for our hellos.
    }
    return frame.survey == m_survey->GetNumber();
}

bool
NodeStack::IsStopped() const
{
    return m_isStopped;
}

Time
NodeStack::GetStopTime() const
{
    return m_stopTime;
}

uint64_t
NodeStack::GetDroppedFrames() const
{
    return m_droppedFrames;
}

const NodeContext*
NodeStack::GetStation() const
{
    return m_station ? &*m_station : nullptr;
}

DataPlane*
NodeStack::GetDataPlane() const
{
    return m_dataPlane.get();
}

const Survey*
NodeStack::GetSurvey() const
{
    return m_survey && !m_isStopped ? &*m_survey : nullptr;
}

void
NodeStack::Originate(uint32_t session, Ptr<const Packet> packet)
{
    const uint32_t sequence = m_nextSequences[session]++;
    traces.originate(session, sequence, packet);
    m_engine ? m_engine->Originate(session, sequence, packet)
             : m_dataPlane->Originate(session, sequence, packet);
}

NodeTraces&
NodeStack::GetTraces()
{
    return traces;
}

const NodeSettings&
NodeStack::GetSettings() const
{
    return settings;
}

bool
NodeStack::IsRunning() const
{
    return m_station && !m_isStopped;
}

bool
NodeStack::IsDiscovering() const
{
    return GetSurvey() ? m_survey->IsDiscovering() : !m_station && !m_isStopped;
}

uint32_t
NodeStack::CountLinkChanges() const
{
    return GetSurvey() ? m_survey->GetNumber() : 0;
}

std::vector<Branch>
NodeStack::ListArcsOut() const
{
    std::vector<Branch> arcs;
    if (GetSurvey())
    {
        m_survey->GetNeighbours().ForEachLinked([&](const Neighbour& head) {
            if (head.out)
            {
                arcs.push_back({head.id, *head.out, head.GetNeededPowerDbm()});
            }
        });
    }
    return arcs;
}

std::vector<NodeId>
NodeStack::ListNeighbors() const
{
    std::vector<NodeId> ids;
    if (GetSurvey())
    {
        m_survey->GetNeighbours().ForEachLinked(
            [&](const Neighbour& each) { ids.push_back(each.id); });
    }
    return ids;
}

Time
NodeStack::GetLastActivity() const
{
    return IsRunning() ? Max(m_station->lastDiscoveryFrame, m_station->lastConstructionFrame)
                       : m_stopTime;
}

Time
NodeStack::GetLongestTimer() const
{
    return GetSurvey() ? m_survey->GetLongestSilence() * 2 + m_survey->GetPace() * 1000 : Time();
}

std::optional<double>
NodeStack::GetDataPowerDbm(std::optional<double> neededDbm) const
{
    return m_station->GetDataPowerDbm(neededDbm);
}

std::optional<Fanout>
NodeStack::GetFanout(uint32_t session, uint32_t tree) const
{
    return m_dataPlane->GetFanout(session, tree);
}

void
NodeStack::PresetMembership(uint32_t session, bool isMember)
{
    const bool changes = isMember != IsMember(session);
    sessions.PresetMembership(session, isMember);
    if (m_engine && changes)
    {
        isMember ? m_engine->Join(session) : m_engine->Leave(session);
    }
}

void
NodeStack::ChangeMembership(uint32_t session, bool isMember)
{
    m_engine ? PresetMembership(session, isMember) : sessions.ChangeMembership(session, isMember);
}

void
NodeStack::BeginSession(uint32_t session, const std::vector<NodeId>& destinations)
{
    sessions.BeginSession(session, destinations);
}

Fanout
NodeStack::Aim(const std::vector<Branch>& branches) const
{
    return m_dataPlane->Aim(branches);
}

void
NodeStack::InstallTree(uint32_t session, uint32_t tree, Fanout fanout)
{
    m_dataPlane->SetTree(session, tree, std::move(fanout));
}

NodeId
NodeStack::GetId() const
{
    return m_station->id;
}

Medium
NodeStack::GetMedium() const
{
    return m_station->medium;
}

double
NodeStack::Draw(double least, double most)
{
    return m_random->GetValue(least, most);
}

bool
NodeStack::IsMember(uint32_t session) const
{
    return sessions.IsMember(session);
}

const MessageType*
NodeStack::FindEngineType(uint8_t code) const
{
    for (const MessageType& type : m_engine->GetMessageTypes())
    {
        if (type.code == code)
        {
            return &type;
        }
    }
    return nullptr;
}

void
NodeStack::Send(const EngineFrame& frame, Phase phase)
{
    const Medium& medium = m_station->medium;
    Simulator::Schedule(m_station->Draw(medium.latency, 0, medium.isContended ? 8 : 0),
                        &NodeStack::Emit,
                        this,
                        frame,
                        phase);
}

void
NodeStack::Emit(const EngineFrame& sent, Phase phase)
{
    if (m_isStopped)
    {
        return;
    }
    Frame frame;
    frame.session = sent.session;
    frame.message = sent.message;
    frame.receiver = sent.receiver;
    const MessageType& type = *FindEngineType(frame.message.type);
    if (frame.receiver || m_station->medium.isBroadcast)
    {
        m_station->EmitFor(type, phase, frame, sent.payload);
        return;
    }
    for (const auto& [peer, address] : m_station->peers)
    {
        frame.receiver = peer;
        m_station->EmitFor(type, phase, frame, sent.payload);
    }
}

void
NodeStack::Deliver(uint32_t session, uint32_t sequence, Ptr<const Packet> packet, uint32_t hops)
{
    if (!m_isStopped && IsMember(session))
    {
        traces.hops(session, sequence, hops);
        traces.rx(session, sequence, packet);
    }
}

} // namespace ns3::minmax
