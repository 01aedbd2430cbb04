// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_MONITOR_H
#define MINMAX_LINK_MONITOR_H

#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-outbox.h"

#include <functional>
#include <map>

namespace ns3::minmax
{

/// Sends keep-alives, and notices from those of others when a link dies or a new one appears.
class LinkMonitor
{
  public:
    LinkMonitor(const NodeContext& station,
                const Neighbours& neighbours,
                Outbox& outbox,
                std::function<void()> onChange);

    /// Any frame shows that its origin lives.
    void OnFrame(const Frame& frame);

    /// \return how long a neighbour may stay silent before it is taken for dead
    Time GetAllowedSilence(const Neighbour& neighbour) const;

  private:
    /// An unbroken run of keep-alives from a node that the survey did not find.
    struct Streak
    {
        uint32_t nextSerial{0};
        uint32_t length{0};
    };

    void Tick();
    void SetAlarm();

    const NodeContext& m_station;
    const Neighbours& m_neighbours;
    Outbox& m_outbox;
    std::function<void()> m_onChange;
    uint32_t m_serial{0};
    std::map<NodeId, Streak> m_strangers;
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_MONITOR_H
