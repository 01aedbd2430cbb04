// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DATA_PLANE_H
#define MINMAX_DATA_PLANE_H

#include "ns3/minmax-alarm.h"
#include "ns3/minmax-node-context.h"
#include "ns3/minmax-node-messages.h"

#include <bitset>
#include <list>
#include <map>

namespace ns3::minmax
{

class NodeStack;

/**
 * Carries the packets of all sessions. It outlasts surveys, so data flows while they rebuild.
 *
 * The source numbers each packet and names the tree that it travels on. A node of that tree takes
 * the first copy that it hears, from its parent or not, and passes it on once.
 */
class DataPlane
{
  public:
    DataPlane(NodeStack& stack, NodeContext& station);

    /// \return the frames that reach these children
    Fanout Aim(const std::vector<Branch>& branches) const;

    /// Makes this node part of a tree. A source sends on the newest from now on.
    void SetTree(uint32_t session, uint32_t tree, Fanout fanout);

    /// \return what this node sends for a packet on that tree; nothing if it is no part of it
    std::optional<Fanout> GetFanout(uint32_t session, uint32_t tree) const;

    /// Sends from the source. Before the first tree, the packet waits for it.
    void Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> payload);

    /// \return false for a frame that is not whole
    bool Receive(const Frame& frame, const Packet& packet);

  private:
    /// Bounds each queue, and how far a packet may fall behind and still be told from a repeat.
    static constexpr std::size_t WINDOW = 1024;

    struct Datagram
    {
        std::optional<uint32_t> tree; ///< Nothing while it waits at the source.
        Ptr<const Packet> payload;
        Time arrival;
        uint8_t hops{0};
    };

    struct Stream
    {
        std::map<uint32_t, Fanout> trees;    ///< The latest few.
        std::map<uint32_t, Datagram> held;   ///< By sequence, until their tree is known here.
        std::map<uint32_t, Datagram> passed; ///< The latest few, on a link that may need repairs.
        uint64_t takenBelow{0};
        std::bitset<WINDOW> taken; ///< Bit i stands for takenBelow - 1 - i.
        Time nextRequest;
        bool isNewcomer{false}; ///< It was no part of the tree before, and has had no packet since.
        uint32_t firstWanted{0}; ///< Earlier packets were never meant for this node.

        bool HasTaken(uint32_t sequence) const;
        void MarkTaken(uint32_t sequence);
    };

    struct Waiting
    {
        Time due;
        Frame frame;
        Transmission transmission;
        Ptr<const Packet> payload;
    };

    void NoteArcsOut();
    void Hold(Stream& stream, uint32_t sequence, Datagram datagram);
    void Release();
    void Take(uint32_t session, uint32_t sequence, const Datagram& datagram);
    void AskForMissing(const Frame& frame, const Data& data);
    void Repair(const Frame& frame, const RepairRequest& request);
    void Queue(Frame frame, const Transmission& transmission, Ptr<const Packet> payload);
    void SendDue();
    Time GetJitter() const;

    NodeStack& m_stack;
    NodeContext& m_station;
    std::map<uint32_t, Stream> m_streams;
    /// Whom a repair request can reach, and at what power. It holds while the next survey runs.
    std::map<NodeId, std::optional<double>> m_powersOutDbm;
    std::list<Waiting> m_queue;
    Alarm m_releaseAlarm;
    Alarm m_sendAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_DATA_PLANE_H
