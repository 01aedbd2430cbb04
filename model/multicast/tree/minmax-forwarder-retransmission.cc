// SPDX-License-Identifier: GPL-2.0-only

// How a node asks for the packets that it has missed, and repeats those that others have.

#include "ns3/minmax-forwarder.h"
#include "ns3/minmax-log.h"

#include <algorithm>
#include <bitset>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxRetransmission);

namespace
{

/// The bits of Data::passed.
constexpr uint32_t NACK_WINDOW = 32;

/// Calls `visit` with each sequence number that a set of bits before `sequence` names.
template <class Visitor>
void
ForEachEarlier(uint32_t sequence, uint32_t bits, Visitor visit)
{
    for (uint32_t back = std::min(sequence, NACK_WINDOW); back > 0; --back)
    {
        if (const uint32_t bit = 1U << (back - 1); (bits & bit) != 0)
        {
            visit(sequence - back, bit);
        }
    }
}

} // namespace

uint32_t
Forwarder::Keep(uint32_t sequence, const Datagram& datagram)
{
    auto& passed = m_traffic->passed;
    uint32_t bits = 0;
    for (const auto& [earlier, other] : passed)
    {
        if (earlier < sequence && sequence - earlier <= NACK_WINDOW)
        {
            bits |= 1U << (sequence - earlier - 1);
        }
    }
    passed.emplace(sequence, datagram);
    if (passed.size() > NACK_WINDOW + 1)
    {
        passed.erase(passed.begin());
    }
    return bits;
}

void
Forwarder::AskForMissing(const EngineFrame& frame, const Data& data)
{
    Traffic& traffic = *m_traffic;
    RepairRequest request{data.sequence, 0, false};
    ForEachEarlier(data.sequence, data.passed, [&](uint32_t sequence, uint32_t bit) {
        const bool isNeedless =
            sequence < traffic.firstWanted || traffic.delivered.Contains(sequence);
        request.missing |= isNeedless ? 0 : bit;
    });
    const Neighbour* holder = m_neighbourhood.GetTable().Find(frame.sender);
    const bool isMoving = m_neighbourhood.IsSuspended();
    if (request.missing == 0 || Simulator::Now() < traffic.nextRequest ||
        (!isMoving && (!holder || !holder->out)))
    {
        return;
    }
    // Long enough for the request and its answer, so that one loss is asked for once.
    TransmitQueue& queue = m_neighbourhood.GetQueue();
    traffic.nextRequest = Simulator::Now() + (queue.GetDataJitter() + m_context.medium.latency) * 2;
    const uint32_t tries = traffic.unansweredRequests++ + (m_neighbourhood.IsFading() ? 1 : 0);
    request.isUrgent = m_context.medium.isContended && tries % 2 == 1;
    MINMAX_LOG(MinMaxRetransmission,
               INFO,
               "node " << m_context.id << " asks node " << frame.sender << " for packets before "
                       << data.sequence);
    const auto powerDbm = isMoving || request.isUrgent
                              ? std::nullopt
                              : m_context.GetDataPowerDbm(holder->GetNeededPowerDbm());
    Outgoing outgoing =
        MakeFrame(Pack(0, request), frame.construction, nullptr, {frame.sender, powerDbm, nullptr});
    outgoing.avoidsUnicast = !request.isUrgent;
    SendInCopies(outgoing);
}

void
Forwarder::Retransmit(const EngineFrame& frame, const RepairRequest& request)
{
    Traffic& traffic = GetTraffic();
    traffic.power.OnLosses(frame.sender, std::bitset<NACK_WINDOW>(request.missing).count());
    const Fanout fanout = GetFanout(frame.construction).value_or(Fanout());
    const auto toAsker = std::find_if(fanout.begin(), fanout.end(), [&](const Transmission& one) {
        return !one.receiver || one.receiver == frame.sender;
    });
    if (toAsker == fanout.end())
    {
        return;
    }
    Transmission transmission =
        request.isUrgent ? Transmission{frame.sender, {}, nullptr} : *toAsker;
    if (m_context.medium.isContended && !transmission.antenna && transmission.powerDbm)
    {
        transmission.powerDbm = std::max(transmission.powerDbm, traffic.power.GetLastPowerDbm());
    }
    TransmitQueue& queue = m_neighbourhood.GetQueue();
    ForEachEarlier(request.sequence, request.missing, [&](uint32_t sequence, uint32_t /* bit */) {
        const auto kept = traffic.passed.find(sequence);
        if (kept == traffic.passed.end() || queue.IsWaiting(kept->second.payload))
        {
            return;
        }
        Data data{sequence, 0, kept->second.hops, 0};
        data.CountHop();
        Message message = Pack(0, data);
        message.type = RETRANSMITTED_DATA_TYPE.code;
        // On the asker's tree, so that it reaches those who are below the asker now.
        Outgoing outgoing =
            MakeFrame(message, frame.construction, kept->second.payload, transmission);
        outgoing.avoidsUnicast = !request.isUrgent;
        SendInCopies(outgoing);
    });
}

// A NACK and its answer must both arrive before the packet is forgotten. A radio's MAC sees to
// that.
void
Forwarder::SendInCopies(const Outgoing& outgoing)
{
    const double loss = m_context.medium.isContended ? 0 : m_neighbourhood.GetLossRate();
    const int copies = loss > 0.5 ? 3 : loss > 0.33 ? 2 : 1;
    for (int copy = 0; copy < copies; ++copy)
    {
        m_neighbourhood.GetQueue().SendData(outgoing);
    }
}

} // namespace ns3::minmax
