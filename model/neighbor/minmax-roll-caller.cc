// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-roll-caller.h"

#include "ns3/minmax-arc-measure.h"
#include "ns3/minmax-log.h"

#include <algorithm>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxRollCall);

RollCaller::RollCaller(const NodeContext& context,
                       NeighbourTable& neighbours,
                       LinkArq& arq,
                       LinkMonitor& monitor,
                       Listener listener)
    : m_context(context),
      m_neighbours(neighbours),
      m_arq(arq),
      m_monitor(monitor),
      m_listener(std::move(listener)),
      m_alarm([this] { CheckMissing(); })
{
}

void
RollCaller::Begin(Cause cause)
{
    // With keep-alives the run has an end of its own, so a network that gave up may try again.
    constexpr int64_t RESTED_INTERVALS = 2000;
    const bool hasRested =
        m_context.settings.HasKeepAlives() &&
        Simulator::Now() > m_joinTime + m_neighbours.GetBaseInterval() * RESTED_INTERVALS;
    if (cause != Cause::INTERRUPTION || hasRested)
    {
        m_attempt = 0;
    }
    else if (m_attempt > m_context.settings.maxRestarts)
    {
        return;
    }
    else
    {
        ++m_attempt;
    }
    MINMAX_LOG(MinMaxRollCall,
               INFO,
               "node " << m_context.id << " begins roll call " << m_number + 1);
    Join(m_number + 1, cause == Cause::INSPECTION);
}

void
RollCaller::CatchUp(uint32_t number)
{
    Join(number, false);
}

void
RollCaller::Skip(uint32_t number)
{
    m_number = number;
    m_attempt = 0;
    m_isComplete = true;
    m_hasAnswered = false;
    // Joins may have gone unheard, and nobody could tell.
    m_knowsNewMembers = true;
    m_hasToldNewMembers = true;
    m_alarm.Cancel();
}

void
RollCaller::Receive(Neighbour& from, uint32_t number, const RollCall& call)
{
    const bool isTelling = m_hasToldNewMembers || (number > m_number && m_knowsNewMembers);
    m_knowsNewMembers |= call.hasNewMembers;
    if (number > from.lastRollCall)
    {
        from.lastRollCall = number;
        if (!call.reweighing.empty())
        {
            m_neighbours.Reweigh(from.id, call.reweighing.front());
        }
    }
    if (number > m_number)
    {
        m_attempt = call.attempt;
        // Those before this node have not told the sources of its new member, so the next must.
        Join(number + (isTelling && !call.hasNewMembers && !m_hasToldNewMembers ? 1 : 0),
             !call.identity.empty());
    }
    else if (m_knowsNewMembers && !m_hasToldNewMembers)
    {
        Join(m_number + 1, false);
    }
    else
    {
        Review();
    }
}

void
RollCaller::Join(uint32_t number, bool findsNewLinks)
{
    NS_ASSERT_MSG(number > m_number, "the number of the roll call only rises");
    m_number = number;
    m_joinTime = Simulator::Now();
    m_isComplete = false;
    m_hasAnswered = true;
    m_checks = 0;
    m_hasToldNewMembers = m_knowsNewMembers;
    m_arq.AbandonAll();
    m_listener.onBegin();

    RollCall call{m_attempt, m_knowsNewMembers, {}, {}};
    if (m_context.settings.reweigh)
    {
        call.reweighing.push_back(m_context.settings.reweigh());
        m_neighbours.Reweigh(m_context.id, call.reweighing.front());
    }
    Outgoing outgoing;
    outgoing.frame.rollCall = number;
    if (findsNewLinks)
    {
        call.identity.push_back(DescribeSelf(m_context, m_neighbours.GetCount()));
    }
    outgoing.frame.message = Pack(0, call);
    outgoing.isForAll = true;
    std::vector<Addressee> addressees;
    m_neighbours.ForEachLinked([&](const Neighbour& neighbour) {
        addressees.push_back({&neighbour, Charge::NONE});
    });
    m_arq.Send(outgoing, addressees);
    m_alarm.Set(m_neighbours.GetBaseInterval() * (m_context.medium.isLossy ? 12 : 4));
    Review();
}

void
RollCaller::Review()
{
    const auto isMissing = [this](const Neighbour* neighbour) {
        return neighbour->IsLinked() && neighbour->lastRollCall < m_number;
    };
    if (!m_isComplete &&
        std::none_of(m_neighbours.GetAll().begin(), m_neighbours.GetAll().end(), isMissing))
    {
        m_isComplete = true;
        m_alarm.Cancel();
        m_listener.onComplete();
    }
}

void
RollCaller::CheckMissing()
{
    // A neighbour that lives and still does not answer no longer counts this link.
    constexpr uint16_t MOST_CHECKS = 10;
    if (m_checks++ == MOST_CHECKS)
    {
        Begin(Cause::INTERRUPTION);
        return;
    }
    m_neighbours.ForEachLinked([this](const Neighbour& neighbour) {
        if (neighbour.lastRollCall < m_number)
        {
            m_monitor.Check(neighbour.id);
        }
    });
    m_alarm.Set(m_neighbours.GetBaseInterval() * (int64_t{8} << m_checks));
}

void
RollCaller::NoteNewMember()
{
    m_knowsNewMembers = true;
}

bool
RollCaller::HasNewMembers() const
{
    return m_hasToldNewMembers;
}

uint32_t
RollCaller::GetNumber() const
{
    return m_number;
}

uint32_t
RollCaller::GetAttempt() const
{
    return m_attempt;
}

bool
RollCaller::HasAnswered() const
{
    return m_hasAnswered;
}

bool
RollCaller::IsComplete() const
{
    return m_isComplete;
}

} // namespace ns3::minmax
