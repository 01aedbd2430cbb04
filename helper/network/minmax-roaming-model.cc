// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-roaming-model.h"

#include "ns3/simulator.h"

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(RoamingModel);

TypeId
RoamingModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::RoamingModel").SetParent<MobilityModel>().SetGroupName("MinMaxTree");
    return tid;
}

RoamingModel::RoamingModel(const Roaming& roaming,
                           const Vector& start,
                           const Vector& target,
                           const RngStream& random)
    : m_roaming(roaming),
      m_random(random),
      m_leg(MakeLeg(start, target, 0))
{
    NS_ASSERT(roaming.speed > 0 && roaming.width + roaming.height > 0);
}

Ptr<MobilityModel>
RoamingModel::Copy() const
{
    const auto copy = CreateObject<RoamingModel>(m_roaming, m_leg.from, m_leg.to, m_random);
    copy->m_leg = m_leg;
    return copy;
}

RoamingModel::Leg
RoamingModel::MakeLeg(const Vector& from, const Vector& to, double startSeconds) const
{
    return {from, to, startSeconds, startSeconds + CalculateDistance(from, to) / m_roaming.speed};
}

void
RoamingModel::Advance(double seconds) const
{
    if (seconds < m_leg.endSeconds)
    {
        return;
    }
    while (seconds >= m_leg.endSeconds)
    {
        const double x = m_roaming.width * m_random.RandU01();
        const double y = m_roaming.height * m_random.RandU01();
        m_leg = MakeLeg(m_leg.to, {x, y, m_leg.to.z}, m_leg.endSeconds);
    }
    NotifyCourseChange();
}

Vector
RoamingModel::DoGetPosition() const
{
    // Time::GetSeconds divides in 128 bits, and a channel asks twice for each reception.
    static const double secondsPerStep = TimeStep(1000000000).GetSeconds() / 1e9;
    const double seconds = Simulator::Now().GetDouble() * secondsPerStep;
    Advance(seconds);
    const auto& [from, to, start, end] = m_leg;
    const double share = (seconds - start) / (end - start);
    return Interpolate(from, to, share);
}

void
RoamingModel::DoSetPosition(const Vector& position)
{
    const double seconds = Simulator::Now().GetSeconds();
    Advance(seconds);
    m_leg = MakeLeg(position, m_leg.to, seconds);
    NotifyCourseChange();
}

Vector
RoamingModel::DoGetVelocity() const
{
    Advance(Simulator::Now().GetSeconds());
    const auto& [from, to, start, end] = m_leg;
    const double seconds = end - start;
    return {(to.x - from.x) / seconds, (to.y - from.y) / seconds, (to.z - from.z) / seconds};
}

} // namespace ns3::minmax
