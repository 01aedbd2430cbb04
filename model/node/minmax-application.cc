// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-application.h"

#include "ns3/minmax-node-stack.h"
#include "ns3/minmax-power-budget.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(MinMaxApplication);

namespace
{

void
RequireDevice(const Ptr<Transceiver>& transceiver)
{
    if (!transceiver)
    {
        throw std::invalid_argument("the agent has no device: call SetDevices first");
    }
}

} // namespace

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
        if (GetPhaseOf(type.code) != Phase::CONSTRUCTION || !codes.insert(type.code).second)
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
    m_stack->settings.isWeightCustom = true;
    m_weightName.clear();
}

double
MinMaxApplication::GetStreamDuty() const
{
    RequireDevice(m_transceiver);
    const uint32_t bytes = m_packetSize + PowerBudget::DATA_HEADER_BYTES +
                           (m_transceiver->GetMedium().isBroadcast ? 0 : Frame::ID_BYTES);
    return m_transceiver->GetAirtime(bytes).GetDouble() / m_packetInterval.GetDouble();
}

uint32_t
MinMaxApplication::GetMaxPacketSize() const
{
    RequireDevice(m_transceiver);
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
    RequireDevice(m_transceiver);
    if (!settings.protocol || (settings.weight.IsNull() && m_weightName != "lifetime"))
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
    if (m_sleeps)
    {
        // A radio that checks the channel for free does so all the time, and needs no preamble.
        const Ptr<EnergyMeter> meter = EnergyMeter::Find(GetNode());
        settings.checkInterval =
            meter && meter->GetPowerDraw().idleW == 0 ? Time() : m_checkInterval;
    }
    const auto duty = m_weightName == "lifetime" ? std::optional(GetStreamDuty()) : std::nullopt;
    if (m_rebuildsWhenDue && !duty)
    {
        throw std::invalid_argument("AutoRebuild needs the Weight lifetime");
    }
    m_stack->Start(
        {GetNode(), m_transceiver, m_random, m_mtu, duty, m_packetInterval, m_rebuildsWhenDue});
}

void
MinMaxApplication::StopApplication()
{
    Stop(false);
}

void
MinMaxApplication::Stop(bool hasFailed)
{
    if (IsAlive())
    {
        m_stack->Stop(hasFailed);
        m_stack->GetTraces().death(GetNode()->GetId());
    }
}

void
MinMaxApplication::Fail()
{
    if (m_transceiver)
    {
        m_transceiver->SwitchOff();
    }
    Stop(true);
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
    for (const Branch& arc : m_stack->ListArcsOut())
    {
        arcs.push_back({GetNode()->GetId(), arc.child, arc.weight});
    }
    return arcs;
}

uint64_t
MinMaxApplication::CountArcsWithoutWayBack() const
{
    return m_stack->CountArcsWithoutReversePath();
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
