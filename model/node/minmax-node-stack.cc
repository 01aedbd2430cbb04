// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-stack.h"

#include "ns3/minmax-application.h"
#include "ns3/minmax-ideal-transceiver.h"

namespace ns3::minmax
{

NodeStack&
NodeStack::Of(const MinMaxApplication& application)
{
    return *application.m_stack;
}

NodeStack::NodeStack()
    : m_renewal([this] { Renew(); })
{
}

void
NodeStack::Start(Ptr<Node> node, Ptr<Transceiver> transceiver, Ptr<UniformRandomVariable> random)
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
    BeginSurvey(1);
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
    const bool isOurs = frame && frame->sender != m_station->id &&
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

const Station*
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

} // namespace ns3::minmax
