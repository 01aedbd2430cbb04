// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PROTOCOLS_H
#define MINMAX_PROTOCOLS_H

#include "ns3/minmax-agent.h"

#include <string>
#include <vector>

namespace ns3::minmax
{

/// \return the module's protocols, the paper's first
const std::vector<Protocol>& GetProtocols();

/// \return the module's protocol of that name, or null
const Protocol* FindProtocol(const std::string& name);

} // namespace ns3::minmax

#endif // MINMAX_PROTOCOLS_H
