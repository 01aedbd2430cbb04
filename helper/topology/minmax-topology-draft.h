// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TOPOLOGY_DRAFT_H
#define MINMAX_TOPOLOGY_DRAFT_H

#include "ns3/minmax-input-limits.h"
#include "ns3/minmax-node-index.h"
#include "ns3/minmax-topology-loader.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// What a reader or a generator has found so far: either links or positions. Internal.
struct TopologyDraft
{
    TopologyDraft(const TopologyOptions& topologyOptions, const InputLimits& inputLimits);

    /// \return the vertex of an id, new or not
    Vertex AddNode(std::string_view id);

    /// Refuse a number of nodes that is past the limit.
    void CheckNodeCount(uint64_t count) const;

    /// Add the nodes first, first + 1, and so on, to an empty draft.
    void AddNumberedNodes(uint64_t count, unsigned first);

    /// Refuse a position so far out that distances or powers could overflow.
    void CheckPosition(const Point& position) const;

    /// Add a node that must be new, in a file of positions.
    void AddPosition(std::string_view id, const Point& position);

    /// Add the energy of the next node.
    void AddEnergy(double joules);

    /// Add an arc, unless it is a self-loop, has no value or has the value of --no-link.
    void AddArc(Vertex tail, Vertex head, std::optional<double> weight);

    /// Add an arc and its reverse, on the same terms.
    void AddEdge(Vertex one, Vertex other, std::optional<double> weight);

    /// Add an arc if the link is directed, and otherwise an edge.
    void AddLink(Vertex tail, Vertex head, std::optional<double> weight, bool isDirected);

    /// Warn of the nodes that links have added to those that the file lists, if it lists any.
    void WarnOfUndeclaredNodes(size_t declared);

    /// Refuse a depth of brackets or elements that is past the limit.
    void CheckNesting(size_t depth) const;

    /// Say, for a person, what was worked out. It goes into Topology::derived.
    void Explain(std::string text);

    /// Say, for a person, what was skipped or is doubtful.
    void Warn(std::string text);

    const TopologyOptions& options;
    InputLimits limits;
    NodeIndex nodes;
    Topology topology; ///< Without names, and with the arcs as they came.
    std::optional<Vertex> root;
    std::vector<Vertex> terminals;
    std::optional<double> range; ///< The file's own, which --range replaces.
    bool isTable{false};
    bool isMatrix{false};
    size_t linksWithoutValue{0};
    size_t linksWithValue{0};
};

} // namespace ns3::minmax

#endif // MINMAX_TOPOLOGY_DRAFT_H
