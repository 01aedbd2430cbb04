// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ATTRIBUTE_EFFECTS_H
#define MINMAX_ATTRIBUTE_EFFECTS_H

#include "minmax-options.h"

#include "ns3/minmax-topology.h"

#include <string>
#include <vector>

namespace ns3::minmax
{

/**
 * Finds the attributes on the command line that would have no effect, or a wrong one.
 *
 * \return a warning for each that belongs to something which this run lacks, such as another link.
 *         That is no error, since a sweep may hold it fixed for its other cases.
 * \throws InputError for one that the run would override, or that would falsify what it reports
 */
std::vector<std::string> JudgeGivenAttributes(const Options& options, const Topology& topology);

} // namespace ns3::minmax

#endif // MINMAX_ATTRIBUTE_EFFECTS_H
