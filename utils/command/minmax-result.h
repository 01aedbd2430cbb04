// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_RESULT_H
#define MINMAX_RESULT_H

#include "minmax-json.h"

#include "ns3/minmax-message-tally.h"
#include "ns3/minmax-multicast-tree.h"
#include "ns3/minmax-picture.h"
#include "ns3/minmax-timeline.h"
#include "ns3/minmax-topology.h"
#include "ns3/nstime.h"

#include <iosfwd>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ns3::minmax
{

/// The version of the JSON results. It rises when a field changes its meaning or goes.
constexpr unsigned RESULT_FORMAT_VERSION = 1;

/// What a run has to say. Vertices are those of its Topology.
struct Result
{
    /// What is claimed for the tree.
    enum class Claim
    {
        OPTIMAL, ///< For the destinations that can be reached; checked before it is printed.
        HEURISTIC,
        FAILED,
    };

    MulticastTree tree;
    Claim claim{Claim::OPTIMAL};
    std::string reason; ///< Why it failed.
    JsonObject fields;  ///< The subcommand's own fields of the JSON result.
    std::vector<std::pair<std::string, std::string>> lines; ///< Its own lines of the summary.
    PictureExtras picture;
    std::optional<Timeline> timeline; ///< What the page replays in place of rounds.

    /// Adds a line to the summary; an empty label continues the one before.
    void AddLine(const std::string& label, const std::string& text);

    /**
     * Adds `rounds` and `messages` to the fields, to the summary and to the picture.
     * \param tally counts whose node ids are the topology's vertices
     * \param topology the network that was used
     * \param isSearchGrow whether c1, c2 and the paper's bounds apply
     */
    void AddMessages(const MessageTally& tally, const Topology& topology, bool isSearchGrow);

    /// \return optimal, partial, heuristic or failed
    std::string GetStatus() const;
};

/// \return the double nearest to a time, which then prints without stray digits
std::optional<double> ToSeconds(const std::optional<Time>& time);

/// \return the `messages` object, with nodes called by their names
JsonObject DescribeMessages(const MessageTally& tally, const std::vector<std::string>& names);

/// Prints the JSON result, without holding it in memory.
void PrintJsonResult(std::ostream& out, const Topology& topology, const Result& result);

/// Prints the summary for a person.
void PrintSummary(std::ostream& out, const Topology& topology, const Result& result);

} // namespace ns3::minmax

#endif // MINMAX_RESULT_H
