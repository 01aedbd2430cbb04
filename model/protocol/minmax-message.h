// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MESSAGE_H
#define MINMAX_MESSAGE_H

#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// A node's address in messages: its ns-3 node id.
using NodeId = uint32_t;

/// A kind of message. Codes from FIRST_USER_CODE on are free for protocols outside the module.
struct MessageType
{
    /// The module keeps all lower codes for itself.
    static constexpr uint8_t FIRST_USER_CODE = 128;

    uint8_t code;     ///< On the wire.
    const char* name; ///< In counts and traces.
};

/**
 * What one node tells its neighbours: a type, a round and a serialised body.
 *
 * A body is a struct with a `static constexpr MessageType TYPE` and a member
 * `template <class Io> void Fields(Io& io)` that calls `io(field, ...)`. A field is a bool, an
 * unsigned integer, a float, a double, another struct with `Fields`, or a vector of those.
 */
struct Message
{
    /// What an 802.15.4 frame holds beside the shortest frame header.
    static constexpr std::size_t CAPACITY = 100;
    /// The longest body that an agent may send: it still fits beside the longest frame header.
    static constexpr std::size_t AGENT_CAPACITY = 76;

    uint8_t type{0};                      ///< The code of its MessageType.
    uint8_t size{0};                      ///< How many bytes of the body are in use.
    uint32_t round{0};                    ///< From 1, or 0 for a message that belongs to no round.
    std::array<uint8_t, CAPACITY> body{}; ///< The packed fields.
};

namespace detail
{

/// The unsigned integer that holds the bits of a scalar field.
template <class T>
using Bits =
    std::conditional_t<sizeof(T) == 8,
                       uint64_t,
                       std::conditional_t<sizeof(T) == 4,
                                          uint32_t,
                                          std::conditional_t<sizeof(T) == 2, uint16_t, uint8_t>>>;

template <class T, class = void>
inline constexpr bool IS_LIST = false;
template <class T>
inline constexpr bool IS_LIST<T, std::void_t<typename T::value_type>> = true;

/// Appends fields to a body, most significant byte first.
class BodyWriter
{
  public:
    explicit BodyWriter(Message& message)
        : m_message(message)
    {
    }

    template <class... T>
    void operator()(T&... fields)
    {
        (Write(fields), ...);
    }

  private:
    template <class T>
    void Write(T& field)
    {
        if constexpr (std::is_arithmetic_v<T>)
        {
            if (m_message.size + sizeof(T) > Message::CAPACITY)
            {
                throw std::length_error("a message outgrows an 802.15.4 frame");
            }
            Bits<T> bits;
            std::memcpy(&bits, &field, sizeof(T));
            for (std::size_t byte = sizeof(T); byte-- > 0;)
            {
                m_message.body[m_message.size++] = static_cast<uint8_t>(bits >> (8 * byte));
            }
        }
        else if constexpr (IS_LIST<T>)
        {
            auto count = static_cast<uint8_t>(field.size());
            Write(count);
            for (auto& item : field)
            {
                Write(item);
            }
        }
        else
        {
            field.Fields(*this);
        }
    }

    Message& m_message;
};

/// Reads what BodyWriter wrote, and notes a body that is too short instead of overrunning it.
class BodyReader
{
  public:
    explicit BodyReader(const Message& message)
        : m_message(message)
    {
    }

    template <class... T>
    void operator()(T&... fields)
    {
        (Read(fields), ...);
    }

    bool HasReadExactlyAll() const
    {
        return m_next == m_message.size;
    }

  private:
    template <class T>
    void Read(T& field)
    {
        if constexpr (std::is_arithmetic_v<T>)
        {
            Bits<T> bits = 0;
            if (m_next + sizeof(T) <= m_message.size)
            {
                const uint8_t* bytes = &m_message.body[m_next];
                // Unrolled, it compiles to one load; every receiver of a broadcast runs it.
#pragma GCC unroll 8
                for (std::size_t byte = 0; byte < sizeof(T); ++byte)
                {
                    bits = static_cast<Bits<T>>(bits << 8 | bytes[byte]);
                }
            }
            m_next += sizeof(T);
            if constexpr (std::is_same_v<T, bool>)
            {
                field = bits != 0;
            }
            else
            {
                std::memcpy(&field, &bits, sizeof(T));
            }
        }
        else if constexpr (IS_LIST<T>)
        {
            uint8_t count = 0;
            Read(count);
            if (count > field.max_size())
            {
                m_next = Message::CAPACITY + 1;
                return;
            }
            field.resize(count);
            for (auto& item : field)
            {
                Read(item);
            }
        }
        else
        {
            field.Fields(*this);
        }
    }

    const Message& m_message;
    std::size_t m_next{0};
};

} // namespace detail

/// \return the message that carries a body in a round
template <class Body>
Message
Pack(uint32_t round, Body body)
{
    Message message;
    message.type = Body::TYPE.code;
    message.round = round;
    detail::BodyWriter writer(message);
    body.Fields(writer);
    return message;
}

/// \return the body of a message, or nothing if it has another type or the wrong length
template <class Body>
std::optional<Body>
Unpack(const Message& message)
{
    if (message.type != Body::TYPE.code)
    {
        return std::nullopt;
    }
    Body body{};
    detail::BodyReader reader(message);
    body.Fields(reader);
    return reader.HasReadExactlyAll() ? std::optional<Body>(std::move(body)) : std::nullopt;
}

} // namespace ns3::minmax

#endif // MINMAX_MESSAGE_H
