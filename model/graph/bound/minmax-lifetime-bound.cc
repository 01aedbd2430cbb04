// SPDX-License-Identifier: GPL-2.0-only

// The program is solved for one packet: it minimises the greatest share of a battery that the
// packet takes, which is 1 / T. Shares are in units of the best single tree's, so they are near 1
// whether the batteries hold microjoules or kilojoules.

#include "ns3/minmax-lifetime-bound.h"

#include "ns3/minmax-flow-search.h"
#include "ns3/minmax-linear-program.h"
#include "ns3/minmax-solve.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// The search ends when the two sides of the bound are this close, as a share of the lower.
constexpr double WANTED_GAP = 0.002;
/// In simplex steps times rows: about a minute.
constexpr double MOST_WORK = 2e8;

/// One power level of a vertex.
struct PowerLevel
{
    double share;                        ///< Of the vertex's energy, for one frame.
    std::vector<Vertex> heads;           ///< Those that no lower level reaches.
    std::vector<std::size_t> cuts;       ///< The rows of the cuts that no lower level crosses.
    std::optional<std::size_t> variable; ///< Made only once it is the lowest to cross some cut.
};

/// The linear program, with the cuts that have been found so far.
class CutProgram
{
  public:
    /**
     * \param fixedShares what each vertex pays for a packet in any case
     * \param arcs weigh the share that their tail pays for a frame
     */
    CutProgram(std::vector<double> fixedShares, std::vector<Arc> arcs)
        : m_fixedShares(std::move(fixedShares)),
          m_levels(m_fixedShares.size()),
          m_worstShare(m_program.AddVariable(1, {}))
    {
        std::stable_sort(arcs.begin(), arcs.end(), [](const Arc& a, const Arc& b) {
            return a.weight < b.weight;
        });
        for (const Arc& arc : arcs)
        {
            std::vector<PowerLevel>& levels = m_levels[arc.tail];
            if (levels.empty() || levels.back().share != arc.weight)
            {
                levels.push_back({arc.weight, {}, {}, {}});
            }
            levels.back().heads.push_back(arc.head);
        }
        // These rows come first, so the row of a vertex's battery has the vertex's number.
        for (const double share : m_fixedShares)
        {
            m_program.AddRow({{m_worstShare, 1}}, share);
        }
    }

    /// \return whether the program has been solved, and may go on
    bool Solve()
    {
        return m_program.GetWork() < MOST_WORK && m_program.Solve();
    }

    double GetWorstShare() const
    {
        return std::max(m_program.GetValue(m_worstShare), GetGreatestFixedShare());
    }

    /**
     * Any prices on the cuts give a bound: a battery is worth the most that one of its levels can
     * earn with it, and all batteries together must earn the price of every cut.
     * \return a share that no solution with all cuts can be below
     */
    double GetDualBound() const
    {
        double needed = 0;
        double worth = 0;
        for (const std::size_t row : m_cutRows)
        {
            needed += m_program.GetPrice(row);
        }
        for (std::size_t vertex = 0; vertex < m_levels.size(); ++vertex)
        {
            double earned = 0;
            double price = 0;
            for (const PowerLevel& level : m_levels[vertex])
            {
                for (const std::size_t row : level.cuts)
                {
                    earned += m_program.GetPrice(row);
                }
                price = earned > 0 ? std::max(price, earned / level.share) : price;
            }
            worth += price;
            needed += price * m_fixedShares[vertex];
        }
        const bool isUsable = worth > 0 && std::isfinite(worth);
        return std::max(isUsable ? needed / worth : 0, GetGreatestFixedShare());
    }

