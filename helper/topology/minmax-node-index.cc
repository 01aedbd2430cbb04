// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-index.h"

#include "ns3/minmax-text.h"

#include <cstring>
#include <functional>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// \return the value of an id that is the usual spelling of a small number: "7", but not "07"
std::optional<size_t>
ToSmallNumber(std::string_view id)
{
    constexpr size_t MOST_DIGITS = 7;
    constexpr size_t BOUND = size_t{1} << 21U;
    if (id.empty() || id.size() > MOST_DIGITS || (id[0] == '0' && id.size() > 1))
    {
        return std::nullopt;
    }
    size_t number = 0;
    for (const char c : id)
    {
        if (!IsDigit(c))
        {
            return std::nullopt;
        }
        number = 10 * number + (c - '0');
    }
    return number < BOUND ? std::optional(number) : std::nullopt;
}

} // namespace

Vertex
NodeIndex::Add(std::string_view id)
{
    Vertex* vertex = nullptr;
    if (const auto number = ToSmallNumber(id))
    {
        if (*number >= m_byNumber.size())
        {
            m_byNumber.resize(*number + 1, NONE);
        }
        vertex = &m_byNumber[*number];
    }
    else
    {
        if (2 * m_usedSlots >= m_slots.size())
        {
            Grow();
        }
        const Key key = MakeKey(id);
        Slot& slot = m_slots[Probe(id, key)];
        m_usedSlots += slot.vertex == NONE ? 1 : 0;
        slot.key = key;
        vertex = &slot.vertex;
    }
    if (*vertex == NONE)
    {
        *vertex = m_names.size();
        m_names.emplace_back(id);
    }
    return *vertex;
}

std::optional<Vertex>
NodeIndex::Find(std::string_view id) const
{
    Vertex vertex = NONE;
    if (const auto number = ToSmallNumber(id))
    {
        vertex = *number < m_byNumber.size() ? m_byNumber[*number] : NONE;
    }
    else
    {
        vertex = m_slots[Probe(id, MakeKey(id))].vertex;
    }
    return vertex == NONE ? std::nullopt : std::optional(vertex);
}

std::vector<std::string>
NodeIndex::TakeNames()
{
    return std::exchange(*this, {}).m_names;
}

NodeIndex::Key
NodeIndex::MakeKey(std::string_view id)
{
    Key key{};
    if (id.size() <= key.size())
    {
        id.copy(key.data(), id.size());
    }
    else
    {
        const size_t hash = std::hash<std::string_view>()(id);
        std::memcpy(&key[1], &hash, sizeof hash);
    }
    return key;
}

size_t
NodeIndex::Probe(std::string_view id, const Key& key) const
{
    const size_t mask = m_slots.size() - 1;
    size_t at = std::hash<std::string_view>()({key.data(), key.size()}) & mask;
    while (m_slots[at].vertex != NONE &&
           (std::memcmp(m_slots[at].key.data(), key.data(), key.size()) != 0 ||
            (key[0] == 0 && m_names[m_slots[at].vertex] != id)))
    {
        at = (at + 1) & mask;
    }
    return at;
}

void
NodeIndex::Grow()
{
    for (const Slot& slot : std::exchange(m_slots, std::vector<Slot>(2 * m_slots.size())))
    {
        if (slot.vertex != NONE)
        {
            m_slots[Probe(m_names[slot.vertex], slot.key)] = slot;
        }
    }
}

} // namespace ns3::minmax
