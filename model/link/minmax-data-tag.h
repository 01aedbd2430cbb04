// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DATA_TAG_H
#define MINMAX_DATA_TAG_H

#include "ns3/tag.h"

namespace ns3::minmax
{

/// Marks a frame of the data plane for the energy accounts, under whatever headers a MAC adds.
class DataTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::DataTag")
                                      .SetParent<Tag>()
                                      .SetGroupName("MinMaxTree")
                                      .AddConstructor<DataTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 0;
    }

    void Serialize(TagBuffer /* buffer */) const override
    {
    }

    void Deserialize(TagBuffer /* buffer */) override
    {
    }

    void Print(std::ostream& out) const override
    {
        out << "data";
    }
};

} // namespace ns3::minmax

#endif // MINMAX_DATA_TAG_H
