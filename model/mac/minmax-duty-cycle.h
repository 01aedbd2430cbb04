// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DUTY_CYCLE_H
#define MINMAX_DUTY_CYCLE_H

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-sleeping-radio.h"
#include "ns3/minmax-slot-sender.h"

#include <list>
#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * Turns a node's radio off whenever it has nothing to hear, and sends each frame so that its
 * receivers are awake for it:
 *
 * - A periodic stream, of data or of keep-alives, goes in slots that its frames announce.
 * - Any other frame follows a preamble, which the neighbours find by their channel checks.
 * - A frame that builds or mends a tree keeps its sender and all who hear it awake for a while, so
 *   that the answers need no preamble.
 *
 * A channel check is no event: the meter charges for all of them, and only one that falls into a
 * preamble is worked out.
 */
class DutyCycle
{
  public:
    /// What the node's engine lets it assume.
    struct Traffic
    {
        /// Data follows a tree, and control frames come in bursts with long rests between them.
        bool isOnTrees;
        Time packetInterval;
        uint32_t mtu;
    };

    /// \throws std::invalid_argument for a link whose radios cannot sleep
    DutyCycle(NodeContext& context, const Traffic& traffic);
    ~DutyCycle();

    /// \return whether it chooses the time of a frame itself, so that the frame needs no jitter
    bool HasSlotFor(const Outgoing& outgoing) const;

    /// Hands a frame back to the node once its receivers are awake. \return its airtime
    Time Send(Outgoing outgoing, const Address& to);

    /// Takes each frame that the radio has heard, before the layers above do.
    void OnFrame(const Frame& frame, const Packet& packet);

    /// Strips a payload of the tag that has only served to time its frame.
    static void RemoveHandOverTag(Packet& payload);

    /// The node has a place on a tree, or another one. \param parent nothing if it is not known
    void JoinTree(uint32_t session, uint32_t tree, std::optional<NodeId> parent);
    void LeaveTree(uint32_t session, uint32_t tree);

  private:
    struct Stream
    {
        Stream(DutyCycle& owner, Time usualPeriod, bool isSearchedFor);

        SlotFollower follower;
        SlotSender sender;
    };

    /// A span in which a neighbour's preamble has asked the radio to listen.
    struct Rendezvous
    {
        NodeId sender;
        Time from;
        Time until;
        uint32_t frames; ///< Still to come; 0 if it lasts whatever comes.
    };

    /// \param session 0 for the keep-alives
    Stream& GetStream(uint32_t session);
    /// \return whether its sender and all who hear it stay awake for SleepTiming::hold
    bool KeepsAwake(const Frame& frame) const;
    bool AreReceiversAwake(const Outgoing& outgoing) const;
    void SendWithPreamble(HeldFrame frame);
    void BeginPreamble();
    void EndPreamble();
    void SendNow(HeldFrame frame);
    void NoteControl();
    void OnPreamble(const Preamble& preamble);
    void StayAwake(const Time& span);
    /// Puts the radio to sleep or wakes it, and sets the alarm for the next change.
    void Review();
    void SetAsleep(bool isAsleep);

    NodeContext& m_context;
    SleepingRadio& m_radio;
    const Ptr<EnergyMeter> m_meter; ///< Null for none.
    const Traffic m_traffic;
    const SleepTiming m_timing;
    const double m_clockRate; ///< The seconds that its clock counts in a true one.
    const Time m_firstCheck;
    std::map<uint32_t, Stream> m_streams;
    std::vector<HeldFrame> m_behindPreamble; ///< They leave when the present one ends.
    std::vector<HeldFrame> m_forNextPreamble;
    bool m_preambleKeepsAwake{false};
    std::list<Rendezvous> m_rendezvous;
    bool m_isAsleep{false};
    Time m_awakeUntil;
    Time m_allAwakeUntil;                ///< Until when all neighbours are known to be awake.
    std::map<NodeId, Time> m_heardUntil; ///< The same for each sender of a control frame.
    Alarm m_preambleAlarm;
    Alarm m_reviewAlarm;
};

} // namespace ns3::minmax

#endif // MINMAX_DUTY_CYCLE_H
