// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-duplicate-cache.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-log.h"
#include "ns3/minmax-nhdp.h"
#include "ns3/minmax-rival-messages.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxSmf);

/// Simplified Multicast Forwarding, RFC 6621: a flood to all nodes, which only relays pass on.
class SmfEngine : public Engine
{
  public:
    static TypeId GetTypeId();

    const std::vector<MessageType>& GetMessageTypes() const override
    {
        static const std::vector<MessageType> types{SmfData::TYPE, SmfHello::TYPE};
        return types;
    }

    Time GetWarmUpTime() const override
    {
        // One hello each for links to be heard, symmetric and known two hops away, and for relays.
        return m_algorithmName == "cf" ? Time() : m_helloInterval * 4;
    }

    Time GetLongestPeriod() const override
    {
        return m_algorithmName == "cf" ? Time() : m_helloInterval;
    }

    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) override;
    void Receive(const EngineFrame& frame) override;

  private:
    enum class Algorithm
    {
        CLASSICAL_FLOODING,
        S_MPR,
        E_CDS,
    };

    struct Stream
    {
        DuplicateCache delivered;
        DuplicateCache decided; ///< Packets that were passed on, or are not to be.
    };

    void Start() override;
    void DoDispose() override;
    void SendHello();
    void ReceiveHello(const EngineFrame& frame, const SmfHello& hello);
    void ReceiveData(const EngineFrame& frame, const SmfData& data);

    std::string m_algorithmName;
    Time m_helloInterval;
    uint32_t m_holdIntervals{0};
    Algorithm m_algorithm{Algorithm::E_CDS};
    std::optional<Nhdp> m_nhdp;
    std::map<uint32_t, Stream> m_streams; ///< By session.
    Alarm m_helloAlarm{[this] { SendHello(); }};
};

NS_OBJECT_ENSURE_REGISTERED(SmfEngine);

TypeId
SmfEngine::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::SmfEngine")
            .SetParent<Engine>()
            .SetGroupName("MinMaxTree")
            .AddConstructor<SmfEngine>()
            .AddAttribute("RelayAlgorithm",
                          "Who passes packets on: e-cds, s-mpr, or cf for every node.",
                          StringValue("e-cds"),
                          MakeStringAccessor(&SmfEngine::m_algorithmName),
                          MakeStringChecker())
            .AddAttribute("HelloInterval",
                          "The longest time between two hellos.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&SmfEngine::m_helloInterval),
                          MakeTimeChecker(MilliSeconds(1), Days(365)))
            .AddAttribute("HoldIntervals",
                          "For how many hello intervals what a hello says is believed.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&SmfEngine::m_holdIntervals),
                          MakeUintegerChecker<uint32_t>(1, 100));
    return tid;
}

void
SmfEngine::Start()
{
    const std::map<std::string, Algorithm> algorithms{{"cf", Algorithm::CLASSICAL_FLOODING},
                                                      {"s-mpr", Algorithm::S_MPR},
                                                      {"e-cds", Algorithm::E_CDS}};
    if (algorithms.count(m_algorithmName) == 0)
    {
        throw std::invalid_argument("the attribute RelayAlgorithm must be e-cds, s-mpr or cf");
    }
    m_algorithm = algorithms.at(m_algorithmName);
    if (m_algorithm != Algorithm::CLASSICAL_FLOODING)
    {
        m_nhdp.emplace(GetHost().GetId(), m_helloInterval * m_holdIntervals);
        m_helloAlarm.Set(m_helloInterval * GetHost().Draw(0, 1));
    }
}

void
SmfEngine::DoDispose()
{
    m_helloAlarm.Cancel();
    Engine::DoDispose();
}

void
SmfEngine::SendHello()
{
    m_helloAlarm.Set(m_helloInterval * GetHost().Draw(0.75, 1));
    const Time now = Simulator::Now();
    std::vector<uint8_t> list;
    for (const AdvertisedLink& link : m_nhdp->ListLinks(m_algorithm == Algorithm::S_MPR, now))
    {
        list.insert(list.end(),
                    {static_cast<uint8_t>(link.node >> 16),
                     static_cast<uint8_t>(link.node >> 8),
                     static_cast<uint8_t>(link.node),
                     link.status,
                     link.priority});
    }
    const Message hello = Pack(0, SmfHello{m_nhdp->RenewPriority(now)});
    const std::size_t room =
        std::max((GetHost().GetMaxPayloadBytes() - hello.size) / SmfHello::LINK_BYTES, 1U) *
        SmfHello::LINK_BYTES;
    std::size_t sent = 0;
    do
    {
        const auto bytes = static_cast<uint32_t>(std::min(room, list.size() - sent));
        const auto part = bytes > 0 ? Create<Packet>(&list[sent], bytes) : nullptr;
        GetHost().Send({0, hello, part, std::nullopt}, Phase::MAINTENANCE);
        sent += bytes;
    } while (sent < list.size());
}

void
SmfEngine::Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet)
{
    Stream& stream = m_streams[session];
    stream.delivered.Insert(sequence);
    stream.decided.Insert(sequence);
    GetHost().Send({session, Pack(0, SmfData{sequence, 1}), packet, std::nullopt});
}

void
SmfEngine::Receive(const EngineFrame& frame)
{
    if (const auto data = Unpack<SmfData>(frame.message); data && frame.payload)
    {
        ReceiveData(frame, *data);
    }
    else if (const auto hello = Unpack<SmfHello>(frame.message); hello && m_nhdp)
    {
        ReceiveHello(frame, *hello);
    }
}

void
SmfEngine::ReceiveHello(const EngineFrame& frame, const SmfHello& hello)
{
    std::vector<uint8_t> list(frame.payload ? frame.payload->GetSize() : 0);
    if (!list.empty())
    {
        frame.payload->CopyData(list.data(), static_cast<uint32_t>(list.size()));
    }
    std::vector<AdvertisedLink> links;
    for (std::size_t at = 0; at + SmfHello::LINK_BYTES <= list.size(); at += SmfHello::LINK_BYTES)
    {
        links.push_back({static_cast<NodeId>(list[at] << 16 | list[at + 1] << 8 | list[at + 2]),
                         static_cast<AdvertisedLink::Status>(list[at + 3]),
                         list[at + 4]});
    }
    m_nhdp->Hear(frame.sender, hello.priority, links, Simulator::Now());
}

void
SmfEngine::ReceiveData(const EngineFrame& frame, const SmfData& data)
{
    Stream& stream = m_streams[frame.session];
    const Time now = Simulator::Now();
    // With S-MPR the first copy from a symmetric neighbour decides, and other copies do not count.
    const bool decides = m_algorithm != Algorithm::S_MPR || m_nhdp->IsSymmetric(frame.sender, now);
    if (decides && stream.decided.Insert(data.sequence))
    {
        const bool isRelay = m_algorithm == Algorithm::S_MPR
                                 ? m_nhdp->IsSelectedBy(frame.sender, now)
                                 : !m_nhdp || m_nhdp->IsEcdsRelay(now);
        if (isRelay)
        {
            MINMAX_LOG(MinMaxSmf,
                       LOGIC,
                       "node " << GetHost().GetId() << " relays packet " << data.sequence);
            const SmfData next{data.sequence, AddHop(data.hops)};
            GetHost().Send({frame.session, Pack(0, next), frame.payload, std::nullopt});
        }
    }
    if (stream.delivered.Insert(data.sequence))
    {
        GetHost().Deliver(frame.session, data.sequence, frame.payload, data.hops);
    }
}

} // namespace ns3::minmax
