// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_STUDY_CLOCK_H
#define MINMAX_STUDY_CLOCK_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <functional>
#include <map>

namespace ns3::minmax
{

/// The simulator's clock plus all that has been fast-forwarded, and the events that are set by it.
class StudyClock
{
  public:
    Time Now() const;

    /// \return how much has been fast-forwarded
    Time GetScaled() const;

    /// Does something at a time of this clock, or at once if that has passed.
    void Schedule(Time time, std::function<void()> action);

    /// \return the time of the next action; Time::Max if there is none
    Time GetNextActionTime() const;

    /// Jumps ahead, but not beyond the next action.
    void Advance(Time span);

  private:
    void ScheduleNextAction();
    void RunNextAction();

    Time m_scaled;
    std::multimap<Time, std::function<void()>> m_agenda;
    EventId m_next;
};

} // namespace ns3::minmax

#endif // MINMAX_STUDY_CLOCK_H
