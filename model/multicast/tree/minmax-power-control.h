// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POWER_CONTROL_H
#define MINMAX_POWER_CONTROL_H

#include "ns3/minmax-node-context.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * Lets a relay's children correct the power that discovery has worked out for them.
 *
 * On a radio that power rests on an assumed sensitivity. So the relay asks its children whether
 * they hear it, and gets louder until they do. A child that keeps missing packets gets a little
 * more, for as long as it needs it. Where the assumption holds and nothing is lost, nothing
 * changes.
 */
class PowerControl
{
  public:
    /// How the next packet goes to some children.
    struct Choice
    {
        std::optional<double> powerDbm;
        bool wantsReport{false};
    };

    explicit PowerControl(const NodeContext& context);

    /**
     * \param children those that one frame is to reach
     * \param sequence the packet's number
     * \param patience how long a report may take; nothing if none is to be asked for
     */
    Choice Choose(const std::vector<Branch>& children,
                  uint32_t sequence,
                  std::optional<Time> patience);

    /// \return what it chose for the latest packet
    std::optional<double> GetLastPowerDbm() const;

    void OnReport(NodeId child, uint32_t sequence);

    /// A child has asked for so many packets again.
    void OnLosses(NodeId child, std::size_t packets);

  private:
    struct Correction
    {
        std::optional<double> floorDbm;     ///< Below it the child was not heard from.
        std::optional<double> confirmedDbm; ///< The least that it has reported hearing.
        std::optional<Time> askedAt;
        uint32_t unanswered{0};
        double lossDebt{0}; ///< The packets that it has missed beyond the tolerated share.
        double boostDb{0};  ///< What it gets for those losses.
    };

    /// Gets louder for a child that has not answered. \return whether to go on asking it
    bool Escalate(Correction& correction, double powerDbm, const Time& patience) const;

    const NodeContext& m_context;
    std::optional<double> m_lastDbm;
    std::map<NodeId, Correction> m_corrections;
    std::map<uint32_t, double> m_askedDbm; ///< By sequence, for the latest few.
};

} // namespace ns3::minmax

#endif // MINMAX_POWER_CONTROL_H
