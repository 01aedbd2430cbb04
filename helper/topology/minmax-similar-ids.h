// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SIMILAR_IDS_H
#define MINMAX_SIMILAR_IDS_H

#include "ns3/minmax-node-index.h"

#include <optional>
#include <string>
#include <utility>

namespace ns3::minmax
{

/**
 * Find two ids that a person would take for one: they differ only in letter case, the width of
 * letters, how accents are stored, or a final "." or ".0". Internal.
 */
std::optional<std::pair<std::string, std::string>> FindSimilarIds(const NodeIndex& nodes);

} // namespace ns3::minmax

#endif // MINMAX_SIMILAR_IDS_H
