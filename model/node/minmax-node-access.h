// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_ACCESS_H
#define MINMAX_NODE_ACCESS_H

#include "ns3/minmax-node-context.h"
#include "ns3/simulator.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/// All that the module's helpers may see of a node, or tell it. MinMaxApplication gives it out.
class NodeAccess
{
  public:
    virtual ~NodeAccess() = default;

    /// \return the trace sources through which observers follow the node
    virtual NodeTraces& GetTraces() = 0;

    /// \return the values of its attributes
    virtual const NodeSettings& GetSettings() const = 0;

    /// \return whether it has started, and has neither stopped nor died
    virtual bool IsRunning() const = 0;

    /// \return whether it has died, and not just reached its stop time
    virtual bool HasFailed() const = 0;

    /// \return whether its engine is the min-max tree's
    virtual bool HasTreeEngine() const = 0;

    /// \return whether it has a roll call, a repair or a frame's delivery to finish
    virtual bool IsBusy() const = 0;

    /// \return whether it has yet to start, or is finding links
    virtual bool IsDiscovering() const = 0;

    /// \return a number that rises whenever its arcs change, and with each rebuild
    virtual uint32_t CountLinkChanges() const = 0;

    /// \return the arcs out of it, in rising order of head
    virtual std::vector<Branch> ListArcsOut() const = 0;

    /// \return the arcs into it that refresh waves have measured since a time
    virtual std::vector<Arc> ListRefreshedArcs(const Time& since) const = 0;

    /// \return the nodes that it takes for its neighbours, over an arc in either direction
    virtual std::vector<NodeId> ListNeighbours() const = 0;

    /// \return when it last did anything but send keep-alives and data; its death counts too
    virtual Time GetLastActivity() const = 0;

    /// \return a time that none of its timers outlasts
    virtual Time GetLongestTimer() const = 0;

    /// \return the power of its data frames over an arc; full power if what it needs is unknown
    virtual std::optional<double> GetDataPowerDbm(std::optional<double> neededDbm) const = 0;

    /// \return what it sends for a packet on that tree; nothing if it is no part of it
    virtual std::optional<Fanout> GetFanout(uint32_t session, uint32_t tree) const = 0;

    /// Chooses its engine, before it starts.
    virtual void SetEngine(TypeId engine) = 0;

    /// Tells a source which group its session sends to.
    virtual void SetGroup(uint32_t session, uint32_t group) = 0;

    /// Says what the source is told too, so that no frame is needed.
    virtual void PresetMembership(uint32_t session, bool isMember) = 0;

    /// Joins or leaves a session that has begun.
    virtual void ChangeMembership(uint32_t session, bool isMember) = 0;

    /// Makes it a session's source; it builds as soon as it knows its links.
    virtual void BeginSession(uint32_t session, uint32_t destinationCount) = 0;

    /**
     * Has every source build again, with the weights that the arcs have now.
     * \param findsNewLinks whether the roll call should also turn up links that nobody knows of
     */
    virtual void Rebuild(bool findsNewLinks) = 0;

    /// \return the frames that would reach these children
    virtual Fanout Aim(const std::vector<Branch>& branches) const = 0;

    /// Makes it part of a baseline's tree, which no protocol builds or mends.
    virtual void InstallTree(uint32_t session,
                             uint32_t tree,
                             std::optional<NodeId> parent,
                             Fanout fanout) = 0;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_ACCESS_H
