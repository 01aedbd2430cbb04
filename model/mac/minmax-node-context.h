// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_CONTEXT_H
#define MINMAX_NODE_CONTEXT_H

#include "ns3/antenna-model.h"
#include "ns3/minmax-arc.h"
#include "ns3/minmax-frame.h"
#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-node-traces.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/minmax-weight.h"
#include "ns3/node.h"
#include "ns3/random-variable-stream.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

class DutyCycle;

/// The values of the application's attributes; see MinMaxApplication::GetTypeId.
struct NodeSettings
{
    std::shared_ptr<const Protocol> protocol;
    WeightCallback weight;
    /// Whether that is a user's function, which may read an arc's quality or its tail's energy.
    bool isWeightCustom{false};
    /// The energy that its hellos announce.
    std::function<std::optional<double>()> getEnergyJ;
    /// Called at each roll call, if the weights of its arcs follow its battery.
    std::function<Reweighing()> reweigh;
    Objective objective{Objective::MIN_MAX};
    double pathLossExponent{0};
    double minLinkQuality{0};
    uint32_t maxReturnHops{0};
    uint32_t maxRetries{0};
    uint32_t maxRestarts{0};
    Time keepAliveInterval;
    double powerMarginDb{0};
    /// The time between channel checks; 0 if they cost nothing, and nothing if the radio stays on.
    std::optional<Time> checkInterval;

    bool HasKeepAlives() const
    {
        return keepAliveInterval.IsStrictlyPositive();
    }

    /// Turns a weight into the agents' orientation, in which lighter is better, and back.
    std::optional<double> Orient(std::optional<double> value) const
    {
        return value && objective == Objective::MAX_MIN ? -*value : value;
    }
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

/// A frame on its way out, with all that does not go on the wire.
struct Outgoing
{
    Outgoing() = default;

    explicit Outgoing(const Message& message, uint32_t session = 0, uint32_t construction = 0)
    {
        frame.message = message;
        frame.session = session;
        frame.construction = construction;
    }

    Frame frame;
    Ptr<const Packet> payload;      ///< Null for none.
    std::optional<double> powerDbm; ///< Nothing for full power.
    Ptr<AntennaModel> antenna;
    const MessageType* type{nullptr}; ///< Only for another engine's message.
    std::optional<Phase> phase;       ///< Only where the message's code does not tell.
    bool avoidsUnicast{false};        ///< Only its header names the receiver.
    bool isForAll{false}; ///< Strangers are to overhear it, even if it has one addressee.
    Address address;      ///< Of its receiver, if that is not in the neighbour table.
    /// The only devices that need a broadcast; empty for all.
    std::vector<Address> concerned;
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
    Time GetBaseInterval(std::size_t neighbours) const;

    /// \return a number drawn uniformly between the two
    double Draw(double least, double most) const;

    /// \return the span times a number drawn uniformly between the two factors
    Time Draw(const Time& span, double least, double most) const;

    /// \return the power of data frames over an arc; full power if what it needs is unknown
    std::optional<double> GetDataPowerDbm(std::optional<double> neededDbm) const;

    /// \return how fast this node moves, in metres a second, as a motion sensor would tell it
    double GetOwnSpeed() const;

    /// \return how long the preamble before a control frame may hold it up
    Time GetWakeUpTime() const;

    /// Sends a frame as soon as its receivers are awake. \return its airtime
    Time Emit(Outgoing outgoing, const Address& to);

    /// Every frame leaves through here, so every frame is counted. \return its airtime
    Time EmitNow(Outgoing outgoing, const Address& to, const Tag* tag = nullptr);

    const NodeId id;
    const Medium medium;
    bool isAlive{true};
    const Ptr<Node> node;
    const Ptr<Transceiver> transceiver;
    const NodeSettings& settings;
    NodeTraces& traces;
    const std::map<NodeId, Address> peers; ///< Empty on a broadcast medium.
    DutyCycle* dutyCycle{nullptr};         ///< Null unless the radio sleeps.
    Time lastControlFrame;                 ///< Keep-alives do not count.

  private:
    Ptr<UniformRandomVariable> m_random;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_CONTEXT_H
