// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_REPAIR_LOG_H
#define MINMAX_REPAIR_LOG_H

#include "ns3/minmax-repair-record.h"

#include <vector>

namespace ns3::minmax
{

/// Keeps a record for each change to a session's tree, and what mending it took.
class RepairLog
{
  public:
    /// Opens a record. From now on control frames are put down to it.
    void Open(RepairRecord::Cause cause, uint32_t node);

    /// Notes what the network is doing about the open records. A greater remedy replaces a lesser.
    void Note(RepairRecord::Remedy remedy);

    /// Adds a control frame to the latest record, while that is open or has only just ended.
    void CountFrame();

    /// Adds no more frames to a record that has ended: a user's rebuild is no part of a repair.
    void StopCounting();

    /// The tree holds again. \return the records that have ended with that
    std::vector<RepairRecord> Close();

    bool IsOpen() const;
    const std::vector<RepairRecord>& GetRecords() const;

  private:
    std::vector<RepairRecord> m_records;
    std::size_t m_firstOpen{0};
    bool m_isCounting{false};
};

} // namespace ns3::minmax

#endif // MINMAX_REPAIR_LOG_H
