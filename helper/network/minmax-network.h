// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NETWORK_H
#define MINMAX_NETWORK_H

#include "ns3/minmax-topology.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

class NetworkLink;

/// How the nodes of a Network are linked.
struct NetworkOptions
{
    /// "ideal", "ideal-unicast", "wifi", "lr-wpan" or "point-to-point".
    std::string link{"ideal"};
    /// The probability that a reception is lost, on the ideal links.
    double loss{0};
    /// On a radio, replaces the topology's path loss. The radio then keeps its stock full power,
    /// unless fullPowerDbm is given.
    Ptr<PropagationLossModel> propagation;
    /// On a radio, replaces the full power that the range gives.
    std::optional<double> fullPowerDbm;
    /// On a radio, adds Nakagami fading of this shape: 1 is Rayleigh fading, and more is milder.
    std::optional<double> nakagamiM;
    /// On lr-wpan, a signal is left out if at full power it is more than so many dB below the
    /// noise.
    double belowNoiseDb{10};
    /// On a radio, uses ns-3's own channel, which gives the same results more slowly.
    bool useStockChannel{false};
    /// A chip, as BatteryHelper takes it. Frames then go only at its levels, and full power is the
    /// lowest level that covers the range, so links may be longer than the range.
    std::string radio{};
};

/// The ns-3 nodes, positions, devices and channel of a Topology. They outlive this object.
class Network
{
  public:
    /// \throws InputError if the options do not suit each other or the topology
    explicit Network(const Topology& topology, const NetworkOptions& options = {});

    /// Takes over the other's nodes and devices.
    Network(Network&& other) noexcept;

    /// Takes over the other's nodes and devices. \return this network
    Network& operator=(Network&& other) noexcept;

    ~Network();

    /// \return the nodes, in vertex order
    const NodeContainer& GetNodes() const;

    /// \return the devices, in vertex order: one a node, or on point-to-point one for each wire
    const NetDeviceContainer& GetDevices() const;

    /// \return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /**
     * Writes each device's frames to PREFIX-NODE-DEVICE.pcap.
     * \throws InputError if the files cannot be written
     */
    void EnablePcap(const std::string& prefix);

    /// \return the metres that a chip's full power reaches, if its level follows from the range
    std::optional<double> GetReach() const;

    /// \return the settings that were worked out, for a person
    const std::vector<std::string>& GetDerived() const;

    /// \return what is doubtful, for a person
    const std::vector<std::string>& GetWarnings() const;

  private:
    NodeContainer m_nodes;
    std::unique_ptr<NetworkLink> m_link;
};

} // namespace ns3::minmax

#endif // MINMAX_NETWORK_H
