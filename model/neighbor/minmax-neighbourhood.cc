// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-neighbourhood.h"

#include "ns3/minmax-prefetch.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// The receivers of a broadcast come one after another, and equal bytes read equally.
const std::optional<LinkReport>&
ReadReport(const Message& message)
{
    thread_local Message last;
    thread_local std::optional<LinkReport> report;
    if (message.size != last.size || message.body != last.body)
    {
        last = message;
        report = Unpack<LinkReport>(message);
    }
    return report;
}

} // namespace

Neighbourhood::Neighbourhood(NodeContext& context, Listener& listener)
    : m_context(context),
      m_listener(listener),
      m_measuresEveryFrame(context.medium.isLossy || context.settings.HasKeepAlives()),
      m_rollCaller(context,
                   m_table,
                   m_arq,
                   m_monitor,
                   {[this] {
                        m_isReady = false;
                        m_isFrozen = false;
                        m_request.reset();
                        m_listener.OnRollCall();
                    },
                    [this] { Review(); }}),
      m_table(context,
              [this](const Neighbour& neighbour, LinkChange change) {
                  OnLinkChange(neighbour, change);
              }),
      m_queue(context, m_table),
      m_arq(context,
            m_table,
            m_queue,
            {[this](NodeId neighbour) {
                 m_monitor.Check(neighbour);
                 m_listener.OnSilentNeighbour();
             },
             [this] { m_listener.OnMessageLost(); }}),
      m_reversePaths(context, m_table, m_queue, [this] { Review(); }),
      m_discovery(context,
                  m_table,
                  m_queue,
                  [this](const std::vector<NodeId>& silent) { OnDiscoveryIdle(silent); }),
      m_monitor(context,
                m_table,
                m_queue,
                m_discovery,
                [this](KeepAlive& keepAlive, Frame& frame) {
                    frame.rollCall = m_rollCaller.GetNumber();
                    m_listener.CompleteKeepAlive(keepAlive);
                }),
      m_requestAlarm([this] { BeginRequestedRollCall(); })
{
}

void
Neighbourhood::Start()
{
    m_discovery.Start(0);
    m_monitor.Start();
}

void
Neighbourhood::Freeze()
{
    m_isFrozen = true;
}

void
Neighbourhood::Suspend(uint32_t rollCall)
{
    m_isSuspended = true;
    m_isReady = false;
    m_request.reset();
    m_discovery.Stop();
    m_reversePaths.Clear();
    m_monitor.Stop();
    m_arq.AbandonAll();
    m_rollCaller.Skip(std::max(rollCall, m_rollCaller.GetNumber()));
}

void
Neighbourhood::Rediscover()
{
    Restart(m_rollCaller.GetNumber() + 1);
}

void
Neighbourhood::Restart(uint32_t rollCall)
{
    Suspend(rollCall);
    m_isRestarting = true;
    m_lastRediscovery = rollCall;
    for (Neighbour* neighbour : m_table.GetAll())
    {
        m_table.Drop(*neighbour);
        neighbour->heard = 0;
        neighbour->sent = 0;
        neighbour->isMoving = false;
    }
    m_isRestarting = false;
    m_isSuspended = false;
    m_isFrozen = false;
    m_wasReady = false;
    m_listener.OnRollCall();
    m_discovery.Start(rollCall);
    m_monitor.Start();
}

void
Neighbourhood::Receive(const Frame& frame, const Address& from, const Signal& signal)
{
    const uint8_t code = frame.message.type;
    if (frame.rollCall > m_rollCaller.GetNumber() && code != RollCall::TYPE.code)
    {
        const auto hello = Unpack<Hello>(frame.message);
        if (hello && hello->isFreshStart)
        {
            Restart(frame.rollCall);
        }
        else if (const Neighbour* sender = m_table.Find(frame.GetOrigin());
                 !m_isSuspended && sender && sender->IsLinked() &&
                 sender->lastRollCall < frame.rollCall && code == KeepAlive::TYPE.code)
        {
            m_rollCaller.CatchUp(frame.rollCall);
        }
    }
    if (m_isSuspended)
    {
        return;
    }
    if (m_measuresEveryFrame || code < FIRST_AGENT_CODE)
    {
        Measure(frame, from, signal);
    }
    if (!frame.acks.empty())
    {
        m_arq.TakeAcks(frame);
    }
    const bool isOnlyMeasured = !frame.receiver && code <= LinkReport::TYPE.code;
    if (isOnlyMeasured || (frame.receiver && *frame.receiver != m_context.id))
    {
        return;
    }
    if (frame.route && frame.route->target != m_context.id)
    {
        m_queue.Relay(frame);
    }
    else if (m_arq.Receive(frame))
    {
        Dispatch(frame);
    }
}

