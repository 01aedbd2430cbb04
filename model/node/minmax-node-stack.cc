// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-stack.h"

#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-ideal-transceiver.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/object-factory.h"

#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

NodeStack::NodeStack()
    : engineType(TreeEngine::GetTypeId()),
      m_endAlarm([this] { EndEngine(); })
{
}

void
NodeStack::Start(const Equipment& equipment)
{
    if (m_isStopped)
    {
        return;
    }
    m_context.emplace(equipment.node, equipment.transceiver, equipment.random, settings, m_traces);
    StartSleeping(equipment);
    settings.getEnergyJ = [this] { return GetRemainingEnergyJ(m_context->node); };
    if (equipment.streamDuty)
    {
        m_weigher = std::make_unique<ArcWeigher>(*m_context,
                                                 *equipment.streamDuty,
                                                 equipment.packetInterval);
        settings.weight = MakeCallback(&ArcWeigher::Weigh, m_weigher.get());
        settings.getEnergyJ = [this] { return m_weigher->GetReferenceEnergyJ(); };
        settings.reweigh = [this] {
            return m_weigher->Reweigh(m_tree->GetNeighbourhood().GetTable());
        };
        if (equipment.rebuildsWhenDue)
        {
            m_weigher->RebuildWhenDue([this] { Rebuild(false); });
        }
    }
    equipment.transceiver->SetReceiveCallback(
        [this](Ptr<const Packet> packet, const Address& from, const Signal& signal) {
            Receive(packet, from, signal);
        });
    if (const auto ideal = DynamicCast<IdealTransceiver>(equipment.transceiver))
    {
        ideal->SetPrefetch([this](PrefetchStep step) {
            if (step == PrefetchStep::OWN_FIELDS)
            {
                PrefetchStart(&settings, 1);
                PrefetchStart(&m_isStopped, 2);
                PrefetchStart(&m_tree, 7);
            }
            else if (m_tree)
            {
                m_tree->Prefetch();
            }
        });
    }
    StartEngine(equipment.mtu);
}

void
NodeStack::StartSleeping(const Equipment& equipment)
{
    if (settings.checkInterval)
    {
        const DutyCycle::Traffic traffic{HasTreeEngine(), equipment.packetInterval, equipment.mtu};
        m_dutyCycle = std::make_unique<DutyCycle>(*m_context, traffic);
        m_context->dutyCycle = m_dutyCycle.get();
    }
    else if (auto* radio = dynamic_cast<SleepingRadio*>(PeekPointer(equipment.transceiver)))
    {
        // This node would send without a preamble, and its sleeping neighbours would never know.
        radio->SetPreambleCallback([id = m_context->id](const Preamble& preamble) {
            throw std::invalid_argument("neighbours must agree on the attribute Sleep, and nodes " +
                                        std::to_string(preamble.sender) + " and " +
                                        std::to_string(id) + " differ");
        });
    }
}

void
NodeStack::StartEngine(uint32_t mtu)
{
    if (HasTreeEngine())
    {
        m_tree.emplace(*m_context);
    }
    else
    {
        ObjectFactory factory;
        factory.SetTypeId(engineType);
        m_otherEngine = factory.Create<Engine>();
    }
    Engine& engine = GetEngine();
    engine.Attach(m_host.emplace(*m_context, m_roles, engine, mtu));
    for (const auto& [session, role] : SessionRoles(m_roles))
    {
        if (role.isMember && m_tree)
        {
            m_tree->GetSession(session).SetMember(true, role.isKnownToSource);
        }
        else if (role.isMember)
        {
            engine.Join(session);
        }
        if (role.destinations && m_tree)
        {
            m_tree->GetSession(session).BeginAsSource(*role.destinations);
        }
    }
}

Engine&
NodeStack::GetEngine()
{
    return m_tree ? *m_tree : *m_otherEngine;
}

void
NodeStack::Stop(bool hasFailed)
{
    m_isStopped = true;
    m_hasFailed = hasFailed;
    m_stopTime = Simulator::Now();
    if (m_context)
    {
        m_context->isAlive = false;
        m_endAlarm.Set(Time());
    }
}

void
NodeStack::EndEngine()
{
    m_lastLinkChanges = CountLinkChanges();
    m_tree.reset();
    if (const Ptr<Engine> engine = std::exchange(m_otherEngine, nullptr))
    {
        engine->Dispose();
    }
    m_host.reset();
    if (m_context)
    {
        m_context->dutyCycle = nullptr;
    }
    m_dutyCycle.reset();
}

void
NodeStack::Dispose()
{
    m_isStopped = true;
    m_endAlarm.Cancel();
    EndEngine();
    m_weigher.reset();
    m_context.reset();
    settings.weight.Nullify();
    m_traces = {};
}

