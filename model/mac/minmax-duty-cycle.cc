// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-duty-cycle.h"

#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-log.h"
#include "ns3/minmax-radio-profile.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxDutyCycle);

namespace
{

/// Streams are keyed by session, and keep-alives belong to none.
constexpr uint32_t KEEP_ALIVE_STREAM = 0;

/**
 * When a frame was handed to its device. A real radio corrects the time that a frame announces by
 * the frame's wait for the channel, as the frame goes on the air. ns-3's MACs cannot.
 */
class HandOverTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::minmax::HandOverTag")
                                      .SetParent<Tag>()
                                      .SetGroupName("MinMaxTree")
                                      .AddConstructor<HandOverTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(uint64_t);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(static_cast<uint64_t>(time.GetTimeStep()));
    }

    void Deserialize(TagBuffer buffer) override
    {
        time = TimeStep(buffer.ReadU64());
    }

    void Print(std::ostream& out) const override
    {
        out << "handed over at " << time;
    }

    Time time;
};

SleepingRadio&
RequireSleepingRadio(const NodeContext& context)
{
    auto* radio = dynamic_cast<SleepingRadio*>(PeekPointer(context.transceiver));
    if (!radio || !context.medium.isBroadcast)
    {
        throw std::invalid_argument("radios sleep only on the links ideal, lr-wpan and wifi");
    }
    return *radio;
}

} // namespace

DutyCycle::Stream::Stream(DutyCycle& owner, Time usualPeriod, bool isSearchedFor)
    : follower(owner.m_timing, owner.m_clockRate, isSearchedFor ? usualPeriod : Time()),
      sender(owner.m_context,
             owner.m_timing,
             owner.m_clockRate,
             follower,
             usualPeriod,
             {[&owner](HeldFrame frame) { owner.SendNow(std::move(frame)); },
              [&owner](HeldFrame frame) { owner.SendWithPreamble(std::move(frame)); }})
{
}

DutyCycle::DutyCycle(NodeContext& context, const Traffic& traffic)
    : m_context(context),
      m_radio(RequireSleepingRadio(context)),
      m_meter(EnergyMeter::Find(context.node)),
      m_traffic(traffic),
      m_timing(*context.transceiver, context.settings.checkInterval.value(), traffic.mtu),
      m_clockRate(1 + context.Draw(-SleepTiming::DRIFT, SleepTiming::DRIFT)),
      m_firstCheck(Simulator::Now() + context.Draw(m_timing.checkInterval, 0, 1)),
      m_preambleAlarm([this] { EndPreamble(); }),
      m_reviewAlarm([this] { Review(); })
{
    if (m_meter)
    {
        m_meter->SetDutyCycled(m_timing.check.IsZero() ? 0
                                                       : m_timing.check.GetDouble() /
                                                             m_timing.checkInterval.GetDouble());
    }
    m_radio.SetPreambleCallback([this](const Preamble& preamble) { OnPreamble(preamble); });
    // Neighbours may take all around them to be awake, from a preamble before this node started.
    StayAwake(m_timing.preamble + m_timing.hold);
}

DutyCycle::~DutyCycle()
{
    m_radio.SetPreambleCallback(nullptr);
}

DutyCycle::Stream&
DutyCycle::GetStream(uint32_t session)
{
    const bool isData = session != KEEP_ALIVE_STREAM;
    const Time period = isData ? m_traffic.packetInterval : m_context.settings.keepAliveInterval;
    return m_streams.try_emplace(session, *this, period, isData).first->second;
}

bool
DutyCycle::HasSlotFor(const Outgoing& outgoing) const
{
    const Frame& frame = outgoing.frame;
    const bool isData =
        frame.message.type == Data::TYPE.code || frame.message.type == RETRANSMITTED_DATA_TYPE.code;
    // In a flood each node's slots would follow its neighbours' in circles, and never settle.
    return frame.slot || (m_traffic.isOnTrees && isData && frame.construction != FLOOD_TREE);
}

