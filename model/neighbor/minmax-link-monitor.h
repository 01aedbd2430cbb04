// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_MONITOR_H
#define MINMAX_LINK_MONITOR_H

#include "ns3/minmax-discovery.h"

#include <functional>
#include <map>

namespace ns3::minmax
{

/// Sends keep-alives, and takes down the link of a neighbour that has fallen silent.
class LinkMonitor
{
  public:
    /// Completes a keep-alive and its frame as it leaves.
    using KeepAliveHook = std::function<void(KeepAlive&, Frame&)>;

    LinkMonitor(const NodeContext& context,
                NeighbourTable& neighbours,
                TransmitQueue& queue,
                Discovery& discovery,
                KeepAliveHook complete);

    /// Begins the keep-alives, if they are on.
    void Start();
    void Stop();

    /// Asks a neighbour for a sign of life, and takes its link down if none comes.
    void Check(NodeId neighbour);

    bool IsChecking() const;

    /// Answers a neighbour's check.
    void Answer(const Neighbour& neighbour);

    /// \return how long a neighbour may stay silent before it is taken for dead
    Time GetAllowedSilence(const Neighbour& neighbour) const;

  private:
    struct Probing
    {
        Time since;
        Time due;
        uint32_t probes{0};
    };

    void SendKeepAlive();
    void DropSilent();
    void Probe();
    void SendTo(const Neighbour& neighbour, const Message& message);
    Time GetKeepAlivePeriod() const;
    /// \return how much later than a direct frame one round a reverse path may come
    Time GetDetour(const Neighbour& neighbour) const;

    const NodeContext& m_context;
    NeighbourTable& m_neighbours;
    TransmitQueue& m_queue;
    Discovery& m_discovery;
    KeepAliveHook m_complete;
    std::map<NodeId, Probing> m_checks;
    Alarm m_keepAliveAlarm;
    Alarm m_silenceAlarm;
    Alarm m_probeAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_MONITOR_H
