// SPDX-License-Identifier: GPL-2.0-only

// What a meter takes its radio to draw, under each energy model.

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-path-loss.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/minmax-power-units.h"
#include "ns3/minmax-radio-profile.h"
#include "ns3/minmax-transceiver.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(EnergyMeter);

namespace
{

/// \return the watts that must be radiated to cross one metre, even if the radio cannot go so low
double
GetNeededAtOneMetreW(const Transceiver& transceiver)
{
    constexpr double FAR_DB = 400;
    return ToWatts(transceiver.GetNeededPowerDbm(PathLoss::LOSS_AT_ONE_METRE + FAR_DB) - FAR_DB);
}

} // namespace

double
PowerDraw::GetTransmitW(std::optional<double> powerDbm) const
{
    if (!levelsW.empty())
    {
        const auto level = levelsW.lower_bound(powerDbm.value_or(HUGE_VAL) - LEVEL_TOLERANCE_DB);
        return level == levelsW.end() ? levelsW.rbegin()->second : level->second;
    }
    return transmitW + (powerDbm ? perRadiatedWatt * ToWatts(*powerDbm) : 0);
}

double
PowerDraw::GetRelayW(const std::vector<std::optional<double>>& powersDbm, double duty) const
{
    double aboveIdleW = receiveW - idleW;
    for (const std::optional<double>& powerDbm : powersDbm)
    {
        aboveIdleW += GetTransmitW(powerDbm) - idleW;
    }
    return idleW + aboveIdleW * duty;
}

TypeId
EnergyMeter::GetTypeId()
{
    using Self = EnergyMeter;
    static const TypeId tid =
        TypeId("ns3::minmax::EnergyMeter")
            .SetParent<compat::energy::DeviceEnergyModel>()
            .SetGroupName("MinMaxTree")
            .AddConstructor<Self>()
            .AddAttribute("ChargeControl",
                          "transmit-only: charge the radiated energy of control frames too.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_chargesControl),
                          MakeBooleanChecker())
            .AddAttribute("ElectronicsEnergy",
                          "first-order: joules to send or to receive a bit.",
                          DoubleValue(50e-9),
                          MakeDoubleAccessor(&Self::m_electronicsJPerBit),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("AmplifierEnergy",
                          "first-order: joules to carry a bit one metre; it grows with path loss.",
                          DoubleValue(100e-12),
                          MakeDoubleAccessor(&Self::m_amplifierJPerBit),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("TransmitPower",
                          "radio: watts while sending, without the amplifier; -1 suits the link.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Self::m_transmitW),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute("ReceivePower",
                          "radio: watts while receiving; -1 suits the link.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Self::m_receiveW),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute("IdlePower",
                          "radio: watts while awake at all other times; -1 suits the link.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Self::m_idleW),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute("SleepPower",
                          "radio: watts while asleep; -1 suits the link.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Self::m_sleepW),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute("Efficiency",
                          "radio: the share of the amplifier's power that is radiated; -1 suits "
                          "the link.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Self::m_efficiency),
                          MakeDoubleChecker<double>(-1, 1))
            .AddTraceSource("Empty",
                            "The energy source has run out.",
                            MakeTraceSourceAccessor(&Self::m_emptyTrace),
                            "ns3::minmax::EnergyMeter::EmptyTracedCallback");
    return tid;
}

PowerDraw
EnergyMeter::MakeRadioDraw(const Transceiver& transceiver) const
{
    if (m_efficiency == 0)
    {
        throw std::invalid_argument("an amplifier's efficiency cannot be 0");
    }
    // The defaults of ns-3's WifiRadioEnergyModel and LinearWifiTxCurrentModel, at 3 V.
    const PowerDraw wifi{3 * 0.273, 10, 3 * 0.313, 3 * 0.273, 3 * 0.033};
    // Round figures for an 802.15.4 chip, which pays as much to listen as to send at 1 mW.
    const PowerDraw lrWpan{0.030, 30, 0.060, 0.060, 60e-6};
    constexpr double LR_WPAN_BIT_RATE = 250e3;
    const bool isLrWpan =
        transceiver.GetMedium().isContended && GetBitRate(transceiver) < 2 * LR_WPAN_BIT_RATE;
    const PowerDraw& usual = isLrWpan ? lrWpan : wifi;
    const double idleW = m_idleW < 0 ? usual.idleW : m_idleW;
    return {m_transmitW < 0 ? usual.transmitW : m_transmitW,
            m_efficiency < 0 ? usual.perRadiatedWatt : 1 / m_efficiency,
            m_receiveW < 0 ? usual.receiveW : m_receiveW,
            idleW,
            m_sleepW < 0 ? std::min(usual.sleepW, idleW) : m_sleepW};
}

void
EnergyMeter::Attach(Ptr<Transceiver> transceiver, const std::string& model)
{
    const bool hasPower = transceiver->GetFullPowerDbm().has_value();
    if (model == "first-order")
    {
        const double bitRate = GetBitRate(*transceiver);
        m_draw = {m_electronicsJPerBit * bitRate,
                  hasPower ? m_amplifierJPerBit * bitRate / GetNeededAtOneMetreW(*transceiver) : 0,
                  m_electronicsJPerBit * bitRate,
                  0};
    }
    else if (model == "radio")
    {
        m_draw = MakeRadioDraw(*transceiver);
    }
    else if (RadioProfile::IsMeant(model))
    {
        if (std::max({m_transmitW, m_receiveW, m_idleW, m_sleepW, m_efficiency}) >= 0)
        {
            throw std::invalid_argument("a chip has its own figures; leave the meter's "
                                        "attributes for the model radio as they are");
        }
        const RadioProfile chip = RadioProfile::Parse(model);
        transceiver->SetPowerLevels(chip.GetLevelsDbm());
        m_draw = {0, 0, chip.receiveW, chip.receiveW, chip.sleepW, chip.transmitW};
    }
    else if (model != "transmit-only")
    {
        throw std::invalid_argument("unknown energy model '" + model +
                                    "'; the models are transmit-only, first-order and radio, and "
                                    "the chips are " +
                                    RadioProfile::ListChips());
    }
    else if (!hasPower)
    {
        throw std::invalid_argument(
            "the energy model transmit-only needs a transmit power, so positions or gains in dB; "
            "first-order and radio work without");
    }
    m_chargesControl = m_chargesControl || model != "transmit-only";

    const Ptr<EnergyMeter> self(this);
    transceiver->TraceConnectWithoutContext("Transmit",
                                            MakeCallback(&EnergyMeter::OnTransmit, self));
    if (model != "transmit-only")
    {
        transceiver->TraceConnectWithoutContext("Receive",
                                                MakeCallback(&EnergyMeter::OnReceive, self));
    }
}

} // namespace ns3::minmax
