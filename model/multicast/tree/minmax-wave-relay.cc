// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-wave-relay.h"

#include "ns3/minmax-arc-measure.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::minmax
{

namespace
{

/// An arc that raises a path's level by the whole range waits this many hops for a lighter path.
constexpr double HOPS_PER_RANGE = 30;
/// So does one that may break before the next wave.
constexpr double RISKY_HOPS = 4;
/// A lost reply cuts a whole branch off for a period, so it is louder than the data will be.
constexpr double REPLY_MARGIN_DB = 3;

uint8_t
AddHop(uint8_t hops)
{
    return hops < UINT8_MAX ? hops + 1 : hops;
}

} // namespace

WaveRelay::WaveRelay(const NodeContext& context,
                     Neighbourhood& neighbourhood,
                     LinkForecast& forecast,
                     Forwarder& forwarder,
                     const EngineHost& host,
                     uint32_t session)
    : m_context(context),
      m_neighbourhood(neighbourhood),
      m_forecast(forecast),
      m_forwarder(forwarder),
      m_host(host),
      m_session(session),
      m_passAlarm([this] { PassOn(); }),
      m_answerAlarm([this] { Answer(); })
{
}

Time
WaveRelay::GetHop() const
{
    return m_context.medium.isContended ? m_neighbourhood.GetBaseInterval() * 2 / 5
                                        : m_context.medium.latency;
}

void
WaveRelay::Begin(uint32_t number)
{
    // A member that got nothing on the last tree suspects that its unicast replies do not arrive.
    const bool hasStarved = m_isOnTree && m_host.IsMember(m_session) &&
                            m_forwarder.GetLastPacketTime().value_or(Time()) < m_began;
    m_avoidsUnicast = hasStarved && !m_avoidsUnicast;
    m_number = number;
    m_began = Simulator::Now();
    m_offer.reset();
    m_announcedHops.reset();
    m_findings.reset();
    m_isOnTree = false;
    m_branches.clear();
    m_passAlarm.Cancel();
    m_answerAlarm.Cancel();
}

void
WaveRelay::Originate(uint32_t number, const refresh::Wave& wave)
{
    Begin(number);
    m_isSource = true;
    Install();
    Broadcast(wave);
}

const std::optional<refresh::Findings>&
WaveRelay::GetFindings() const
{
    return m_findings;
}

bool
WaveRelay::IsFresh() const
{
    return Simulator::Now() < m_expiry;
}

bool
WaveRelay::IsBetter(const Offer& offer, const Offer& than) const
{
    const auto rank = [this](const Offer& one) {
        return std::tuple(one.wave.riskyHops,
                          one.wave.level.weight,
                          one.wave.hops,
                          m_context.settings.Orient(one.arc.weight));
    };
    return rank(offer) < rank(than);
}

void
WaveRelay::OnWave(const Frame& frame,
                  const refresh::Wave& wave,
                  const Address& from,
                  const Signal& signal)
{
    if (frame.construction < m_number)
    {
        return;
    }
    if (frame.construction > m_number && !m_isSource)
    {
        Begin(frame.construction);
    }
    m_expiry = Simulator::Now() + Seconds(2 * wave.seconds);
    const auto arc = m_forecast.Measure(frame.sender, signal, wave);
    // Only a parent with fewer hops than this node has announced can never be its descendant.
    if (!arc || m_isSource || m_findings || wave.hops >= m_announcedHops.value_or(UINT8_MAX))
    {
        return;
    }
    Offer offer{frame.sender, from, wave, *arc};
    offer.wave.hops = AddHop(wave.hops);
    offer.wave.riskyHops = arc->isRisky ? AddHop(wave.riskyHops) : wave.riskyHops;
    const auto weight = static_cast<float>(m_context.settings.Orient(arc->weight).value_or(0));
    double hops = arc->isRisky ? RISKY_HOPS : 0;
    if (weight > wave.level.weight)
    {
        offer.wave.level = {weight, static_cast<float>(arc->metres)};
        hops +=
            HOPS_PER_RANGE * std::clamp((arc->metres - wave.level.metres) / arc->range, 0.0, 1.0);
    }
    if (m_offer && !IsBetter(offer, *m_offer))
    {
        return;
    }
    const bool isSameLevel = m_offer && m_offer->wave.level.weight == offer.wave.level.weight &&
                             m_offer->wave.riskyHops == offer.wave.riskyHops;
    m_offer = offer;
    if (!m_announcedHops && !isSameLevel)
    {
        m_passAlarm.Set(m_context.Draw(GetHop(), hops + 0.25, hops + 1.25));
    }
}

void
WaveRelay::PassOn()
{
    m_announcedHops = m_offer.value().wave.hops;
    Broadcast(m_offer->wave);
    m_answerAlarm.Set(m_context.Draw(GetHop(), 2, 3));
}

void
WaveRelay::Broadcast(refresh::Wave wave)
{
    const Identity self = DescribeSelf(m_context, 0);
    wave.ownSpeed = self.speed;
    wave.fullPowerDbm = static_cast<float>(self.fullPowerDbm);
    wave.energyJ = static_cast<float>(self.energyJ);
    Outgoing outgoing(Pack(0, wave), m_session, m_number);
    outgoing.frame.rollCall = m_neighbourhood.GetRollCaller().GetNumber();
    // No other node's frame makes up for a lost one of the source's, or for any under heavy loss.
    const int copies = 1 + (m_isSource && m_context.medium.isLossy ? 1 : 0) +
                       (m_neighbourhood.GetLossRate() > 0.25 ? 1 : 0);
    m_neighbourhood.GetQueue().SendFirst(outgoing);
    for (int copy = 1; copy < copies; ++copy)
    {
        m_neighbourhood.GetQueue().Send(outgoing, 2);
    }
}

void
WaveRelay::OnJoin()
{
    if (m_announcedHops && !m_answerAlarm.IsSet())
    {
        Answer();
    }
}

void
WaveRelay::Answer()
{
    const refresh::Wave& wave = m_offer.value().wave;
    const auto speed = static_cast<float>(m_forecast.GetSpeed());
    if (m_host.IsMember(m_session))
    {
        Report({wave.level, speed, wave.hops}, true);
    }
    // The source takes the network to be at rest, and would soon build a tree that cannot last.
    else if (wave.speed == 0 && m_context.GetOwnSpeed() > 0)
    {
        Report({{-HUGE_VALF, 0}, speed, 0}, false);
    }
}

void
WaveRelay::OnReply(const Frame& frame, const refresh::Reply& reply)
{
    if (frame.construction != m_number || !(m_isSource || m_announcedHops))
    {
        return;
    }
    const auto isSender = [&](const Branch& branch) { return branch.child == frame.sender; };
    if (reply.wantsData && std::none_of(m_branches.begin(), m_branches.end(), isSender))
    {
        const auto fullDbm = m_context.transceiver->GetFullPowerDbm();
        const auto powerDbm = std::isnan(reply.powerDbm) || !fullDbm
                                  ? std::nullopt
                                  : std::optional(std::min<double>(reply.powerDbm, *fullDbm));
        m_branches.push_back({frame.sender, reply.weight, powerDbm});
        if (m_isOnTree)
        {
            Install();
        }
    }
    m_avoidsUnicast |= reply.isBroadcast;
    refresh::Findings findings = reply.findings;
    findings.speed = std::max(findings.speed, static_cast<float>(m_forecast.GetSpeed()));
    Report(findings, reply.wantsData);
}

void
WaveRelay::Report(const refresh::Findings& findings, bool wantsData)
{
    // The first reply joins the tree. Only a finding that would change the next wave is worth
    // another.
    constexpr float MUCH_FASTER = 1.5;
    const refresh::Findings told = m_findings.value_or(findings);
    const uint8_t depthHint = m_offer ? m_offer->wave.depthHint : 0;
    const bool isNews = !m_findings || (wantsData && !m_isOnTree) ||
                        findings.level.weight > told.level.weight ||
                        findings.speed > MUCH_FASTER * told.speed ||
                        findings.depth > std::max(told.depth, depthHint);
    if (!isNews && !m_isSource)
    {
        return;
    }
    m_findings = {findings.level.weight > told.level.weight ? findings.level : told.level,
                  std::max(findings.speed, told.speed),
                  std::max(findings.depth, told.depth)};
    if (m_isSource)
    {
        return;
    }
    if (wantsData && !m_isOnTree)
    {
        Install();
    }
    const Offer& offer = m_offer.value();
    const refresh::Reply reply{m_isOnTree,
                               m_avoidsUnicast,
                               offer.arc.weight,
                               static_cast<float>(offer.arc.powerDbm),
                               *m_findings};
    Outgoing outgoing(Pack(0, reply), m_session, m_number);
    outgoing.frame.rollCall = m_neighbourhood.GetRollCaller().GetNumber();
    outgoing.frame.receiver = offer.parent;
    outgoing.address = offer.address;
    outgoing.avoidsUnicast = m_avoidsUnicast;
    // The link loses as much in both directions. If that belief has failed, full power is left.
    if (m_context.medium.isContended && !m_avoidsUnicast && !std::isnan(offer.arc.powerDbm))
    {
        const double marginDb = m_context.settings.powerMarginDb + REPLY_MARGIN_DB;
        outgoing.powerDbm = std::min(std::optional(offer.arc.powerDbm + marginDb),
                                     m_context.transceiver->GetFullPowerDbm());
    }
    // A radio's MAC repeats a unicast by itself. Elsewhere 99 replies in 100 should get through.
    const double loss = std::min(m_neighbourhood.GetLossRate(), 0.6);
    const bool isBroadcast = m_avoidsUnicast || m_context.medium.canUnicastBlock;
    const double copies = m_context.medium.isContended ? (isBroadcast ? 2 : 1)
                          : loss > 0                   ? std::ceil(std::log(0.01) / std::log(loss))
                                                       : 1;
    for (int copy = 0; copy < static_cast<int>(copies); ++copy)
    {
        m_neighbourhood.GetQueue().Send(outgoing, 1);
    }
}

void
WaveRelay::Install()
{
    m_isOnTree = true;
    const auto parent = m_offer ? std::optional(m_offer->parent) : std::nullopt;
    m_forwarder.SetTree(m_number, {parent, m_branches, std::nullopt, false}, false);
    m_context.traces.place(m_session, {m_context.id, m_number, parent, m_branches});
}

} // namespace ns3::minmax
