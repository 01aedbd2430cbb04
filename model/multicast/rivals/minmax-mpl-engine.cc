// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-log.h"
#include "ns3/minmax-rival-messages.h"
#include "ns3/minmax-trickle.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <map>
#include <memory>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxMpl);

/**
 * The Multicast Protocol for Low-Power and Lossy Networks, RFC 7731. Every node buffers the latest
 * packets and repeats each under a Trickle timer; control messages show who lacks one.
 */
class MplEngine : public Engine
{
  public:
    static TypeId GetTypeId();

    const std::vector<MessageType>& GetMessageTypes() const override
    {
        static const std::vector<MessageType> types{MplData::TYPE, MplControl::TYPE};
        return types;
    }

    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet) override
    {
        Accept(session, sequence, 0, packet);
    }

    void Receive(const EngineFrame& frame) override;

  private:
    struct Buffered
    {
        Ptr<const Packet> payload;
        uint8_t hops{0};
        std::unique_ptr<Trickle> timer;
    };

    struct Seed
    {
        uint32_t minSequence{0};
        std::map<uint32_t, Buffered> buffered; ///< By sequence number; never empty.

        /// \return whether it would accept that packet
        bool Lacks(uint32_t sequence) const
        {
            return sequence >= minSequence && buffered.count(sequence) == 0;
        }
    };

    void Start() override;
    void DoDispose() override;
    Time GetLatency(uint32_t payloadBytes);
    std::unique_ptr<Trickle> MakeTimer(Trickle::Parameters parameters, std::function<void()> send);
    void Accept(uint32_t session, uint32_t sequence, uint8_t hops, Ptr<const Packet> payload);
    void SendData(uint32_t session, uint32_t sequence);
    void SendControl();
    void ReceiveData(const EngineFrame& frame, const MplData& data);
    void ReceiveControl(const MplControl& control);
    bool HasNewsForUs(const MplSeedInfo& theirs) const;

    bool m_isProactive{true};
    uint32_t m_bufferSize{0};
    Time m_dataImin;
    Time m_dataImax;
    uint32_t m_dataK{0};
    uint32_t m_dataExpirations{0};
    Time m_controlImin;
    Time m_controlImax;
    uint32_t m_controlK{0};
    uint32_t m_controlExpirations{0};
    std::map<uint32_t, Seed> m_seeds; ///< By session.
    std::unique_ptr<Trickle> m_controlTimer;
};

NS_OBJECT_ENSURE_REGISTERED(MplEngine);

TypeId
MplEngine::GetTypeId()
{
    const auto time = MakeTimeChecker(Time(), Days(365));
    static const TypeId tid =
        TypeId("ns3::minmax::MplEngine")
            .SetParent<Engine>()
            .SetGroupName("MinMaxTree")
            .AddConstructor<MplEngine>()
            .AddAttribute("ProactiveForwarding",
                          "Whether a new packet is passed on before a neighbour shows its lack.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&MplEngine::m_isProactive),
                          MakeBooleanChecker())
            .AddAttribute("BufferSize",
                          "How many of each seed's latest sequence numbers are buffered.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&MplEngine::m_bufferSize),
                          MakeUintegerChecker<uint32_t>(1, 32))
            .AddAttribute("DataImin",
                          "The shortest Trickle interval of a packet; 0 for 10 link latencies.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&MplEngine::m_dataImin),
                          time)
            .AddAttribute("DataImax",
                          "The longest Trickle interval of a packet; at least DataImin.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&MplEngine::m_dataImax),
                          time)
            .AddAttribute("DataK",
                          "How many copies heard in an interval suppress a packet; 0 for never.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&MplEngine::m_dataK),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("DataExpirations",
                          "For how many intervals a packet is offered.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&MplEngine::m_dataExpirations),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ControlImin",
                          "The shortest Trickle interval of control messages; 0 for 10 times the "
                          "worst link latency.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&MplEngine::m_controlImin),
                          time)
            .AddAttribute("ControlImax",
                          "The longest Trickle interval of control messages.",
                          TimeValue(Minutes(5)),
                          MakeTimeAccessor(&MplEngine::m_controlImax),
                          time)
            .AddAttribute("ControlK",
                          "How many consistent control messages suppress one; 0 for never.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&MplEngine::m_controlK),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("ControlExpirations",
                          "For how many intervals control messages follow a change; 0 turns "
                          "reactive forwarding off.",
                          UintegerValue(10),
                          MakeUintegerAccessor(&MplEngine::m_controlExpirations),
                          MakeUintegerChecker<uint32_t>());
    return tid;
}

void
MplEngine::Start()
{
    if (!m_isProactive && m_controlExpirations == 0)
    {
        throw std::invalid_argument("MPL needs ProactiveForwarding or some ControlExpirations");
    }
    // The worst case is taken to be a frame that waits for nine neighbours' frames.
    constexpr int WORST_CASE_FRAMES = 10;
    const Time worstLatency = GetLatency(0) * WORST_CASE_FRAMES;
    m_controlTimer = MakeTimer({m_controlImin.IsZero() ? worstLatency * 10 : m_controlImin,
                                m_controlImax,
                                m_controlK,
                                m_controlExpirations},
                               [this] { SendControl(); });
}

void
MplEngine::DoDispose()
{
    m_seeds.clear();
    m_controlTimer.reset();
    Engine::DoDispose();
}

