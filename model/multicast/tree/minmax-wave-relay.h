// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WAVE_RELAY_H
#define MINMAX_WAVE_RELAY_H

#include "ns3/minmax-forwarder.h"
#include "ns3/minmax-link-forecast.h"

#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * One node's part in the refresh waves of one session. It takes for its parent the neighbour whose
 * path is lightest above the source's threshold, and then shortest: so the tree is a shallow one
 * within the bottleneck. Nothing is acknowledged, and the next wave replaces it all.
 */
class WaveRelay
{
  public:
    WaveRelay(const NodeContext& context,
              Neighbourhood& neighbourhood,
              LinkForecast& forecast,
              Forwarder& forwarder,
              const EngineHost& host,
              uint32_t session);

    /// At the source: sends a wave, of which the caller has filled in the source's own fields.
    void Originate(uint32_t number, const refresh::Wave& wave);

    /// At the source: what the members have reported for the latest wave, if any has.
    const std::optional<refresh::Findings>& GetFindings() const;

    void OnWave(const Frame& frame,
                const refresh::Wave& wave,
                const Address& from,
                const Signal& signal);
    void OnReply(const Frame& frame, const refresh::Reply& reply);

    /// The node has become a member, and can still use the latest wave.
    void OnJoin();

    /// \return the time within which the neighbours of one sender all pass a wave on
    Time GetHop() const;

    /// \return whether another wave is to be expected soon
    bool IsFresh() const;

  private:
    /// A path to the source, through one neighbour.
    struct Offer
    {
        NodeId parent;
        Address address;
        refresh::Wave wave; ///< With this node's own path.
        LinkForecast::Outlook arc;
    };

    bool IsBetter(const Offer& offer, const Offer& than) const;
    void Begin(uint32_t number);
    void PassOn();
    void Broadcast(refresh::Wave wave);
    /// Replies to the wave if this node is a member, or moves unknown to the source.
    void Answer();
    void Report(const refresh::Findings& findings, bool wantsData);
    /// Gives the forwarder this node's place on the wave's tree.
    void Install();

    const NodeContext& m_context;
    Neighbourhood& m_neighbourhood;
    LinkForecast& m_forecast;
    Forwarder& m_forwarder;
    const EngineHost& m_host;
    const uint32_t m_session;
    uint32_t m_number{0};
    Time m_began;
    Time m_expiry;
    std::optional<Offer> m_offer;
    std::optional<uint8_t> m_announcedHops;
    std::optional<refresh::Findings> m_findings; ///< The greatest that it has passed up.
    bool m_isSource{false};
    bool m_isOnTree{false};
    bool m_avoidsUnicast{false};
    std::vector<Branch> m_branches;
    Alarm m_passAlarm;
    Alarm m_answerAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_WAVE_RELAY_H
