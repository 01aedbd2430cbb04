// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PATH_WATCH_H
#define MINMAX_PATH_WATCH_H

#include "ns3/minmax-arc.h"

#include <functional>
#include <set>
#include <vector>

namespace ns3::minmax
{

/// Follows which members a source can reach, as nodes die and their arcs change.
class PathWatch
{
  public:
    struct Finding
    {
        bool isAnyCutOff;      ///< A living member that has had a path has none.
        bool isNoneLeft;       ///< No living member has one.
        bool isBeyondRecovery; ///< The source is dead, or all members are: no new arc can help.
    };

    void SetArcs(std::vector<Arc> arcs);

    Finding Review(Vertex source,
                   const std::vector<Vertex>& members,
                   const std::function<bool(Vertex)>& isAlive);

  private:
    std::vector<Arc> m_arcs;
    std::set<Vertex> m_everReached;
};

} // namespace ns3::minmax

#endif // MINMAX_PATH_WATCH_H
