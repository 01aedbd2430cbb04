// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ROAMING_MODEL_H
#define MINMAX_ROAMING_MODEL_H

#include "ns3/minmax-topology.h"
#include "ns3/mobility-model.h"
#include "ns3/rng-stream.h"

namespace ns3::minmax
{

/// \return the point at that share of the way from one point to another
inline Vector
Interpolate(const Vector& from, const Vector& to, double share)
{
    return {from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z)};
}

/**
 * Random waypoint movement at one speed and without pauses, for as long as a run lasts.
 *
 * ns-3's own model schedules an event for each waypoint, so a run would never end by itself. This
 * one draws a waypoint when a position beyond the last is asked for. Its stream is its own, so the
 * route does not depend on who asks, or when.
 */
class RoamingModel : public MobilityModel
{
  public:
    static TypeId GetTypeId();

    /// The node leaves `start` for `target` at time zero.
    RoamingModel(const Roaming& roaming,
                 const Vector& start,
                 const Vector& target,
                 const RngStream& random);

    /// Later releases of ns-3 require it.
    // NOLINTNEXTLINE(modernize-use-override): earlier ones have nothing to override.
    virtual Ptr<MobilityModel> Copy() const final;

  private:
    struct Leg
    {
        Vector from;
        Vector to;
        double startSeconds;
        double endSeconds;
    };

    Vector DoGetPosition() const override;
    void DoSetPosition(const Vector& position) override;
    Vector DoGetVelocity() const override;

    Leg MakeLeg(const Vector& from, const Vector& to, double startSeconds) const;

    /// Moves on to the leg that the node is on at that time, which has a length above zero.
    void Advance(double seconds) const;

    Roaming m_roaming;
    mutable RngStream m_random;
    mutable Leg m_leg;
};

} // namespace ns3::minmax

#endif // MINMAX_ROAMING_MODEL_H
