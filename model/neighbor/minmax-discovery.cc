// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-discovery.h"

#include "ns3/minmax-arc-measure.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace ns3::minmax
{

namespace
{

constexpr uint32_t FADING_BEACONS = 48;
/// The accepted chance that a neighbour hears none of a node's beacons.
constexpr double UNHEARD_CHANCE = 1e-4;
/// A doubtful link is asked, and told that it is lost, this often on a lossy medium.
constexpr uint32_t LOSSY_TRIES = 16;
/// A moving neighbour that does not answer has more likely gone.
constexpr uint32_t MOVING_TRIES = 3;

} // namespace

Discovery::Discovery(const NodeContext& context,
                     NeighbourTable& neighbours,
                     TransmitQueue& queue,
                     IdleCallback onIdle)
    : m_context(context),
      m_neighbours(neighbours),
      m_queue(queue),
      m_reporter(context, neighbours, queue),
      m_onIdle(std::move(onIdle)),
      m_bootTime(Simulator::Now()),
      m_alarm([this] { Tick(); })
{
}

void
Discovery::Start(uint32_t freshStart)
{
    Stop();
    m_freshStart = freshStart;
    m_serial = 0;
    m_beacons = 0;
    m_isFirstSearch = true;
    m_alarm.Set(m_context.medium.isContended ? m_context.Draw(m_context.GetBaseInterval(0), 0, 1)
                                             : Time());
}

void
Discovery::Stop()
{
    m_alarm.Cancel();
    m_candidates.clear();
    m_lost.clear();
    m_reporter.Clear();
    m_owedBeacons = 0;
}

bool
Discovery::IsIdle() const
{
    return !m_alarm.IsSet();
}

double
Discovery::GetLossRate() const
{
    return m_missed / std::max(1.0, static_cast<double>(m_heard + m_missed));
}

bool
Discovery::IsFading() const
{
    return m_isFading;
}

void
Discovery::KeepTicking()
{
    if (!m_alarm.IsSet())
    {
        const Time interval = m_neighbours.GetBaseInterval();
        m_alarm.Set(m_context.medium.isContended ? m_context.Draw(interval, 0.5, 1.5) : interval);
    }
}

uint32_t
Discovery::GetLeastBeacons() const
{
    if (!m_context.medium.isLossy)
    {
        return 1;
    }
    if (m_isFading)
    {
        return FADING_BEACONS;
    }
    if (m_heard == 0 || m_context.settings.isWeightCustom)
    {
        return THOROUGH_BEACONS;
    }
    const double loss = (m_missed + 1.0) / (m_heard + m_missed + 2);
    return static_cast<uint32_t>(
        std::clamp<double>(std::ceil(std::log(UNHEARD_CHANCE) / std::log(loss)),
                           3,
                           FADING_BEACONS));
}

void
Discovery::Tick()
{
    const bool isLossy = m_context.medium.isLossy;
    // Hellos that ask take turns with reports, or the askers would wait for each other.
    const ShortNodeList asked = std::exchange(m_hasJustAsked, false) && !m_reporter.IsIdle()
                                    ? ShortNodeList()
                                    : ChooseWhomToAsk();
    const bool mustGreet = m_beacons < (isLossy ? 2 : 1) || m_owesHello || !asked.empty();
    bool hasSent = !mustGreet && m_reporter.SendDue(m_serial);
    const bool hasNews = !m_lost.empty() && !m_context.settings.HasKeepAlives();
    if (!hasSent && (mustGreet || hasNews || m_owedBeacons > 0 ||
                     (m_isFirstSearch && m_beacons < GetLeastBeacons())))
    {
        SendHello(asked);
        hasSent = true;
    }
    if (hasSent)
    {
        ++m_beacons;
        m_owedBeacons -= m_owedBeacons > 0 ? 1 : 0;
    }
    const bool isWaiting =
        std::any_of(m_candidates.begin(), m_candidates.end(), [](const auto& candidate) {
            return candidate.second.isInRange;
        });
    // A node that has only just greeted has yet to hear the answers.
    const bool hasMore = hasSent && (mustGreet || !isLossy || !m_lost.empty() ||
                                     m_owedBeacons > 0 || m_beacons < GetLeastBeacons());
    if (hasMore || isWaiting || !m_reporter.IsIdle())
    {
        KeepTicking();
        return;
    }
    m_isFirstSearch = false;
    m_onIdle(m_reporter.TakeSilent());
}

ShortNodeList
Discovery::ChooseWhomToAsk()
{
    const Time now = Simulator::Now();
    ShortNodeList asked;
    for (auto next = m_candidates.begin(); next != m_candidates.end();)
    {
        const auto here = next++;
        auto& [id, candidate] = *here;
        if (!candidate.isInRange || candidate.nextAsk > now || asked.size() == asked.capacity())
        {
            continue;
        }
        if (candidate.asks++ ==
            (m_context.medium.isLossy
                 ? (m_neighbours.Find(id)->isMoving ? MOVING_TRIES : LOSSY_TRIES)
                 : 1))
        {
            candidate.isInRange = false; // It cannot hear this node, but may speak up by itself.
            continue;
        }
        candidate.nextAsk = now + m_neighbours.GetBaseInterval() * 3;
        asked.push_back(id);
    }
    m_hasJustAsked = !asked.empty();
    return asked;
}

ShortNodeList
Discovery::TakeLost()
{
    ShortNodeList lost;
    for (auto next = m_lost.begin(); next != m_lost.end() && lost.size() < lost.capacity();)
    {
        lost.push_back(next->first);
        next = --next->second == 0 ? m_lost.erase(next) : std::next(next);
    }
    return lost;
}

void
Discovery::SendHello(const ShortNodeList& asked)
{
    m_owesHello = false;
    m_lastHello = Simulator::Now();
    const bool isFreshStart = m_freshStart != 0;
    Outgoing outgoing(Pack(0,
                           Hello{m_serial++,
                                 DescribeSelf(m_context, m_neighbours.GetCount()),
                                 m_bootTime.GetSeconds(),
                                 isFreshStart,
                                 false,
                                 asked,
                                 TakeLost()}));
    outgoing.frame.rollCall = m_freshStart;
    m_queue.SendFirst(std::move(outgoing));
}

Hello
Discovery::MakeProbe() const
{
    return {m_serial, DescribeSelf(m_context, m_neighbours.GetCount()), 0, false, true, {}, {}};
}

KeepAlive
Discovery::MakeKeepAlive()
{
    // The head of an unknown one-way arc cannot ask for a hello, so it is told periodically.
    constexpr uint16_t IDENTITY_PERIOD = 8;
    KeepAlive keepAlive{m_serial++, {}, TakeLost(), {}};
    if (keepAlive.serial % IDENTITY_PERIOD == 0 || !keepAlive.lost.empty())
    {
        keepAlive.identity.push_back(DescribeSelf(m_context, m_neighbours.GetCount()));
    }
    return keepAlive;
}

void
Discovery::OnHello(Neighbour& tail, const Hello& hello, const Signal& signal)
{
    OnLostList(tail, hello.lost);
    const bool isAsked = std::count(hello.asked.begin(), hello.asked.end(), m_context.id) > 0;
    const bool hasMissedOurs = m_beacons > 0 && hello.bootSeconds > m_lastHello.GetSeconds();
    if (isAsked || hasMissedOurs)
    {
        m_owesHello = true;
        const bool isHard =
            m_isFading || m_missed * 4 > m_heard || m_context.settings.isWeightCustom;
        m_owedBeacons = !m_context.medium.isLossy ? 1 : isHard ? 8 : isAsked ? 1 : 3;
        KeepTicking();
    }
    OnSample(tail, hello.serial, signal, &hello.identity);
}

void
Discovery::OnReport(Neighbour& tail,
                    const LinkReport& report,
                    const Signal& signal,
                    bool isBroadcast)
{
    const bool concernsUs = m_reporter.Receive(tail, report);
    if (isBroadcast && m_context.medium.isLossy)
    {
        OnSample(tail, report.serial, signal, nullptr);
    }
    else if (concernsUs && !tail.isJudged)
    {
        OnSample(tail, std::nullopt, signal, nullptr);
    }
    if (concernsUs)
    {
        KeepTicking();
    }
}

void
Discovery::OnKeepAlive(Neighbour& tail, const KeepAlive& keepAlive, const Signal& signal)
{
    OnLostList(tail, keepAlive.lost);
    // Under fading a far node is heard now and then, and is not worth the hellos to judge it.
    if (m_isFading && !m_isFirstSearch && !tail.in && m_candidates.count(tail.id) == 0)
    {
        tail.CountSerial(keepAlive.serial);
        if (tail.streak < CONVINCING_STREAK)
        {
            return;
        }
    }
    OnSample(tail,
             keepAlive.serial,
             signal,
             keepAlive.identity.empty() ? nullptr : &keepAlive.identity.front(),
             true);
}

void
Discovery::OnOverheard(Neighbour& tail, const Signal& signal, const Identity* identity)
{
    if (!m_isFading)
    {
        OnSample(tail, std::nullopt, signal, identity);
    }
}

void
Discovery::OnLostList(Neighbour& neighbour, const ShortNodeList& lost)
{
    if (neighbour.IsLinked() && std::count(lost.begin(), lost.end(), m_context.id) > 0)
    {
        m_neighbours.Drop(neighbour);
    }
}

void
Discovery::Lose(Neighbour& neighbour)
{
    m_lost[neighbour.id] = m_context.medium.isLossy ? LOSSY_TRIES : 1;
    m_candidates.erase(neighbour.id);
    // A one-way arc may only have lost its reverse path, and its head can look for another.
    m_owesHello |= neighbour.reverseHops > 0 && neighbour.out;
    m_neighbours.Drop(neighbour);
    if (m_owesHello || !m_context.settings.HasKeepAlives())
    {
        KeepTicking();
    }
}

} // namespace ns3::minmax