bool
DutyCycle::KeepsAwake(const Frame& frame) const
{
    const uint8_t code = frame.message.type;
    return m_traffic.isOnTrees && GetPhaseOf(code) != Phase::DATA && code != KeepAlive::TYPE.code &&
           code != PowerReport::TYPE.code;
}

Time
DutyCycle::Send(Outgoing outgoing, const Address& to)
{
    Time airtime = GetAirtimeOf(m_context, outgoing);
    if (!HasSlotFor(outgoing))
    {
        SendWithPreamble({std::move(outgoing), to});
        return airtime;
    }
    Stream& stream = GetStream(outgoing.frame.session);
    const auto data = Unpack<Data>(outgoing.frame.message);
    const bool isSource = data && data->hops == 1;
    if (isSource)
    {
        stream.follower.BecomeSource();
    }
    const bool isOwn = isSource || outgoing.frame.slot;
    stream.sender.Send({std::move(outgoing), to}, isOwn);
    return airtime;
}

bool
DutyCycle::AreReceiversAwake(const Outgoing& outgoing) const
{
    const Frame& frame = outgoing.frame;
    const Time arrival = Simulator::Now() + m_timing.patience + GetAirtimeOf(m_context, outgoing);
    const auto isAwake = [&](NodeId node) {
        const auto heard = m_heardUntil.find(node);
        return heard != m_heardUntil.end() && arrival < heard->second;
    };
    return arrival < m_allAwakeUntil ||
           (frame.receiver && !HasSlotFor(outgoing) && isAwake(*frame.receiver) &&
            std::all_of(frame.acks.begin(), frame.acks.end(), [&](const Acknowledgement& ack) {
                return isAwake(ack.node);
            }));
}

void
DutyCycle::SendWithPreamble(HeldFrame frame)
{
    if (m_preambleAlarm.IsSet())
    {
        // Only a preamble that keeps its receivers awake can bring more than it has announced.
        (m_preambleKeepsAwake ? m_behindPreamble : m_forNextPreamble).push_back(std::move(frame));
        return;
    }
    const bool areAwake = AreReceiversAwake(frame.outgoing);
    m_behindPreamble.push_back(std::move(frame));
    if (areAwake)
    {
        EndPreamble();
    }
    else
    {
        BeginPreamble();
    }
}

void
DutyCycle::BeginPreamble()
{
    if (!m_context.isAlive)
    {
        return;
    }
    Preamble preamble{m_context.id, m_timing.preamble, m_timing.patience};
    std::optional<double> powerDbm = -HUGE_VAL;
    bool isForData = true;
    m_preambleKeepsAwake = false;
    for (const auto& [outgoing, to] : m_behindPreamble)
    {
        const Frame& frame = outgoing.frame;
        preamble.listenFor += GetAirtimeOf(m_context, outgoing) + m_timing.access;
        ++preamble.frames;
        if (HasSlotFor(outgoing) && frame.session != 0)
        {
            preamble.session = frame.session;
        }
        // A preamble goes through no beam.
        powerDbm = powerDbm && outgoing.powerDbm && !outgoing.antenna
                       ? std::max(powerDbm, outgoing.powerDbm)
                       : std::nullopt;
        isForData &= outgoing.phase.value_or(GetPhaseOf(frame.message.type)) == Phase::DATA;
        m_preambleKeepsAwake |= KeepsAwake(frame);
    }
    if (m_preambleKeepsAwake)
    {
        preamble.listenFor = Max(preamble.listenFor, m_timing.hold);
        preamble.frames = 0;
        powerDbm.reset();
        m_allAwakeUntil = Simulator::Now() + preamble.duration + m_timing.hold;
    }
    StayAwake(preamble.duration);
    const Ptr<Packet> standIn = Create<Packet>();
    if (isForData)
    {
        standIn->AddPacketTag(DataTag());
    }
    if (!preamble.duration.IsZero())
    {
        const Transceiver& transceiver = *m_context.transceiver;
        FrameRecord record;
        record.time = Simulator::Now();
        record.phase = Phase::MAINTENANCE;
        record.type = "wake-up";
        record.sender = m_context.id;
        record.bytes = static_cast<uint32_t>(
            std::lround(preamble.duration.GetSeconds() * GetBitRate(transceiver) / 8));
        record.powerDbm =
            powerDbm ? transceiver.GetAppliedPowerDbm(*powerDbm) : transceiver.GetFullPowerDbm();
        m_context.traces.tx(record);
    }
    MINMAX_LOG(MinMaxDutyCycle, DEBUG, "node " << m_context.id << " wakes its neighbours");
    m_radio.SendPreamble(preamble, standIn, powerDbm);
    m_preambleAlarm.Set(preamble.duration);
}

