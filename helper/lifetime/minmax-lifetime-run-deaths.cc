// SPDX-License-Identifier: GPL-2.0-only

// How a lifetime study follows deaths and lost paths, and when it ends.

#include "ns3/minmax-lifetime-run.h"
#include "ns3/minmax-node-access.h"

#include <algorithm>

namespace ns3::minmax
{

void
LifetimeStudy::Run::OnEmpty(uint32_t node)
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    m_report.emptyBeforeStream += m_report.plan ? 0 : 1;
    if (!m_report.firstDeath)
    {
        m_report.firstDeath = GetElapsed();
        m_report.firstDead = node;
        m_failed.erase(node);
    }
}

void
LifetimeStudy::Run::OnDeath(uint32_t node)
{
    if (!m_report.endedBy.empty())
    {
        return;
    }
    m_deaths.emplace(node, GetElapsed());
    if (!m_report.firstDeath)
    {
        m_failed.insert(node);
    }
    if (m_report.plan)
    {
        m_absent.erase(node);
        NoteLiving();
        // By then the meter has said whether it was the battery, and all of this instant have died.
        Simulator::ScheduleNow(&Run::Review, this);
    }
}

void
LifetimeStudy::Run::OnLateStart(Vertex node)
{
    if (m_report.endedBy.empty() && m_absent.erase(node) > 0)
    {
        NoteLiving();
        // No tree knows of its links yet, so it would seem to have no path.
        constexpr double DISCOVERY_SECONDS = 10;
        m_newcomers.insert(node);
        m_clock.Schedule(m_clock.Now() + Seconds(DISCOVERY_SECONDS), [this, node] {
            m_newcomers.erase(node);
            Review();
        });
    }
}

void
LifetimeStudy::Run::NoteLiving()
{
    if (m_report.living.empty() || m_report.living.back().time != GetElapsed())
    {
        m_report.living.push_back({m_report.living.empty() ? Time() : GetElapsed(), 0});
    }
    m_report.living.back().nodes =
        static_cast<uint32_t>(agents.size() - m_deaths.size() - m_absent.size());
}

/// Notes who has lost the last path, and stops if the options say so.
void
LifetimeStudy::Run::Review()
{
    if (!m_report.endedBy.empty() || !m_report.plan)
    {
        return;
    }
    const std::vector<Vertex>& members = session->GetDestinations();
    const auto hasLeft = [&](Vertex node) {
        return !m_report.firstDeath && std::count(members.begin(), members.end(), node) == 0;
    };
    m_constantMembers.erase(
        std::remove_if(m_constantMembers.begin(), m_constantMembers.end(), hasLeft),
        m_constantMembers.end());
    const PathWatch::Finding found =
        m_paths.Review(m_report.plan->tree.source, members, [this](Vertex node) {
            return m_deaths.count(node) == 0;
        });
    if (found.isAnyCutOff && !m_report.cutOff)
    {
        m_report.cutOff = GetElapsed();
    }
    // When the last member has left, another may yet join, or may have just arrived.
    const bool isAwaitingMember =
        (members.empty() && m_pendingActions > 0) ||
        std::any_of(members.begin(), members.end(), [this](Vertex member) {
            return m_newcomers.count(member) > 0 || m_absent.count(member) > 0;
        });
    const bool knowsLinks = !planner.IsByEngine() || !m_options.links.empty();
    const bool isNoneLeft = (knowsLinks ? found.isNoneLeft : found.isBeyondRecovery) &&
                            !(isAwaitingMember && m_source->IsAlive());
    if (isNoneLeft && !m_report.noneLeft)
    {
        m_report.noneLeft = GetElapsed();
    }
    // Nodes that move may meet again. While they are apart no battery drains, hence the time limit.
    const bool mayRecover = m_options.until && m_options.stop != "none-left" &&
                            !found.isBeyondRecovery && CanAnyMove(agents);

    if ((m_options.stop == "first-death" && m_report.firstDeath) ||
        (m_options.stop == "cut-off" && m_report.cutOff))
    {
        End(m_options.stop);
    }
    else if (isNoneLeft && !mayRecover)
    {
        End("none-left");
    }
}

void
LifetimeStudy::Run::End(const std::string& cause)
{
    if (m_report.endedBy.empty())
    {
        m_report = GetReport();
        m_report.endedBy = cause;
        Simulator::Stop();
    }
}

} // namespace ns3::minmax
