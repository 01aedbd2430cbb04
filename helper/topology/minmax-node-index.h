// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_INDEX_H
#define MINMAX_NODE_INDEX_H

#include "ns3/minmax-arc.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/**
 * Numbers node ids in order of appearance. Internal.
 *
 * It is asked twice a row, so it sets the speed of reading. Small decimal ids, the usual kind in
 * large files, index an array; others go through a flat hash table.
 */
class NodeIndex
{
  public:
    /// \return the vertex of an id, which is the next free one if the id is new
    Vertex Add(std::string_view id);

    std::optional<Vertex> Find(std::string_view id) const;

    size_t GetSize() const
    {
        return m_names.size();
    }

    /// \return the ids by vertex
    const std::vector<std::string>& GetNames() const
    {
        return m_names;
    }

    /// \return the ids by vertex; the index is empty afterwards
    std::vector<std::string> TakeNames();

  private:
    static constexpr Vertex NONE = UINT32_MAX;

    struct Slot
    {
        uint32_t hash{0};
        Vertex vertex{NONE};
    };

    /// \return the slot that holds the id, or the free one where it belongs
    size_t Probe(std::string_view id, uint32_t hash) const;
    void Grow();

    std::vector<std::string> m_names;
    std::vector<Vertex> m_byNumber;
    std::vector<Slot> m_slots = std::vector<Slot>(16); ///< A power of two, at most half full.
    size_t m_usedSlots{0};
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_INDEX_H
