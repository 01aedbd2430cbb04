// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ALARM_H
#define MINMAX_ALARM_H

#include "ns3/simulator.h"

#include <functional>
#include <utility>

namespace ns3::minmax
{

/// A timer that may be set again at any time and that never outlives its owner.
class Alarm
{
  public:
    explicit Alarm(std::function<void()> ring)
        : m_ring(std::move(ring))
    {
    }

    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;

    ~Alarm()
    {
        Cancel();
    }

    void Set(const Time& delay)
    {
        Cancel();
        m_due = Simulator::Now() + delay;
        m_event = Simulator::Schedule(delay, &Alarm::Ring, this);
        m_isSet = true;
    }

    /// Leaves the alarm alone if it is due sooner.
    void SetNoLaterThan(const Time& delay)
    {
        if (!m_isSet || Simulator::Now() + delay < m_due)
        {
            Set(delay);
        }
    }

    void Cancel()
    {
        if (m_isSet)
        {
            m_event.Cancel();
            m_isSet = false;
        }
    }

    /// Like Cancel, but a far-off event no longer draws out the end of the simulation.
    void Remove()
    {
        if (std::exchange(m_isSet, false))
        {
            Simulator::Remove(m_event);
        }
    }

    bool IsSet() const
    {
        return m_isSet;
    }

  private:
    void Ring()
    {
        m_isSet = false;
        m_event = EventId();
        m_ring();
    }

    std::function<void()> m_ring;
    EventId m_event;
    Time m_due;
    bool m_isSet{false};
};

} // namespace ns3::minmax

#endif // MINMAX_ALARM_H
