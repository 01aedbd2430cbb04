// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TIMELINE_H
#define MINMAX_TIMELINE_H

#include "ns3/minmax-picture.h"
#include "ns3/minmax-repair-record.h"

#include <array>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * What happened in a lifetime run, for a page to replay. Times are seconds since the first tree,
 * and are given in rising order. However long the run, the size stays bounded: samples and trees
 * are thinned evenly over time, and only the entries and deaths are all kept.
 */
class Timeline
{
  public:
    /// How a tree came about. It indexes Tree::counts.
    enum Change
    {
        FIRST,
        REBUILD,
        GRAFT,
        PRUNE,
        REFRESH,
        MEMBERSHIP, ///< The tree is the same, but a node has joined or left.
    };

    /// The state of all nodes at one time.
    struct Sample
    {
        double seconds{0};
        std::vector<double> leftJ;
        std::vector<Point> positions; ///< Empty if no node can move.
        uint64_t expected{0}; ///< Packets sent from now to the next sample, times their members.
        uint64_t arrived{0};  ///< How many of those arrived.
    };

    /// The tree from some time on.
    struct Tree
    {
        double seconds{0};
        Change change{FIRST};
        std::optional<RepairRecord> repair; ///< The first of the changes that this tree mends.
        MulticastTree tree;
        std::vector<Vertex> members;
        /// By kind, this change and those just before it that were thinned away.
        std::array<uint64_t, MEMBERSHIP + 1> counts{};
    };

    struct Death
    {
        double seconds{0};
        Vertex node{0};
        bool isBatteryEmpty{false};
    };

    /// The start of a node that was not there when the first tree stood.
    struct Entry
    {
        double seconds{0};
        Vertex node{0};
    };

    /// A time in which frames were not simulated, but for short windows.
    struct Skip
    {
        double from{0};
        double to{0};
    };

    /// \param batteriesJ what each vertex began with
    explicit Timeline(std::vector<double> batteriesJ);

    /// \return whether a sample at this time is far enough from the last one to be kept
    bool IsSampleDue(double seconds) const;

    /// Keeps a sample, due or not, which may thin the earlier ones.
    void AddSample(Sample sample);

    /// Counts the receptions of packets that were sent at this time, which may be long past.
    void AddPacket(double seconds, uint64_t expected, uint64_t arrived);

    /// Keeps a tree, in place of the last one if they are too close in time. It sets the counts.
    void AddTree(Tree tree);

    void AddDeath(const Death& death);
    void AddEntry(const Entry& entry);
    void AddSkip(const Skip& skip);

    const std::vector<double>& GetBatteriesJ() const;
    const std::vector<Sample>& GetSamples() const;
    const std::vector<Tree>& GetTrees() const;
    const std::vector<Death>& GetDeaths() const;
    const std::vector<Entry>& GetEntries() const;
    const std::vector<Skip>& GetSkips() const;

    /// \return the length of all skips, without the windows between those that were joined
    double GetSkippedSeconds() const;

  private:
    void ThinSamples();
    void KeepTree(Tree tree);

    std::vector<double> m_batteriesJ;
    std::vector<Sample> m_samples;
    std::vector<Tree> m_trees;
    std::vector<Death> m_deaths;
    std::vector<Entry> m_entries;
    std::vector<Skip> m_skips;
    double m_sampleStride{0}; ///< The least time between two samples.
    double m_treeStride{0};   ///< Of each window of this length, only the last tree is kept.
    double m_skippedSeconds{0};
};

/**
 * Write a page like WriteHtml's, whose slider replays time in place of rounds.
 *
 * \param timeline has a sample and a tree, and vertices that are the topology's
 */
void WriteTimelineHtml(std::ostream& os,
                       const Topology& topology,
                       const MulticastTree& tree,
                       const PictureExtras& extras,
                       const Timeline& timeline);

} // namespace ns3::minmax

#endif // MINMAX_TIMELINE_H
