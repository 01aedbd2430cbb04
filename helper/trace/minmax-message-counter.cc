// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-message-counter.h"

#include "ns3/minmax-frame-log.h"
#include "ns3/minmax-trace-writer.h"
#include "ns3/simulator.h"

#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

MessageCounter::MessageCounter(const NodeContainer& nodes)
    : m_log(FrameLog::Attach(nodes, [this](const FrameRecord& frame) {
          m_tally.Add(frame);
          if (m_trace)
          {
              m_trace->Write(frame);
          }
      }))
{
}

MessageCounter::~MessageCounter()
{
    m_log->Detach();
}

void
MessageCounter::StartTrace(std::ostream& out, const std::vector<std::string>& names)
{
    if (GetTally().GetTotal().frames > 0)
    {
        throw std::invalid_argument("a trace must start before the first frame is sent");
    }
    m_trace = std::make_unique<TraceWriter>(out, names);
}

void
MessageCounter::NoteFastForward(Time span)
{
    if (m_trace)
    {
        m_trace->NoteFastForward(Simulator::Now(), span);
    }
}

void
MessageCounter::FinishTrace()
{
    if (const std::unique_ptr<TraceWriter> trace = std::move(m_trace))
    {
        m_log->VisitWaiting([&](const FrameRecord& frame) { trace->Write(frame); });
        trace->Finish();
    }
}

MessageTally
MessageCounter::GetTally() const
{
    MessageTally tally = m_tally;
    m_log->VisitWaiting([&](const FrameRecord& frame) { tally.Add(frame); });
    return tally;
}

std::ostream&
operator<<(std::ostream& out, const MessageCounter& counter)
{
    return out << counter.GetTally();
}

} // namespace ns3::minmax