    /**
     * Adds the cuts that the solution leaves short, at most one for each destination.
     * \return the share of the packet that crosses the weakest cut, at most 1
     */
    double AddViolatedCuts(Vertex source, const std::vector<Vertex>& destinations)
    {
        auto nVertices = static_cast<Vertex>(m_levels.size());
        const std::vector<Arc> capacities = ListCapacities(nVertices);
        FlowSearch search(nVertices, capacities);
        search.AddSource(source);
        double weakest = 1;
        for (const Vertex destination : destinations)
        {
            if (!search.CanSend(destination, 1))
            {
                const double capacity = search.GetCutCapacity();
                weakest = std::min(weakest, capacity);
                if (capacity < 1 - WANTED_GAP / 2)
                {
                    AddCut(search.GetSinkSide());
                }
            }
            // A weaker cut before a later destination has this one on the source's side.
            search.AddSource(destination);
        }
        return weakest;
    }

    std::size_t CountCuts() const
    {
        return m_cutRows.size();
    }

  private:
    double GetGreatestFixedShare() const
    {
        return *std::max_element(m_fixedShares.begin(), m_fixedShares.end());
    }

    /**
     * Each vertex gets a chain with a new vertex for each level, whose arcs carry the frames at
     * that level or above. A minimum cut thus counts a frame once, however many hear it.
     *
     * The solver leaves unused the energy that no cut so far asks for. Spreading that over the
     * levels costs the solution nothing, and spares finding all the cuts that do not matter.
     */
    std::vector<Arc> ListCapacities(Vertex& nVertices) const
    {
        constexpr double AMPLE_CAPACITY = 2; // Above the one packet that a cut must carry.
        std::vector<Arc> arcs;
        for (Vertex vertex = 0; vertex < m_levels.size(); ++vertex)
        {
            const std::vector<PowerLevel>& levels = m_levels[vertex];
            const auto getFrames = [this](const PowerLevel& level) {
                return level.variable ? m_program.GetValue(*level.variable) : 0;
            };
            double spare = GetWorstShare() - m_fixedShares[vertex];
            for (const PowerLevel& level : levels)
            {
                spare -= level.share * getFrames(level);
            }
            const double sparePerLevel = std::max(spare, 0.0) / static_cast<double>(levels.size());
            const Vertex first = nVertices;
            nVertices += static_cast<Vertex>(levels.size());
            double frames = 0;
            for (Vertex link = nVertices; link-- > first;)
            {
                const PowerLevel& level = levels[link - first];
                frames += level.share > 0 ? getFrames(level) + sparePerLevel / level.share
                                          : AMPLE_CAPACITY;
                arcs.push_back(
                    {link == first ? vertex : link - 1, link, std::min(frames, AMPLE_CAPACITY)});
                for (const Vertex head : level.heads)
                {
                    arcs.push_back({link, head, AMPLE_CAPACITY});
                }
            }
        }
        return arcs;
    }

    void AddCut(const std::vector<Vertex>& sinkSide)
    {
        std::vector<bool> isBeyond(m_levels.size());
        for (const Vertex vertex : sinkSide)
        {
            if (vertex < isBeyond.size())
            {
                isBeyond[vertex] = true;
            }
        }
        const auto crosses = [&isBeyond](const PowerLevel& level) {
            return std::any_of(level.heads.begin(), level.heads.end(), [&isBeyond](Vertex head) {
                return bool{isBeyond[head]};
            });
        };
        std::vector<LinearProgram::Term> terms;
        std::vector<PowerLevel*> lowestLevels;
        for (Vertex vertex = 0; vertex < m_levels.size(); ++vertex)
        {
            std::vector<PowerLevel>& levels = m_levels[vertex];
            auto level = isBeyond[vertex] ? levels.end()
                                          : std::find_if(levels.begin(), levels.end(), crosses);
            if (level != levels.end())
            {
                lowestLevels.push_back(&*level);
                EnsureVariable(vertex, *level);
            }
            for (; level != levels.end(); ++level)
            {
                if (level->variable)
                {
                    terms.push_back({*level->variable, 1});
                }
            }
        }
        m_cutRows.push_back(m_program.AddRow(terms, 1));
        for (PowerLevel* level : lowestLevels)
        {
            level->cuts.push_back(m_cutRows.back());
        }
    }

