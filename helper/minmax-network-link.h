// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NETWORK_LINK_H
#define MINMAX_NETWORK_LINK_H

#include "ns3/minmax-network.h"
#include "ns3/vector.h"

namespace ns3::minmax
{

/// The part of a Network that depends on its kind of link.
class NetworkLink
{
  public:
    virtual ~NetworkLink() = default;

    virtual int64_t AssignStreams(int64_t stream) = 0;
    virtual void EnablePcap(const std::string& file, Ptr<NetDevice> device) = 0;

    NetDeviceContainer devices;
    std::vector<std::string> derived;
    std::vector<std::string> warnings;
};

std::unique_ptr<NetworkLink> MakeIdealLink(const Topology& topology,
                                           const NetworkOptions& options,
                                           const NodeContainer& nodes);

Vector AsVector(const Point& point);

/// Gives each node a mobility model that follows the topology's positions and moves.
void PlaceNodes(const Topology& topology, const NodeContainer& nodes);

} // namespace ns3::minmax

#endif // MINMAX_NETWORK_LINK_H
