// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-energy-meter.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/minmax-battery.h"
#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-path-loss.h"
#include "ns3/minmax-power-units.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/minmax-transceiver.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(DataTag);
NS_OBJECT_ENSURE_REGISTERED(EnergyMeter);

namespace
{

/// The defaults of ns-3's WifiRadioEnergyModel and LinearWifiTxCurrentModel, at 3 V.
constexpr PowerDraw WIFI_DRAW{3 * 0.273, 10, 3 * 0.313, 3 * 0.273};
/// Round figures for an 802.15.4 chip, which pays as much to listen as to send at 1 mW.
constexpr PowerDraw LR_WPAN_DRAW{0.030, 30, 0.060, 0.060};

double
GetBitRate(const Transceiver& transceiver)
{
    // A difference leaves out preamble and MAC header; this one is whole OFDM symbols too.
    constexpr uint32_t BYTES = 1500;
    const Time airtime = transceiver.GetAirtime(2 * BYTES) - transceiver.GetAirtime(BYTES);
    return airtime.IsZero() ? 0 : 8 * BYTES / airtime.GetSeconds();
}

bool
CarriesData(const Packet& frame)
{
    DataTag tag;
    return frame.PeekPacketTag(tag);
}

} // namespace

double
PowerDraw::GetTransmitW(std::optional<double> powerDbm) const
{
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
                          "radio: watts at all other times; -1 suits the link.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Self::m_idleW),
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

Ptr<EnergyMeter>
EnergyMeter::Find(Ptr<Node> node)
{
    for (const auto& source : FindEnergySources(node))
    {
        if (const auto meters = source->FindDeviceEnergyModels(GetTypeId()); meters.GetN() > 0)
        {
            return DynamicCast<EnergyMeter>(meters.Get(0));
        }
    }
    return nullptr;
}

void
EnergyMeter::Attach(Ptr<Transceiver> transceiver, const std::string& model)
{
    const bool hasPower = transceiver->GetFullPowerDbm().has_value();
    if (model == "first-order")
    {
        const double bitRate = GetBitRate(*transceiver);
        const double metreW =
            PowerDraw{}.GetTransmitW(transceiver->GetNeededPowerDbm(PathLoss::LOSS_AT_ONE_METRE));
        m_draw = {m_electronicsJPerBit * bitRate,
                  hasPower ? m_amplifierJPerBit * bitRate / metreW : 0,
                  m_electronicsJPerBit * bitRate,
                  0};
    }
    else if (model == "radio")
    {
        if (m_efficiency == 0)
        {
            throw std::invalid_argument("an amplifier's efficiency cannot be 0");
        }
        constexpr double LR_WPAN_BIT_RATE = 250e3;
        const bool isLrWpan =
            transceiver->GetMedium().isContended && GetBitRate(*transceiver) < 2 * LR_WPAN_BIT_RATE;
        const PowerDraw& usual = isLrWpan ? LR_WPAN_DRAW : WIFI_DRAW;
        m_draw = {m_transmitW < 0 ? usual.transmitW : m_transmitW,
                  m_efficiency < 0 ? usual.perRadiatedWatt : 1 / m_efficiency,
                  m_receiveW < 0 ? usual.receiveW : m_receiveW,
                  m_idleW < 0 ? usual.idleW : m_idleW};
    }
    else if (model != "transmit-only")
    {
        throw std::invalid_argument("unknown energy model '" + model +
                                    "'; the models are transmit-only, first-order and radio");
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

void
EnergyMeter::SetEnergySource(Ptr<compat::energy::EnergySource> source)
{
    m_source = source;
    m_node = source->GetNode()->GetId();
    source->UpdateEnergySource();
    source->AppendDeviceEnergyModel(this);
    m_isOn = true;
    m_settled = Simulator::Now();
    Simulator::ScheduleWithContext(m_node, Time(), &EnergyMeter::Review, Ptr<EnergyMeter>(this));
}

void
EnergyMeter::DoDispose()
{
    m_isOn = false;
    m_source = nullptr;
    m_watch = EventId();
    m_emptyTrace = {};
    compat::energy::DeviceEnergyModel::DoDispose();
}

void
EnergyMeter::OnTransmit(Ptr<const Packet> frame, Time duration, std::optional<double> powerDbm)
{
    if (const bool isData = CarriesData(*frame); isData || m_chargesControl)
    {
        AddLoad({Simulator::Now() + duration,
                 m_draw.GetTransmitW(powerDbm),
                 isData ? &EnergyUse::transmitJ : &EnergyUse::controlJ});
    }
}

// A link tells of a reception at its end, and an ns-3 source cannot be charged for the past. So
// a reception is paid for during the airtime that follows it.
void
EnergyMeter::OnReceive(Ptr<const Packet> frame, Time duration)
{
    AddLoad({Simulator::Now() + duration,
             m_draw.receiveW,
             CarriesData(*frame) ? &EnergyUse::receiveJ : &EnergyUse::controlJ});
}

void
EnergyMeter::AddLoad(const Load& load)
{
    Settle();
    if (m_isOn)
    {
        m_loads.push_back(load);
        Simulator::Schedule(load.end - m_settled, &EnergyMeter::Review, Ptr<EnergyMeter>(this));
        Review();
    }
}

double
EnergyMeter::GetLoadW() const
{
    double watts = 0;
    for (const Load& load : m_loads)
    {
        watts += load.watts;
    }
    return watts;
}

// Each frame replaces its own airtime of idling, also where paying for two of them overlaps.
double
EnergyMeter::GetIdleW() const
{
    const double share = 1 - static_cast<double>(m_loads.size());
    return m_isOn ? std::max(m_draw.idleW * share, -GetLoadW()) : 0;
}

double
EnergyMeter::DoGetCurrentA() const
{
    return m_isOn ? (GetLoadW() + GetIdleW()) / m_source->GetSupplyVoltage() : 0;
}

EnergyUse
EnergyMeter::GetUse() const
{
    EnergyUse use = m_use;
    if (m_isOn)
    {
        const double seconds =
            static_cast<double>((Simulator::Now() - m_settled).GetNanoSeconds()) / 1e9;
        use.idleJ += GetIdleW() * seconds;
        for (const Load& load : m_loads)
        {
            use.*load.account += load.watts * seconds;
        }
    }
    return use;
}

/// Brings the accounts and the source up to now, which must precede any change of the current.
void
EnergyMeter::Settle()
{
    if (m_isOn && m_settled != Simulator::Now())
    {
        m_use = GetUse();
        m_settled = Simulator::Now();
        m_source->UpdateEnergySource();
    }
}

/// Drops the loads that have ended, and makes sure of another look before the source is empty.
void
EnergyMeter::Review()
{
    Settle();
    const double leftJ = m_isOn ? m_source->GetRemainingEnergy() : 0;
    if (!m_isOn)
    {
        return;
    }
    const auto hasEnded = [this](const Load& load) { return load.end <= m_settled; };
    m_loads.erase(std::remove_if(m_loads.begin(), m_loads.end(), hasEnded), m_loads.end());
    const double watts = GetLoadW() + GetIdleW();
    if (leftJ > 0 && watts <= 0)
    {
        return;
    }
    constexpr double FARTHEST_NS = 1e17;
    const double nanoseconds = leftJ > 0 ? std::min(leftJ / watts * 1e9, FARTHEST_NS) : 0;
    if (nanoseconds < 1)
    {
        RunOut();
        return;
    }
    // Looking after half the time spares moving the event with every frame.
    const Time delay = NanoSeconds(static_cast<uint64_t>(std::max(nanoseconds / 2, 1.0)));
    const auto endsSooner = [&](const Load& load) { return load.end <= m_settled + delay; };
    if (std::none_of(m_loads.begin(), m_loads.end(), endsSooner) &&
        (m_watch.IsExpired() || Simulator::GetDelayLeft(m_watch) > delay * 2))
    {
        m_watch.Cancel();
        m_watch = Simulator::Schedule(delay, &EnergyMeter::Review, this);
    }
}

void
EnergyMeter::RunOut()
{
    const auto account = m_loads.empty() ? &EnergyUse::idleJ : m_loads.front().account;
    SwitchOff();
    if (const auto battery = DynamicCast<Battery>(m_source))
    {
        m_use.*account += battery->TakeRest();
    }
    m_emptyTrace(m_node);
}

void
EnergyMeter::SwitchOff()
{
    Settle();
    m_isOn = false;
    m_loads.clear();
    m_watch.Cancel();
}

const PowerDraw&
EnergyMeter::GetPowerDraw() const
{
    return m_draw;
}

Ptr<compat::energy::EnergySource>
EnergyMeter::GetEnergySource() const
{
    return m_source;
}

double
EnergyMeter::GetTotalEnergyConsumption() const
{
    return GetUse().GetTotalJ();
}

void
EnergyMeter::HandleEnergyDepletion()
{
    if (m_isOn)
    {
        // The source is in the middle of its own update, and must not be asked for another.
        m_use = GetUse();
        m_settled = Simulator::Now();
        RunOut();
    }
}

// The state follows the transceiver's frames, and a dead node stays dead.
void
EnergyMeter::ChangeState(int /* newState */)
{
}

void
EnergyMeter::HandleEnergyRecharged()
{
}

void
EnergyMeter::HandleEnergyChanged()
{
}

} // namespace ns3::minmax
