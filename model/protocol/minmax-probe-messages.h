// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PROBE_MESSAGES_H
#define MINMAX_PROBE_MESSAGES_H

// The messages of probe and bisect. Internal. doc/complexity.rst proves the rules stated here.

#include "ns3/minmax-agent-parts.h"

#include <limits>

namespace ns3::minmax::probe
{

/// Stands for no limit: every arc is within it, and a missing arc is not.
constexpr double UNLIMITED = std::numeric_limits<double>::max();

/// The wave that has no limit.
constexpr uint32_t FIRST_WAVE = 1;

/// One probe. The defaults are those of the first wave.
struct Wave
{
    uint32_t number{FIRST_WAVE}; ///< Travels as the message's round.
    double threshold{UNLIMITED};
    double ceiling{UNLIMITED}; ///< The upper bound: no later wave tries a heavier arc.
    uint8_t lastFailure{0};    ///< The number of the last wave that missed a destination.
    double floor{-NO_ARC};     ///< The threshold of that wave.

    /// \return whether a place in the tree, last confirmed in some wave, still stands in this one
    bool Keeps(uint32_t confirmedIn, double cost) const
    {
        return cost <= (confirmedIn > lastFailure ? threshold : floor);
    }

    template <class Io>
    void Fields(Io& io)
    {
        io(threshold, ceiling, lastFailure, floor);
    }
};

/// Where a node hangs in the tree.
struct Place
{
    NodeId parent{NO_NODE};
    double cost{NO_ARC}; ///< The heaviest arc on its path from the source.

    template <class Io>
    void Fields(Io& io)
    {
        io(parent, cost);
    }
};

/// What a wave found in a subtree.
struct Summary
{
    uint32_t destinations{0};
    double bottleneck{-NO_ARC}; ///< The highest cost of one of them.
    /// The highest cost of a node in the subtree, or of a neighbour that it took to be inside.
    double horizon{-NO_ARC};
    /**
     * The lightest arc to a node not known to be inside. The first wave leaves no such arc, and
     * brings back the heaviest of the destinations' lightest incoming arcs instead.
     */
    double bound{NO_ARC};

    template <class Io>
    void Fields(Io& io)
    {
        io(destinations, bottleneck, horizon, bound);
    }
};

/// Gives the sender's place to a neighbour that it does not ask to join.
struct Join : Place
{
    static constexpr MessageType TYPE{32, "probe-join"};
};

/// The Request of the first wave, which needs no Wave.
struct FirstRequest : Place
{
    static constexpr MessageType TYPE{33, "probe-survey"};
};

/// Asks outside nodes under the threshold to join, and children with a stale summary to renew it.
struct Request
{
    static constexpr MessageType TYPE{34, "probe-request"};

    Place place;
    Wave wave;

    template <class Io>
    void Fields(Io& io)
    {
        io(place, wave);
    }
};

/// The echo to the parent. From a node that asks nobody, it is the Join to the others too.
struct Report
{
    static constexpr MessageType TYPE{35, "probe-report"};

    Place place;
    Summary summary;

    template <class Io>
    void Fields(Io& io)
    {
        io(place, summary);
    }
};

/// A Prune that a dropped child, which may overhear it, can tell is not meant for it.
struct FinalPrune
{
    static constexpr MessageType TYPE{36, "probe-prune"};

    double bottleneck{0};
    uint32_t depth{0}; ///< The sender's.
    /// Whether the proof is a destination's own incoming arcs, and not a wave that failed.
    bool isProvedByIncomingArcs{false};

    template <class Io>
    void Fields(Io& io)
    {
        io(bottleneck, depth, isProvedByIncomingArcs);
    }
};

} // namespace ns3::minmax::probe

#endif // MINMAX_PROBE_MESSAGES_H
