// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SLOTS_H
#define MINMAX_SLOTS_H

#include "ns3/minmax-frame.h"
#include "ns3/minmax-transceiver.h"

#include <optional>

namespace ns3::minmax
{

/// The times on which sleeping nodes agree, since each works them out from its link.
struct SleepTiming
{
    /// The most by which a clock is fast or slow: what 802.15.4 asks of a crystal.
    static constexpr double DRIFT = 40e-6;

    /**
     * \param transceiver the node's
     * \param checkInterval the time between channel checks; 0 where they cost nothing
     * \param mtu the bytes of the link's longest frame
     */
    SleepTiming(const Transceiver& transceiver, Time checkInterval, uint32_t mtu);

    /// \return how long a preamble must be to hold one whole check of every neighbour
    static Time GetPreamble(const Time& checkInterval);

    /// \return how early a radio is turned on for a frame that was announced so long ago
    static Time GetGuard(const Time& sinceAnnounced);

    /// \return by how much a relay's slots follow its parent's, for frames of this airtime
    Time GetLag(const Time& airtime) const;

    Time checkInterval;
    Time check; ///< How long the radio is on for a channel check.
    Time preamble;
    Time hold;     ///< How long a control frame keeps its sender and all who hear it awake.
    Time spread;   ///< Slots are scattered over this span, so that no two senders keep colliding.
    Time access;   ///< From handing a frame to the device until it is on the air, as a rule.
    Time patience; ///< How long a radio waits for a frame that is due.
};

/**
 * When one node sends the frames of one periodic stream. Each period has a slot, at an offset that
 * anyone can work out from the sender's id and the packet's number. So one frame's announcement of
 * the next gives all later slots too, and a lost frame costs no listening.
 */
class Slots
{
  public:
    /// Announces that the sender has no schedule.
    static constexpr uint32_t NONE = 0;
    /// Announces that another frame follows at once.
    static constexpr uint32_t MORE = 1;
    /// So many slots may pass unused before the sender needs a preamble again.
    static constexpr int64_t VALID = 4;

    /// What a frame of a stream says of its schedule.
    struct Announcement
    {
        uint32_t sequence;
        uint32_t nextDueUs;
    };

    /// \return nothing unless it is a data frame, or a keep-alive that has a slot
    static std::optional<Announcement> Read(const Frame& frame);
    static void Write(Frame& frame, const Announcement& announcement);

    /**
     * \param sender whose slots they are
     * \param announcement of a frame that has a schedule
     * \param sent when that frame was handed to the device
     * \param spread as in SleepTiming
     * \param clockRate the seconds that this node's clock counts in a true one
     */
    Slots(NodeId sender,
          const Announcement& announcement,
          const Time& sent,
          const Time& spread,
          double clockRate);

    /// \return how far into its period the slot of a packet lies
    static Time GetOffset(NodeId sender, uint32_t sequence, const Time& spread);

    /// \return the slot of the packet so many after the announcing one
    Time Get(int64_t ahead) const;

    /// \return when the period of a packet begins
    Time GetPeriodStart(uint32_t sequence) const;

    Time GetPeriod() const;
    Time GetAnnounced() const;

  private:
    NodeId m_sender;
    uint32_t m_sequence;
    Time m_announced;
    Time m_spread;
    Time m_start; ///< Of the announcing frame's period.
    Time m_period;
};

} // namespace ns3::minmax

#endif // MINMAX_SLOTS_H
