// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-topology-draft.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::minmax
{

TopologyDraft::TopologyDraft(const TopologyOptions& topologyOptions, const InputLimits& inputLimits)
    : options(topologyOptions),
      limits(inputLimits)
{
}

Vertex
TopologyDraft::AddNode(std::string_view id)
{
    if (id.empty())
    {
        throw InputError("a node's id is missing");
    }
    if (id.size() > limits.idBytes)
    {
        throw InputError("the id " + Cite(id) + " is longer than the limit of " +
                         CountOf(limits.idBytes, "byte"));
    }
    const Vertex vertex = nodes.Add(id);
    if (vertex >= limits.nodes)
    {
        throw InputError("more than the limit of " + CountOf(limits.nodes, "node"));
    }
    return vertex;
}

void
TopologyDraft::CheckNodeCount(uint64_t count) const
{
    if (count > limits.nodes)
    {
        throw InputError(CountOf(count, "node") + " are more than the limit of " +
                         std::to_string(limits.nodes));
    }
}

void
TopologyDraft::AddNumberedNodes(uint64_t count, unsigned first)
{
    CheckNodeCount(count);
    for (uint64_t i = 0; i < count; ++i)
    {
        nodes.Add(std::to_string(first + i));
    }
}

void
TopologyDraft::CheckPosition(const Point& position) const
{
    if (std::max({std::abs(position.x), std::abs(position.y), std::abs(position.z)}) >
        limits.metres)
    {
        throw InputError("a coordinate lies past the limit of " + FormatNumber(limits.metres) +
                         " m");
    }
}

void
TopologyDraft::AddPosition(std::string_view id, const Point& position)
{
    CheckPosition(position);
    if (AddNode(id) < topology.positions.size())
    {
        throw InputError("node " + Cite(id) + " has a position already");
    }
    topology.positions.push_back(position);
}

void
TopologyDraft::AddEnergy(double joules)
{
    if (joules < 0 || !std::isfinite(joules))
    {
        throw InputError("an energy must be a finite number of joules from 0 up");
    }
    topology.energies.push_back(joules);
}

void
TopologyDraft::AddArc(Vertex tail, Vertex head, std::optional<double> weight)
{
    if (tail == head)
    {
        return;
    }
    ++(weight ? linksWithValue : linksWithoutValue);
    if (!weight || weight == options.noLink)
    {
        return;
    }
    if (topology.arcs.size() >= limits.arcs)
    {
        throw InputError("more than the limit of " + CountOf(limits.arcs, "arc"));
    }
    topology.arcs.push_back({tail, head, *weight});
}

void
TopologyDraft::AddEdge(Vertex one, Vertex other, std::optional<double> weight)
{
    AddArc(one, other, weight);
    if (weight)
    {
        AddArc(other, one, weight);
    }
}

void
TopologyDraft::AddLink(Vertex tail, Vertex head, std::optional<double> weight, bool isDirected)
{
    if (isDirected)
    {
        AddArc(tail, head, weight);
    }
    else
    {
        AddEdge(tail, head, weight);
    }
}

void
TopologyDraft::WarnOfUndeclaredNodes(size_t declared)
{
    const std::vector<std::string>& names = nodes.GetNames();
    if (declared > 0 && declared < names.size())
    {
        Warn("links name " + CountOf(names.size() - declared, "node") +
             " that the list of nodes lacks: " + CiteAll({names.begin() + declared, names.end()}));
    }
}

void
TopologyDraft::CheckNesting(size_t depth) const
{
    if (depth > limits.nesting)
    {
        throw InputError("nested deeper than the limit of " + CountOf(limits.nesting, "level"));
    }
}

void
TopologyDraft::Explain(std::string text)
{
    topology.derived.push_back(std::move(text));
}

void
TopologyDraft::Warn(std::string text)
{
    topology.warnings.push_back(std::move(text));
}

} // namespace ns3::minmax
