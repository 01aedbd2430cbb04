// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENGINE_HOST_H
#define MINMAX_ENGINE_HOST_H

#include "ns3/minmax-engine.h"
#include "ns3/minmax-transmit-queue.h"

#include <boost/container/flat_map.hpp>
#include <memory>
#include <optional>

namespace ns3::minmax
{

/// What a node has been told of a session, before its start or since.
struct SessionRole
{
    bool isMember{false};
    bool isKnownToSource{false};
    std::optional<uint32_t> group;        ///< At a source.
    std::optional<uint32_t> destinations; ///< At a source whose session has begun: how many.
    uint32_t nextSequence{0};
};

/// By session.
using SessionRoles = boost::container::flat_map<uint32_t, SessionRole>;

/// What any engine gets from its node. It has no neighbour table, so an engine pays for none.
class NodeEngineHost final : public EngineHost, private LinkDirectory
{
  public:
    NodeEngineHost(NodeContext& context,
                   const SessionRoles& roles,
                   const Engine& engine,
                   uint32_t mtu);

    /// \return the engine's type with this code, or null
    const MessageType* FindType(uint8_t code) const;

    NodeId GetId() const override;
    Medium GetMedium() const override;
    Time GetAirtime(uint32_t bytes) const override;
    uint32_t GetMaxPayloadBytes() const override;
    double Draw(double least, double most) override;
    uint32_t GetGroup(uint32_t session) const override;
    bool IsMember(uint32_t session) const override;
    void Send(const EngineFrame& frame, std::optional<Phase> phase) override;
    void Deliver(uint32_t session,
                 uint32_t sequence,
                 Ptr<const Packet> packet,
                 uint32_t hops) override;

  private:
    const NeighbourLink* FindLink(NodeId id) const override;
    std::size_t GetCount() const override;
    std::size_t CountArcsOut() const override;
    uint32_t GetHeaderBytes() const;

    NodeContext& m_context;
    const SessionRoles& m_roles;
    const Engine& m_engine;
    const uint32_t m_mtu;
    std::unique_ptr<TransmitQueue> m_queue; ///< Made for the first frame.
};

} // namespace ns3::minmax

#endif // MINMAX_ENGINE_HOST_H
