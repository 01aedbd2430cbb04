// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-study-clock.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::minmax
{

Time
StudyClock::Now() const
{
    return Simulator::Now() + m_scaled;
}

Time
StudyClock::GetScaled() const
{
    return m_scaled;
}

void
StudyClock::Schedule(Time time, std::function<void()> action)
{
    m_agenda.emplace(time, std::move(action));
    ScheduleNextAction();
}

Time
StudyClock::GetNextActionTime() const
{
    return m_agenda.empty() ? Time::Max() : m_agenda.begin()->first;
}

void
StudyClock::Advance(Time span)
{
    NS_ASSERT_MSG(Now() + span <= GetNextActionTime(), "an action would be skipped");
    m_scaled += span;
    ScheduleNextAction();
}

void
StudyClock::ScheduleNextAction()
{
    m_next.Cancel();
    if (!m_agenda.empty())
    {
        m_next = Simulator::Schedule(Max(GetNextActionTime() - Now(), Time()),
                                     &StudyClock::RunNextAction,
                                     this);
    }
}

void
StudyClock::RunNextAction()
{
    const auto first = m_agenda.extract(m_agenda.begin());
    ScheduleNextAction();
    first.mapped()();
}

} // namespace ns3::minmax
