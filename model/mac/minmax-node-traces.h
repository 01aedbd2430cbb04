// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_TRACES_H
#define MINMAX_NODE_TRACES_H

#include "ns3/minmax-frame-record.h"
#include "ns3/minmax-message.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// An arc out of a node, such as the one to a child in a tree.
struct Branch
{
    NodeId child;
    double weight;
    std::optional<double> neededPowerDbm;
};

/// A node's place in a tree, once a repair or a refresh has changed it.
struct NodePlace
{
    NodeId node;
    uint32_t tree;
    std::optional<NodeId> parent;
    std::vector<Branch> branches;
};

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
    /// For each data frame that it hears, duplicates too: session, sender and payload.
    TracedCallback<uint32_t, NodeId, Ptr<const Packet>> heard;
    /// At a source, by session: the tree is out of date, or the construction is abandoned.
    TracedCallback<uint32_t> outdated;
    /// At a source, by session, construction and node.
    TracedCallback<uint32_t, uint32_t, NodeId> construction;
    /// At a source, by session, with the threshold.
    TracedCallback<uint32_t, std::optional<double>> round;
    /// By session, construction and node.
    TracedCallback<uint32_t, uint32_t, NodeId, const std::vector<Branch>&> commit;
    /// By session.
    TracedCallback<uint32_t, const NodePlace&> place;
    /// At a source, by session and tree: it sends on a tree without a proof from now on.
    TracedCallback<uint32_t, uint32_t> refreshed;
    /// By this node and its neighbour, with whether the link is gone or heavier.
    TracedCallback<NodeId, NodeId, bool> linkChange;
    /// By session, with the reason.
    TracedCallback<uint32_t, const std::string&> failure;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_TRACES_H
