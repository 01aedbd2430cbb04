// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_IDEAL_CHANNEL_H
#define MINMAX_IDEAL_CHANNEL_H

#include "ns3/channel.h"
#include "ns3/minmax-path-loss.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/node-container.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3
{
class MobilityModel;
class UniformRandomVariable;

} // namespace ns3

namespace ns3::minmax
{

class IdealNetDevice;
class IdealTransceiver;
class PositionWatch;

/**
 * A link without collisions, on which a frame costs its sender's neighbours and no more.
 *
 * Its links are directed, and are either listed with AddLink or follow the nodes' positions after
 * SetRange. A frame arrives after its airtime and a random delay, so frames can overtake each
 * other.
 */
class IdealChannel : public Channel
{
  public:
    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    IdealChannel();
    ~IdealChannel() override;

    /// Gives each node a device on this channel. Devices are numbered from 0 as they are added.
    NetDeviceContainer Install(const NodeContainer& nodes);

    /**
     * Lets one device reach another, or changes what the head measures.
     * \throws std::invalid_argument for an unknown device, a self-loop, or after SetRange
     */
    void AddLink(uint32_t tail, uint32_t head, const Signal& signal);

    /// Breaks a listed link, also during a run. It throws as AddLink does.
    void RemoveLink(uint32_t tail, uint32_t head);

    /**
     * Links all nodes that are at most so far apart when a frame is sent, and sets full power to
     * reach just that far.
     * \throws std::invalid_argument if a node has no mobility model
     */
    void SetRange(double metres, const PathLoss& pathLoss = {});

    /// Sets full power to cross just this loss. Without it, listed links have no transmit power.
    void SetGreatestLossDb(double lossDb);

    /// \return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// \return how many devices are on the channel
    std::size_t GetNDevices() const override;

    /// \return the device with that index
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

  protected:
    /// Lets go of all that the object holds, as ns-3 asks at the end of a run.
    void DoDispose() override;

  private:
    friend class IdealNetDevice;
    friend class IdealTransceiver;
    class Delivery;

    /// A Signal in half the room: NaN stands for an absent value.
    struct Link
    {
        uint32_t head;
        uint32_t node; ///< The head's node id, which is the context of its receptions.
        double lossDb;
        double distance;
        double metric;
    };

    struct Station
    {
        Ptr<IdealTransceiver> transceiver;
        uint32_t node;
        std::vector<Link> links; ///< Ordered by head.
        uint64_t epoch{0};       ///< Of the positions that the links were worked out from.
    };

    struct Frame
    {
        Ptr<const Packet> packet;
        uint16_t protocol{0};
        uint32_t sender{0};
        std::optional<uint32_t> receiver; ///< Nothing for a broadcast.
        std::optional<double> powerDbm;   ///< Nothing for full power.
        /// The only devices that take it, in rising order; empty for all.
        std::vector<uint32_t> concerned{};
    };

    Medium GetMedium() const;
    Time GetAirtime(uint32_t bytes) const;
    const std::vector<Link>& GetLinks(uint32_t tail);
    std::vector<Link>& GetListedLinks(uint32_t tail, uint32_t head);
    static std::vector<Link>::const_iterator FindHead(const std::vector<Link>& links,
                                                      uint32_t head);
    Ptr<MobilityModel> GetMobility(uint32_t device) const;
    void Carry(const Frame& frame, Time airtime, const Ptr<AntennaModel>& antenna);

    bool m_isBroadcast{true};
    double m_loss{0};
    uint64_t m_bitRate{0};
    Time m_maxDelay;

    std::vector<Station> m_stations;
    std::optional<double> m_fullPowerDbm;
    std::optional<double> m_range;
    PathLoss m_pathLoss;
    std::unique_ptr<PositionWatch> m_positions;
    Ptr<UniformRandomVariable> m_delayDraw;
    Ptr<UniformRandomVariable> m_lossDraw;
};

} // namespace ns3::minmax

#endif // MINMAX_IDEAL_CHANNEL_H
