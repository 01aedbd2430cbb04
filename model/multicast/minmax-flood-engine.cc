// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-duplicate-cache.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-node-messages.h"

#include <map>

namespace ns3::minmax
{

/// Every node passes on every packet once, at full power. It needs no control frame at all.
class FloodEngine : public Engine
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::FloodEngine")
                                      .SetParent<Engine>()
                                      .SetGroupName("MinMaxTree")
                                      .AddConstructor<FloodEngine>();
        return tid;
    }

    const std::vector<MessageType>& GetMessageTypes() const override
    {
        static const std::vector<MessageType> types{Data::TYPE};
        return types;
    }

    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) override
    {
        m_seen[session].Insert(sequence);
        Forward(session, {sequence, 0, 0, 0}, packet);
    }

    void Receive(const EngineFrame& frame) override
    {
        const auto data = Unpack<Data>(frame.message);
        if (data && frame.payload && m_seen[frame.session].Insert(data->sequence))
        {
            Forward(frame.session, *data, frame.payload);
            GetHost().Deliver(frame.session, data->sequence, frame.payload, data->hops);
        }
    }

  private:
    void Forward(uint32_t session, Data data, Ptr<const Packet> payload)
    {
        data.CountHop();
        GetHost().Send({session, Pack(0, data), payload, std::nullopt});
    }

    std::map<uint32_t, DuplicateCache> m_seen; ///< By session.
};

NS_OBJECT_ENSURE_REGISTERED(FloodEngine);

} // namespace ns3::minmax
