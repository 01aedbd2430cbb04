// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENERGY_METER_H
#define MINMAX_ENERGY_METER_H

#include "ns3/device-energy-model.h"
#include "ns3/event-id.h"
#include "ns3/minmax-compat.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

class Transceiver;

/// Where a node's joules have gone.
struct EnergyUse
{
    double transmitJ{0}; ///< Sending data frames, with their repairs and the requests for those.
    double receiveJ{0};  ///< Listening to such frames, overheard ones too.
    double idleJ{0};
    double controlJ{0}; ///< Sending and listening to all other frames.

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
    double receiveW{0};
    double idleW{0};

    /// \param powerDbm nothing on a link without transmit power, which radiates none
    double GetTransmitW(std::optional<double> powerDbm) const;

    /**
     * \param powersDbm of the frames that a node sends for each packet that it receives
     * \param duty the airtime of one frame over the time between packets
     * \return the node's average power
     */
    double GetRelayW(const std::vector<std::optional<double>>& powersDbm, double duty) const;
};

/// Draws from a node's energy source what its radio uses, and tells the instant that it runs out.
class EnergyMeter : public compat::energy::DeviceEnergyModel
{
  public:
    /// Signature of the trace source Empty.
    using EmptyTracedCallback = void (*)(uint32_t node);

    static TypeId GetTypeId();

    /// \return the meter on a node's energy source, or null
    static Ptr<EnergyMeter> Find(Ptr<Node> node);

    /**
     * Works out what the transceiver draws, and listens to it.
     * \param model transmit-only, first-order or radio
     * \throws std::invalid_argument for another model, or for transmit-only without transmit power
     */
    void Attach(Ptr<Transceiver> transceiver, const std::string& model);

    /// Begins to draw from the source, which must know its node.
    void SetEnergySource(Ptr<compat::energy::EnergySource> source) override;

    /// Draws nothing more.
    void SwitchOff();

    const PowerDraw& GetPowerDraw() const;
    EnergyUse GetUse() const;
    Ptr<compat::energy::EnergySource> GetEnergySource() const;

    double GetTotalEnergyConsumption() const override;
    void ChangeState(int newState) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  protected:
    void DoDispose() override;

  private:
    /// One frame that is being paid for. On the ideal link several can overlap.
    struct Load
    {
        Time end;
        double watts;
        double EnergyUse::*account;
    };

    double DoGetCurrentA() const override;
    void OnTransmit(Ptr<const Packet> frame, Time duration, std::optional<double> powerDbm);
    void OnReceive(Ptr<const Packet> frame, Time duration);
    void AddLoad(const Load& load);
    double GetLoadW() const;
    double GetIdleW() const;
    void Settle();
    void Review();
    void RunOut();

    double m_electronicsJPerBit{0};
    double m_amplifierJPerBit{0};
    double m_transmitW{0};
    double m_receiveW{0};
    double m_idleW{0};
    double m_efficiency{0};
    bool m_chargesControl{false};

    PowerDraw m_draw;
    Ptr<compat::energy::EnergySource> m_source;
    uint32_t m_node{0};
    bool m_isOn{false};
    std::vector<Load> m_loads;
    EnergyUse m_use;
    Time m_settled; ///< Up to when m_use is complete.
    EventId m_watch;
    TracedCallback<uint32_t> m_emptyTrace;
};

} // namespace ns3::minmax

#endif // MINMAX_ENERGY_METER_H
