// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-flows.h"

namespace ns3::minmax
{

void
DescribeFlows(Result& result, const Topology& topology, const MulticastStatistics& statistics)
{
    std::vector<JsonObject> flows;
    double received = 0;
    double hops = 0;
    double gaps = 0;
    double jitterSeconds = 0;
    uint64_t duplicates = 0;
    for (const FlowStatistics& flow : statistics.GetFlows())
    {
        flows.emplace_back()
            .Add("sender", topology.names[flow.sender])
            .Add("member", topology.names[flow.member])
            .Add("sent", flow.sent)
            .Add("received", flow.received)
            .Add("delivery_ratio", flow.GetDeliveryRatio())
            .Add("mean_delay_s", ToSeconds(flow.meanDelay))
            .Add("max_delay_s", ToSeconds(flow.longestDelay))
            .Add("jitter_s", ToSeconds(flow.jitter))
            .Add("duplicates", flow.duplicates)
            .Add("mean_hops", flow.meanHops);
        const auto count = static_cast<double>(flow.received);
        received += count;
        hops += flow.meanHops.value_or(0) * count;
        gaps += flow.jitter ? count - 1 : 0;
        jitterSeconds += ToSeconds(flow.jitter).value_or(0) * (count - 1);
        duplicates += flow.duplicates;
    }
    const auto mean = [](double sum, double count) {
        return count > 0 ? std::optional(sum / count) : std::nullopt;
    };
    result.fields.Add("jitter_s", mean(jitterSeconds, gaps))
        .Add("duplicates", duplicates)
        .Add("mean_hops", mean(hops, received))
        .Add("flows", flows);
}

} // namespace ns3::minmax
