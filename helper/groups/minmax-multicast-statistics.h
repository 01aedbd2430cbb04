// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_MULTICAST_STATISTICS_H
#define MINMAX_MULTICAST_STATISTICS_H

#include "ns3/minmax-multicast-group.h"

#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// What one member got of what one sender sent to one group. A datagram counts once, and only if
/// all its fragments have come.
struct FlowStatistics
{
    std::string group;    ///< Its address, or the name that was given for the session.
    uint32_t session{0};  ///< The sender's session.
    uint32_t sender{0};   ///< A node id; for datagrams from a wired network, the gateway's.
    uint32_t member{0};   ///< A node id.
    uint64_t sent{0};     ///< While the node was a living member.
    uint64_t received{0}; ///< Of those.
    /// The data frames that the member heard, and that brought it nothing new.
    uint64_t duplicates{0};
    std::optional<Time> meanDelay;    ///< From sender to member; nothing without an arrival.
    std::optional<Time> longestDelay; ///< Likewise.
    /// The mean difference between the delays of two successive arrivals, as FlowMonitor has it.
    std::optional<Time> jitter;
    std::optional<double> meanHops; ///< The frames that a datagram took to arrive.

    /// \return received over sent; a flow exists only once something was sent
    double GetDeliveryRatio() const;
};

/**
 * Does for multicast what FlowMonitor does for unicast, with any engine. It only observes, and its
 * results stay readable after Simulator::Destroy.
 */
class MulticastStatistics
{
  public:
    MulticastStatistics();

    /// Follows all of a group's senders from now on, also those that have yet to send.
    void Watch(Ptr<MulticastGroup> group);

    /// Follows one session from now on, and reports it as part of the group of that name.
    void Watch(Ptr<Session> session, const std::string& group = "");

    /// \return the flows, in order of session and then of member
    std::vector<FlowStatistics> GetFlows() const;

    /// Writes a header and a row for each flow.
    void WriteCsv(std::ostream& out) const;

  private:
    class Stream;
    using Streams = std::map<uint32_t, Ptr<Stream>>;

    static void Follow(std::shared_ptr<Streams> streams, std::string group, Ptr<Session> session);

    std::shared_ptr<Streams> m_streams; ///< By session. Callbacks share it, and may outlive this.
};

} // namespace ns3::minmax

#endif // MINMAX_MULTICAST_STATISTICS_H
