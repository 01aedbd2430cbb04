// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_STREAM_LOG_H
#define MINMAX_STREAM_LOG_H

#include "ns3/minmax-lifetime.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// Follows which packets of a study's stream reach whom. Its times leave out what was scaled.
class StreamLog
{
  public:
    explicit StreamLog(Time interval);

    /// \return when a packet leaves, counted from the first tree
    Time GetSendTime(std::size_t sequence) const;

    /// Notes the next packet. \param members those that live, and should get it
    void OnSent(const std::vector<Vertex>& members);

    /// Notes an arrival, unless the packet left before the member had joined.
    void OnArrival(Vertex member, uint32_t sequence, Time now);

    /// Lets the last packets stand for more of their kind, which were not simulated.
    void Scale(uint64_t measured, uint64_t scaled);

    /// Fills in the report's packets, delivery ratio and delays.
    void Describe(LifetimeReport& report, Time now) const;

  private:
    /// The members that lived when a packet left, and those that have it.
    struct Receipts
    {
        uint32_t expected;
        uint32_t arrived;
    };

    struct Window
    {
        std::size_t first;
        uint64_t measured;
        uint64_t scaled;
    };

    Time m_interval;
    std::vector<Receipts> m_receipts; ///< By sequence number.
    std::vector<Window> m_windows;
    std::vector<Vertex> m_members;
    std::map<Vertex, std::size_t> m_firstExpected; ///< By member, since it last joined.
    std::optional<Time> m_longestDelay;
    double m_delaySeconds{0};
    uint64_t m_arrivals{0};
};

} // namespace ns3::minmax

#endif // MINMAX_STREAM_LOG_H
