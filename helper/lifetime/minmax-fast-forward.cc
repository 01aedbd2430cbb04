// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-fast-forward.h"

#include "ns3/minmax-battery.h"
#include "ns3/minmax-engine-plan.h"
#include "ns3/minmax-node-access.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

namespace
{

constexpr uint64_t FEWEST_BATCH_INTERVALS = 16;
constexpr uint64_t FEWEST_BATCHES = 6;
constexpr uint64_t MOST_BATCHES = 64;
/// The standard error of what is scaled, as a share of what a node has left.
constexpr double WANTED_ERROR = 0.003;

} // namespace

FastForward::FastForward(Agents agents, Time interval, double shortestRun)
    : m_agents(std::move(agents)),
      m_interval(interval),
      m_shortestRun(shortestRun)
{
    // A batch must hold all that recurs: keep-alives, an engine's hellos and queries, and the
    // wake-ups of sleeping radios.
    Time longestPeriod = Seconds(1);
    for (const auto& agent : m_agents)
    {
        const Time keepAlive = agent->GetAccess().GetSettings().keepAliveInterval;
        m_hasKeepAlives = m_hasKeepAlives || keepAlive.IsStrictlyPositive();
        const Ptr<const Engine> engine = MakeEngineTwin(*agent);
        longestPeriod = Max(longestPeriod, engine ? engine->GetLongestPeriod() : keepAlive);
        m_drains.push_back({EnergyMeter::Find(agent->GetNode())});
    }
    const double period = longestPeriod.GetDouble() / interval.GetDouble();
    m_batchIntervals = static_cast<uint64_t>(
        std::ceil(period * std::ceil(static_cast<double>(FEWEST_BATCH_INTERVALS) / period) - 1e-9));
}

bool
FastForward::IsPossible(const Agents& agents)
{
    return !CanAnyMove(agents) && std::all_of(agents.begin(), agents.end(), [](const auto& agent) {
        const auto source = EnergyMeter::Find(agent->GetNode())->GetEnergySource();
        return static_cast<bool>(DynamicCast<Battery>(source));
    });
}

void
FastForward::Restart()
{
    m_intervals = 0;
    m_windowStart.reset();
}

void
FastForward::BeginWindow()
{
    m_windowStart = Simulator::Now();
    m_batches = 0;
    for (Drain& drain : m_drains)
    {
        drain.first = drain.meter->Read();
        drain.firstLeftJ = drain.meter->GetEnergySource()->GetRemainingEnergy();
        drain.lastSpentJ = drain.first.use.GetTotalJ();
        drain.sumOfSquares = 0;
    }
}

bool
FastForward::HasBeenSteady() const
{
    const auto wasActive = [this](const auto& agent) {
        return agent->GetAccess().GetLastActivity() >= m_windowStart.value();
    };
    // What a script's own model draws from the same battery would not be scaled.
    const auto hasOtherLoad = [](const Drain& drain) {
        const auto source = drain.meter->GetEnergySource();
        const double spentJ = drain.lastSpentJ - drain.first.use.GetTotalJ();
        const double lostJ = drain.firstLeftJ - source->GetRemainingEnergy();
        return std::abs(lostJ - spentJ) > 1e-6 * spentJ + 1e-11 * source->GetInitialEnergy();
    };
    return std::none_of(m_agents.begin(), m_agents.end(), wasActive) &&
           std::none_of(m_drains.begin(), m_drains.end(), hasOtherLoad) &&
           !(m_hasKeepAlives && IsAnyDeathUnnoticed(m_agents));
}

std::optional<FastForward::Jump>
FastForward::EndInterval(Time toChange, Time toEnd)
{
    if (++m_intervals % m_batchIntervals != 0)
    {
        return std::nullopt;
    }
    for (Drain& drain : m_drains)
    {
        const double spentJ = drain.meter->GetTotalEnergyConsumption();
        drain.sumOfSquares += std::pow(spentJ - drain.lastSpentJ, 2);
        drain.lastSpentJ = spentJ;
    }
    if (!m_windowStart || !HasBeenSteady())
    {
        BeginWindow();
        return std::nullopt;
    }
    if (++m_batches < FEWEST_BATCHES)
    {
        return std::nullopt;
    }
    const double batch = m_interval.GetDouble() * static_cast<double>(m_batchIntervals);
    const double batches = ChooseBatches(toChange.GetDouble() / batch, toEnd.GetDouble() / batch);
    const Jump jump{m_batches * m_batchIntervals,
                    static_cast<uint64_t>(batches * static_cast<double>(m_batchIntervals))};
    if (jump.scaled == 0)
    {
        return std::nullopt;
    }
    for (const Drain& drain : m_drains)
    {
        drain.meter->FastForward(drain.first,
                                 static_cast<double>(jump.scaled) /
                                     static_cast<double>(jump.measured));
    }
    BeginWindow();
    return jump;
}

double
FastForward::ChooseBatches(double toChange, double toEnd)
{
    const auto n = static_cast<double>(m_batches);
    double errorPerBatch = 0;
    for (const Drain& drain : m_drains)
    {
        const double meanJ = (drain.lastSpentJ - drain.first.use.GetTotalJ()) / n;
        if (meanJ > 0)
        {
            const double leftJ = drain.meter->GetEnergySource()->GetRemainingEnergy();
            const double variance = std::max(drain.sumOfSquares / n - meanJ * meanJ, 0.0);
            errorPerBatch = std::max(errorPerBatch, std::sqrt(variance / (n - 1)) / leftJ);
            toEnd = std::min(toEnd, leftJ / meanJ);
            toChange = std::min(toChange, (leftJ - drain.meter->GetAlarmJ()) / meanJ);
        }
    }
    if (toEnd * static_cast<double>(m_batchIntervals) < m_shortestRun)
    {
        return 0;
    }
    m_shortestRun = 0;
    // The last half of a batch is simulated, so that what happens then happens for real.
    const double batches = std::min(toChange, toEnd) - 0.5;
    const bool isPrecise = errorPerBatch * batches <= WANTED_ERROR || m_batches >= MOST_BATCHES;
    return isPrecise && batches >= 1 ? batches : 0;
}

} // namespace ns3::minmax
