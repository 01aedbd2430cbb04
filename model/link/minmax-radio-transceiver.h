// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_RADIO_TRANSCEIVER_H
#define MINMAX_RADIO_TRANSCEIVER_H

#include "ns3/minmax-sleeping-radio.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/tag.h"

#include <cmath>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// Goes with one of our frames through a stock MAC and PHY, which have no per-frame power.
class RadioTag : public Tag
{
  public:
    /// What a real radio keeps beside a frame in its queue, and what the air would show.
    struct Fields
    {
        uint32_t node;    ///< The sender.
        uint32_t device;  ///< Its index on that node.
        uint64_t serial;  ///< Counts the sender's frames.
        double wantedDbm; ///< The power that was asked for.
        double sentDbm;   ///< The power of the latest attempt; NaN before the first.
    };

    static TypeId GetTypeId();

    /// \return nothing for a frame that is not ours
    static std::optional<Fields> Read(const Packet& packet);

    static void Write(Packet& packet, const Fields& fields);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

  private:
    Fields m_fields{};
};

/// What the transceivers of Wi-Fi and 802.15.4 share.
class RadioTransceiver : public Transceiver, public SleepingRadio
{
  public:
    static TypeId GetTypeId();

    std::vector<Peer> GetPeers() const override;
    std::optional<double> GetFullPowerDbm() const override;
    double GetNeededPowerDbm(double lossDb) const override;
    void Send(Ptr<Packet> frame, const Address& to, std::optional<double> powerDbm) override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SwitchOff() override;
    uint64_t GetMacRetries() const override;
    uint64_t GetMacDrops() const override;
    void SendPreamble(const Preamble& preamble,
                      Ptr<const Packet> standIn,
                      std::optional<double> powerDbm) override;

    /// \return the received power at which the longest frame almost always arrives
    virtual double GetSensitivityDbm() const = 0;

    /// \return the power that the PHY is set to, which is our full power
    virtual double GetPhyPowerDbm() const = 0;
    virtual void SetPhyPowerDbm(double powerDbm) = 0;

    double GetLeastPowerDbm() const;

  protected:
    explicit RadioTransceiver(const Ptr<NetDevice>& device);

    void DoDispose() override;

    /// Hands a tagged frame to the MAC.
    virtual void Enqueue(Ptr<Packet> frame, const Address& to) = 0;

    /// \return the dB that the PHY adds to a signal as it sends it, or as it receives it
    virtual double GetGainDb(bool isSending) const;

    /// Keeps the MAC from sending and acknowledging, whatever it is doing.
    virtual void Silence() = 0;

    /// Notes in one of our frames the power at which it goes on the air, and counts a retry.
    void NoteAttempt(const Packet& frame, RadioTag::Fields fields, double powerDbm);

    void NoteDrop(const Packet& frame);

    /// Passes a frame up, unless this node is off or its sender went off in the middle of it.
    void Deliver(const Packet& frame, const Address& from, std::optional<double> receivedDbm);

    /// Fires the trace source "Transmit", and remembers until when the frame is on the air.
    void NoteTransmission(Ptr<const Packet> frame, Time duration, double powerDbm);

    bool IsOff() const;

  private:
    /// The frames of one transmission, which may be an aggregate.
    struct Attempt
    {
        std::vector<uint64_t> serials;
        Time start;
        Time end;
    };

    bool WasCutShort(uint64_t serial) const;
    bool IsOnChannelWithPathLoss() const;

    Ptr<NetDevice> m_device;
    ReceiveCallback m_receive;
    double m_leastPowerDbm{0};
    std::optional<bool> m_hasPathLoss; ///< Settled by the first frame that arrives.
    /// Kept only without path loss, so that the arc from a weaker radio is within its power.
    double m_leastFullPowerHeardDbm{HUGE_VAL};
    std::optional<Time> m_offSince;
    Attempt m_latest;
    uint64_t m_serial{0};
    uint64_t m_retries{0};
    uint64_t m_drops{0};
};

} // namespace ns3::minmax

#endif // MINMAX_RADIO_TRANSCEIVER_H
