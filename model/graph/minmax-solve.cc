// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-solve.h"

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-name-table.h"
#include "ns3/minmax-request.h"

#include <array>

namespace ns3::minmax
{

namespace
{

struct NamedSolver
{
    const char* name;
    Solver* solve;
};

constexpr std::array SOLVERS{
    NamedSolver{"grow", SolveGrow},
    NamedSolver{"prim", SolvePrim},
    NamedSolver{"dijkstra", SolveDijkstra},
    NamedSolver{"mst", SolveMst},
    NamedSolver{"camerini", SolveCamerini},
    NamedSolver{"gabow-tarjan", SolveGabowTarjan},
    NamedSolver{"contraction", SolveContraction},
};

} // namespace

ArcError::ArcError(const Arc& arc, const std::string& complaint)
    : std::invalid_argument(NameArc(arc, {}) + " " + complaint),
      m_arc(arc)
{
}

const Arc&
ArcError::GetArc() const
{
    return m_arc;
}

std::string
ArcError::Describe(const VertexNamer& name) const
{
    return NameArc(m_arc, name) + std::string(what()).substr(NameArc(m_arc, {}).size());
}

std::vector<std::string>
GetAlgorithmNames()
{
    return ListRowNames(SOLVERS);
}

MulticastTree
Solve(Vertex nVertices,
      const std::vector<Arc>& arcs,
      Vertex source,
      const std::vector<Vertex>& destinations,
      Objective objective,
      const std::string& algorithm)
{
    const NamedSolver solver = FindRowByName(SOLVERS, algorithm, "algorithm");
    return solver.solve(MakeDigraph(nVertices, arcs), source, destinations, objective);
}

MulticastTree
FindWidestPath(Vertex nVertices, const std::vector<Arc>& arcs, Vertex source, Vertex destination)
{
    return Solve(nVertices, arcs, source, {destination}, Objective::MAX_MIN);
}

std::optional<std::string>
Verify(Vertex nVertices,
       const std::vector<Arc>& arcs,
       const std::vector<Vertex>& destinations,
       const MulticastTree& tree,
       const VertexNamer& name)
{
    return Verify(MakeDigraph(nVertices, arcs), destinations, tree, name);
}

std::vector<Vertex>
DrawCut(Vertex nVertices, const std::vector<Arc>& arcs, const MulticastTree& tree)
{
    return DrawCut(MakeDigraph(nVertices, arcs), tree);
}

} // namespace ns3::minmax
