// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-link-monitor.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// The accepted chance, for each link and interval, of taking a living neighbour for dead.
constexpr double FALSE_ALARM_CHANCE = 1e-7;
/// The quality assumed for each hop of a reverse path, whose hellos this node has not counted.
constexpr double UNSEEN_HOP_QUALITY = 0.6;
constexpr int64_t LEAST_PERIOD_INTERVALS = 2;

/// \return a cautious guess at the share of a neighbour's frames that arrive
double
GuessQuality(const Neighbour& neighbour)
{
    // Two more frames, counted as lost, allow for a link that was merely lucky.
    const double quality = neighbour.in
                               ? neighbour.heard / (neighbour.sent + 2.0)
                               : std::pow(UNSEEN_HOP_QUALITY, std::min(neighbour.reverseHops, 8U));
    return std::clamp(quality, 0.01, 0.8);
}

/// \return how many frames in a row a living neighbour loses only with FALSE_ALARM_CHANCE
double
CountToFalseAlarm(double quality)
{
    return std::log(FALSE_ALARM_CHANCE) / std::log1p(-quality);
}

} // namespace

LinkMonitor::LinkMonitor(const NodeContext& context,
                         NeighbourTable& neighbours,
                         TransmitQueue& queue,
                         Discovery& discovery,
                         KeepAliveHook complete)
    : m_context(context),
      m_neighbours(neighbours),
      m_queue(queue),
      m_discovery(discovery),
      m_complete(std::move(complete)),
      m_keepAliveAlarm([this] { SendKeepAlive(); }),
      m_silenceAlarm([this] { DropSilent(); }),
      m_probeAlarm([this] { Probe(); })
{
}

void
LinkMonitor::Start()
{
    if (m_context.settings.HasKeepAlives())
    {
        m_keepAliveAlarm.Set(m_context.Draw(GetKeepAlivePeriod(), 1, 2));
    }
}

void
LinkMonitor::Stop()
{
    m_checks.clear();
    m_keepAliveAlarm.Cancel();
    m_silenceAlarm.Cancel();
    m_probeAlarm.Cancel();
}

Time
LinkMonitor::GetKeepAlivePeriod() const
{
    // Among many neighbours, keep-alives must leave most of the channel to the data.
    return Max(m_context.settings.keepAliveInterval,
               m_neighbours.GetBaseInterval() * LEAST_PERIOD_INTERVALS);
}

Time
LinkMonitor::GetDetour(const Neighbour& neighbour) const
{
    // Longer paths share the landmark, and queue there.
    constexpr uint32_t LOCAL_HOPS = 4;
    const Time interval = m_neighbours.GetBaseIntervalWith(neighbour);
    return interval * int64_t{neighbour.reverseHops} +
           (neighbour.reverseHops > LOCAL_HOPS ? m_neighbours.GetCrossingTime() : Time());
}

Time
LinkMonitor::GetAllowedSilence(const Neighbour& neighbour) const
{
    const double missed = m_context.medium.isLossy ? CountToFalseAlarm(GuessQuality(neighbour)) : 2;
    return Max(GetKeepAlivePeriod(), neighbour.baseInterval * LEAST_PERIOD_INTERVALS) *
               std::lround(missed + 1) +
           GetDetour(neighbour);
}

void
LinkMonitor::SendKeepAlive()
{
    // Never early, so that there is at most one in each interval.
    // Sleeping neighbours must be able to tell the time; the slots scatter the frames instead.
    const bool hasSlot = m_context.dutyCycle != nullptr;
    m_keepAliveAlarm.Set(hasSlot ? GetKeepAlivePeriod()
                                 : m_context.Draw(GetKeepAlivePeriod(), 1, 1.1));
    KeepAlive keepAlive = m_discovery.MakeKeepAlive();
    Outgoing outgoing;
    m_complete(keepAlive, outgoing.frame);
    outgoing.frame.message = Pack(0, keepAlive);
    outgoing.frame.slot = hasSlot ? std::optional(Frame::Slot{}) : std::nullopt;
    m_queue.SendFirst(outgoing);
    outgoing.frame.slot.reset();
    m_neighbours.ForEachLinked([&](const Neighbour& neighbour) {
        if (!neighbour.out)
        {
            m_queue.AddressTo(outgoing.frame, neighbour);
            m_queue.SendFirst(outgoing);
        }
    });
    DropSilent();
}

// All neighbours of a dead node heard the same last frame, and so notice its death together.
void
LinkMonitor::DropSilent()
{
    const Time now = Simulator::Now();
    const Time period = GetKeepAlivePeriod();
    for (Neighbour* neighbour : m_neighbours.GetAll())
    {
        if (!neighbour->IsLinked() || now - neighbour->lastHeard < period + period / 2)
        {
            continue;
        }
        const Time left = neighbour->lastHeard + GetAllowedSilence(*neighbour) - now;
        if (!left.IsStrictlyPositive() && m_context.dutyCycle && m_context.medium.isLossy)
        {
            Check(neighbour->id); // This node may only have slept through its keep-alives.
        }
        else if (!left.IsStrictlyPositive())
        {
            m_discovery.Lose(*neighbour);
        }
        else if (left < period * 2)
        {
            m_silenceAlarm.SetNoLaterThan(left);
        }
    }
}

void
LinkMonitor::Check(NodeId neighbour)
{
    if (m_checks.try_emplace(neighbour, Probing{Simulator::Now(), Simulator::Now()}).second)
    {
        m_probeAlarm.SetNoLaterThan(Time());
    }
}

bool
LinkMonitor::IsChecking() const
{
    return !m_checks.empty();
}

void
LinkMonitor::Probe()
{
    const Time now = Simulator::Now();
    std::vector<Neighbour*> lost;
    for (auto next = m_checks.begin(); next != m_checks.end();)
    {
        const auto here = next++;
        Probing& probing = here->second;
        Neighbour& neighbour = *m_neighbours.Find(here->first);
        if (!neighbour.IsLinked() || neighbour.lastHeard >= probing.since)
        {
            m_checks.erase(here);
            continue;
        }
        if (probing.due <= now)
        {
            // The probe and its answer must both arrive.
            const double most =
                m_context.medium.isLossy
                    ? std::min(CountToFalseAlarm(std::pow(GuessQuality(neighbour), 2)), 200.0)
                    : 2;
            if (probing.probes++ >= most)
            {
                lost.push_back(&neighbour);
                m_checks.erase(here);
                continue;
            }
            SendTo(neighbour, Pack(0, m_discovery.MakeProbe()));
            const Time interval = m_neighbours.GetBaseIntervalWith(neighbour);
            probing.due =
                now + interval * (m_context.medium.isLossy ? 1 : 4) + GetDetour(neighbour);
        }
        m_probeAlarm.SetNoLaterThan(probing.due - now);
    }
    for (Neighbour* neighbour : lost)
    {
        m_discovery.Lose(*neighbour);
    }
}

void
LinkMonitor::Answer(const Neighbour& neighbour)
{
    if (neighbour.IsLinked())
    {
        SendTo(neighbour, Pack(0, Ack{}));
    }
}

void
LinkMonitor::SendTo(const Neighbour& neighbour, const Message& message)
{
    Outgoing outgoing(message);
    outgoing.phase = Phase::MAINTENANCE;
    outgoing.avoidsUnicast = m_context.medium.isContended;
    m_queue.AddressTo(outgoing.frame, neighbour);
    m_queue.Send(std::move(outgoing), 1);
}

} // namespace ns3::minmax
