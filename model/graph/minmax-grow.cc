// SPDX-License-Identifier: GPL-2.0-only

// O(m log m) at worst, and about one breadth-first search in practice.
//
// Search-and-Grow raises its threshold by the least that it can, which takes a priority queue.
// Here the threshold climbs a ladder of sampled costs instead, with a bucket of waiting arcs for
// each level. Only the level at which the last destination joined is grown again, with a heap.

#include "ns3/minmax-algorithms.h"
#include "ns3/minmax-witness.h"

#include <algorithm>
#include <array>
#include <queue>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// One run of the solver.
class Growth
{
  public:
    Growth(const Digraph& graph, const Request& request)
        : m_request(request),
          m_nVertices(boost::num_vertices(graph)),
          // Boost's iterators offer no addresses to prefetch, so this reads its public arrays.
          m_rowStart(graph.m_forward.m_rowstart.data()),
          m_heads(graph.m_forward.m_column.data()),
          m_arcs(graph.m_forward.m_edge_properties.data())
    {
    }

    /// \return the tree, or nothing if it would rest on a witness that cannot be reached
    std::optional<MulticastTree> Run(const std::optional<Witness>& witness)
    {
        BuildLadder(witness ? witness->bound : -NO_LIMIT);
        const Step last = Climb();
        if (last.level == FIRST_LEVEL && witness)
        {
            if (m_levelOf[witness->vertex] != INSIDE)
            {
                return std::nullopt;
            }
            std::fill(m_levelOf.begin(), m_levelOf.end(), INSIDE);
            m_levelOf[witness->vertex] = TOP_LEVEL;
            return Finish(ListInside());
        }
        return Finish(last.level == INSIDE ? std::vector{m_request.GetSource()} : Refine(last));
    }

  private:
    /// Not a plain byte, since the compiler must assume that storing one changes any variable.
    enum Level : uint8_t
    {
        INSIDE = 0,
        FIRST_LEVEL = 1,
        TOP_LEVEL = 255,
    };

    static constexpr std::size_t N_LEVELS = 256;

    /// An arc that waits for the threshold to reach it.
    struct Offer
    {
        Vertex tail;
        Vertex head;
        double cost;
    };

    /// The part of the tree that joined at one level, up to its last destination.
    struct Step
    {
        Level level{INSIDE};
        std::size_t begin{0};
        std::size_t end{0};
    };

    double GetCost(uint32_t arc) const
    {
        return m_request.GetCost(m_arcs[arc].weight);
    }

    /// Spaces the ceilings above the first so that the levels hold about as many arcs each.
    void BuildLadder(double floor)
    {
        const uint64_t nArcs = m_rowStart[m_nVertices];
        const uint64_t nSamples = std::min<uint64_t>(nArcs / 4, 8 * N_LEVELS);
        std::vector<double> sample;
        for (uint64_t i = 0; i < nSamples; ++i)
        {
            const double cost = GetCost(static_cast<uint32_t>(i * nArcs / nSamples));
            if (cost > floor)
            {
                sample.push_back(cost);
            }
        }
        std::sort(sample.begin(), sample.end());
        m_ceiling.fill(NO_LIMIT);
        m_ceiling[INSIDE] = -NO_LIMIT;
        m_ceiling[FIRST_LEVEL] = floor;
        for (std::size_t level = FIRST_LEVEL + 1; level < TOP_LEVEL && !sample.empty(); ++level)
        {
            m_ceiling[level] = sample[level * sample.size() / N_LEVELS];
        }
    }

    /// \return the lowest level whose ceiling the cost does not pass
    Level GetLevel(double cost) const
    {
        // Without branches, unlike std::lower_bound: they would be mispredicted half the time.
        std::size_t level = 0;
        for (std::size_t half = N_LEVELS / 2; half > 0; half /= 2)
        {
            level += half * static_cast<std::size_t>(m_ceiling[level + half - 1] < cost);
        }
        return static_cast<Level>(level);
    }

    [[gnu::always_inline]] void Join(const Offer& offer)
    {
        m_levelOf[offer.head] = INSIDE;
        // Negation is its own inverse, so this restores the weight, down to the sign of a zero.
        Arc& arc = m_tree.emplace_back();
        arc.tail = offer.tail;
        arc.head = offer.head;
        arc.weight = m_request.GetCost(offer.cost);
        __builtin_prefetch(m_rowStart + offer.head);
        if (m_request.IsDestination(offer.head))
        {
            --m_nWaiting;
            m_needed = m_tree.size();
        }
    }

