// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-group-table.h"

#include "ns3/minmax-piece-tag.h"

#include <stdexcept>

namespace ns3::minmax
{

void
GroupTable::AddSession(const Address& group, uint32_t session, bool isSource)
{
    NS_ASSERT(port.send);
    Entry& entry = m_groups[group];
    if (isSource && entry.ownSession)
    {
        throw std::invalid_argument("a source can send to a group over only one session");
    }
    if (isSource)
    {
        entry.ownSession = session;
    }
    entry.sessions.insert(session);
}

void
GroupTable::AddOnDemand(const Address& group, std::function<void()> open)
{
    if (Has(group))
    {
        throw std::invalid_argument("that address is in use for a group already");
    }
    m_groups[group].open = std::move(open);
}

void
GroupTable::AddWire(const Address& group, uint32_t interface)
{
    m_groups.at(group).wires.insert(interface);
}

bool
GroupTable::Has(const Address& group) const
{
    return m_groups.count(group) > 0;
}

bool
GroupTable::CanSend(const Address& group) const
{
    const auto found = m_groups.find(group);
    return found != m_groups.end() && (found->second.ownSession || found->second.open);
}

bool
GroupTable::Carries(uint32_t session, const Address& group) const
{
    return Has(group) && m_groups.at(group).sessions.count(session) > 0;
}

const std::set<uint32_t>&
GroupTable::GetWires(const Address& group) const
{
    return m_groups.at(group).wires;
}

void
GroupTable::Send(const Address& group, const std::vector<Ptr<Packet>>& pieces)
{
    const Entry& entry = m_groups.at(group);
    if (!entry.ownSession)
    {
        entry.open();
    }
    PieceTag tag;
    tag.count = static_cast<uint16_t>(pieces.size());
    for (const Ptr<Packet>& piece : pieces)
    {
        piece->ReplacePacketTag(tag);
        port.send(entry.ownSession.value(), piece);
        ++tag.index;
    }
}

void
GroupTable::Print(std::ostream& out, const std::function<void(const Address&)>& show) const
{
    for (const auto& [group, entry] : m_groups)
    {
        for (const uint32_t session : entry.sessions)
        {
            show(group);
            out << "\tsession " << session << (entry.ownSession == session ? "\tsource\n" : "\n");
        }
        for (const uint32_t interface : entry.wires)
        {
            show(group);
            out << "\tgateway to interface " << interface << "\n";
        }
    }
}

} // namespace ns3::minmax
