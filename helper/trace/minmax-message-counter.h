// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MESSAGE_COUNTER_H
#define MINMAX_MESSAGE_COUNTER_H

#include "ns3/minmax-message-tally.h"
#include "ns3/node-container.h"

#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

class FrameLog;
class TraceWriter;

/// Counts every frame that some nodes send. Make it after Install and before Simulator::Run.
class MessageCounter
{
  public:
    /// \throws std::invalid_argument if a node has no agent, or the simulation has begun
    explicit MessageCounter(const NodeContainer& nodes);
    MessageCounter(const MessageCounter&) = delete;
    MessageCounter& operator=(const MessageCounter&) = delete;
    ~MessageCounter();

    /**
     * Also writes one CSV row for each frame.
     * \param out must last until FinishTrace
     * \param names each node's name by ns-3 node id; without them nodes go by their ids
     * \throws std::invalid_argument if a frame has been sent already
     */
    void StartTrace(std::ostream& out, const std::vector<std::string>& names = {});

    /// Marks in the trace that so much time is fast-forwarded now. Later rows' times include it.
    void NoteFastForward(Time span);

    /// Writes the last rows, and the one that shows the trace to be whole.
    void FinishTrace();

    /// \return the counts so far
    MessageTally GetTally() const;

  private:
    MessageTally m_tally;
    std::unique_ptr<TraceWriter> m_trace;
    Ptr<FrameLog> m_log;
};

/// Prints the counts so far.
std::ostream& operator<<(std::ostream& out, const MessageCounter& counter);

} // namespace ns3::minmax

#endif // MINMAX_MESSAGE_COUNTER_H
