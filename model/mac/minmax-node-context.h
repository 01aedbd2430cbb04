// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_CONTEXT_H
#define MINMAX_NODE_CONTEXT_H

#include "ns3/antenna-model.h"
#include "ns3/minmax-agent.h"
#include "ns3/minmax-arc.h"
#include "ns3/minmax-frame-record.h"
#include "ns3/minmax-frame.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/minmax-weight.h"
#include "ns3/node.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>

namespace ns3::minmax
{

/// The values of the application's attributes; see MinMaxApplication::GetTypeId.
struct NodeSettings
{
    std::shared_ptr<const Protocol> protocol;
    WeightCallback weight;
    Objective objective{Objective::MIN_MAX};
    double pathLossExponent{0};
    double minLinkQuality{0};
    uint32_t maxReturnHops{0};
    uint32_t maxRetries{0};
    uint32_t maxRestarts{0};
    Time keepAliveInterval;
    double powerMarginDb{0};
};

/// A child in a finished tree.
struct Branch
{
    NodeId child;
    double weight;
    std::optional<double> neededPowerDbm;
};

/// How one data frame leaves.
struct Transmission
{
    std::optional<NodeId> receiver; ///< Nothing for a broadcast.
    std::optional<double> powerDbm; ///< Nothing on a link without transmit power.
    Ptr<AntennaModel> antenna;      ///< Null for none.
};

/// The frames that a node sends for each packet on one tree: none from a leaf.
using Fanout = std::vector<Transmission>;

/// Stands for a tree's number in a packet that every node passes on at full power.
constexpr uint32_t FLOOD_TREE = 0;

/// What a node shows to observers. Nothing flows back through them.
struct NodeTraces
{
    TracedCallback<const FrameRecord&> tx;
    TracedCallback<Ptr<const Packet>> drop;
    TracedCallback<uint32_t> death;
    /// At a member, by session and sequence number.
    TracedCallback<uint32_t, uint32_t, Ptr<const Packet>> rx;
    /// At a member, just before rx: session, sequence number and hops.
    TracedCallback<uint32_t, uint32_t, uint32_t> hops;
    /// At a source, by session, sequence number and packet.
    TracedCallback<uint32_t, uint32_t, Ptr<const Packet>> originate;
    /// At a source, by session: the tree is out of date, or the construction is abandoned.
    TracedCallback<uint32_t> outdated;
    /// At a source, by session, construction and node.
    TracedCallback<uint32_t, uint32_t, NodeId> construction;
    /// At a source, by session, with the threshold.
    TracedCallback<uint32_t, std::optional<double>> round;
    /// By session, construction and node.
    TracedCallback<uint32_t, uint32_t, NodeId, const std::vector<Branch>&> commit;
    /// By session, with the reason.
    TracedCallback<uint32_t, const std::string&> failure;
};

/// What all parts of a running node share, for as long as it runs.
class NodeContext
{
  public:
    NodeContext(Ptr<Node> node,
                Ptr<Transceiver> transceiver,
                Ptr<UniformRandomVariable> random,
                const NodeSettings& settings,
                NodeTraces& traces);

    /**
     * The unit of all of a node's timers: long enough for each neighbour to have its turn.
     * \param neighbours how many nodes it hears
     */
    Time GetPace(std::size_t neighbours) const;

    /// \return the span times a number drawn uniformly between the two factors
    Time Draw(const Time& span, double least, double most) const;

    /// \return the power of data frames over an arc; full power if what it needs is unknown
    std::optional<double> GetDataPowerDbm(std::optional<double> neededDbm) const;

    /// Sends a control frame, at full power. \return its airtime
    Time Emit(Frame frame, const Address& to);

    /// Sends a frame of the data plane.
    void EmitData(Frame frame, const Transmission& transmission, const Packet& payload);

    /// Sends a frame of another engine than the tree's, at full power.
    void EmitFor(const MessageType& type, Phase phase, Frame frame, Ptr<const Packet> payload);

    const NodeId id;
    const Medium medium;
    bool isAlive{true};
    const Ptr<Node> node;
    const Ptr<Transceiver> transceiver;
    const NodeSettings& settings;
    NodeTraces& traces;
    const Time bootTime;
    const std::map<NodeId, Address> peers; ///< Empty on a broadcast medium.
    Time lastDiscoveryFrame;
    Time lastConstructionFrame;

  private:
    /// Every frame leaves through here, so every frame is counted. \return its airtime
    Time Hand(Frame frame,
              Ptr<Packet> packet,
              const Address& to,
              std::optional<double> powerDbm,
              const MessageType* type = nullptr,
              Phase phase = Phase::DATA);

    Ptr<UniformRandomVariable> m_random;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_CONTEXT_H
