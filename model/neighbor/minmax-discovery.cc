// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-discovery.h"

#include "ns3/minmax-arc-measure.h"
#include "ns3/minmax-log.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::minmax
{

MINMAX_LOG_COMPONENT(MinMaxDiscovery);

namespace
{

/// For a node that hears nobody, and for a user's weight, which may need an arc's quality.
constexpr uint32_t THOROUGH_BEACONS = 24;
constexpr uint32_t FADING_BEACONS = 48;
/// The accepted chance that a neighbour hears none of a node's beacons.
constexpr double UNHEARD_CHANCE = 1e-4;
/// A doubtful link is asked, and told that it is lost, this often on a lossy medium.
constexpr uint32_t LOSSY_TRIES = 16;
/// A moving neighbour that does not answer has more likely gone.
constexpr uint32_t MOVING_TRIES = 3;
/// A poor link is judged again once it is heard this often in a row, which it never is by luck.
constexpr uint8_t CONVINCING_STREAK = 12;

double
GetSignature(const Signal& signal)
{
    return signal.metric.value_or(signal.lossDb.value_or(0));
}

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
        const Time interval = m_context.GetBaseInterval(m_neighbours.GetCount());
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
    const bool hasNews = !m_lost.empty() && m_context.settings.keepAliveInterval.IsZero();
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
        candidate.nextAsk = now + m_context.GetBaseInterval(m_neighbours.GetCount()) * 3;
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
    // A stranger at the far end of a one-way arc cannot ask for a hello, so it gets one now and
    // then.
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
             keepAlive.identity.empty() ? nullptr : &keepAlive.identity.front());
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
    if (m_owesHello || m_context.settings.keepAliveInterval.IsZero())
    {
        KeepTicking();
    }
}

bool
Discovery::NeedsJudging(Neighbour& tail, const Signal& signal) const
{
    constexpr double ROUNDING_DB = 1e-6;
    constexpr double DRIFT_DB = 1; // The signal of a moving node is never the same twice.
    // Among moving nodes each hello would turn up another link to judge, and so another hello.
    constexpr uint32_t MOVING_BEACONS = 6;
    const auto isMoving = [&] { return tail.isMoving || m_context.GetOwnSpeed() > 0; };
    if (!tail.isJudged)
    {
        return !m_isFirstSearch || m_beacons < MOVING_BEACONS || m_candidates.count(tail.id) > 0 ||
               tail.theirVersion != 0 || !isMoving();
    }
    const double change = std::abs(GetSignature(signal) - tail.signal);
    if (signal.metric ? change > 0 : change > ROUNDING_DB)
    {
        return !isMoving() || (change > DRIFT_DB && !m_isFirstSearch);
    }
    // What was left out for its quality has no signature, and may have got better.
    return !tail.in && std::isnan(tail.signal) && tail.streak >= CONVINCING_STREAK;
}

void
Discovery::OnSample(Neighbour& tail,
                    std::optional<uint16_t> serial,
                    const Signal& signal,
                    const Identity* identity)
{
    if (identity)
    {
        tail.baseInterval = Seconds(identity->baseIntervalSeconds);
        tail.isMoving = identity->speed > 0;
    }
    const bool isLossy = m_context.medium.isLossy;
    uint32_t missed = 0;
    if (serial && isLossy)
    {
        // Of a node that started with this one, the beacons before the first that arrived count
        // too.
        const bool isFirst = tail.sent == 0;
        if (isFirst)
        {
            const bool hasStartedWithUs = m_isFirstSearch && *serial <= 2 * m_beacons + 2;
            tail.lastSerial = static_cast<uint16_t>((hasStartedWithUs ? 0 : *serial) - 1);
        }
        const auto gap = static_cast<uint16_t>(*serial - tail.lastSerial);
        missed = gap == 0 || gap > UINT16_MAX / 2 ? 0 : gap - 1;
        tail.CountSerial(*serial);
    }
    const bool isInRange = !IsOutOfRange(
        m_context,
        signal,
        identity ? identity->fullPowerDbm : m_context.transceiver->GetFullPowerDbm().value_or(0));
    if (serial && isInRange && m_isFirstSearch)
    {
        ++m_heard;
        m_missed += missed;
    }
    if (!NeedsJudging(tail, signal))
    {
        return;
    }
    tail.isJudged = false;
    if (!isLossy && identity)
    {
        m_candidates.erase(tail.id);
        Conclude(tail, signal, *identity, nullptr);
        return;
    }
    const auto [found, isNew] = m_candidates.try_emplace(tail.id);
    Candidate& candidate = found->second;
    candidate.identity = identity ? *identity : candidate.identity;
    candidate.isInRange |= isInRange;
    if (serial || isNew)
    {
        candidate.asks = 0;
        const Time interval =
            Max(m_context.GetBaseInterval(m_neighbours.GetCount()), tail.baseInterval);
        // A neighbour that is still sending needs no asking, unless it has left its hellos behind.
        candidate.nextAsk =
            Simulator::Now() + (candidate.identity && isLossy ? interval * 2 : Time());
    }
    if (serial && isLossy)
    {
        const bool isMoving = tail.isMoving || m_context.GetOwnSpeed() > 0;
        candidate.estimate.Add(isNew && !m_isFirstSearch ? 0 : missed,
                               signal,
                               isMoving || !candidate.identity);
        m_isFading |= candidate.estimate.IsFading();
    }
    if (candidate.isInRange)
    {
        KeepTicking();
    }
    if (candidate.identity)
    {
        Judge(tail, candidate);
    }
}