void
DutyCycle::EndPreamble()
{
    std::vector<HeldFrame> frames = std::exchange(m_behindPreamble, {});
    for (auto frame = frames.begin(); frame != frames.end(); ++frame)
    {
        const uint32_t session = frame->outgoing.frame.session;
        if (HasSlotFor(frame->outgoing))
        {
            const bool isLast = std::none_of(frame + 1, frames.end(), [&](const HeldFrame& later) {
                return HasSlotFor(later.outgoing) && later.outgoing.frame.session == session;
            });
            GetStream(session).sender.Announce(frame->outgoing, isLast);
        }
        SendNow(std::move(*frame));
    }
    if (!m_forNextPreamble.empty())
    {
        m_behindPreamble = std::exchange(m_forNextPreamble, {});
        BeginPreamble();
    }
}

void
DutyCycle::SendNow(HeldFrame frame)
{
    Outgoing& outgoing = frame.outgoing;
    const Frame& header = outgoing.frame;
    if (KeepsAwake(header))
    {
        // After a repeat or a probe, somebody has evidently not been hearing this node.
        const bool isHeardByAll =
            frame.to.IsInvalid() && !outgoing.powerDbm && outgoing.concerned.empty() &&
            !(m_context.medium.isLossy && (header.isRetransmission || header.receiver));
        if (isHeardByAll && Simulator::Now() + m_timing.patience < m_allAwakeUntil)
        {
            m_allAwakeUntil = Max(m_allAwakeUntil, Simulator::Now() + m_timing.hold);
        }
        NoteControl();
    }
    StayAwake(GetAirtimeOf(m_context, outgoing));
    HandOverTag stamp;
    stamp.time = Simulator::Now();
    const Tag* tag = HasSlotFor(outgoing) ? &stamp : nullptr;
    m_context.EmitNow(std::move(outgoing), frame.to, tag);
}

// Control frames may bring new neighbours, which do not know when this node's keep-alives come.
void
DutyCycle::NoteControl()
{
    StayAwake(m_timing.hold);
    if (const auto keepAlives = m_streams.find(KEEP_ALIVE_STREAM); keepAlives != m_streams.end())
    {
        keepAlives->second.sender.Reintroduce();
    }
}

void
DutyCycle::OnFrame(const Frame& frame, const Packet& packet)
{
    const Time now = Simulator::Now();
    if (KeepsAwake(frame))
    {
        // Its sender's hold began as it handed the frame over, perhaps to a busy MAC.
        m_heardUntil[frame.sender] = now + m_timing.hold / 2;
        NoteControl();
    }
    if (HandOverTag stamp; packet.PeekPacketTag(stamp))
    {
        if (const auto announcement = Slots::Read(frame))
        {
            GetStream(frame.session).follower.OnFrame(frame, *announcement, stamp.time);
        }
    }
    for (Rendezvous& rendezvous : m_rendezvous)
    {
        if (rendezvous.sender == frame.sender && rendezvous.from <= now && now < rendezvous.until &&
            rendezvous.frames > 0)
        {
            rendezvous.until = --rendezvous.frames == 0 ? now : rendezvous.until;
            break;
        }
    }
    if (now >= m_awakeUntil)
    {
        m_reviewAlarm.SetNoLaterThan(Time()); // Not now: the PHY has yet to finish its reception.
    }
}

