// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_AGENT_H
#define MINMAX_AGENT_H

#include "ns3/minmax-message.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// An index into a node's own links.
using Port = uint32_t;

/**
 * What a node knows of one neighbour. Both ends hold the same weights, and lighter is always
 * better: under max-min the node negates them. Messages pass in both directions even where one
 * arc is missing, because the node then routes them the long way round.
 */
struct Link
{
    NodeId neighbour{0};       ///< The node at the other end.
    std::optional<double> out; ///< The weight of the arc to the neighbour, if there is one.
    std::optional<double> in;  ///< The weight of the arc from the neighbour, if there is one.
};

/// All that an agent knows when it is made. It does not change during a construction.
struct Knowledge
{
    NodeId self{0};            ///< The node's own id.
    bool isSource{false};      ///< Whether it is the tree's root.
    bool isDestination{false}; ///< Never true at the source.
    /// Known at the source only. Some may be unreachable, and once members have joined it is only
    /// an upper bound.
    uint32_t destinationCount{0};
    bool isBroadcast{false}; ///< Whether one frame can serve many recipients.
    std::vector<Link> links; ///< In rising order of neighbour.
};

/// Which of the paper's counts a message adds to.
enum class Charge : uint8_t
{
    NONE,
    C1,
    C2,
};

/// A neighbour that must get a message.
struct Recipient
{
    Port port{0};                ///< Which neighbour.
    Charge charge{Charge::NONE}; ///< Which of the paper's counts it adds to.
};

/// What a node of a finished tree must know to mend it without a new construction.
struct Standing
{
    std::optional<Port> parent; ///< Nothing at the source.
    double rank{0};             ///< Any number that is higher than the parent's, such as the depth.
    double bottleneck{0};       ///< The heaviest arc of the whole tree.
    /// Whether the node is sure that every path to it has an arc as heavy as the bottleneck. At
    /// least one destination must be, since that is what proves the tree.
    bool isBehindCut{false};
};

/// What an agent may do. No call re-enters the agent.
class Host
{
  public:
    virtual ~Host() = default;

    /**
     * Every recipient gets the message exactly once, after any delay and in any order. With
     * several recipients on a broadcast medium it is one frame, which any other neighbour may
     * overhear without being able to tell: the body must say whom it concerns. A message with one
     * recipient is not overheard, and one with none is not sent.
     */
    virtual void Send(const Message& message, const std::vector<Recipient>& recipients) = 0;

    /**
     * Call Agent::OnDelivered once all that this agent has sent so far has arrived. It costs no
     * frame, and so on a lossless medium it cannot vouch for a link that has no arc out.
     */
    virtual void AwaitDelivery() = 0;

    /// Call Agent::OnTimeout after this many typical one-hop delays, instead of any earlier timer.
    virtual void SetTimer(double hops) = 0;

    /**
     * The source starts its next round, with the threshold that it tries, if any. Frames that
     * name a round which is never begun are counted in no round, and in neither c1 nor c2.
     */
    virtual void BeginRound(std::optional<double> threshold) = 0;

    /**
     * This node is in the final, pruned tree. The source calls it first and exactly once, even
     * for an empty tree; then each child that it names must, and so on. No other node does.
     */
    virtual void Commit(const std::vector<Port>& children) = 0;

    /**
     * Call it at every node just before Commit, or at none. With it, deaths, joins and leaves are
     * mended by grafts; without it, each of them takes a new construction.
     */
    virtual void Certify(const Standing& /* standing */)
    {
    }
};

/// One node's part in one construction: a state machine with no I/O and no clock.
class Agent
{
  public:
    virtual ~Agent() = default;

    /// Called once, at the source only. Other agents are made when their first message arrives.
    virtual void Start() = 0;

    /// Called for each message from a neighbour, which may also be one that was overheard.
    virtual void OnMessage(Port from, const Message& message) = 0;

    /// Called once all that was sent before Host::AwaitDelivery has arrived.
    virtual void OnDelivered()
    {
    }

    /// Called when the timer of Host::SetTimer runs out.
    virtual void OnTimeout()
    {
    }
};

/// A way to build the tree.
struct Protocol
{
    std::string name;                      ///< As results and errors give it.
    std::vector<MessageType> messageTypes; ///< All that its agents send.
    /// Both arguments outlive the agent.
    std::function<std::unique_ptr<Agent>(const Knowledge&, Host&)> makeAgent;
    /// Whether it is right only where each arc has a reverse of the same weight.
    bool needsSymmetricWeights{false};
};

} // namespace ns3::minmax

#endif // MINMAX_AGENT_H
