// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-nhdp.h"

#include <algorithm>
#include <utility>

namespace ns3::minmax
{

Nhdp::Nhdp(NodeId self, const Time& holdTime)
    : m_self(self),
      m_holdTime(holdTime)
{
}

void
Nhdp::Hear(NodeId sender,
           uint8_t priority,
           const std::vector<AdvertisedLink>& links,
           const Time& now)
{
    Expire(now);
    Link& link = m_links[sender];
    const bool wasSymmetric = link.symmetricUntil.has_value();
    bool hasChanged = std::exchange(link.priority, priority) != priority;
    link.heardUntil = now + m_holdTime;
    const auto own = std::find_if(links.begin(), links.end(), [this](const AdvertisedLink& one) {
        return one.node == m_self;
    });
    if (own != links.end())
    {
        link.symmetricUntil =
            own->status == AdvertisedLink::LOST ? std::nullopt : std::optional(link.heardUntil);
        link.isSelector = own->status == AdvertisedLink::RELAY;
    }
    for (const AdvertisedLink& other : links)
    {
        if (other.node == m_self || !link.symmetricUntil)
        {
            continue;
        }
        if (other.status < AdvertisedLink::SYMMETRIC)
        {
            hasChanged |= link.beyond.erase(other.node) > 0;
            continue;
        }
        const auto [beyond, isNew] = link.beyond.try_emplace(other.node);
        hasChanged |= isNew || beyond->second.priority != other.priority;
        beyond->second = {link.heardUntil, other.priority};
    }
    if (!link.symmetricUntil)
    {
        link.beyond.clear();
    }
    if (hasChanged || wasSymmetric != link.symmetricUntil.has_value())
    {
        m_isEcdsRelay.reset();
    }
}

void
Nhdp::Expire(const Time& now)
{
    if (now < m_nextExpiry)
    {
        return;
    }
    m_nextExpiry = now + m_holdTime;
    const auto hasExpired = [&](const Time& until) {
        if (until > now)
        {
            m_nextExpiry = Min(m_nextExpiry, until);
            return false;
        }
        m_isEcdsRelay.reset();
        return true;
    };
    for (auto entry = m_links.begin(); entry != m_links.end();)
    {
        Link& link = entry->second;
        if (link.symmetricUntil && hasExpired(*link.symmetricUntil))
        {
            link.symmetricUntil.reset();
            link.beyond.clear();
        }
        for (auto beyond = link.beyond.begin(); beyond != link.beyond.end();)
        {
            beyond = hasExpired(beyond->second.until) ? link.beyond.erase(beyond) : ++beyond;
        }
        // A link that is no longer heard is advertised as lost for another hold time.
        entry = hasExpired(link.heardUntil + m_holdTime) ? m_links.erase(entry) : ++entry;
    }
}

TwoHopView
Nhdp::MakeView() const
{
    TwoHopView view{m_self, {}, {{m_self, m_priority}}};
    for (const auto& [neighbour, link] : m_links)
    {
        if (link.symmetricUntil)
        {
            std::set<NodeId>& beyond = view.neighbours[neighbour];
            view.priorities[neighbour] = link.priority; // Its own word overrides hearsay.
            for (const auto& [node, known] : link.beyond)
            {
                beyond.insert(beyond.end(), node);
                view.priorities.emplace(node, known.priority);
            }
        }
    }
    return view;
}

std::vector<AdvertisedLink>
Nhdp::ListLinks(bool withRelays, const Time& now)
{
    Expire(now);
    const auto relays = withRelays ? SelectMultipointRelays(MakeView()) : std::set<NodeId>();
    std::vector<AdvertisedLink> links;
    for (const auto& [neighbour, link] : m_links)
    {
        auto status = link.heardUntil > now ? AdvertisedLink::HEARD : AdvertisedLink::LOST;
        if (link.symmetricUntil)
        {
            status =
                relays.count(neighbour) > 0 ? AdvertisedLink::RELAY : AdvertisedLink::SYMMETRIC;
        }
        links.push_back({neighbour, status, link.priority});
    }
    return links;
}

uint8_t
Nhdp::RenewPriority(const Time& now)
{
    constexpr std::ptrdiff_t HIGHEST = 127;
    Expire(now);
    const auto isSymmetric = [](const auto& link) {
        return link.second.symmetricUntil.has_value();
    };
    const auto degree = static_cast<uint8_t>(
        std::min(HIGHEST, std::count_if(m_links.begin(), m_links.end(), isSymmetric)));
    if (std::exchange(m_priority, degree) != degree)
    {
        m_isEcdsRelay.reset();
    }
    return m_priority;
}

bool
Nhdp::IsSymmetric(NodeId neighbour, const Time& now) const
{
    const auto link = m_links.find(neighbour);
    return link != m_links.end() && link->second.symmetricUntil.value_or(now) > now;
}

bool
Nhdp::IsSelectedBy(NodeId neighbour, const Time& now) const
{
    return IsSymmetric(neighbour, now) && m_links.at(neighbour).isSelector;
}

bool
Nhdp::IsEcdsRelay(const Time& now)
{
    Expire(now);
    if (!m_isEcdsRelay)
    {
        m_isEcdsRelay = minmax::IsEcdsRelay(MakeView());
    }
    return *m_isEcdsRelay;
}

} // namespace ns3::minmax