void
Neighbourhood::Measure(const Frame& frame, const Address& from, const Signal& signal)
{
    Neighbour& sender = m_table.FindOrAdd(frame.sender);
    sender.lastHeard = Simulator::Now();
    if (!sender.isJudged)
    {
        sender.address = from;
    }
    if (frame.route)
    {
        if (frame.route->target == m_context.id)
        {
            NoteHeard(frame.route->origin);
        }
        return;
    }
    // A unicast may have another rate or width, and so another signal.
    const bool isForAll = !frame.receiver || !m_context.medium.isBroadcast;
    if (frame.message.type == LinkReport::TYPE.code)
    {
        if (const std::optional<LinkReport>& report = ReadReport(frame.message))
        {
            m_discovery.OnReport(sender, *report, signal, !frame.receiver);
        }
    }
    else if (!isForAll)
    {
        return;
    }
    else if (const auto hello = Unpack<Hello>(frame.message))
    {
        if (!hello->isProbe)
        {
            m_discovery.OnHello(sender, *hello, signal);
        }
    }
    else if (const auto keepAlive = Unpack<KeepAlive>(frame.message))
    {
        if (!m_isFrozen)
        {
            m_discovery.OnKeepAlive(sender, *keepAlive, signal);
        }
        if (frame.rollCall == m_rollCaller.GetNumber())
        {
            m_listener.OnKeepAlive(*keepAlive);
        }
    }
    else if (const auto call = Unpack<RollCall>(frame.message))
    {
        m_discovery.OnOverheard(sender,
                                signal,
                                call->identity.empty() ? nullptr : &call->identity.front());
    }
    else if (!sender.isJudged && frame.message.type >= FIRST_AGENT_CODE && !m_isFrozen)
    {
        m_discovery.OnOverheard(sender, signal, nullptr);
    }
}

void
Neighbourhood::NoteHeard(NodeId sender)
{
    if (Neighbour* neighbour = m_table.Find(sender))
    {
        neighbour->lastHeard = Simulator::Now();
    }
}

void
Neighbourhood::Dispatch(const Frame& frame)
{
    if (frame.message.type >= FIRST_AGENT_CODE)
    {
        if (frame.rollCall == m_rollCaller.GetNumber())
        {
            m_listener.OnMessage(frame);
        }
        return;
    }
    Neighbour* origin = m_table.Find(frame.GetOrigin());
    if (const auto call = Unpack<RollCall>(frame.message); call && origin)
    {
        m_rollCaller.Receive(*origin, frame.rollCall, *call);
    }
    else if (const auto hello = frame.receiver ? Unpack<Hello>(frame.message) : std::nullopt;
             hello && hello->isProbe && origin)
    {
        m_monitor.Answer(*origin);
    }
    else if (ReversePaths::IsOwnCode(frame.message.type))
    {
        if (Neighbour* sender = m_table.Find(frame.sender); sender && sender->in)
        {
            m_reversePaths.Receive(*sender, frame);
        }
    }
}

void
Neighbourhood::OnLinkChange(const Neighbour& neighbour, LinkChange change)
{
    if (!neighbour.IsLinked())
    {
        m_arq.Forget(neighbour.id);
    }
    if (m_isRestarting)
    {
        return;
    }
    ++m_changes;
    m_context.traces.linkChange(m_context.id, neighbour.id, change == LinkChange::WORSE);
    m_listener.OnLinkChange(neighbour.id, change);
    // This node's answer to the latest roll call did not go over this link.
    if (change == LinkChange::BETTER && m_rollCaller.HasAnswered())
    {
        RequestRollCall(RollCaller::Cause::INTERRUPTION, false);
    }
    m_rollCaller.Review();
}

