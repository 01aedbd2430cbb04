// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NAMED_WEIGHTS_H
#define MINMAX_NAMED_WEIGHTS_H

#include "ns3/minmax-weight.h"

#include <string>

namespace ns3::minmax
{

/**
 * \param name a value of the attribute Weight, other than lifetime, which depends on the node
 * \return its function, which throws std::invalid_argument on a link that cannot measure what it
 *         needs; or a null callback for an unknown name
 */
WeightCallback FindWeight(const std::string& name);

} // namespace ns3::minmax

#endif // MINMAX_NAMED_WEIGHTS_H
