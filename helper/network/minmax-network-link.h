// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NETWORK_LINK_H
#define MINMAX_NETWORK_LINK_H

#include "ns3/minmax-network.h"
#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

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
    std::optional<double> reach; ///< Of a chip's full power, in metres.

  protected:
    /**
     * Chooses a chip's full power, and notes its reach.
     * \param radio the chip
     * \param topology gives the range, if it has positions
     * \param sensitivityDbm the weakest signal that the link receives
     * \param lossDb what full power must cross; nothing for the highest level
     * \return the lowest level that does
     * \throws InputError if there is none
     */
    double ChooseLevelDbm(const std::string& radio,
                          const Topology& topology,
                          double sensitivityDbm,
                          std::optional<double> lossDb);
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

/// Gives the devices the levels of the options' chip. \throws InputError if they cannot take them
void ApplyChip(NetworkLink& link, const NetworkOptions& options);

Vector AsVector(const Point& point);

/// Gives each node a mobility model that follows the topology's positions and moves.
void PlaceNodes(const Topology& topology, const NodeContainer& nodes);

} // namespace ns3::minmax

#endif // MINMAX_NETWORK_LINK_H
