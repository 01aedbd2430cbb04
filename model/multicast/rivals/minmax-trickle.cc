// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-trickle.h"

#include <utility>

namespace ns3::minmax
{

Trickle::Trickle(Parameters parameters, Draw draw, std::function<void()> transmit)
    : m_parameters(std::move(parameters)),
      m_draw(std::move(draw)),
      m_transmit(std::move(transmit)),
      m_alarm([this] { Ring(); })
{
    NS_ASSERT(m_parameters.shortest.IsStrictlyPositive());
    m_parameters.longest = Max(m_parameters.longest, m_parameters.shortest);
}

void
Trickle::Reset()
{
    m_expirations = 0;
    // Beginning the shortest interval anew would let frequent resets silence the node for good.
    if (m_parameters.expirations > 0 && (!IsRunning() || m_interval > m_parameters.shortest))
    {
        BeginInterval(m_parameters.shortest);
    }
}

void
Trickle::HearConsistent()
{
    ++m_heard;
}

bool
Trickle::IsRunning() const
{
    return m_alarm.IsSet();
}

void
Trickle::BeginInterval(const Time& length)
{
    m_interval = length;
    m_end = Simulator::Now() + length;
    m_heard = 0;
    m_hasDecided = false;
    m_alarm.Set(length / 2 + m_draw(length / 2));
}

void
Trickle::Ring()
{
    if (!m_hasDecided)
    {
        m_hasDecided = true;
        m_alarm.Set(m_end - Simulator::Now());
        if (m_parameters.redundancy == 0 || m_heard < m_parameters.redundancy)
        {
            m_transmit();
        }
    }
    else if (++m_expirations < m_parameters.expirations)
    {
        BeginInterval(Min(m_interval * 2, m_parameters.longest));
    }
}

} // namespace ns3::minmax
