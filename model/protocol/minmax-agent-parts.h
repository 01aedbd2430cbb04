// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_AGENT_PARTS_H
#define MINMAX_AGENT_PARTS_H

// What the module's own agents share. Internal: no public header includes it.

#include "ns3/minmax-agent.h"

#include <limits>
#include <memory>
#include <vector>

namespace ns3::minmax
{

constexpr Port NO_PORT = std::numeric_limits<Port>::max();
constexpr NodeId NO_NODE = std::numeric_limits<NodeId>::max();

/// The lightest arc of an empty set. Negated, the heaviest.
constexpr double NO_ARC = std::numeric_limits<double>::infinity();

/// The base of a body whose type says everything.
struct EmptyBody
{
    template <class Io>
    void Fields(Io& /* io */)
    {
    }
};

/// The last wave. It concerns each child of the sender that has reported a destination.
struct Prune : EmptyBody
{
    static constexpr MessageType TYPE{16, "prune"};
};

/// Commit this node with its children, and tell them to do the same.
inline void
CommitAndPrune(Host& host, uint32_t round, const std::vector<Port>& children)
{
    host.Commit(children);
    std::vector<Recipient> recipients;
    recipients.reserve(children.size());
    for (Port child : children)
    {
        recipients.push_back({child});
    }
    host.Send(Pack(round, Prune{}), recipients);
}

/// A Protocol::makeAgent for an agent that is made from its knowledge and its host.
template <class T>
std::unique_ptr<Agent>
MakeAgent(const Knowledge& knowledge, Host& host)
{
    return std::make_unique<T>(knowledge, host);
}

Protocol DescribeSearchGrow();

} // namespace ns3::minmax

#endif // MINMAX_AGENT_PARTS_H
