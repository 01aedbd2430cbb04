// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-sessions.h"

namespace ns3::minmax
{

NodeSessions::NodeSessions()
    : m_alarm([this] { CatchUp(); })
{
}

void
NodeSessions::PresetMembership(uint32_t session, bool isMember)
{
    m_parts[session].isMember = isMember;
}

void
NodeSessions::ChangeMembership(uint32_t session, bool isMember)
{
    Part& part = m_parts[session];
    if (part.isMember == isMember)
    {
        return;
    }
    part.isMember = isMember;
    part.membershipSerial = ++m_serial;
    if (m_isSettled)
    {
        OnNotice(session, {m_station->id, m_serial, isMember}, std::nullopt);
    }
}

bool
NodeSessions::IsMember(uint32_t session) const
{
    const auto part = m_parts.find(session);
    return part != m_parts.end() && part->second.isMember;
}

std::vector<uint32_t>
NodeSessions::ListMemberships() const
{
    std::vector<uint32_t> sessions;
    for (const auto& [session, part] : m_parts)
    {
        if (part.isMember)
        {
            sessions.push_back(session);
        }
    }
    return sessions;
}

void
NodeSessions::BeginSession(uint32_t session, const std::vector<NodeId>& destinations)
{
    m_sources[session].destinations = {destinations.begin(), destinations.end()};
    if (m_isSettled)
    {
        CatchUp();
    }
}

void
NodeSessions::Revive()
{
    for (auto& [session, source] : m_sources)
    {
        source.restarts = 0;
    }
}

void
NodeSessions::LeaveSurvey()
{
    for (auto& [session, part] : m_parts)
    {
        part.construction.reset();
    }
    m_survey = nullptr;
    m_isSettled = false;
    m_isInvolved = false;
    m_hasLateLink = false;
    m_early.clear();
    m_noticeSerials.clear();
    m_alarm.Cancel();
}

void
NodeSessions::EnterSurvey(const NodeContext& station, Survey& survey)
{
    m_station = &station;
    m_survey = &survey;
    const uint32_t most = station.settings.maxRestarts;
    for (auto& [session, source] : m_sources)
    {
        if (source.restarts++ == most + 1)
        {
            source.wantsTree = false;
            station.traces.failure(session,
                                   "the source gave up: the links changed " +
                                       std::to_string(most + 1) + " times in a row while it built");
        }
        Outdate(session, source);
    }
}

void
NodeSessions::Outdate(uint32_t session, Source& source)
{
    if (source.restarts > m_station->settings.maxRestarts + 1)
    {
        return;
    }
    source.wantsTree = true;
    m_parts[session].construction.reset();
    m_station->traces.outdated(session);
    if (m_isSettled)
    {
        // Changes tend to come in bunches, and one construction can serve them all.
        m_alarm.SetNoLaterThan(m_survey->GetPace() * 4);
    }
}

void
NodeSessions::OnSettled()
{
    m_isSettled = true;
    // The notice of a change may have been cut short by this survey, or not have had a way yet.
    std::vector<std::pair<uint32_t, Notice>> notices;
    for (const auto& [session, part] : m_parts)
    {
        if (part.membershipSerial != 0)
        {
            notices.push_back({session, {m_station->id, part.membershipSerial, part.isMember}});
        }
    }
    for (const auto& [session, notice] : notices)
    {
        OnNotice(session, notice, std::nullopt);
    }
    for (const Frame& frame : std::exchange(m_early, {}))
    {
        OnMessage(frame);
    }
    CatchUp();
}

void
NodeSessions::OnLinked()
{
    if (m_isInvolved)
    {
        m_hasLateLink = true;
        m_alarm.SetNoLaterThan(m_survey->GetPace() * 4);
    }
}

void
NodeSessions::CatchUp()
{
    if (std::exchange(m_hasLateLink, false))
    {
        OnNotice(0, {m_station->id, ++m_serial, false}, std::nullopt);
    }
    for (auto& [session, source] : m_sources)
    {
        if (std::exchange(source.wantsTree, false))
        {
            const uint32_t number = m_parts[session].latest + 1;
            m_station->traces.construction(session, number, m_station->id);
            Construct(session, number).Start();
        }
    }
}

Construction&
NodeSessions::Construct(uint32_t session, uint32_t number)
{
    m_isInvolved = true;
    Part& part = m_parts[session];
    const auto found = m_sources.find(session);
    Source* source = found == m_sources.end() ? nullptr : &found->second;
    Knowledge role;
    role.isSource = source != nullptr;
    role.isDestination = part.isMember && !source;
    role.destinationCount = source ? static_cast<uint32_t>(source->destinations.size()) : 0;
    const auto commit = [this, session, number, source](const std::vector<Branch>& branches) {
        if (source)
        {
            source->restarts = 0;
        }
        if (m_station->isAlive)
        {
            onCommit(session, number, branches);
            m_station->traces.commit(session, number, m_station->id, branches);
        }
    };
    part.latest = number;
    part.construction =
        std::make_shared<Construction>(*m_station, *m_survey, session, number, role, commit);
    return *part.construction;
}

void
NodeSessions::OnMessage(const Frame& frame)
{
    if (!m_isSettled)
    {
        m_early.push_back(frame);
    }
    else if (frame.message.type == Notice::TYPE.code)
    {
        if (const auto notice = Unpack<Notice>(frame.message))
        {
            OnNotice(frame.session, *notice, frame.GetOrigin());
        }
    }
    else if (const Part& part = m_parts[frame.session]; frame.construction > part.latest)
    {
        if (m_sources.count(frame.session) == 0)
        {
            Construct(frame.session, frame.construction).Receive(frame);
        }
    }
    else if (frame.construction == part.latest && part.construction)
    {
        part.construction->Receive(frame);
    }
}

const Construction*
NodeSessions::GetFirstConstruction() const
{
    return m_parts.empty() ? nullptr : m_parts.begin()->second.construction.get();
}

void
NodeSessions::OnNotice(uint32_t session, const Notice& notice, std::optional<NodeId> from)
{
    uint32_t& known = m_noticeSerials[{session, notice.node}];
    if (notice.serial <= known)
    {
        return;
    }
    known = notice.serial;

    for (auto& [own, source] : m_sources)
    {
        if (session == 0)
        {
            Outdate(own, source);
        }
        else if (own == session && notice.serial > source.membershipSerials[notice.node])
        {
            source.membershipSerials[notice.node] = notice.serial;
            source.destinations.erase(notice.node);
            if (notice.isMember)
            {
                source.destinations.insert(notice.node);
            }
            Outdate(own, source);
        }
    }

    Frame frame;
    frame.session = session;
    frame.message = Pack(0, notice);
    std::vector<Addressee> addressees;
    m_survey->GetNeighbours().ForEachLinked([&](const Neighbour& neighbour) {
        if (neighbour.id != from)
        {
            addressees.push_back({&neighbour, Charge::NONE});
        }
    });
    m_survey->GetDelivery().Send(frame, addressees);
}

} // namespace ns3::minmax
