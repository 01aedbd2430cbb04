// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-application.h"

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-node-stack.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/object-factory.h"

#include <set>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(MinMaxApplication);

Ptr<MinMaxApplication>
MinMaxApplication::Find(Ptr<Node> node)
{
    for (uint32_t index = 0; index < node->GetNApplications(); ++index)
    {
        if (auto application = DynamicCast<MinMaxApplication>(node->GetApplication(index)))
        {
            return application;
        }
    }
    return nullptr;
}

Ptr<MinMaxApplication>
MinMaxApplication::Of(Ptr<Node> node)
{
    if (auto application = Find(node))
    {
        return application;
    }
    throw std::invalid_argument("node " + std::to_string(node->GetId()) +
                                " has no agent: call MinMaxHelper::Install first");
}

MinMaxApplication::MinMaxApplication()
    : m_stack(std::make_unique<NodeStack>()),
      m_random(CreateObject<UniformRandomVariable>())
{
}

MinMaxApplication::~MinMaxApplication() = default;

void
MinMaxApplication::DoDispose()
{
    m_stack->Dispose();
    if (m_transceiver)
    {
        m_transceiver->Dispose();
    }
    Application::DoDispose();
}

void
MinMaxApplication::SetDevices(const NetDeviceContainer& devices)
{
    // ns-3 ignores a default that a setter refuses, and leaves the attribute unset.
    if (m_objectiveName.empty())
    {
        throw std::invalid_argument("the attribute Objective must be min-max or max-min");
    }
    m_transceiver = Transceiver::For(devices);
    m_mtu = UINT16_MAX;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        m_mtu = std::min<uint32_t>(m_mtu, (*device)->GetMtu());
    }
}

void
MinMaxApplication::SetProtocol(std::shared_ptr<const Protocol> protocol)
{
    std::set<uint8_t> codes;
    for (const MessageType& type : protocol->messageTypes)
    {
        if (type.code < FIRST_AGENT_CODE || !codes.insert(type.code).second)
        {
            throw std::invalid_argument(protocol->name + ": the code of '" + type.name +
                                        "' is taken");
        }
    }
    m_stack->settings.protocol = std::move(protocol);
}

void
MinMaxApplication::SetWeightCallback(WeightCallback weight)
{
    m_stack->settings.weight = weight;
    m_weightName.clear();
}

// The head weighs an arc, and takes the tail to have a radio like its own.
double
MinMaxApplication::WeighByLifetime(const ArcMeasurement& arc) const
{
    if (!arc.lossDb || !arc.tailEnergyJ)
    {
        throw std::invalid_argument("the weight 'lifetime' needs a link with path loss, and an "
                                    "energy source on every node");
    }
    const Ptr<EnergyMeter> meter = EnergyMeter::Find(GetNode());
    const double neededDbm = m_transceiver->GetNeededPowerDbm(*arc.lossDb);
    const double powerDbm = m_stack->GetStation()->GetDataPowerDbm(neededDbm).value_or(neededDbm);
    return (meter ? meter->GetPowerDraw() : PowerDraw{}).GetRelayW({powerDbm}, GetStreamDuty()) /
           *arc.tailEnergyJ;
}

double
MinMaxApplication::GetStreamDuty() const
{
    const uint32_t bytes = m_packetSize + PowerBudget::DATA_HEADER_BYTES +
                           (m_transceiver->GetMedium().isBroadcast ? 0 : Frame::ID_BYTES);
    return m_transceiver->GetAirtime(bytes).GetDouble() / m_packetInterval.GetDouble();
}

uint32_t
MinMaxApplication::GetMaxPacketSize() const
{
    // A frame without broadcast names its receiver, and on a wire it has an IP header.
    constexpr uint32_t UNICAST_BYTES = Frame::ID_BYTES + 20;
    const uint32_t headers = PowerBudget::DATA_HEADER_BYTES +
                             (m_transceiver->GetMedium().isBroadcast ? 0 : UNICAST_BYTES);
    return std::max(m_mtu, headers) - headers;
}

void
MinMaxApplication::Send(uint32_t session, Ptr<const Packet> packet)
{
    if (packet->GetSize() > GetMaxPacketSize())
    {
        throw std::invalid_argument("a data frame on this link carries " +
                                    std::to_string(GetMaxPacketSize()) + " bytes, not " +
                                    std::to_string(packet->GetSize()));
    }
    if (IsAlive() && m_stack->IsRunning())
    {
        m_stack->Originate(session, packet->Copy());
    }
}

int64_t
MinMaxApplication::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
MinMaxApplication::StartApplication()
{
    NodeSettings& settings = m_stack->settings;
    if (!m_transceiver)
    {
        throw std::invalid_argument("the agent has no device: call SetDevices before it starts");
    }
    if (!settings.protocol || settings.weight.IsNull())
    {
        throw std::invalid_argument("the attribute Protocol or Weight has an unknown value");
    }
    if (GetNode()->GetId() >= Frame::NUMBER_LIMIT)
    {
        throw std::invalid_argument("a node id does not fit the three bytes of a frame");
    }
    settings.pathLossExponent = m_pathLossExponent;
    settings.minLinkQuality = m_minLinkQuality;
    settings.maxReturnHops = m_maxReturnHops;
    settings.maxRetries = m_maxRetries;
    settings.maxRestarts = m_maxRestarts;
    settings.keepAliveInterval = m_keepAliveInterval;
    settings.powerMarginDb = m_powerMarginDb;
    const bool isTree = m_engineType == Engine::GetTypeId();
    ObjectFactory factory;
    factory.SetTypeId(m_engineType);
    m_stack->Start(GetNode(), m_transceiver, m_random, isTree ? nullptr : factory.Create<Engine>());
}

void
MinMaxApplication::StopApplication()
{
    if (IsAlive())
    {
        m_stack->Stop();
        m_stack->traces.death(GetNode()->GetId());
    }
}

void
MinMaxApplication::Fail()
{
    if (m_transceiver)
    {
        m_transceiver->SwitchOff();
    }
    StopApplication();
}

bool
MinMaxApplication::IsAlive() const
{
    return !m_stack->IsStopped();
}

std::vector<Arc>
MinMaxApplication::GetArcs() const
{
    std::vector<Arc> arcs;
    if (const Survey* survey = m_stack->GetSurvey())
    {
        survey->GetNeighbours().ForEachLinked([&](const Neighbour& neighbour) {
            if (neighbour.out)
            {
                arcs.push_back({m_stack->GetStation()->id, neighbour.id, *neighbour.out});
            }
        });
    }
    return arcs;
}

uint64_t
MinMaxApplication::CountArcsWithoutWayBack() const
{
    const Survey* survey = m_stack->GetSurvey();
    return survey ? survey->CountLeftOut() : 0;
}

uint64_t
MinMaxApplication::GetDroppedFrames() const
{
    return m_stack->GetDroppedFrames();
}

uint64_t
MinMaxApplication::GetMacRetries() const
{
    return m_transceiver ? m_transceiver->GetMacRetries() : 0;
}

uint64_t
MinMaxApplication::GetMacDrops() const
{
    return m_transceiver ? m_transceiver->GetMacDrops() : 0;
}

Ptr<Transceiver>
MinMaxApplication::GetTransceiver() const
{
    return m_transceiver;
}

NodeAccess&
MinMaxApplication::GetAccess() const
{
    return *m_stack;
}

} // namespace ns3::minmax