    void EnsureVariable(Vertex vertex, PowerLevel& wanted)
    {
        if (wanted.variable)
        {
            return;
        }
        std::vector<LinearProgram::Term> terms{{vertex, -wanted.share}};
        for (const PowerLevel* lower = m_levels[vertex].data(); lower != &wanted; ++lower)
        {
            for (const std::size_t row : lower->cuts)
            {
                terms.push_back({row, 1});
            }
        }
        std::sort(terms.begin(), terms.end(), [](const auto& a, const auto& b) {
            return a.index < b.index;
        });
        // Without a cost of their own, frames that no cut needs would use up the spare energy.
        constexpr double TIE_BREAK_COST = 1e-4;
        const double cost = TIE_BREAK_COST * wanted.share / static_cast<double>(m_levels.size());
        wanted.variable = m_program.AddVariable(cost, terms);
    }

    LinearProgram m_program;
    std::vector<double> m_fixedShares;
    std::vector<std::vector<PowerLevel>> m_levels; ///< By vertex, from the lowest up.
    std::size_t m_worstShare;
    std::vector<std::size_t> m_cutRows;
};

void
RequireAmount(double amount)
{
    if (!std::isfinite(amount) || amount < 0)
    {
        throw std::invalid_argument("an energy or a cost must be a finite number from 0 up");
    }
}

double
GetShareOf(const VertexBudget& budget, double cost)
{
    RequireAmount(cost);
    RequireAmount(budget.energy);
    return cost > 0 ? cost / budget.energy : 0;
}

} // namespace

std::optional<PacketBound>
BoundPackets(const std::vector<VertexBudget>& budgets,
             const std::vector<Arc>& arcs,
             Vertex source,
             const std::vector<Vertex>& destinations)
{
    const auto nVertices = static_cast<Vertex>(budgets.size());
    const std::size_t nUnreachable =
        Solve(nVertices, arcs, source, destinations).unreachable.size();
    std::vector<double> fixedShares;
    for (const VertexBudget& budget : budgets)
    {
        fixedShares.push_back(GetShareOf(budget, budget.costPerPacket));
    }
    std::vector<Arc> shares;
    for (const Arc& arc : arcs)
    {
        const double share = GetShareOf(budgets[arc.tail], arc.weight);
        if (std::isfinite(share))
        {
            shares.push_back({arc.tail, arc.head, share});
        }
    }
    const MulticastTree tree = Solve(nVertices, shares, source, destinations);
    double unit = *std::max_element(fixedShares.begin(), fixedShares.end());
    for (const Arc& arc : tree.arcs)
    {
        unit = std::max(unit, arc.weight + fixedShares[arc.tail]);
    }
    if (std::isinf(unit) || tree.unreachable.size() > nUnreachable)
    {
        return PacketBound{};
    }
    if (unit == 0)
    {
        return std::nullopt;
    }

    std::vector<Vertex> sinks;
    for (const Arc& arc : tree.arcs)
    {
        if (std::count(destinations.begin(), destinations.end(), arc.head) > 0)
        {
            sinks.push_back(arc.head);
        }
    }
    for (double& share : fixedShares)
    {
        share /= unit;
    }
    for (Arc& arc : shares)
    {
        arc.weight /= unit;
    }
    CutProgram program(std::move(fixedShares), std::move(shares));
    double reached = 1; // The single tree's share.
    // Some cut has no arc lighter than the tree's bottleneck, and at most all vertices share it.
    double proven = tree.arcs.empty() ? 0 : tree.GetBottleneck() / unit / nVertices;
    proven = std::max(proven, program.GetDualBound());
    while (program.Solve())
    {
        proven = std::max(proven, program.GetDualBound());
        const double share = program.GetWorstShare();
        const std::size_t nCuts = program.CountCuts();
        const double weakest = program.AddViolatedCuts(source, sinks);
        reached = weakest > 0 ? std::min(reached, share / weakest) : reached;
        if (reached <= proven * (1 + WANTED_GAP) || program.CountCuts() == nCuts)
        {
            break;
        }
    }
    return PacketBound{1 / (std::max(reached, proven) * unit), 1 / (proven * unit)};
}

} // namespace ns3::minmax
