// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-json-document.h"

#include <map>
#include <utility>

namespace ns3::minmax
{

Json
ConvertBatmanVis(const Json& routers)
{
    Json nodes = Json::array();
    std::map<std::string, std::string> primaries;
    for (const Json& router : routers)
    {
        const std::string primary = ToNodeId(GetMember(router, "primary"));
        nodes.push_back({{"id", primary}});
        for (const Json& address : GetMember(router, "secondary"))
        {
            primaries[ToNodeId(address)] = primary;
        }
        for (const Json& neighbour : GetMember(router, "neighbors"))
        {
            primaries[ToNodeId(GetMember(neighbour, "router"))] = primary;
        }
    }
    Json links = Json::array();
    for (const Json& router : routers)
    {
        for (const Json& neighbour : GetMember(router, "neighbors"))
        {
            const std::string address = ToNodeId(GetMember(neighbour, "neighbor"));
            const auto known = primaries.find(address);
            links.push_back({{"source", GetMember(router, "primary")},
                             {"target", known == primaries.end() ? address : known->second},
                             {"metric", GetMember(neighbour, "metric")}});
        }
    }
    return {{"type", "NetworkGraph"}, {"nodes", std::move(nodes)}, {"links", std::move(links)}};
}

Json
ConvertOlsrTopology(const Json& entries)
{
    Json links = Json::array();
    for (const Json& entry : entries)
    {
        Json link{{"source", GetMember(entry, "lastHopIP")},
                  {"target", GetMember(entry, "destinationIP")}};
        for (const char* name : {"tcEdgeCost", "linkQuality", "neighborLinkQuality"})
        {
            link[name] = GetMember(entry, name);
        }
        links.push_back(std::move(link));
    }
    return {{"type", "NetworkGraph"}, {"links", std::move(links)}};
}

} // namespace ns3::minmax
