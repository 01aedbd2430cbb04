// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENERGY_METER_H
#define MINMAX_ENERGY_METER_H

#include "ns3/device-energy-model.h"
#include "ns3/event-id.h"
#include "ns3/minmax-compat.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

class Transceiver;

/// Where a node's joules have gone.
struct EnergyUse
{
    double transmitJ{0}; ///< Sending data frames, with their NACKs and retransmissions.
    double receiveJ{0};  ///< Listening to such frames, overheard ones too.
    double idleJ{0};     ///< Listening to an empty channel, and sleeping.
    double controlJ{0};  ///< Sending and listening to all other frames.

    /// \return the sum of all uses
    double GetTotalJ() const
    {
        return transmitJ + receiveJ + idleJ + controlJ;
    }
};

/// What a radio draws in each state. The defaults are those of the model transmit-only.
struct PowerDraw
{
    double transmitW{0};       ///< While it sends, besides what the amplifier takes.
    double perRadiatedWatt{1}; ///< What the amplifier takes.
    double receiveW{0};        ///< While it receives a frame.
    double idleW{0};           ///< While it listens to an empty channel.
    double sleepW{0};          ///< While it sleeps.
    /// A chip's watts while it sends, by level in dBm. Unless empty, they replace the first two.
    std::map<double, double> levelsW{};

    /// \param powerDbm nothing on a link without transmit power, which radiates none
    double GetTransmitW(std::optional<double> powerDbm) const;

    /**
     * \param powersDbm of the frames that a node sends for each packet that it receives
     * \param duty the airtime of one frame over the time between packets
     * \return the node's average power
     */
    double GetRelayW(const std::vector<std::optional<double>>& powersDbm, double duty) const;
};

/// All that a meter has counted. Stretches that were fast-forwarded are included.
struct MeterReading
{
    EnergyUse use;       ///< What the battery has paid for.
    double radiatedJ{0}; ///< By all frames, whether the model charges for them or not.
    Time running;        ///< How long the meter has run.
    Time awake;          ///< How much of that the radio was on.
    Time sending;        ///< The airtime of the frames that were charged for.
};

/// Draws from a node's energy source what its radio uses, and tells the instant that it runs out.
class EnergyMeter : public compat::energy::DeviceEnergyModel
{
  public:
    /// Signature of the trace source Empty.
    using EmptyTracedCallback = void (*)(uint32_t node);

    /// \return the type, with its attributes and trace sources
    static TypeId GetTypeId();

    /// \return the meter on a node's energy source, or null
    static Ptr<EnergyMeter> Find(Ptr<Node> node);

    /**
     * Works out what the transceiver draws, and listens to it.
     * \param model transmit-only, first-order, radio, or a chip as BatteryHelper takes it
     * \throws std::invalid_argument for another model, or one that does not suit the link
     */
    void Attach(Ptr<Transceiver> transceiver, const std::string& model);

    /// Begins to draw from the source, which must know its node.
    void SetEnergySource(Ptr<compat::energy::EnergySource> source) override;

    /// Draws nothing more.
    void SwitchOff();

    /// Draws nothing for so long, as for a node that has yet to arrive. SwitchOff() is final.
    void SuspendFor(Time span);

    /// Says that the radio will sleep whenever it can, which changes what a frame adds to its draw.
    /// \param checkShare the share of its sleep in which it checks the channel, and so listens
    void SetDutyCycled(double checkShare = 0);

    /// \return whether SetDutyCycled has been called
    bool IsDutyCycled() const;

    /// \return the draw with what the radio takes between frames, asleep or not, as its idle power
    PowerDraw GetRestingDraw() const;

    /// Draws the sleep power in place of the idle power, except while a frame is being sent.
    void SetAsleep(bool isAsleep);

    /**
     * Calls back once, after the first frame that leaves the source with no more than so much.
     * It replaces any earlier alarm; an empty callback cancels it.
     */
    void SetAlarm(double leftJ, std::function<void()> onAlarm);

    /// \return the joules at which the alarm is set; 0 if there is none
    double GetAlarmJ() const;

    /**
     * Charges at once for a stretch of time that is not simulated.
     * \param since an earlier reading
     * \param times how often all that has happened since then is repeated
     * \throws std::invalid_argument unless the source is the module's Battery
     */
    void FastForward(const MeterReading& since, double times);

    /// \return what the radio draws in each state
    const PowerDraw& GetPowerDraw() const;

    /// \return the joules spent so far, by purpose
    EnergyUse GetUse() const;

    /// \return all that the meter has counted so far
    MeterReading Read() const;

    /// \return the battery that it draws from
    Ptr<compat::energy::EnergySource> GetEnergySource() const;

    /// \return the joules spent so far
    double GetTotalEnergyConsumption() const override;

    /// Does nothing, since the meter follows the transceiver's trace sources.
    void ChangeState(int newState) override;

    /// Called by the energy source when it is empty. The node dies.
    void HandleEnergyDepletion() override;

    /// Does nothing: a dead node stays dead.
    void HandleEnergyRecharged() override;

    /// Does nothing.
    void HandleEnergyChanged() override;

  protected:
    /// Lets go of all that the object holds, as ns-3 asks at the end of a run.
    void DoDispose() override;

  private:
    /// One frame that is being paid for. On the ideal link several can overlap.
    struct Load
    {
        Time end;
        double watts;
        double EnergyUse::*account;
        bool isSent;
        double radiatedW;
    };

    PowerDraw MakeRadioDraw(const Transceiver& transceiver) const;
    double DoGetCurrentA() const override;
    void OnTransmit(Ptr<const Packet> frame, Time duration, std::optional<double> powerDbm);
    void OnReceive(Ptr<const Packet> frame, Time duration);
    void AddLoad(const Load& load);
    double GetLoadW() const;
    double GetIdleW() const;
    double GetAsleepW() const;
    bool IsAwake() const;
    void Settle();
    void Review();
    void Resume();
    void RingAlarm();
    void RunOut();

    double m_electronicsJPerBit{0};
    double m_amplifierJPerBit{0};
    double m_transmitW{0};
    double m_receiveW{0};
    double m_idleW{0};
    double m_sleepW{0};
    double m_efficiency{0};
    bool m_chargesControl{false};

    PowerDraw m_draw;
    Ptr<compat::energy::EnergySource> m_source;
    uint32_t m_node{0};
    bool m_isOn{false};
    bool m_isDutyCycled{false};
    bool m_isAsleep{false};
    double m_checkShare{0};
    std::vector<Load> m_loads;
    MeterReading m_reading;
    Time m_settled; ///< Up to when m_reading is complete.
    double m_alarmJ{0};
    std::function<void()> m_onAlarm;
    EventId m_watch;
    EventId m_resumption;
    TracedCallback<uint32_t> m_emptyTrace;
};

} // namespace ns3::minmax

#endif // MINMAX_ENERGY_METER_H