    [[gnu::noinline]] void Defer(Vertex tail, Vertex head, double cost)
    {
        const Level level = GetLevel(cost);
        m_levelOf[head] = level;
        Offer& offer = m_offers[level].emplace_back();
        offer.tail = tail;
        offer.head = head;
        offer.cost = cost;
    }

    /// Adds the heads within the threshold, and defers an arc that may be its head's best offer.
    [[gnu::always_inline]] void Scan(Vertex tail, double threshold)
    {
        const Level* levelOf = m_levelOf.data();
        const double sign = m_request.GetCost(1);
        const ArcProperties* arc = m_arcs + m_rowStart[tail];
        const Vertex* end = m_heads + m_rowStart[tail + 1];
        for (const Vertex* head = m_heads + m_rowStart[tail]; head != end; ++head, ++arc)
        {
            const double cost = sign * arc->weight;
            if (cost < m_ceiling[levelOf[*head]])
            {
                if (cost <= threshold)
                {
                    Join({tail, *head, cost});
                }
                else
                {
                    Defer(tail, *head, cost);
                }
            }
        }
    }

    /// Inlined by force: GCC sees no effect in such a function, and drops the calls.
    [[gnu::always_inline]] void PrefetchRow(Vertex vertex) const
    {
        const uint32_t begin = m_rowStart[vertex];
        const uint32_t end = m_rowStart[vertex + 1];
        __builtin_prefetch(m_heads + begin);
        __builtin_prefetch(m_heads + end);
        __builtin_prefetch(m_arcs + begin);
        __builtin_prefetch(m_arcs + begin + (end - begin) / 3);
        __builtin_prefetch(m_arcs + end - (end - begin) / 3);
        __builtin_prefetch(m_arcs + end);
    }

    /// Scans the head of one arc in each stride of the growing tree, from the next on.
    void Spread(std::size_t next, std::size_t stride, double threshold)
    {
        constexpr std::size_t LOOK_AHEAD = 12;
        for (std::size_t fetched = next; next < m_tree.size() && m_nWaiting > 0; next += stride)
        {
            const std::size_t horizon = std::min(next + LOOK_AHEAD * stride, m_tree.size());
            for (fetched = std::max(fetched, next + stride); fetched < horizon; fetched += stride)
            {
                PrefetchRow(m_tree[fetched].head);
            }
            Scan(m_tree[next].head, threshold);
        }
    }

    /// Starts the first level. Most arcs pass its bound, so some of the vertices can carry the
    /// search across the graph. The others are then scanned in the order of memory, which is far
    /// faster. \return how many heads of the tree are scanned
    std::size_t Skim()
    {
        constexpr std::size_t ENOUGH_DEGREE = 6;
        const std::size_t stride = m_rowStart[m_nVertices] / (ENOUGH_DEGREE * m_nVertices);
        if (stride < 2 || m_tree.empty())
        {
            return 0;
        }
        // A few vertices might all be dead ends, so the first ones are all scanned.
        constexpr std::size_t HEAD_START = 64;
        std::size_t begin = 0;
        for (; begin < std::min(HEAD_START, m_tree.size()); ++begin)
        {
            Scan(m_tree[begin].head, m_ceiling[FIRST_LEVEL]);
        }
        Spread(begin, stride, m_ceiling[FIRST_LEVEL]);

        const std::size_t end = m_tree.size();
        std::vector<bool> isSkipped(m_nVertices);
        for (std::size_t i = begin; i < end; i += stride)
        {
            for (std::size_t j = i + 1; j < std::min(i + stride, end); ++j)
            {
                isSkipped[m_tree[j].head] = true;
            }
        }
        for (Vertex vertex = 0; vertex < m_nVertices && m_nWaiting > 0; ++vertex)
        {
            if (isSkipped[vertex])
            {
                Scan(vertex, m_ceiling[FIRST_LEVEL]);
            }
        }
        return end;
    }

    /// \return the step in which the last destination joined
    Step Climb()
    {
        m_levelOf.assign(m_nVertices, TOP_LEVEL);
        m_levelOf[m_request.GetSource()] = INSIDE;
        m_nWaiting = m_request.CountDestinations();
        m_tree.reserve(m_nVertices);
        Scan(m_request.GetSource(), -NO_LIMIT);

        Step last;
        for (std::size_t level = FIRST_LEVEL; level < N_LEVELS && m_nWaiting > 0; ++level)
        {
            const std::size_t begin = m_tree.size();
            for (const Offer& offer : m_offers[level])
            {
                if (m_levelOf[offer.head] != INSIDE)
                {
                    Join(offer);
                }
            }
            const std::size_t scanned = level == FIRST_LEVEL ? Skim() : begin;
            Spread(scanned, 1, m_ceiling[level]);
            if (m_needed > begin)
            {
                last = {static_cast<Level>(level), begin, m_needed};
            }
        }
        return last;
    }

