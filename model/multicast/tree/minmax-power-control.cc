// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-power-control.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

/// Losses up to this share are left to retransmission.
constexpr double TOLERATED_LOSS = 0.1;
constexpr double LOSS_DEBT_LIMIT = 4;
constexpr double BOOST_STEP_DB = 2;
constexpr double MOST_BOOST_DB = 20;
constexpr double BOOST_DECAY_DB = 0.02; ///< For each packet.
/// One report may be lost to a collision. After that the steps double from 1 dB.
constexpr uint32_t FREE_MISSES = 1;
constexpr uint32_t MOST_MISSES = 10;
constexpr std::size_t ASKED_KEPT = 32;

} // namespace

PowerControl::PowerControl(const NodeContext& context)
    : m_context(context)
{
}

PowerControl::Choice
PowerControl::Choose(const std::vector<Branch>& children,
                     uint32_t sequence,
                     std::optional<Time> patience)
{
    Choice choice;
    for (const Branch& child : children)
    {
        choice.powerDbm =
            std::max(choice.powerDbm, m_context.GetDataPowerDbm(child.neededPowerDbm));
    }
    if (!m_context.medium.isContended || !choice.powerDbm)
    {
        return choice;
    }
    const double fullDbm =
        std::max(*choice.powerDbm, m_context.transceiver->GetFullPowerDbm().value_or(0));
    const auto getCorrected = [&] {
        double powerDbm = *choice.powerDbm;
        for (const Branch& child : children)
        {
            const Correction& correction = m_corrections[child.child];
            const double neededDbm =
                m_context.GetDataPowerDbm(child.neededPowerDbm).value_or(fullDbm);
            powerDbm = std::max(powerDbm,
                                std::max(neededDbm, correction.floorDbm.value_or(neededDbm)) +
                                    correction.boostDb);
        }
        return std::min(powerDbm, fullDbm);
    };
    const double lastDbm = getCorrected();
    for (const Branch& child : children)
    {
        Correction& correction = m_corrections[child.child];
        correction.lossDebt = std::max(0.0, correction.lossDebt - TOLERATED_LOSS);
        correction.boostDb = std::max(0.0, correction.boostDb - BOOST_DECAY_DB);
        const bool isUnconfirmed = correction.confirmedDbm.value_or(HUGE_VAL) >
                                   lastDbm + correction.boostDb + BOOST_STEP_DB;
        if (patience && isUnconfirmed && Escalate(correction, lastDbm, *patience))
        {
            choice.wantsReport = true;
        }
    }
    choice.powerDbm = getCorrected();
    m_lastDbm = choice.powerDbm;
    if (choice.wantsReport)
    {
        m_askedDbm[sequence] = *choice.powerDbm;
        if (m_askedDbm.size() > ASKED_KEPT)
        {
            m_askedDbm.erase(m_askedDbm.begin());
        }
    }
    return choice;
}

bool
PowerControl::Escalate(Correction& correction, double powerDbm, const Time& patience) const
{
    const Time now = Simulator::Now();
    if (correction.askedAt &&
        (now < *correction.askedAt + patience || correction.unanswered > MOST_MISSES))
    {
        return false;
    }
    if (correction.askedAt && ++correction.unanswered > FREE_MISSES)
    {
        correction.floorDbm = powerDbm + std::exp2(correction.unanswered - FREE_MISSES - 1);
    }
    if (correction.unanswered > MOST_MISSES)
    {
        // Even full power is in vain: the child is dead or cannot answer.
        correction.floorDbm.reset();
        return false;
    }
    correction.askedAt = now;
    return true;
}

std::optional<double>
PowerControl::GetLastPowerDbm() const
{
    return m_lastDbm;
}

void
PowerControl::OnReport(NodeId child, uint32_t sequence)
{
    const auto asked = m_askedDbm.find(sequence);
    const auto found = m_corrections.find(child);
    if (asked == m_askedDbm.end() || found == m_corrections.end())
    {
        return;
    }
    Correction& correction = found->second;
    correction.confirmedDbm = std::min(asked->second, correction.confirmedDbm.value_or(HUGE_VAL));
    correction.askedAt.reset();
    correction.unanswered = 0;
    if (correction.floorDbm)
    {
        correction.floorDbm = std::min(*correction.floorDbm, asked->second);
    }
}

void
PowerControl::OnLosses(NodeId child, std::size_t packets)
{
    const auto found = m_corrections.find(child);
    if (found == m_corrections.end())
    {
        return;
    }
    // A long gap is an outage or a late start, and says no more of the power than a short one.
    Correction& correction = found->second;
    correction.lossDebt += static_cast<double>(std::min<std::size_t>(packets, 2));
    if (correction.lossDebt > LOSS_DEBT_LIMIT)
    {
        correction.lossDebt = 0;
        correction.boostDb = std::min(correction.boostDb + BOOST_STEP_DB, MOST_BOOST_DB);
    }
}

} // namespace ns3::minmax