void
Neighbourhood::RequestRollCall(RollCaller::Cause cause, bool isUrgent)
{
    if (m_isSuspended)
    {
        return;
    }
    m_request = std::max(cause, m_request.value_or(cause));
    // Changes tend to come in bunches, and one construction can serve them all.
    m_requestAlarm.SetNoLaterThan(isUrgent ? Time() : GetBaseInterval() * 4);
}

void
Neighbourhood::BeginRequestedRollCall()
{
    if (m_request && m_discovery.IsIdle() && m_reversePaths.IsIdle())
    {
        m_rollCaller.Begin(*std::exchange(m_request, std::nullopt));
    }
}

void
Neighbourhood::OnDiscoveryIdle(std::vector<NodeId> silent)
{
    // A tail that never answers may have no arc back. Among moving nodes it has more likely gone,
    // and under fading a poor link is just as poor the other way.
    const auto isHopeless = [this](NodeId id) {
        const Neighbour& tail = *m_table.Find(id);
        return IsNearMovement() || (IsFading() && tail.heard * 2 < tail.sent);
    };
    silent.erase(std::remove_if(silent.begin(), silent.end(), isHopeless), silent.end());
    m_reversePaths.Search(silent);
    Review();
}

void
Neighbourhood::Review()
{
    if (!m_discovery.IsIdle() || !m_reversePaths.IsIdle())
    {
        return;
    }
    if (m_request && !m_requestAlarm.IsSet())
    {
        m_requestAlarm.Set(Time());
    }
    if (!m_isReady && m_rollCaller.IsComplete())
    {
        m_isReady = true;
        m_wasReady = true;
        m_listener.OnReady();
    }
}

void
Neighbourhood::Send(Outgoing outgoing, const std::vector<Addressee>& addressees)
{
    outgoing.frame.rollCall = m_rollCaller.GetNumber();
    m_arq.Send(outgoing, addressees);
}

bool
Neighbourhood::IsReady() const
{
    return m_isReady;
}

bool
Neighbourhood::IsSuspended() const
{
    return m_isSuspended;
}

bool
Neighbourhood::IsDiscovering() const
{
    // Where nodes move, discovery never ends everywhere at once.
    if (m_isSuspended || (m_wasReady && IsNearMovement()))
    {
        return false;
    }
    return !m_discovery.IsIdle() || !m_reversePaths.IsIdle() || m_reversePaths.IsPassingOn();
}

bool
Neighbourhood::IsBusy() const
{
    return m_request || !m_rollCaller.IsComplete() || m_monitor.IsChecking() || !m_arq.IsIdle();
}

bool
Neighbourhood::IsFading() const
{
    return m_discovery.IsFading();
}

bool
Neighbourhood::IsNearMovement() const
{
    const auto isMoving = [](const Neighbour* neighbour) { return neighbour->isMoving; };
    return std::any_of(m_table.GetAll().begin(), m_table.GetAll().end(), isMoving) ||
           m_context.GetOwnSpeed() > 0;
}

double
Neighbourhood::GetLossRate() const
{
    return m_discovery.GetLossRate();
}

Time
Neighbourhood::GetBaseInterval() const
{
    return m_table.GetBaseInterval();
}

Time
Neighbourhood::GetLongestSilence() const
{
    Time longest;
    if (m_context.settings.HasKeepAlives())
    {
        m_table.ForEachLinked([&](const Neighbour& neighbour) {
            longest = Max(longest, m_monitor.GetAllowedSilence(neighbour));
        });
    }
    return longest;
}

std::size_t
Neighbourhood::CountArcsWithoutReversePath() const
{
    return m_reversePaths.CountArcsWithoutReversePath();
}

uint32_t
Neighbourhood::CountChanges() const
{
    return m_changes + m_rollCaller.GetNumber();
}

uint32_t
Neighbourhood::GetLastRediscovery() const
{
    return m_lastRediscovery;
}

const NeighbourTable&
Neighbourhood::GetTable() const
{
    return m_table;
}

TransmitQueue&
Neighbourhood::GetQueue()
{
    return m_queue;
}

LinkArq&
Neighbourhood::GetArq()
{
    return m_arq;
}

RollCaller&
Neighbourhood::GetRollCaller()
{
    return m_rollCaller;
}

void
Neighbourhood::PrefetchDiscovery() const
{
    PrefetchStart(&m_table, 7);
    PrefetchStart(&m_discovery, 5);
}

} // namespace ns3::minmax