    /// Takes back the last step, and grows it again in exact order of cost. \return the cut
    std::vector<Vertex> Refine(const Step& step)
    {
        double dearest = -NO_LIMIT;
        m_nWaiting = 0;
        for (std::size_t i = step.begin; i < m_tree.size(); ++i)
        {
            m_levelOf[m_tree[i].head] = TOP_LEVEL;
            if (i < step.end)
            {
                m_nWaiting += m_request.IsDestination(m_tree[i].head) ? 1 : 0;
                dearest = std::max(dearest, m_request.GetCost(m_tree[i].weight));
            }
        }
        const auto isDearer = [](const Offer& a, const Offer& b) { return a.cost > b.cost; };
        std::priority_queue<Offer, std::vector<Offer>, decltype(isDearer)> offers(isDearer);
        for (const Offer& offer : m_offers[step.level])
        {
            if (m_levelOf[offer.head] != INSIDE)
            {
                offers.push(offer);
            }
        }
        if (offers.top().cost >= dearest)
        {
            return ListInside();
        }

        m_tree.resize(step.begin);
        double threshold = -NO_LIMIT;
        std::size_t cutSize = step.begin;
        for (std::size_t next = step.begin; m_nWaiting > 0; offers.pop())
        {
            const Offer cheapest = offers.top();
            if (m_levelOf[cheapest.head] == INSIDE)
            {
                continue;
            }
            if (cheapest.cost > threshold)
            {
                threshold = cheapest.cost;
                cutSize = m_tree.size();
            }
            // What is pushed below is dearer than the threshold, so the top stays the top.
            for (Join(cheapest); next < m_tree.size() && m_nWaiting > 0; ++next)
            {
                const Vertex tail = m_tree[next].head;
                for (uint32_t i = m_rowStart[tail]; i < m_rowStart[tail + 1]; ++i)
                {
                    const Offer offer{tail, m_heads[i], GetCost(i)};
                    if (offer.cost > dearest || m_levelOf[offer.head] == INSIDE)
                    {
                        continue;
                    }
                    if (offer.cost <= threshold)
                    {
                        Join(offer);
                    }
                    else
                    {
                        offers.push(offer);
                    }
                }
            }
        }
        for (std::size_t i = cutSize; i < m_tree.size(); ++i)
        {
            m_levelOf[m_tree[i].head] = TOP_LEVEL;
        }
        return ListInside();
    }

    std::vector<Vertex> ListInside() const
    {
        std::vector<Vertex> inside(m_nVertices);
        std::size_t size = 0;
        for (Vertex vertex = 0, end = m_nVertices; vertex < end; ++vertex)
        {
            inside[size] = vertex;
            size += m_levelOf[vertex] == INSIDE ? 1 : 0;
        }
        inside.resize(size);
        return inside;
    }

    MulticastTree Finish(std::vector<Vertex> cut)
    {
        MulticastTree tree = m_request.Prune(std::move(m_tree));
        tree.cut = std::move(cut);
        return tree;
    }

    const Request& m_request;
    Vertex m_nVertices;
    const uint32_t* m_rowStart;
    const Vertex* m_heads;
    const ArcProperties* m_arcs;

    std::array<double, N_LEVELS> m_ceiling{};          ///< The greatest cost of each level.
    std::array<std::vector<Offer>, N_LEVELS> m_offers; ///< By the level of their cost.
    std::vector<Level> m_levelOf; ///< INSIDE, or the level of the vertex's best offer.
    std::vector<Arc> m_tree;      ///< In joining order, so it is the search's queue too.
    std::size_t m_nWaiting{0};    ///< Destinations outside the tree.
    std::size_t m_needed{0};      ///< The tree's size when a destination last joined.
};

} // namespace

MulticastTree
SolveGrow(const Digraph& graph,
          Vertex source,
          const std::vector<Vertex>& destinations,
          Objective objective)
{
    const Request request(boost::num_vertices(graph), source, destinations, objective);
    // With few destinations the bound is weak, and with few arcs it has little to save.
    if (request.CountDestinations() > boost::num_vertices(graph) / 16 &&
        boost::num_edges(graph) > 3 * std::size_t{boost::num_vertices(graph)})
    {
        if (auto tree = Growth(graph, request).Run(FindWitness(graph, request)))
        {
            return std::move(*tree);
        }
    }
    return Growth(graph, request).Run(std::nullopt).value();
}

} // namespace ns3::minmax
