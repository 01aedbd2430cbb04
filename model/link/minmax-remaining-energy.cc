// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-remaining-energy.h"

#include "ns3/energy-source-container.h"
#include "ns3/minmax-compat.h"

namespace ns3::minmax
{

std::optional<double>
GetRemainingEnergyJ(Ptr<Node> node)
{
    // ns-3's helpers aggregate a container of sources; a script may aggregate one source itself.
    const auto sources = node->GetObject<compat::energy::EnergySourceContainer>();
    if (sources && sources->GetN() > 0)
    {
        double joules = 0;
        for (uint32_t i = 0; i < sources->GetN(); ++i)
        {
            joules += sources->Get(i)->GetRemainingEnergy();
        }
        return joules;
    }
    if (const auto source = node->GetObject<compat::energy::EnergySource>())
    {
        return source->GetRemainingEnergy();
    }
    return std::nullopt;
}

} // namespace ns3::minmax
