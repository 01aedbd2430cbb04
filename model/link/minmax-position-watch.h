// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_POSITION_WATCH_H
#define MINMAX_POSITION_WATCH_H

#include "ns3/mobility-model.h"

#include <vector>

namespace ns3::minmax
{

/// Tells a channel for how long a neighbour list that it worked out from positions holds.
class PositionWatch
{
  public:
    PositionWatch() = default;
    PositionWatch(const PositionWatch&) = delete;
    PositionWatch& operator=(const PositionWatch&) = delete;
    ~PositionWatch();

    void Add(Ptr<MobilityModel> model);
    void Clear();

    /// \return the models, in the order in which they were added
    const std::vector<Ptr<MobilityModel>>& GetModels() const;

    /// \return whether some node can move without notice, so that no list holds
    bool IsMobile() const;

    /// \return a number above zero that changes whenever a node is added or put somewhere else
    uint64_t GetEpoch() const;

  private:
    void NotifyCourseChange(Ptr<const MobilityModel> model);

    std::vector<Ptr<MobilityModel>> m_models;
    bool m_isMobile{false};
    uint64_t m_epoch{1};
};

} // namespace ns3::minmax

#endif // MINMAX_POSITION_WATCH_H
