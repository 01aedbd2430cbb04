// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-construction.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::minmax
{

Construction::Construction(const NodeContext& context,
                           Neighbourhood& neighbourhood,
                           uint32_t session,
                           uint32_t number,
                           Knowledge knowledge,
                           CommitCallback onCommit)
    : m_context(context),
      m_neighbourhood(neighbourhood),
      m_session(session),
      m_number(number),
      m_knowledge(std::move(knowledge)),
      m_onCommit(std::move(onCommit)),
      m_timer([this] { m_agent->OnTimeout(); })
{
    const NeighbourTable& table = neighbourhood.GetTable();
    m_knowledge.self = context.id;
    m_knowledge.isBroadcast = context.medium.isBroadcast;
    m_knowledge.links.reserve(table.GetCount());
    bool isSymmetric = true;
    table.ForEachLinked([&](const Neighbour& neighbour) {
        m_neighbourIds.push_back(neighbour.id);
        m_neighbours.push_back(&neighbour);
        const Link& link = m_knowledge.links.emplace_back(table.GetLink(neighbour));
        isSymmetric = isSymmetric && link.out == link.in;
    });
    const Protocol& protocol = *context.settings.protocol;
    if (protocol.needsSymmetricWeights && !isSymmetric)
    {
        context.traces.failure(session,
                               protocol.name + " refuses weights that depend on direction");
        return;
    }
    m_agent = protocol.makeAgent(m_knowledge, *this);
}

void
Construction::Start()
{
    if (m_agent)
    {
        m_agent->Start();
    }
}

void
Construction::Receive(const Frame& frame)
{
    const NodeId origin = frame.GetOrigin();
    const auto found = std::lower_bound(m_neighbourIds.begin(), m_neighbourIds.end(), origin);
    if (m_agent && found != m_neighbourIds.end() && *found == origin)
    {
        m_agent->OnMessage(static_cast<Port>(found - m_neighbourIds.begin()), frame.message);
    }
}

bool
Construction::IsForDestination() const
{
    return m_knowledge.isDestination;
}

void
Construction::Send(const Message& message, const std::vector<Recipient>& recipients)
{
    if (message.size > Message::AGENT_CAPACITY || message.round >= Frame::NUMBER_LIMIT)
    {
        throw std::length_error("a message outgrows an 802.15.4 frame");
    }
    if (GetPhaseOf(message.type) != Phase::CONSTRUCTION ||
        !FindMessageType(*m_context.settings.protocol, message.type))
    {
        throw std::invalid_argument("the protocol does not list the type of a message it sends");
    }
    std::vector<Addressee> addressees;
    addressees.reserve(recipients.size());
    for (const Recipient& recipient : recipients)
    {
        addressees.push_back({m_neighbours.at(recipient.port), recipient.charge});
    }
    Outgoing outgoing(message, m_session, m_number);
    outgoing.powerDbm = ChoosePowerDbm(recipients);
    m_neighbourhood.Send(std::move(outgoing), addressees);
}

// Where frames get lost, they carry acknowledgements for other neighbours too, and a frame that
// only just arrives would be repeated more often.
std::optional<double>
Construction::ChoosePowerDbm(const std::vector<Recipient>& recipients) const
{
    if (!m_context.settings.reweigh || m_context.medium.isLossy)
    {
        return std::nullopt;
    }
    std::optional<double> loudestDbm;
    for (const Recipient& recipient : recipients)
    {
        const Neighbour& neighbour = *m_neighbours.at(recipient.port);
        if (!neighbour.out || neighbour.isMoving || m_context.GetOwnSpeed() > 0)
        {
            return std::nullopt;
        }
        loudestDbm = std::max(loudestDbm, neighbour.GetNeededPowerDbm());
    }
    return m_context.GetDataPowerDbm(loudestDbm);
}

void
Construction::AwaitDelivery()
{
    m_neighbourhood.GetArq().AwaitDelivery([self = weak_from_this()](const Time& rest) {
        Simulator::Schedule(rest, &Construction::ReportDelivery, self);
    });
}

void
Construction::ReportDelivery(const std::weak_ptr<Construction>& construction)
{
    if (const auto self = construction.lock())
    {
        self->m_agent->OnDelivered();
    }
}

void
Construction::SetTimer(double hops)
{
    // A wave moves on with the first of many neighbours to send, so its hop is a short jitter.
    const Time hop = m_context.medium.isContended
                         ? Time(m_neighbourhood.GetBaseInterval().GetDouble() * 0.04)
                         : m_context.medium.latency;
    m_timer.Set(Time(hop.GetDouble() * hops));
}

void
Construction::BeginRound(std::optional<double> threshold)
{
    m_context.traces.round(m_session, m_context.settings.Orient(threshold));
}

void
Construction::Certify(const Standing& standing)
{
    m_standing = standing;
}

void
Construction::Commit(const std::vector<Port>& children)
{
    TreeRepair::Commitment commitment{m_number, std::nullopt, {}, m_standing};
    if (m_standing && m_standing->parent)
    {
        commitment.parent = m_neighbourIds.at(*m_standing->parent);
    }
    std::vector<Branch> branches;
    for (const Port port : children)
    {
        const auto weight = m_context.settings.Orient(m_knowledge.links.at(port).out);
        if (!weight)
        {
            m_context.traces.failure(m_session,
                                     "the protocol has named a child to which no arc leads");
            return;
        }
        commitment.children.push_back(m_neighbourIds[port]);
        branches.push_back(
            {m_neighbourIds[port], *weight, m_neighbours[port]->GetNeededPowerDbm()});
    }
    m_onCommit(commitment, branches);
}

} // namespace ns3::minmax
