// SPDX-License-Identifier: GPL-2.0-only

// O(n + m), for undirected graphs. Camerini's algorithm, as Duin and Volgenant extend it to some
// of the vertices: if the cheaper half of the links connects the members, drop the other half;
// if not, contract the cheaper half. Either way half the links remain.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-select.h"
#include "ns3/minmax-undirected.h"

#include <limits>
#include <numeric>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// What is left of the graph. The source's vertex is a member too.
struct Minor
{
    std::vector<Arc> links;
    std::vector<bool> isMember;

    /// Merges the vertices with equal labels, and drops loops and vertices without links, so that
    /// the vertices dwindle with the links.
    void Relabel(const std::vector<Vertex>& label)
    {
        constexpr Vertex NO_NUMBER = std::numeric_limits<Vertex>::max();
        std::vector<Vertex> number(label.size(), NO_NUMBER);
        Vertex nVertices = 0;
        const auto renumber = [&](Vertex vertex) {
            Vertex& given = number[label[vertex]];
            given = given == NO_NUMBER ? nVertices++ : given;
            return given;
        };
        std::vector<Arc> kept;
        for (const Arc& link : links)
        {
            if (label[link.tail] != label[link.head])
            {
                kept.push_back({renumber(link.tail), renumber(link.head), link.weight});
            }
        }
        std::vector<bool> hasMember(nVertices);
        for (Vertex vertex = 0; vertex < label.size(); ++vertex)
        {
            if (isMember[vertex] && number[label[vertex]] != NO_NUMBER)
            {
                hasMember[number[label[vertex]]] = true;
            }
        }
        links = std::move(kept);
        isMember = std::move(hasMember);
    }

    /// \return each vertex's component over the first links; a search, as union-find is not linear
    std::vector<Vertex> LabelComponents(std::size_t nLinks) const
    {
        std::vector<Arc> bothWays;
        bothWays.reserve(2 * nLinks);
        for (std::size_t i = 0; i < nLinks; ++i)
        {
            bothWays.push_back(links[i]);
            bothWays.push_back({links[i].head, links[i].tail, links[i].weight});
        }
        return LabelStrongComponents(MakeDigraph(static_cast<Vertex>(isMember.size()), bothWays));
    }

    bool AreMembersTogether(const std::vector<Vertex>& component) const
    {
        std::optional<Vertex> shared;
        for (Vertex vertex = 0; vertex < isMember.size(); ++vertex)
        {
            if (isMember[vertex])
            {
                if (shared && shared != component[vertex])
                {
                    return false;
                }
                shared = component[vertex];
            }
        }
        return true;
    }
};

} // namespace

MulticastTree
SolveContraction(const Digraph& graph,
                 Vertex source,
                 const std::vector<Vertex>& destinations,
                 Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    Minor minor{ListUndirectedLinks(graph, request), std::vector<bool>(boost::num_vertices(graph))};
    minor.isMember[source] = true;
    for (const Arc& arc : Reach(graph, request, NO_LIMIT))
    {
        minor.isMember[arc.head] = request.IsDestination(arc.head);
    }

    // The members are apart without any link, and together with all of them.
    while (minor.links.size() > 1)
    {
        const std::size_t half = minor.links.size() / 2;
        const auto median = minor.links.begin() + static_cast<std::ptrdiff_t>(half);
        SelectNth(minor.links.begin(), median, minor.links.end(), [](const Arc& a, const Arc& b) {
            return a.weight < b.weight;
        });
        std::vector<Vertex> label = minor.LabelComponents(half);
        if (minor.AreMembersTogether(label))
        {
            minor.links.resize(half);
            std::iota(label.begin(), label.end(), 0);
        }
        minor.Relabel(label);
    }
    const double optimum = minor.links.empty() ? NO_LIMIT : minor.links[0].weight;
    return Certify(graph, request, Reach(graph, request, optimum));
}

} // namespace ns3::minmax
