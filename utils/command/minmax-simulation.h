// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SIMULATION_H
#define MINMAX_SIMULATION_H

#include "minmax-presence.h"
#include "minmax-result.h"
#include "minmax-simulation-options.h"

#include "ns3/minmax-helper.h"
#include "ns3/minmax-lifetime.h"
#include "ns3/minmax-message-counter.h"
#include "ns3/minmax-network.h"

#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// A topology's network with an agent on each node, one session and a counter.
class Simulation
{
  public:
    /// Lets a subcommand add to the agents' attributes, and start the session in its own way.
    struct Hooks
    {
        std::function<void(MinMaxHelper&)> configure;
        bool ignoresLinks; ///< What carries the data need not know of broken links.
        std::function<Ptr<Session>(MinMaxHelper&,
                                   const NodeContainer& nodes,
                                   const NodeContainer& destinations)>
            addSession;
        /// Puts the options' events on a clock that may run ahead of the simulator's.
        ActionScheduler schedule;
        /// The time between keep-alives where links can break and the user has chosen none.
        std::optional<Time> keepAliveInterval;
    };

    /// The tree to report on.
    struct Outcome
    {
        MulticastTree tree;
        std::vector<Arc> arcs; ///< Those that it was chosen from, ordered by tail and head.
        std::string reason;    ///< Why there is none.
        std::optional<Time> started;
        std::optional<Time> finished;
        bool isBaseline{false};     ///< The protocol had no part in it.
        std::set<Vertex> diedSince; ///< Dead now, but alive when these arcs were found.
        /// How many were left out when these arcs were found; nothing to count them now.
        std::optional<uint64_t> arcsWithoutReversePath;
        bool isRefreshed{false}; ///< Nodes moved, so the data went on trees without a proof.
        std::optional<double> deliveryRatio; ///< Of the stream, if there was one.
        bool hasDiscovered{true}; ///< Otherwise the arcs are the topology's, which no node knows.
        std::vector<ScaledStretch> scaled; ///< What fast-forward skipped, counted from `finished`.
    };

    /**
     * \param topology must outlive this; what was derived or is doubtful is added to it
     * \param options what to build
     * \param trace where the trace goes, or null
     * \param wantsKeepAlives whether the caller needs them, beyond what the options imply
     * \param hooks any may be empty
     */
    Simulation(Topology& topology,
               const SimulationOptions& options,
               std::ostream* trace,
               bool wantsKeepAlives,
               const Hooks& hooks = {});
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;
    ~Simulation();

    /**
     * Lets the run end once its last event is dealt with, but not before this time.
     * \return about how many keep-alives are sent until then
     */
    double StopWhenSettled(double seconds);

    /// Notes in the trace that so much time is scaled now, not simulated.
    void NoteFastForward(Time span);

    /// Runs, with a progress line on a terminal.
    void Run();

    /// Reports on the run, and gives the topology the arcs and destinations that it really used.
    Result Conclude();

    /// Likewise, for another tree than the session's latest.
    Result Conclude(Outcome outcome);

  private:
    void ConfigureAgents(bool wantsKeepAlives, const Hooks& hooks);
    void ScheduleEvents(const ActionScheduler& schedule);
    void DescribeRepairs(Result& result, const Outcome& outcome) const;
    void DescribeLinks(Result& result, const std::vector<Arc>& used, const Outcome& outcome);

    Topology& m_topology;
    const SimulationOptions& m_options;
    Network m_network;
    MinMaxHelper m_helper;
    std::vector<Ptr<MinMaxApplication>> m_agents; ///< By vertex, which is the ns-3 node id.
    Time m_keepAliveInterval;
    Ptr<Session> m_session;
    std::unique_ptr<MessageCounter> m_counter;
};

} // namespace ns3::minmax

#endif // MINMAX_SIMULATION_H
