// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REVERSE_PATHS_H
#define MINMAX_REVERSE_PATHS_H

#include "ns3/minmax-neighbour-table.h"
#include "ns3/minmax-transmit-queue.h"

#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/**
 * Makes one-way arcs usable (section VI-B of the paper), by finding a reverse path from the
 * head to the tail.
 *
 * The head floods a search that collects its relays, nearby first. The tail returns them over the
 * arc itself, which is the only step that does not need a reverse path already. The head then sends
 * a set-up along them, and the tail confirms it. Longer paths lead through one landmark, so that
 * the network is flooded once and not for each head.
 */
class ReversePaths
{
  public:
    ReversePaths(const NodeContext& context,
                 NeighbourTable& neighbours,
                 TransmitQueue& queue,
                 std::function<void()> onIdle);

    /// Looks for reverse paths to these neighbours, whose arcs to this node have no reverse.
    void Search(const std::vector<NodeId>& tails);

    static bool IsOwnCode(uint8_t code)
    {
        return (code >= WaySearch::TYPE.code && code <= WayConfirm::TYPE.code) ||
               code == WayLandmark::TYPE.code || code == WayUp::TYPE.code;
    }

    /// Handles the way-* messages of a neighbour whose arc to this node is accepted.
    void Receive(Neighbour& sender, const Frame& frame);

    /// Ends all searches, and forgets what they found.
    void Clear();

    bool IsIdle() const;

    /// \return whether frames of any node's search have just come by
    bool IsPassingOn() const;

    /// \return how many arcs into this node are left out for want of a reverse path
    std::size_t CountArcsWithoutReversePath() const;

  private:
    using Path = std::vector<NodeId>;
    /// Sender, type, two numbers that tell its lists of that type apart, and length.
    using ListKey = std::tuple<NodeId, uint8_t, uint32_t, uint32_t, uint32_t>;

    /// What a node knows of the paths through the landmark.
    struct Landmark
    {
        NodeId id;
        bool isPassedOn{false};
        std::map<NodeId, Path> down; ///< From the landmark to each tail, with both ends.
        Path up; ///< From this node to the landmark, with both ends; empty while it is unknown.
    };

    /// Takes the next step: a wider search, the landmark, or a repeat of unconfirmed set-ups.
    void Tick();
    void BeginLandmarkStage();
    /// \return whether frames for reverse paths have come by lately; if so, it looks again later
    bool AwaitLandmarkFrames();
    /// \return whether the landmark is now the one that this node goes by
    bool ChooseLandmark(NodeId landmark);
    void OnLandmark(NodeId sender, const WayLandmark& flood);
    void OnUp(NodeId head, const WayUp& up);
    /// Gives a tail its reverse path and its own path to the landmark, as far as they are known.
    void Serve(NodeId tail);
    void OnSearch(NodeId sender, WaySearch search);
    void OnFound(const Neighbour& tail, const WayFound& found);
    void OnSetup(NodeId sender, const WaySetup& setup);
    void OnConfirm(Neighbour& tail, const WayConfirm& confirm);
    void SendSetup(const Neighbour& tail, const Path& relays);
    void PassOn(const WaySetup& setup, const Path& relays, std::size_t nextRelay);
    /// \return the whole list, once all its parts have come
    std::optional<Path> Assemble(const ListKey& key, const NodeListPart& part);

    /// Sends a list in as many parts as it takes, each in a copy of the frame.
    void SendParts(const Frame& addressed,
                   const Path& list,
                   const std::function<Message(const NodeListPart&)>& pack);

    template <class Body>
    void SendList(Body body, const Path& list, const Frame& addressed)
    {
        SendParts(addressed, list, [&body](const NodeListPart& part) {
            body.list = part;
            return Pack(0, body);
        });
    }

    const NodeContext& m_context;
    NeighbourTable& m_neighbours;
    TransmitQueue& m_queue;
    std::function<void()> m_onIdle;
    std::map<NodeId, std::optional<Path>> m_paths; ///< The best relays so far, by tail.
    uint32_t m_step{0};
    uint32_t m_serial{0};
    std::map<std::pair<NodeId, uint32_t>, uint32_t> m_fewestRelays; ///< By head and serial.
    std::map<ListKey, std::map<uint32_t, Path>> m_parts;
    std::optional<Landmark> m_landmark;
    bool m_awaitsLandmark{false};
    Time m_lastFrame;
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_REVERSE_PATHS_H
