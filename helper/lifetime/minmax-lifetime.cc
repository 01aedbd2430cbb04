// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lifetime.h"

#include "ns3/minmax-lifetime-run.h"

#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

LifetimeOptions
CheckLifetimeOptions(LifetimeOptions options)
{
    const std::string& stop = options.stop;
    if (stop != "first-death" && stop != "cut-off" && stop != "none-left")
    {
        throw std::invalid_argument("a study stops at first-death, cut-off or none-left");
    }
    if (Min(options.rebuild, options.until.value_or(Time())).IsStrictlyNegative())
    {
        throw std::invalid_argument("the times of a study cannot be negative");
    }
    const std::string& fastForward = options.fastForward;
    if (fastForward != "auto" && fastForward != "on" && fastForward != "off")
    {
        throw std::invalid_argument("fast-forward is auto, on or off");
    }
    if (options.findsBound && options.beamwidth)
    {
        throw std::invalid_argument("the bound on schedules knows no beams, which have their own");
    }
    return options;
}

} // namespace

LifetimeStudy::LifetimeStudy(MinMaxHelper& minmax,
                             Ptr<Node> source,
                             const NodeContainer& destinations,
                             LifetimeOptions options)
    : m_run(std::make_unique<Run>(source, CheckLifetimeOptions(std::move(options))))
{
    m_run->Observe(m_run->planner.IsByProtocol() || m_run->planner.IsByEngine()
                       ? minmax.AddSession(source, destinations)
                       : minmax.OpenSession(source, destinations));
}

LifetimeStudy::~LifetimeStudy() = default;

Ptr<Session>
LifetimeStudy::GetSession() const
{
    return m_run->session;
}

LifetimeReport
LifetimeStudy::GetReport() const
{
    return m_run->GetReport();
}

Time
LifetimeStudy::GetElapsed() const
{
    return m_run->GetElapsed();
}

void
LifetimeStudy::Schedule(Time time, std::function<void()> action)
{
    m_run->Schedule(time, std::move(action));
}

} // namespace ns3::minmax
