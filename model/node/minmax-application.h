// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_APPLICATION_H
#define MINMAX_APPLICATION_H

#include "ns3/application.h"
#include "ns3/minmax-arc.h"
#include "ns3/minmax-compat.h"
#include "ns3/minmax-frame-record.h"
#include "ns3/minmax-weight.h"
#include "ns3/net-device-container.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

class NodeAccess;
class NodeStack;
class Transceiver;
struct Protocol;

/**
 * Runs the module on one node. From its start time it discovers the node's links by packets, and
 * takes part in every session. MinMaxHelper installs it.
 */
class MinMaxApplication : public Application
{
  public:
    /// Signature of the trace source Tx.
    using TxTracedCallback = void (*)(const FrameRecord& frame);
    /// Signature of the trace source Rx.
    using RxTracedCallback = void (*)(uint32_t session,
                                      uint32_t sequence,
                                      Ptr<const Packet> packet);
    /// Signature of the trace source Death.
    using DeathTracedCallback = void (*)(uint32_t node);

    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    /// \return the application on a node, or null
    static Ptr<MinMaxApplication> Find(Ptr<Node> node);

    /// \return the application on a node
    /// \throws std::invalid_argument if it has none
    static Ptr<MinMaxApplication> Of(Ptr<Node> node);

    MinMaxApplication();
    ~MinMaxApplication() override;

    /// \param devices the node's radio or ideal device, or all of its point-to-point devices
    void SetDevices(const NetDeviceContainer& devices);

    /// Builds with a protocol of your own, instead of the one that the attribute names.
    void SetProtocol(std::shared_ptr<const Protocol> protocol);

    /// Weighs arcs by a function of your own, instead of the one that the attribute names.
    void SetWeightCallback(WeightCallback weight);

    /// \return how many random streams it has taken, from `stream` on
    int64_t AssignStreams(int64_t stream) MINMAX_ASSIGN_STREAMS_OVERRIDE;

    /**
     * Sends a packet from a session's source to its members, whose trace source Rx gets it. Until
     * the first tree stands, the latest 1024 packets wait. A node that is not running drops it.
     * \throws std::invalid_argument for more than GetMaxPacketSize bytes
     */
    void Send(uint32_t session, Ptr<const Packet> packet);

    /// \return the most bytes that one data frame carries on this node's link
    uint32_t GetMaxPacketSize() const;

    /// \return the share of the time that the stream of PacketSize and PacketInterval is on the air
    double GetStreamDuty() const;

    /// Kills the node now: its radio falls silent for good.
    void Fail();

    /// \return whether it has neither failed nor reached its stop time
    bool IsAlive() const;

    /// \return the usable arcs out of this node as it knows them now
    std::vector<Arc> GetArcs() const;

    /// \return how many one-way arcs into this node are left out for want of a reverse path
    uint64_t CountArcsWithoutWayBack() const;

    /// \return how many truncated, corrupted or foreign frames it has dropped
    uint64_t GetDroppedFrames() const;

    /// \return how often the MAC has repeated one of its frames
    uint64_t GetMacRetries() const;

    /// \return how many of its frames the MAC has given up on
    uint64_t GetMacDrops() const;

    /// \return what drives its devices
    Ptr<Transceiver> GetTransceiver() const;

    /// \return the narrow interface of the module's own helpers, which is no part of the public one
    NodeAccess& GetAccess() const;

  protected:
    /// Lets go of all that the object holds, as ns-3 asks at the end of a run.
    void DoDispose() override;

  private:
    void StartApplication() override;
    void StopApplication() override;

    bool SetProtocolName(const std::string& name);
    std::string GetProtocolName() const;
    bool SetWeightName(std::string name);
    std::string GetWeightName() const;
    bool SetObjectiveName(const std::string& name);
    std::string GetObjectiveName() const;
    bool SetEngineType(TypeId engine);
    TypeId GetEngineType() const;
    void Stop(bool hasFailed);

    std::unique_ptr<NodeStack> m_stack;
    Ptr<Transceiver> m_transceiver;
    Ptr<UniformRandomVariable> m_random;
    std::string m_weightName;
    std::string m_objectiveName;
    double m_pathLossExponent{0};
    double m_minLinkQuality{0};
    uint32_t m_maxReturnHops{0};
    uint32_t m_maxRetries{0};
    uint32_t m_maxRestarts{0};
    Time m_keepAliveInterval;
    uint32_t m_packetSize{0};
    Time m_packetInterval;
    double m_powerMarginDb{0};
    bool m_rebuildsWhenDue{false};
    bool m_sleeps{false};
    Time m_checkInterval;
    uint32_t m_mtu{0};
};

} // namespace ns3::minmax

#endif // MINMAX_APPLICATION_H
