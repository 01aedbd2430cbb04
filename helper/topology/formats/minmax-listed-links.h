// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LISTED_LINKS_H
#define MINMAX_LISTED_LINKS_H

#include "ns3/minmax-topology-draft.h"

#include <optional>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// The links of a format in which a pair that is listed both ways has a weight for each direction.
/// Internal.
class ListedLinks
{
  public:
    /// What a link means when its reverse is not listed.
    enum class Lone
    {
        BOTH_WAYS,
        BOTH_WAYS_IF_ALL_ARE, ///< A single listed reverse shows that the graph is directed.
    };

    explicit ListedLinks(TopologyDraft& draft);

    /// Add a link to the draft as an arc.
    void Add(Vertex tail, Vertex head, std::optional<double> weight);

    /// Add the reverses that the file implies, and say how it was read.
    void AddReverses(Lone lone);

  private:
    TopologyDraft& m_draft;
    std::vector<std::pair<Vertex, Vertex>> m_ends; ///< Of links without a weight too.
};

} // namespace ns3::minmax

#endif // MINMAX_LISTED_LINKS_H
