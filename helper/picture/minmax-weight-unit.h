// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WEIGHT_UNIT_H
#define MINMAX_WEIGHT_UNIT_H

#include "ns3/minmax-topology.h"

#include <string>

namespace ns3::minmax
{

/// \return the unit of a topology's weights after a blank, such as " m"; empty if it is not known
std::string GetWeightUnit(const Topology& topology);

/// \return what to say in place of a unit that is not known, such as "in the unit of 'cost'"
std::string DescribeUnknownWeightUnit(const Topology& topology);

} // namespace ns3::minmax

#endif // MINMAX_WEIGHT_UNIT_H
