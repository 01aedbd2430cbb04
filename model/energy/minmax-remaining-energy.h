// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REMAINING_ENERGY_H
#define MINMAX_REMAINING_ENERGY_H

#include "ns3/energy-source.h"
#include "ns3/minmax-compat.h"
#include "ns3/node.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/// \return a node's energy sources, in whichever way they were put on it
std::vector<Ptr<compat::energy::EnergySource>> FindEnergySources(Ptr<Node> node);

/// \return the joules left in all of a node's energy sources, or nothing if it has none
std::optional<double> GetRemainingEnergyJ(Ptr<Node> node);

} // namespace ns3::minmax

#endif // MINMAX_REMAINING_ENERGY_H