void
Discovery::Judge(Neighbour& tail, const Candidate& candidate)
{
    const NodeSettings& settings = m_context.settings;
    const LinkEstimate estimate = candidate.estimate;
    const Identity identity = candidate.identity.value();
    LinkEstimate::Terms terms{settings.minLinkQuality,
                              settings.isWeightCustom ? THOROUGH_BEACONS : 2,
                              m_context.medium.isContended};
    // An arc whose reverse is accepted gets the benefit of the doubt: alone, that one would need a
    // reverse path.
    terms.leastQuality /= tail.theirVersion != 0 ? 2 : 1;
    const LinkEstimate::Verdict verdict = estimate.Judge(terms);
    if (verdict == LinkEstimate::Verdict::UNDECIDED)
    {
        return;
    }
    m_candidates.erase(tail.id);
    if (verdict == LinkEstimate::Verdict::ACCEPTED)
    {
        Conclude(tail,
                 estimate.GetMean(GetGreatestLossDb(m_context, identity.fullPowerDbm)),
                 identity,
                 &estimate);
        return;
    }
    MINMAX_LOG(MinMaxDiscovery,
               INFO,
               "node " << m_context.id << " leaves out the arc from node " << tail.id << ": "
                       << estimate.CountHeard() << " of " << estimate.CountSent()
                       << " hellos arrived");
    Reject(tail);
    tail.signal = std::numeric_limits<double>::quiet_NaN();
    tail.streak = 0;
}

void
Discovery::Conclude(Neighbour& tail,
                    const Signal& mean,
                    const Identity& identity,
                    const LinkEstimate* estimate)
{
    const bool isFading = estimate && estimate->IsFading();
    tail.signal = isFading ? std::numeric_limits<double>::quiet_NaN() : GetSignature(mean);
    ArcMeasurement measurement;
    measurement.tail = tail.id;
    measurement.head = m_context.id;
    measurement.quality = estimate ? estimate->GetQuality() : 1;
    // A radio also hears some frames from beyond its range, but cannot rely on them. Under fading
    // no range is sharp, and the quality decides.
    const auto arc = !isFading && IsOutOfRange(m_context, mean, identity.fullPowerDbm)
                         ? std::nullopt
                         : WeighArc(m_context, measurement, mean, identity.energyJ);
    if (!arc)
    {
        Reject(tail);
        return;
    }
    tail.isJudged = true;
    m_lost.erase(tail.id);
    // The radio's own need may exceed the tail's full power by a hair, or under fading by much.
    const double neededDbm =
        isFading
            ? std::min(arc->neededPowerDbm + estimate->GetFadingMarginDb(), identity.fullPowerDbm)
            : arc->neededPowerDbm;
    m_reporter.Accept(tail, arc->weight, neededDbm);
    KeepTicking();
}

void
Discovery::Reject(Neighbour& tail)
{
    if (tail.in)
    {
        Lose(tail);
    }
    tail.isJudged = true;
}

} // namespace ns3::minmax