void
DutyCycle::RemoveHandOverTag(Packet& payload)
{
    HandOverTag stamp;
    payload.RemovePacketTag(stamp);
}

void
DutyCycle::OnPreamble(const Preamble& preamble)
{
    if (preamble.duration != m_timing.preamble)
    {
        throw std::invalid_argument(
            "sleeping neighbours need the same ChannelCheckInterval and the same energy model, "
            "and nodes " +
            std::to_string(preamble.sender) + " and " + std::to_string(m_context.id) + " differ");
    }
    const Time now = Simulator::Now();
    const Time end = now + preamble.duration;
    if (!preamble.duration.IsZero())
    {
        // The check that finds the preamble goes on until it has read one whole wake-up frame.
        const int64_t interval = m_timing.checkInterval.GetTimeStep();
        const int64_t wait = ((m_firstCheck - now).GetTimeStep() % interval + interval) % interval;
        const Time found = now + TimeStep(static_cast<uint64_t>(wait));
        const Time reading = m_context.transceiver->GetAirtime(Frame().GetSize()) * 2;
        m_rendezvous.push_back({preamble.sender, found, Min(found + reading, end), 0});
    }
    const Time guard = SleepTiming::GetGuard(preamble.duration);
    m_rendezvous.push_back(
        {preamble.sender, end - guard, end + preamble.listenFor, preamble.frames});
    if (preamble.session != 0)
    {
        GetStream(preamble.session).follower.OnPreamble(preamble.sender, end + preamble.listenFor);
    }
    Review();
}

void
DutyCycle::JoinTree(uint32_t session, uint32_t tree, std::optional<NodeId> parent)
{
    Stream& stream = GetStream(session);
    stream.follower.JoinTree(tree, parent);
    stream.sender.Reintroduce();
    m_reviewAlarm.SetNoLaterThan(Time());
}

void
DutyCycle::LeaveTree(uint32_t session, uint32_t tree)
{
    GetStream(session).follower.LeaveTree(tree);
}

void
DutyCycle::StayAwake(const Time& span)
{
    m_awakeUntil = Max(m_awakeUntil, Simulator::Now() + span);
    SetAsleep(false);
    m_reviewAlarm.SetNoLaterThan(m_awakeUntil - Simulator::Now());
}

void
DutyCycle::Review()
{
    if (!m_context.isAlive)
    {
        return;
    }
    const Time now = Simulator::Now();
    ListeningPlan plan{now, m_awakeUntil};
    m_rendezvous.remove_if([&](const Rendezvous& rendezvous) { return rendezvous.until <= now; });
    for (const Rendezvous& rendezvous : m_rendezvous)
    {
        plan.Add(rendezvous.from, rendezvous.until);
    }
    for (const auto& [session, stream] : m_streams)
    {
        stream.follower.Plan(plan);
    }
    Time next = plan.awakeUntil;
    if (plan.awakeUntil > now)
    {
        SetAsleep(false);
    }
    else if (m_isAsleep || m_radio.TrySleep())
    {
        SetAsleep(true);
        next = plan.nextWake;
    }
    else
    {
        next = now + Max(m_context.transceiver->GetAirtime(0) / 4, MicroSeconds(10));
    }
    if (next == Time::Max())
    {
        m_reviewAlarm.Cancel();
    }
    else
    {
        m_reviewAlarm.Set(next - now);
    }
}

void
DutyCycle::SetAsleep(bool isAsleep)
{
    if (std::exchange(m_isAsleep, isAsleep) == isAsleep || !m_context.isAlive)
    {
        return;
    }
    if (!isAsleep)
    {
        m_radio.WakeUp();
    }
    if (m_meter)
    {
        m_meter->SetAsleep(isAsleep);
    }
}

} // namespace ns3::minmax
