// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PIECE_TAG_H
#define MINMAX_PIECE_TAG_H

#include "ns3/tag.h"

namespace ns3::minmax
{

/// Tells observers which part of a datagram a packet is. No protocol reads it.
class PieceTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::PieceTag")
                                      .SetParent<Tag>()
                                      .SetGroupName("MinMaxTree")
                                      .AddConstructor<PieceTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(index) + sizeof(count);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU16(index);
        buffer.WriteU16(count);
    }

    void Deserialize(TagBuffer buffer) override
    {
        index = buffer.ReadU16();
        count = buffer.ReadU16();
    }

    void Print(std::ostream& out) const override
    {
        out << "piece " << index + 1 << " of " << count;
    }

    uint16_t index{0}; ///< From 0. The pieces have consecutive sequence numbers.
    uint16_t count{1};
};

} // namespace ns3::minmax

#endif // MINMAX_PIECE_TAG_H
