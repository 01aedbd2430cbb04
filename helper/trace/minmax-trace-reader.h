// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRACE_READER_H
#define MINMAX_TRACE_READER_H

#include "ns3/minmax-message-tally.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// What a trace holds.
struct TraceCounts
{
    MessageTally tally;             ///< Its node ids are indices into the names.
    std::vector<std::string> names; ///< The senders, in the order of their first frames.
    double lastSeconds{0};          ///< The time of the last frame.
    double scaledSeconds{0}; ///< How much of the run was fast-forwarded, and so has no frames.
};

/**
 * Counts the frames in a file from MessageCounter::StartTrace, gzipped or not. It keeps nothing
 * per frame.
 *
 * \param path a file or a pipe
 * \param onProgress called now and then with the number of frames so far
 * \throws InputError for a trace that is truncated, malformed or of another version
 */
TraceCounts ReadTrace(const std::string& path,
                      const std::function<void(uint64_t)>& onProgress = {});

} // namespace ns3::minmax

#endif // MINMAX_TRACE_READER_H
