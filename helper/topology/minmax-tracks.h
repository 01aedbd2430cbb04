// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRACKS_H
#define MINMAX_TRACKS_H

#include "ns3/minmax-topology-draft.h"

#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// Turns the positions that a file gives at some times into starting positions, moves and times of
/// presence. Internal.
class Tracks
{
  public:
    /// What a format means by its positions.
    struct Meaning
    {
        bool jumps{false};      ///< A node waits and then jumps, rather than travelling steadily.
        bool entersLate{false}; ///< A node is absent before its first position.
        bool leaves{false};     ///< A node is absent after its last position.
        bool isDegrees{false};  ///< x is a longitude and y a latitude.
    };

    Tracks(TopologyDraft& draft, Meaning meaning);

    /// Note where a node is at a time. The calls may come in any order.
    void Add(std::string_view id, double seconds, const Point& position);

    /// Note a time that the file covers, even if no node is there then.
    void AddMoment(double seconds);

    /// Fill in the draft's positions, moves and presence.
    void Finish();

  private:
    void StartClockNearZero();
    void ConvertToMetres();
    void MakeMoves();

    TopologyDraft& m_draft;
    Meaning m_meaning;
    std::vector<Move> m_sightings; ///< Each says that its node is at its target; none has a speed.
    std::vector<double> m_moments;
};

/// Refuse one more move or position if a list of them has reached the limit.
void CheckRoomForMove(const std::vector<Move>& moves, const InputLimits& limits);

/// Sort moves by time, and keep the order of those at one time.
void SortByTime(std::vector<Move>& moves);

/// \return the move that has a node at a point by a time, and where it was until just before
Move MakeJump(Vertex node, double seconds, const Point& target);

/// \return where a node is at a time, if it was at a point when the move began
Point FollowMove(const Point& start, const Move& move, double seconds);

/**
 * Let each node enter when it is first seen, and perhaps leave one step after it is last seen.
 * A node that is never seen is there throughout.
 *
 * \param sightings in order of time
 * \param moments further times that the file covers
 * \param leaves whether nodes leave
 * \param draft gets the presence, unless all nodes are there throughout
 */
void DerivePresence(const std::vector<Move>& sightings,
                    std::vector<double> moments,
                    bool leaves,
                    TopologyDraft& draft);

/// \return the positions of the nodes that are present at the last moment when most of them are
std::vector<Point> FindBusiestPositions(const Topology& topology);

} // namespace ns3::minmax

#endif // MINMAX_TRACKS_H