void
NodeStack::Originate(uint32_t session, Ptr<const Packet> packet)
{
    const uint32_t sequence = m_roles[session].nextSequence++;
    m_traces.originate(session, sequence, packet);
    GetEngine().Originate(session, sequence, packet);
}

void
NodeStack::Receive(const Ptr<const Packet>& packet, const Address& from, const Signal& signal)
{
    if (m_isStopped)
    {
        return;
    }
    const std::shared_ptr<const Frame> frame = FrameHeader::Peek(*packet);
    if (!frame || frame->sender == m_context->id || !Dispatch(*frame, *packet, from, signal))
    {
        ++m_droppedFrames;
        m_traces.drop(packet);
    }
}

bool
NodeStack::Dispatch(const Frame& frame,
                    const Packet& packet,
                    const Address& from,
                    const Signal& signal)
{
    if (m_context->dutyCycle)
    {
        m_dutyCycle->OnFrame(frame, packet);
    }
    const uint8_t code = frame.message.type;
    // A power report is for the forwarder, unless this node only relays it along a reverse path.
    const bool isControl =
        m_tree && GetPhaseOf(code) != Phase::DATA &&
        (code != PowerReport::TYPE.code || (frame.route && frame.route->target != m_context->id));
    if (!isControl)
    {
        return m_host->FindType(code) && (frame.session != 0 || !m_tree) &&
               PassToEngine(frame, packet);
    }
    const bool needsSession = code >= FIRST_AGENT_CODE && code != refresh::Movement::TYPE.code;
    if (!FindMessageType(*settings.protocol, code) || (needsSession && frame.session == 0))
    {
        return false;
    }
    m_tree->ReceiveControl(frame, from, signal);
    return true;
}

bool
NodeStack::PassToEngine(const Frame& frame, const Packet& packet)
{
    if (packet.GetSize() < frame.GetSize() + frame.payloadBytes.value_or(0))
    {
        return false;
    }
    Ptr<Packet> payload;
    if (frame.payloadBytes)
    {
        payload = FrameHeader::CopyPayload(packet, frame);
        if (m_dutyCycle)
        {
            DutyCycle::RemoveHandOverTag(*payload);
        }
        DataTag tag;
        if (payload->RemovePacketTag(tag))
        {
            m_traces.heard(frame.session, frame.sender, payload);
        }
    }
    const EngineFrame heard{frame.session,
                            frame.message,
                            payload,
                            frame.receiver,
                            frame.GetOrigin(),
                            false,
                            frame.construction};
    if (m_tree)
    {
        m_tree->Overhear(frame);
        m_tree->Receive(heard);
    }
    else if (frame.receiver.value_or(m_context->id) == m_context->id)
    {
        m_otherEngine->Receive(heard);
    }
    return true;
}

void
NodeStack::SetEngine(TypeId engine)
{
    if (m_context || !engine.IsChildOf(Engine::GetTypeId()))
    {
        throw std::invalid_argument(
            "an engine is a subclass of Engine, and is chosen before its node starts");
    }
    engineType = engine;
}

void
NodeStack::SetGroup(uint32_t session, uint32_t group)
{
    m_roles[session].group = group;
}

void
NodeStack::PresetMembership(uint32_t session, bool isMember)
{
    m_roles[session].isKnownToSource = isMember;
    if (TreeEngine* tree = GetTree())
    {
        m_roles[session].isMember = isMember;
        tree->GetSession(session).SetMember(isMember, true);
    }
    else
    {
        ChangeMembership(session, isMember);
    }
}

void
NodeStack::ChangeMembership(uint32_t session, bool isMember)
{
    if (std::exchange(m_roles[session].isMember, isMember) != isMember && IsRunning())
    {
        if (isMember)
        {
            GetEngine().Join(session);
        }
        else
        {
            GetEngine().Leave(session);
        }
    }
}

void
NodeStack::BeginSession(uint32_t session, uint32_t destinationCount)
{
    m_roles[session].destinations = destinationCount;
    if (TreeEngine* tree = GetTree())
    {
        tree->GetSession(session).BeginAsSource(destinationCount);
    }
}

void
NodeStack::Rebuild(bool findsNewLinks)
{
    if (TreeEngine* tree = GetTree())
    {
        tree->Rebuild(findsNewLinks);
    }
}

void
NodeStack::InstallTree(uint32_t session, uint32_t tree, std::optional<NodeId> parent, Fanout fanout)
{
    if (TreeEngine* engine = GetTree())
    {
        Forwarder& forwarder = engine->GetSession(session).GetForwarder();
        forwarder.SetTree(tree, {parent, {}, std::move(fanout), true}, true);
        forwarder.UseTree(tree);
    }
}

} // namespace ns3::minmax
