// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REPAIR_RECORD_H
#define MINMAX_REPAIR_RECORD_H

#include "ns3/nstime.h"

#include <cstdint>
#include <optional>

namespace ns3::minmax
{

/// One change to a finished tree, and what the network did about it.
struct RepairRecord
{
    /// What happened.
    enum class Cause : uint8_t
    {
        DEATH,
        BROKEN_ARC, ///< An arc of the tree is gone or too heavy; `node` is its head.
        JOIN,
        LEAVE,
    };

    /// What it took, from the least to the most.
    enum class Remedy : uint8_t
    {
        NONE,    ///< The tree held as it was.
        PRUNE,   ///< A branch was cut off.
        GRAFT,   ///< Some nodes took new parents, and the old cut still proves the tree.
        REBUILD, ///< The source built a new tree.
        REFRESH, ///< Nodes were moving, and the next wave's tree took it in.
    };

    Cause cause{Cause::DEATH};   ///< What happened.
    uint32_t node{0};            ///< The ns-3 id of the node that it happened to.
    Time began;                  ///< When it happened; for a broken arc, when it was noticed.
    std::optional<Time> ended;   ///< When the tree held again; nothing if it does not yet.
    Remedy remedy{Remedy::NONE}; ///< What mended the tree.
    /// All frames but keep-alives and data, from then until the next change or the repair's last.
    uint64_t frames{0};
};

} // namespace ns3::minmax

#endif // MINMAX_REPAIR_RECORD_H
