// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DISCOVERY_H
#define MINMAX_DISCOVERY_H

#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-outbox.h"

#include <functional>
#include <map>

namespace ns3::minmax
{

/**
 * Finds a node's links. It sends hellos, weighs the arcs on which others' hellos arrive, and
 * reports each weight to the arc's tail. A neighbour that reports back is linked both ways.
 */
class Discovery
{
  public:
    struct Listener
    {
        std::function<void()> onLinked;
        /// Nothing is left to do for now. It gets the tails that never answered.
        std::function<void(const std::vector<NodeId>&)> onIdle;
    };

    /// \return how many hellos a node sends in one survey
    static uint32_t GetHelloCount(const Medium& medium);

    Discovery(const NodeContext& station,
              Neighbours& neighbours,
              Outbox& outbox,
              Listener listener);

    void Start();
    void OnHello(NodeId from, const Address& address, const Hello& hello, const Signal& signal);
    void OnReport(NodeId from, const LinkReport& report);
    bool IsIdle() const;

  private:
    /// The hellos so far of a neighbour that has more to send.
    struct Series
    {
        Signal mean;
        Hello latest{};
        Time end;
    };

    void Tick();
    void SendHello();
    void Measure(Neighbour& tail, const Signal& mean, const Hello& hello);
    void EndSeries(NodeId tail);
    std::vector<Neighbour*> Review();
    void SendReports(const std::vector<Neighbour*>& due);
    void SendReport(const LinkReport& report, std::optional<NodeId> receiver);
    Time GetPatience(const Neighbour& tail) const;
    void KeepTicking();

    const NodeContext& m_station;
    Neighbours& m_neighbours;
    Outbox& m_outbox;
    Listener m_listener;
    uint32_t m_hellosSent{0};
    uint32_t m_reporting{0}; ///< To how many neighbours.
    Time m_lastReportHeard;
    std::map<NodeId, Series> m_series;
    std::vector<NodeId> m_toConfirm;
    std::vector<NodeId> m_silent;
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_DISCOVERY_H
