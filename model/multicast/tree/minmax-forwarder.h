// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FORWARDER_H
#define MINMAX_FORWARDER_H

#include "ns3/minmax-duplicate-cache.h"
#include "ns3/minmax-engine.h"
#include "ns3/minmax-neighbourhood.h"
#include "ns3/minmax-power-control.h"

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// Whom a node takes the packets of one tree from, and whom it passes them to.
struct ForwardingEntry
{
    std::optional<NodeId> parent; ///< Nothing at the source, or if the protocol has not said.
    std::vector<Branch> branches;
    std::optional<Fanout> fixed; ///< Instead of branches, on a baseline's tree.
    bool isLasting{true}; ///< False for one wave's tree, whose powers are not worth checking.
};

/**
 * Carries one session's packets at one node, whatever happens to its trees meanwhile.
 *
 * The source numbers each packet and names the tree that it travels on. A node of that tree takes
 * the first copy that it hears, from its parent or not, and passes it on once.
 */
class Forwarder
{
  public:
    Forwarder(const NodeContext& context,
              Neighbourhood& neighbourhood,
              EngineHost& host,
              uint32_t session);

    /// \return the frames that reach these children, before any correction of their power
    static Fanout Aim(const NodeContext& context, const std::vector<Branch>& branches);

    /**
     * Makes this node part of a tree, or changes its entry there.
     * \param tree its number
     * \param entry what the node does on it
     * \param isBuilt whether a construction has put it there, which the stream may have overtaken
     */
    void SetTree(uint32_t tree, ForwardingEntry entry, bool isBuilt);

    void LeaveTree(uint32_t tree);

    /// At the source: sends on this tree from now on, beginning with the packets that wait.
    void UseTree(uint32_t tree);

    /// The node has become a member, and has no claim to earlier packets.
    void NoteJoin();

    /// \return what this node sends for a packet on that tree; nothing if it is no part of it
    std::optional<Fanout> GetFanout(uint32_t tree) const;

    /// Sends from the source. Before the first tree, the packet waits for it.
    void Originate(uint32_t sequence, Ptr<const Packet> payload);

    /// Takes a frame of data, a NACK or a power report.
    void Receive(const EngineFrame& frame);

    /// Answers a parent that wants to know whether this node hears it.
    void ReportPower(const Frame& frame);

    /// \return when the latest new packet came by
    std::optional<Time> GetLastPacketTime() const;

  private:
    struct Datagram
    {
        std::optional<uint32_t> tree; ///< Nothing while it waits at the source.
        Ptr<const Packet> payload;
        Time arrival;
        uint8_t hops{0};
    };

    /// All that only a stream needs. Most trees of a large study never carry one.
    struct Traffic
    {
        Traffic(Forwarder& owner, const NodeContext& context);

        std::map<uint32_t, Datagram> held;   ///< By sequence, until their tree is known here.
        std::map<uint32_t, Datagram> passed; ///< The latest few, on a link that may lose them.
        DuplicateCache taken;
        DuplicateCache delivered;
        Time lastPacket;
        Time nextRequest;
        uint32_t unansweredRequests{0};
        uint32_t firstWanted{0}; ///< Earlier packets were never meant for this node.
        PowerControl power;
        Alarm releaseAlarm;
    };

    Traffic& GetTraffic();
    void OnData(const EngineFrame& frame, const Data& data);
    void Hold(uint32_t sequence, Datagram datagram);
    /// Takes the held packets whose tree is now known.
    void Release();
    /// Passes a packet on along its tree, and delivers it here.
    void Take(uint32_t sequence, const Datagram& datagram);
    void Deliver(uint32_t sequence, const Datagram& datagram);
    /// Keeps a packet for retransmission. \return which of those before it are kept
    uint32_t Keep(uint32_t sequence, const Datagram& datagram);
    void AskForMissing(const EngineFrame& frame, const Data& data);
    void Retransmit(const EngineFrame& frame, const RepairRequest& request);
    void SendInCopies(const Outgoing& outgoing);
    Outgoing MakeFrame(const Message& message,
                       uint32_t tree,
                       Ptr<const Packet> payload,
                       const Transmission& transmission) const;

    const NodeContext& m_context;
    Neighbourhood& m_neighbourhood;
    EngineHost& m_host;
    const uint32_t m_session;
    std::optional<uint32_t> m_sourceTree;
    bool m_isNewcomer{false}; ///< It has had no packet since it joined the tree or the session.
    std::map<uint32_t, ForwardingEntry> m_trees; ///< The latest few.
    std::unique_ptr<Traffic> m_traffic;
};

} // namespace ns3::minmax

#endif // MINMAX_FORWARDER_H
