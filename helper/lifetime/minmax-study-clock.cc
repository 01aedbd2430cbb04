// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-study-clock.h"

#include "ns3/simulator.h"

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
    Arm();
}

Time
StudyClock::GetNextAction() const
{
    return m_agenda.empty() ? Time::Max() : m_agenda.begin()->first;
}

void
StudyClock::Advance(Time span)
{
    NS_ASSERT_MSG(Now() + span <= GetNextAction(), "an action would be skipped");
    m_scaled += span;
    Arm();
}

void
StudyClock::Arm()
{
    m_next.Cancel();
    if (!m_agenda.empty())
    {
        m_next = Simulator::Schedule(Max(GetNextAction() - Now(), Time()), &StudyClock::Act, this);
    }
}

void
StudyClock::Act()
{
    const auto first = m_agenda.extract(m_agenda.begin());
    Arm();
    first.mapped()();
}

} // namespace ns3::minmax
