// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-remaining-energy.h"

#include "ns3/energy-source-container.h"

namespace ns3::minmax
{

std::vector<Ptr<compat::energy::EnergySource>>
FindEnergySources(Ptr<Node> node)
{
    // ns-3's helpers aggregate a container of sources; a script may aggregate one source itself.
    const auto sources = node->GetObject<compat::energy::EnergySourceContainer>();
    if (sources && sources->GetN() > 0)
    {
        return {sources->Begin(), sources->End()};
    }
    if (const auto source = node->GetObject<compat::energy::EnergySource>())
    {
        return {source};
    }
    return {};
}

std::optional<double>
GetRemainingEnergyJ(Ptr<Node> node)
{
    std::optional<double> joules;
    for (const auto& source : FindEnergySources(node))
    {
        joules = joules.value_or(0) + source->GetRemainingEnergy();
    }
    return joules;
}

} // namespace ns3::minmax
