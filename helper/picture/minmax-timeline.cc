// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-timeline.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace ns3::minmax
{
namespace
{

/// \return how many records with a value for each node fit in a page of a few megabytes
std::size_t
CountAffordable(std::size_t nodes, std::size_t most)
{
    constexpr std::size_t VALUES = 100000;
    constexpr std::size_t LEAST = 8;
    return std::clamp(VALUES / std::max<std::size_t>(nodes, 1), LEAST, most);
}

} // namespace

Timeline::Timeline(std::vector<double> batteriesJ)
    : m_batteriesJ(std::move(batteriesJ))
{
}

bool
Timeline::IsSampleDue(double seconds) const
{
    return m_samples.empty() || seconds > m_samples.back().seconds + m_sampleStride;
}

void
Timeline::AddSample(Sample sample)
{
    constexpr std::size_t MOST_SAMPLES = 400;
    const std::size_t most = CountAffordable(m_batteriesJ.size(), MOST_SAMPLES);
    if (m_samples.size() >= most)
    {
        m_sampleStride = 1.5 * m_samples.back().seconds / static_cast<double>(most);
        ThinSamples();
    }
    m_samples.push_back(std::move(sample));
}

void
Timeline::ThinSamples()
{
    for (Sample& sample : std::exchange(m_samples, {}))
    {
        if (IsSampleDue(sample.seconds))
        {
            m_samples.push_back(std::move(sample));
        }
        else
        {
            m_samples.back().expected += sample.expected;
            m_samples.back().arrived += sample.arrived;
        }
    }
}

void
Timeline::AddPacket(double seconds, uint64_t expected, uint64_t arrived)
{
    const auto next =
        std::partition_point(m_samples.begin(), m_samples.end(), [seconds](const Sample& sample) {
            return sample.seconds <= seconds;
        });
    if (next != m_samples.begin())
    {
        std::prev(next)->expected += expected;
        std::prev(next)->arrived += arrived;
    }
}

void
Timeline::AddTree(Tree tree)
{
    constexpr std::size_t MOST_TREES = 1000;
    const std::size_t most = CountAffordable(m_batteriesJ.size(), MOST_TREES);
    if (m_trees.size() >= most)
    {
        constexpr double TICK = 1e-9;
        m_treeStride = std::max(TICK, 1.5 * tree.seconds / static_cast<double>(most));
        for (Tree& earlier : std::exchange(m_trees, {}))
        {
            KeepTree(std::move(earlier));
        }
    }
    tree.counts = {};
    tree.counts.at(tree.change) = 1;
    KeepTree(std::move(tree));
}

void
Timeline::KeepTree(Tree tree)
{
    const auto getWindow = [this](const Tree& each) {
        return std::floor(each.seconds / m_treeStride);
    };
    // The first tree stays, since the result and its cut are that tree's.
    if (m_trees.size() > 1 && m_treeStride > 0 && getWindow(tree) == getWindow(m_trees.back()))
    {
        for (std::size_t kind = 0; kind < tree.counts.size(); ++kind)
        {
            tree.counts[kind] += m_trees.back().counts[kind];
        }
        m_trees.pop_back();
    }
    m_trees.push_back(std::move(tree));
}

void
Timeline::AddDeath(const Death& death)
{
    m_deaths.push_back(death);
}

void
Timeline::AddEntry(const Entry& entry)
{
    m_entries.push_back(entry);
}

void
Timeline::AddSkip(const Skip& skip)
{
    // A plot cannot show a window that is shorter than this share of the time so far.
    constexpr double RESOLUTION = 1.0 / 300;
    m_skippedSeconds += skip.to - skip.from;
    if (!m_skips.empty() && skip.from - m_skips.back().to < RESOLUTION * skip.to)
    {
        m_skips.back().to = skip.to;
    }
    else
    {
        m_skips.push_back(skip);
    }
}

const std::vector<double>&
Timeline::GetBatteriesJ() const
{
    return m_batteriesJ;
}

const std::vector<Timeline::Sample>&
Timeline::GetSamples() const
{
    return m_samples;
}

const std::vector<Timeline::Tree>&
Timeline::GetTrees() const
{
    return m_trees;
}

const std::vector<Timeline::Death>&
Timeline::GetDeaths() const
{
    return m_deaths;
}

const std::vector<Timeline::Entry>&
Timeline::GetEntries() const
{
    return m_entries;
}

const std::vector<Timeline::Skip>&
Timeline::GetSkips() const
{
    return m_skips;
}

double
Timeline::GetSkippedSeconds() const
{
    return m_skippedSeconds;
}

} // namespace ns3::minmax