/// \return how long a frame takes on a quiet channel; the medium gives that for a short frame
Time
MplEngine::GetLatency(uint32_t payloadBytes)
{
    const Time extra = GetHost().GetAirtime(payloadBytes) - GetHost().GetAirtime(Message::CAPACITY);
    return Max(GetHost().GetMedium().latency + Max(extra, Time()), MicroSeconds(1));
}

std::unique_ptr<Trickle>
MplEngine::MakeTimer(Trickle::Parameters parameters, std::function<void()> send)
{
    const auto draw = [this](const Time& span) { return span * GetHost().Draw(0, 1); };
    return std::make_unique<Trickle>(std::move(parameters), draw, std::move(send));
}

void
MplEngine::Accept(uint32_t session, uint32_t sequence, uint8_t hops, Ptr<const Packet> payload)
{
    Seed& seed = m_seeds[session];
    if (sequence - seed.minSequence >= m_bufferSize)
    {
        seed.minSequence = sequence - m_bufferSize + 1;
        seed.buffered.erase(seed.buffered.begin(), seed.buffered.lower_bound(seed.minSequence));
    }
    const Time shortest = m_dataImin.IsZero() ? GetLatency(payload->GetSize()) * 10 : m_dataImin;
    Buffered& buffered = seed.buffered[sequence];
    buffered = {payload,
                hops,
                MakeTimer({shortest, m_dataImax, m_dataK, m_dataExpirations},
                          [this, session, sequence] { SendData(session, sequence); })};
    if (m_isProactive)
    {
        buffered.timer->Reset();
    }
    m_controlTimer->Reset();
}

void
MplEngine::SendData(uint32_t session, uint32_t sequence)
{
    const auto& all = m_seeds.at(session).buffered;
    const Buffered& buffered = all.at(sequence);
    const MplData data{sequence, AddHop(buffered.hops), sequence == all.rbegin()->first};
    EngineFrame frame{session, Pack(0, data), buffered.payload, std::nullopt};
    frame.isTimed = true;
    GetHost().Send(frame);
}

void
MplEngine::SendControl()
{
    const auto send = [this](const MplControl& control) {
        EngineFrame frame{0, Pack(0, control), nullptr, std::nullopt};
        frame.isTimed = true;
        GetHost().Send(frame);
    };
    MplControl control{0, UINT16_MAX, {}};
    for (const auto& [session, seed] : m_seeds)
    {
        const auto number = static_cast<uint16_t>(session);
        if (control.seeds.size() == MplControl::MOST_SEEDS)
        {
            control.lastSession = number - 1;
            send(std::exchange(control, {number, UINT16_MAX, {}}));
        }
        MplSeedInfo info{number, seed.minSequence, 0};
        for (const auto& [sequence, buffered] : seed.buffered)
        {
            info.buffered |= 1U << (sequence - seed.minSequence);
        }
        control.seeds.push_back(info);
    }
    send(control);
}

void
MplEngine::Receive(const EngineFrame& frame)
{
    if (const auto data = Unpack<MplData>(frame.message); data && frame.payload)
    {
        ReceiveData(frame, *data);
    }
    else if (const auto control = Unpack<MplControl>(frame.message))
    {
        ReceiveControl(*control);
    }
}

void
MplEngine::ReceiveData(const EngineFrame& frame, const MplData& data)
{
    Seed& seed = m_seeds[frame.session];
    for (auto own = seed.buffered.lower_bound(data.sequence); own != seed.buffered.end(); ++own)
    {
        Trickle& timer = *own->second.timer;
        if (own->first == data.sequence)
        {
            timer.HearConsistent();
        }
        else if (data.isNewest && timer.IsRunning())
        {
            timer.Reset();
        }
    }
    if (seed.Lacks(data.sequence))
    {
        Accept(frame.session, data.sequence, data.hops, frame.payload);
        GetHost().Deliver(frame.session, data.sequence, frame.payload, data.hops);
    }
}

bool
MplEngine::HasNewsForUs(const MplSeedInfo& theirs) const
{
    const auto seed = m_seeds.find(theirs.session);
    bool hasNews = seed == m_seeds.end();
    for (uint32_t bit = 0; bit < 32 && !hasNews; ++bit)
    {
        hasNews = (theirs.buffered >> bit & 1) != 0 && seed->second.Lacks(theirs.minSequence + bit);
    }
    return hasNews;
}

void
MplEngine::ReceiveControl(const MplControl& control)
{
    bool isConsistent = std::none_of(control.seeds.begin(),
                                     control.seeds.end(),
                                     [this](const MplSeedInfo& one) { return HasNewsForUs(one); });
    for (auto own = m_seeds.lower_bound(control.firstSession);
         own != m_seeds.end() && own->first <= control.lastSession;
         ++own)
    {
        MplSeedInfo theirs{0, 0, 0}; // Of a seed that it does not list, it lacks everything.
        for (const MplSeedInfo& listed : control.seeds)
        {
            theirs = listed.session == own->first ? listed : theirs;
        }
        for (const auto& [sequence, buffered] : own->second.buffered)
        {
            const uint32_t bit = sequence - theirs.minSequence;
            if (sequence >= theirs.minSequence && (bit >= 32 || (theirs.buffered >> bit & 1) == 0))
            {
                buffered.timer->Reset();
                isConsistent = false;
            }
        }
    }
    MINMAX_LOG(MinMaxMpl,
               LOGIC,
               "node " << GetHost().GetId() << (isConsistent ? " agrees" : " disagrees")
                       << " with a control message");
    if (isConsistent)
    {
        m_controlTimer->HearConsistent();
    }
    else
    {
        m_controlTimer->Reset();
    }
}

} // namespace ns3::minmax
