// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_INDEX_H
#define MINMAX_NODE_INDEX_H

#include "ns3/minmax-arc.h"

#include <array>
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

    /// A short id itself, which saves a second cache miss; for a long one, a zero and its hash.
    using Key = std::array<char, 12>;

    struct Slot
    {
        Key key{};
        Vertex vertex{NONE};
    };

    static Key MakeKey(std::string_view id);

    /// \return the slot that holds the id, or the free one where it belongs
    size_t Probe(std::string_view id, const Key& key) const;
    void Grow();

    std::vector<std::string> m_names;
    std::vector<Vertex> m_byNumber;
    std::vector<Slot> m_slots = std::vector<Slot>(16); ///< A power of two, at most half full.
    size_t m_usedSlots{0};
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_INDEX_H
