// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-protocols.h"

#include "ns3/minmax-agent-parts.h"

namespace ns3::minmax
{

const std::vector<Protocol>&
GetProtocols()
{
    static const std::vector<Protocol> protocols{
        DescribeSearchGrow(),
        DescribeProbe(),
        DescribeBisect(),
        DescribeRelax(),
        DescribeGhs(),
        DescribeCollect(),
    };
    return protocols;
}

const Protocol*
FindProtocol(const std::string& name)
{
    for (const Protocol& protocol : GetProtocols())
    {
        if (protocol.name == name)
        {
            return &protocol;
        }
    }
    return nullptr;
}

} // namespace ns3::minmax
