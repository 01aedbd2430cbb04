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

std::unique_ptr<NetworkLink> MakeWifiLink(const Topology& topology,
                                          const NetworkOptions& options,
                                          const NodeContainer& nodes);

std::unique_ptr<NetworkLink> MakeLrWpanLink(const Topology& topology,
                                            const NetworkOptions& options,
                                            const NodeContainer& nodes);

std::unique_ptr<NetworkLink> MakeWireLink(const Topology& topology, const NodeContainer& nodes);

/// What the Wi-Fi and 802.15.4 parts share.
class RadioNetworkLink : public NetworkLink
{
  protected:
    /// Builds the propagation model, and gives the nodes of an arc list a position for it.
    RadioNetworkLink(const Topology& topology,
                     const NetworkOptions& options,
                     const NodeContainer& nodes);

    /// Sets the devices' full power, and notes what follows from it. \return it, in dBm
    double SetFullPower(const Topology& topology, const NetworkOptions& options);

    Ptr<PropagationLossModel> m_propagation;
    bool m_usesLists; ///< The loss between two nodes never changes, so it is worked out once.
};

Vector AsVector(const Point& point);

/// Gives each node a mobility model that follows the topology's positions and moves.
void PlaceNodes(const Topology& topology, const NodeContainer& nodes);

} // namespace ns3::minmax

#endif // MINMAX_NETWORK_LINK_H
