// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NHDP_H
#define MINMAX_NHDP_H

#include "ns3/minmax-relay-selection.h"
#include "ns3/nstime.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// What a hello says of one link of its sender.
struct AdvertisedLink
{
    enum Status : uint8_t
    {
        LOST,
        HEARD,
        SYMMETRIC,
        RELAY, ///< Symmetric, and selected as a multipoint relay.
    };

    NodeId node{0};
    Status status{LOST};
    uint8_t priority{0};
};

/**
 * The link set and the two-hop set of the neighbourhood discovery protocol, RFC 6130, and the relay
 * selections that follow from them. It has no I/O and no timer: each call brings the time.
 */
class Nhdp
{
  public:
    /// \param self this node
    /// \param holdTime how long what a hello says is believed
    Nhdp(NodeId self, const Time& holdTime);

    /// Takes in a hello, which may list only some of its sender's links.
    void Hear(NodeId sender,
              uint8_t priority,
              const std::vector<AdvertisedLink>& links,
              const Time& now);

    /// \return what a hello lists, with or without a selection of multipoint relays
    std::vector<AdvertisedLink> ListLinks(bool withRelays, const Time& now);

    /**
     * Call it for each hello. An election is sound only if all rank the routers alike, so a router
     * keeps to the priority that it has advertised.
     * \return the router priority, which is the number of symmetric neighbours, up to 127
     */
    uint8_t RenewPriority(const Time& now);

    bool IsSymmetric(NodeId neighbour, const Time& now) const;

    /// \return whether the neighbour has selected this node as a multipoint relay
    bool IsSelectedBy(NodeId neighbour, const Time& now) const;

    bool IsEcdsRelay(const Time& now);

  private:
    struct Beyond
    {
        Time until;
        uint8_t priority{0};
    };

    struct Link
    {
        Time heardUntil;
        std::optional<Time> symmetricUntil;
        bool isSelector{false};
        uint8_t priority{0};
        std::map<NodeId, Beyond> beyond; ///< Empty unless the link is symmetric.
    };

    void Expire(const Time& now);
    TwoHopView MakeView() const;

    NodeId m_self;
    Time m_holdTime;
    uint8_t m_priority{0};
    std::map<NodeId, Link> m_links;
    Time m_nextExpiry;                 ///< Nothing expires before it.
    std::optional<bool> m_isEcdsRelay; ///< Nothing if the neighbourhood has changed since.
};

} // namespace ns3::minmax

#endif // MINMAX_NHDP_H
