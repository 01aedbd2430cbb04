// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-construction.h"

#include <algorithm>

namespace ns3::minmax
{

Construction::Construction(const NodeContext& station,
                           Survey& survey,
                           uint32_t session,
                           uint32_t number,
                           Knowledge knowledge,
                           CommitCallback onCommit)
    : m_station(station),
      m_survey(survey),
      m_session(session),
      m_number(number),
      m_knowledge(std::move(knowledge)),
      m_onCommit(std::move(onCommit)),
      m_timer([this] { m_agent->OnTimeout(); })
{
    m_knowledge.self = station.id;
    m_knowledge.isBroadcast = station.medium.isBroadcast;
    m_knowledge.links.reserve(survey.GetNeighbours().GetCount());
    bool isSymmetric = true;
    survey.GetNeighbours().ForEachLinked([&](const Neighbour& neighbour) {
        m_neighbourIds.push_back(neighbour.id);
        m_neighbours.push_back(&neighbour);
        m_knowledge.links.push_back({neighbour.id, Orient(neighbour.out), Orient(neighbour.in)});
        isSymmetric = isSymmetric && neighbour.out == neighbour.in;
    });
    const Protocol& protocol = *station.settings.protocol;
    if (protocol.needsSymmetricWeights && !isSymmetric)
    {
        station.traces.failure(session,
                               protocol.name + " refuses weights that depend on direction");
        return;
    }
    m_agent = protocol.makeAgent(m_knowledge, *this);
}

std::optional<double>
Construction::Orient(std::optional<double> weight) const
{
    return weight && m_station.settings.objective == Objective::MAX_MIN ? -*weight : weight;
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

void
Construction::Send(const Message& message, const std::vector<Recipient>& recipients)
{
    if (message.size > Message::AGENT_CAPACITY || message.round >= Frame::NUMBER_LIMIT)
    {
        throw std::length_error("a message outgrows an 802.15.4 frame");
    }
    if (message.type < FIRST_AGENT_CODE ||
        !FindMessageType(*m_station.settings.protocol, message.type))
    {
        throw std::invalid_argument("the protocol does not list the type of a message it sends");
    }
    Frame frame;
    frame.session = m_session;
    frame.construction = m_number;
    frame.message = message;
    std::vector<Addressee> addressees;
    addressees.reserve(recipients.size());
    for (const Recipient& recipient : recipients)
    {
        addressees.push_back({m_neighbours.at(recipient.port), recipient.charge});
    }
    m_survey.GetDelivery().Send(frame, addressees);
}

void
Construction::AwaitDelivery()
{
    m_survey.GetDelivery().AwaitDelivery([self = weak_from_this()](const Time& rest) {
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
    // Where frames collide, most of a hop is the jitter, which is up to three quarters of a pace.
    const Time hop =
        m_station.medium.isContended ? m_survey.GetPace() / 2 : m_station.medium.latency;
    m_timer.Set(Time(hop.GetDouble() * hops));
}

void
Construction::BeginRound(std::optional<double> threshold)
{
    m_station.traces.round(m_session, Orient(threshold));
}

void
Construction::Commit(const std::vector<Port>& children)
{
    std::vector<Branch> branches;
    for (const Port port : children)
    {
        const Neighbour& child = *m_neighbours.at(port);
        branches.push_back({child.id, child.out.value(), child.GetNeededPowerDbm()});
    }
    m_onCommit(branches);
}

} // namespace ns3::minmax
