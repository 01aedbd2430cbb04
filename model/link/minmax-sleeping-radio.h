// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SLEEPING_RADIO_H
#define MINMAX_SLEEPING_RADIO_H

#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <functional>
#include <optional>
#include <utility>

namespace ns3::minmax
{

/**
 * A train of short wake-up frames that outlasts the time between two channel checks. Each says when
 * the train ends, so a radio that reads one sleeps on until then. It is simulated as one signal,
 * which neither disturbs frames nor is disturbed by them.
 */
struct Preamble
{
    uint32_t sender{0};
    Time duration;
    Time listenFor;      ///< How long after its end the receivers stay awake at most.
    uint32_t frames{0};  ///< They may sleep once they have heard so many; 0 if they may not.
    uint32_t session{0}; ///< Of a stream whose schedule follows, or 0.
};

/// What a transceiver offers besides, if its radio can sleep.
class SleepingRadio
{
  public:
    using PreambleCallback = std::function<void(const Preamble&)>;

    virtual ~SleepingRadio() = default;

    /**
     * Turns the radio off, so that it hears no frame that begins before WakeUp.
     * \return false, and does nothing, while it is receiving or has a frame to send
     */
    virtual bool TrySleep() = 0;

    virtual void WakeUp() = 0;

    /**
     * Tells all radios in reach as the preamble begins, and fires the trace source "Transmit".
     * \param preamble what its frames say
     * \param standIn the packet that the trace source gets
     * \param powerDbm nothing for full power
     */
    virtual void SendPreamble(const Preamble& preamble,
                              Ptr<const Packet> standIn,
                              std::optional<double> powerDbm) = 0;

    /// The callback is told of a preamble even while the radio sleeps: it knows when it checks.
    void SetPreambleCallback(PreambleCallback callback)
    {
        m_onPreamble = std::move(callback);
    }

    void NotePreamble(const Preamble& preamble) const
    {
        if (m_onPreamble)
        {
            m_onPreamble(preamble);
        }
    }

  private:
    PreambleCallback m_onPreamble;
};

} // namespace ns3::minmax

#endif // MINMAX_SLEEPING_RADIO_H
