// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-frame-log.h"

#include "ns3/minmax-agents.h"
#include "ns3/minmax-node-access.h"

#include <set>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

Ptr<FrameLog>
FrameLog::Attach(const NodeContainer& nodes, Sink sink)
{
    if (Simulator::Now().IsStrictlyPositive())
    {
        throw std::invalid_argument("messages can only be counted from the start of a simulation");
    }
    const auto log = Create<FrameLog>();
    log->m_sink = std::move(sink);
    const auto onFrame = MakeCallback(&FrameLog::OnFrame, log);
    const auto onConstruction = MakeCallback(&FrameLog::OnConstruction, log);
    const auto onRound = MakeCallback(&FrameLog::OnRound, log);
    const auto onCommit = MakeCallback(&FrameLog::OnCommit, log);
    const auto onOutdated = MakeCallback(&FrameLog::Close, log);
    const auto onDeath = MakeCallback(&FrameLog::OnDeath, log);
    std::set<uint32_t> counted;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (counted.insert((*node)->GetId()).second)
        {
            MinMaxApplication::Of(*node)->GetAccess().GetTraces().tx.ConnectWithoutContext(onFrame);
        }
    }
    // Only a source knows its rounds, and it need not be among the nodes whose frames are wanted.
    for (const Ptr<MinMaxApplication>& application : FindAllAgents())
    {
        NodeTraces& traces = application->GetAccess().GetTraces();
        traces.construction.ConnectWithoutContext(onConstruction);
        traces.round.ConnectWithoutContext(onRound);
        traces.commit.ConnectWithoutContext(onCommit);
        traces.outdated.ConnectWithoutContext(onOutdated);
        traces.death.ConnectWithoutContext(onDeath);
    }
    return log;
}

void
FrameLog::VisitWaiting(const Sink& visit) const
{
    for (const FrameRecord& frame : m_waiting)
    {
        visit(Finalise(frame));
    }
}

void
FrameLog::Detach()
{
    m_sink = [](const FrameRecord&) {};
}

void
FrameLog::OnFrame(const FrameRecord& frame)
{
    if (m_waiting.empty() && !IsUndecided(frame))
    {
        m_sink(Finalise(frame));
    }
    else
    {
        m_waiting.push_back(frame);
    }
}

void
FrameLog::OnConstruction(uint32_t session, uint32_t number, uint32_t source)
{
    SessionRounds& rounds = m_sessions[session];
    const Rounds last = rounds.constructions.empty() ? Rounds{} : rounds.constructions.back();
    rounds.constructions.resize(number, {last.before + last.begun, 0});
    rounds.source = source;
    rounds.isOpen = true;
}

void
FrameLog::OnRound(uint32_t session, std::optional<double> /* threshold */)
{
    SessionRounds& rounds = m_sessions[session];
    if (rounds.isOpen)
    {
        ++rounds.constructions.back().begun;
        Release();
    }
}

void
FrameLog::OnCommit(uint32_t session,
                   uint32_t /* number */,
                   uint32_t node,
                   const std::vector<Branch>& /* branches */)
{
    if (node == m_sessions[session].source)
    {
        Close(session);
    }
}

void
FrameLog::OnDeath(uint32_t node)
{
    for (const auto& [session, rounds] : m_sessions)
    {
        if (rounds.source == node)
        {
            Close(session);
        }
    }
}

void
FrameLog::Close(uint32_t session)
{
    m_sessions[session].isOpen = false;
    Release();
}

void
FrameLog::Release()
{
    for (; !m_waiting.empty() && !IsUndecided(m_waiting.front()); m_waiting.pop_front())
    {
        m_sink(Finalise(m_waiting.front()));
    }
}

bool
FrameLog::IsUndecided(const FrameRecord& frame) const
{
    const auto found = m_sessions.find(frame.session);
    if (found == m_sessions.end() || !found->second.isOpen)
    {
        return false;
    }
    const std::vector<Rounds>& constructions = found->second.constructions;
    return frame.construction == constructions.size() && frame.round > constructions.back().begun;
}

FrameRecord
FrameLog::Finalise(FrameRecord frame) const
{
    if (frame.round == 0)
    {
        return frame;
    }
    const Rounds& rounds = m_sessions.at(frame.session).constructions.at(frame.construction - 1);
    if (frame.round <= rounds.begun)
    {
        frame.round += rounds.before;
    }
    else
    {
        frame.round = 0;
        frame.c1 = 0;
        frame.c2 = 0;
    }
    return frame;
}

} // namespace ns3::minmax
