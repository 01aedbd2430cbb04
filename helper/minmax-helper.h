// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_HELPER_H
#define MINMAX_HELPER_H

#include "ns3/application-container.h"
#include "ns3/minmax-application.h"
#include "ns3/minmax-session.h"
#include "ns3/minmax-weight.h"
#include "ns3/net-device-container.h"
#include "ns3/object-factory.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

struct Protocol;
struct Topology;
struct NetworkOptions;

/// Installs agents on your devices and starts multicast sessions on them.
class MinMaxHelper
{
  public:
    MinMaxHelper();

    /// Sets an attribute of MinMaxApplication, for the agents that are installed after it.
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Chooses the engine of the agents that are installed after it. For an engine of your own, set
     * the attribute Engine instead.
     * \param name min-max, flood, smf, mpl or odmrp
     * \throws std::invalid_argument for any other name
     */
    void SetEngine(const std::string& name);

    /// Builds with a protocol of your own.
    void SetProtocol(const Protocol& protocol);

    /// Weighs arcs by a function of your own.
    void SetWeightCallback(WeightCallback weight);

    /// Sets Objective, Weight and PathLossExponent to suit the Network made from these two.
    void Match(const Topology& topology, const NetworkOptions& options);

    /**
     * Puts one agent on each node that has some of the devices. They start at time 0, unless you
     * set another on the container.
     * \throws std::invalid_argument for a node that has an agent, or an unsupported device
     */
    ApplicationContainer Install(const NetDeviceContainer& devices);

    /// \return how many random streams the installed agents have taken, from `stream` on
    int64_t AssignStreams(int64_t stream);

    /**
     * Adds a session, once all agents are installed.
     * \param source the root of its tree
     * \param destinations its members; the source and repeats are ignored
     * \param start from now; the source also waits until it knows its own links
     */
    Ptr<Session> AddSession(Ptr<Node> source, const NodeContainer& destinations, const Time& start);

    /// Adds a session that starts when discovery has ended at every node.
    Ptr<Session> AddSession(Ptr<Node> source, const NodeContainer& destinations);

    /**
     * Keep-alives never end, so this stops the simulation for you: once every death is noticed
     * and every session has its result, or nothing but keep-alives has been sent for long.
     * \param notBefore from now; the time of the last failure or other change that you planned
     */
    void StopWhenSettled(const Time& notBefore) const;

  private:
    friend class LifetimeStudy; // A baseline's session has members, but no construction.

    Ptr<Session> OpenSession(Ptr<Node> source, const NodeContainer& destinations);

    ObjectFactory m_factory;
    std::shared_ptr<const Protocol> m_protocol;
    WeightCallback m_weight;
    std::vector<Ptr<MinMaxApplication>> m_agents;
    std::vector<Ptr<Session>> m_sessions;
};

} // namespace ns3::minmax

#endif // MINMAX_HELPER_H
