// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRANSCEIVER_H
#define MINMAX_TRANSCEIVER_H

#include "ns3/address.h"
#include "ns3/callback.h"
#include "ns3/net-device-container.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3
{
class AntennaModel;
}

namespace ns3::minmax
{

/// What a node knows of its own kind of link.
struct Medium
{
    bool isBroadcast{true};  ///< One frame can reach all neighbours.
    bool isLossy{false};     ///< A frame can be lost between two nodes that are linked.
    bool isContended{false}; ///< Frames sent at the same time can collide.
    /// From handing the longest frame to an idle device until it arrives: a bound on a lossless
    /// medium, and the time on a quiet channel otherwise.
    Time latency;
    /// A unicast frame that does not arrive can hold up all later frames for a long time.
    bool canUnicastBlock{false};
};

/// What the receiver of one frame measured.
struct Signal
{
    std::optional<double> lossDb;   ///< Transmit power less received power.
    std::optional<double> distance; ///< Metres, on a link that measures them exactly.
    /// The link's own weight: a table's, or a wire's or LAN's bit rate.
    std::optional<double> metric;
};

/// The far end of a wire, or of an arc of the ideal unicast link.
struct Peer
{
    uint32_t node;   ///< Its ns-3 id.
    Address address; ///< Where to send its frames.
};

/// One node's devices, behind the few calls that the layers above need on every kind of link.
class Transceiver : public Object
{
  public:
    /// The longest frame on any link: the payload of an 802.15.4 frame.
    static constexpr uint32_t MTU = 114;
    /// IEEE 802's first EtherType for local experiments.
    static constexpr uint16_t ETHER_TYPE = 0x88B5;

    /// Not an ns-3 Callback, whose two allocations would cost each reception two cache misses.
    using ReceiveCallback = std::function<void(Ptr<const Packet>, const Address&, const Signal&)>;

    /// The trace source "Transmit", fired as any frame of the device goes on the air: MAC retries,
    /// MAC acknowledgements and other protocols' frames too. The frame keeps its packet tags.
    using TransmitTracedCallback = void (*)(Ptr<const Packet> frame,
                                            Time duration,
                                            std::optional<double> powerDbm);
    /// The trace source "Receive", fired at the end of any frame that the device has listened to,
    /// be it damaged or meant for another node.
    using ReceiveTracedCallback = void (*)(Ptr<const Packet> frame, Time duration);

    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    /**
     * \param devices one node's radio or ideal device, or all of its point-to-point devices, or
     *        all of its CSMA devices and SimpleNetDevices
     * \return the transceiver that drives them. It is aggregated to the first device, so each call
     *         gives the same one, and a user's own, aggregated beforehand, is taken as it is.
     * \throws std::invalid_argument for a kind of device that the module cannot drive
     */
    static Ptr<Transceiver> For(const NetDeviceContainer& devices);

    /// \return what kind of link this is
    virtual Medium GetMedium() const = 0;

    /// \return whom this node can send to, on a medium without broadcast
    virtual std::vector<Peer> GetPeers() const = 0;

    /// \return how long a frame keeps the device busy
    virtual Time GetAirtime(uint32_t bytes) const = 0;

    /// \return the full transmit power, or nothing on a link that has no such notion
    virtual std::optional<double> GetFullPowerDbm() const = 0;

    /// \return the least transmit power that crosses a path loss; above full power it is no link
    virtual double GetNeededPowerDbm(double lossDb) const = 0;

    /**
     * Lets the radio send only at a chip's levels. Those above its full power go unused.
     * \throws std::invalid_argument unless its full power is one of them
     */
    void SetPowerLevels(std::vector<double> levelsDbm);

    /// \return the lowest level that is at least so loud; without levels, that power itself
    double GetAppliedPowerDbm(double wantedDbm) const;

    /**
     * \param frame the bytes to send
     * \param to an address from a reception or from GetPeers; an empty one for a broadcast
     * \param powerDbm the transmit power; nothing for full power
     * \throws std::invalid_argument for a power that the radio cannot apply
     */
    virtual void Send(Ptr<Packet> frame, const Address& to, std::optional<double> powerDbm) = 0;

    /// Broadcasts a frame that only some devices need. A link may spare the others its reception.
    virtual void SendToSome(Ptr<Packet> frame,
                            const std::vector<Address>& concerned,
                            std::optional<double> powerDbm);

    /**
     * \param antenna what the frames of later calls to Send go through; null for no antenna
     * \throws std::invalid_argument on a link that has no antennas
     */
    virtual void SetAntenna(Ptr<AntennaModel> antenna);

    /// The callback gets the frames that are broadcast or addressed to this node.
    virtual void SetReceiveCallback(ReceiveCallback callback) = 0;

    /// Fall silent for good: nothing more is sent, received or acknowledged by the MAC.
    virtual void SwitchOff() = 0;

    /// \return how often the MAC has repeated one of our frames
    virtual uint64_t GetMacRetries() const = 0;

    /// \return how many of our frames the MAC has given up on or dropped from its queue
    virtual uint64_t GetMacDrops() const = 0;

  protected:
    /// Fire it for all that the device sends, with the airtime and the power in dBm.
    TracedCallback<Ptr<const Packet>, Time, std::optional<double>> m_transmitTrace;
    /// Fire it for all that the device listens to, with the airtime.
    TracedCallback<Ptr<const Packet>, Time> m_receiveTrace;

  private:
    std::vector<double> m_levelsDbm; ///< Rising.
};

} // namespace ns3::minmax

#endif // MINMAX_TRANSCEIVER_H
