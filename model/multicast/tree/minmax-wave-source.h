// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WAVE_SOURCE_H
#define MINMAX_WAVE_SOURCE_H

#include "ns3/minmax-wave-relay.h"

#include <functional>
#include <optional>

namespace ns3::minmax
{

/**
 * Times a source's refresh waves. Their period follows the change that the nodes report, and they
 * go on only while data flow or keep-alives are on, so that a simulation can end by itself.
 */
class WaveSource
{
  public:
    struct Listener
    {
        std::function<uint32_t()> beginTree; ///< A wave is leaving. Returns its tree's number.
        std::function<void()> onRest;        ///< Nothing has moved for two waves.
    };

    WaveSource(const NodeContext& context,
               const LinkForecast& forecast,
               Forwarder& forwarder,
               WaveRelay& relay,
               uint32_t session,
               Listener listener);

    /**
     * Some node moves, at least this fast.
     * \param speed in metres a second
     * \param needsTree whether to send a wave even if no data flow
     * \param delay until the first wave may leave
     */
    void OnMovement(double speed, bool needsTree, const Time& delay);

    /// A packet is about to be sent.
    void OnPacket();

    /// The links are being found anew, for a tree with a proof.
    void Stop();

  private:
    void SendWave();
    void SwitchTree();
    bool IsWanted() const;
    Time GetPeriod() const;
    /// \return how long a wave and its replies take
    Time GetRoundTrip() const;

    const NodeContext& m_context;
    const LinkForecast& m_forecast;
    Forwarder& m_forwarder;
    WaveRelay& m_relay;
    const uint32_t m_session;
    Listener m_listener;
    bool m_isMoving{false};
    bool m_needsTree{false};
    bool m_hasNewPackets{false}; ///< Since the last wave.
    uint32_t m_number{0};
    uint32_t m_restingWaves{0};
    double m_speed{0};
    double m_alertSpeed{0};
    uint8_t m_depth;
    std::optional<refresh::Level> m_level;
    Time m_notBefore;
    Time m_lastWave;
    Time m_expiry; ///< When the tree in use stops being trustworthy.
    Time m_nextExpiry;
    Alarm m_waveAlarm;
    Alarm m_switchAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_WAVE_SOURCE_H
