// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-energy-meter.h"

#include "ns3/log.h"
#include "ns3/minmax-battery.h"
#include "ns3/minmax-data-tag.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

NS_LOG_COMPONENT_DEFINE("MinMaxEnergyMeter");
NS_OBJECT_ENSURE_REGISTERED(DataTag);

namespace
{

bool
CarriesData(const Packet& frame)
{
    DataTag tag;
    return frame.PeekPacketTag(tag);
}

} // namespace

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
    m_resumption = EventId();
    m_onAlarm = nullptr;
    m_emptyTrace = {};
    compat::energy::DeviceEnergyModel::DoDispose();
}

void
EnergyMeter::OnTransmit(Ptr<const Packet> frame, Time duration, std::optional<double> powerDbm)
{
    const double radiatedW = PowerDraw{}.GetTransmitW(powerDbm);
    if (const bool isData = CarriesData(*frame); isData || m_chargesControl)
    {
        AddLoad({Simulator::Now() + duration,
                 m_draw.GetTransmitW(powerDbm),
                 isData ? &EnergyUse::transmitJ : &EnergyUse::controlJ,
                 true,
                 radiatedW});
    }
    else if (m_isOn)
    {
        m_reading.radiatedJ += radiatedW * ToExactSeconds(duration);
    }
}

// A link tells of a reception at its end, and an ns-3 source cannot be charged for the past. So
// a reception is paid for during the airtime that follows it.
void
EnergyMeter::OnReceive(Ptr<const Packet> frame, Time duration)
{
    AddLoad({Simulator::Now() + duration,
             m_draw.receiveW,
             CarriesData(*frame) ? &EnergyUse::receiveJ : &EnergyUse::controlJ,
             false,
             0});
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

// Each frame replaces its own airtime of idling, also where paying for two of them overlaps, and
// where the radio has gone to sleep before a reception is paid for.
double
EnergyMeter::GetIdleW() const
{
    const double replacedW = m_draw.idleW * static_cast<double>(m_loads.size());
    return m_isOn ? std::max((IsAwake() ? m_draw.idleW : GetAsleepW()) - replacedW, -GetLoadW())
                  : 0;
}

bool
EnergyMeter::IsAwake() const
{
    return !m_isAsleep || std::any_of(m_loads.begin(), m_loads.end(), [](const Load& load) {
        return load.isSent;
    });
}

double
EnergyMeter::DoGetCurrentA() const
{
    return m_isOn ? (GetLoadW() + GetIdleW()) / m_source->GetSupplyVoltage() : 0;
}

EnergyUse
EnergyMeter::GetUse() const
{
    return Read().use;
}

MeterReading
EnergyMeter::Read() const
{
    MeterReading reading = m_reading;
    if (m_isOn)
    {
        const Time passed = Simulator::Now() - m_settled;
        const double seconds = ToExactSeconds(passed);
        reading.running += passed;
        reading.awake += IsAwake() ? passed : Time(passed.GetDouble() * m_checkShare);
        reading.use.idleJ += GetIdleW() * seconds;
        for (const Load& load : m_loads)
        {
            reading.use.*load.account += load.watts * seconds;
            reading.radiatedJ += load.radiatedW * seconds;
            reading.sending += load.isSent ? passed : Time();
        }
    }
    return reading;
}

void
EnergyMeter::SetDutyCycled(double checkShare)
{
    Settle();
    m_isDutyCycled = true;
    m_checkShare = checkShare;
    Review();
}

double
EnergyMeter::GetAsleepW() const
{
    return m_draw.sleepW + (m_draw.idleW - m_draw.sleepW) * m_checkShare;
}

bool
EnergyMeter::IsDutyCycled() const
{
    return m_isDutyCycled;
}

PowerDraw
EnergyMeter::GetRestingDraw() const
{
    PowerDraw draw = m_draw;
    draw.idleW = m_isDutyCycled ? GetAsleepW() : draw.idleW;
    return draw;
}

void
EnergyMeter::SetAsleep(bool isAsleep)
{
    if (isAsleep != m_isAsleep)
    {
        Settle();
        m_isAsleep = isAsleep;
        Review();
    }
}

void
EnergyMeter::SetAlarm(double leftJ, std::function<void()> onAlarm)
{
    m_onAlarm = std::move(onAlarm);
    m_alarmJ = m_onAlarm ? leftJ : 0;
}

double
EnergyMeter::GetAlarmJ() const
{
    return m_alarmJ;
}

void
EnergyMeter::FastForward(const MeterReading& since, double times)
{
    const auto battery = DynamicCast<Battery>(m_source);
    if (!battery)
    {
        throw std::invalid_argument("only the module's Battery can be fast-forwarded");
    }
    Settle();
    if (!m_isOn)
    {
        return;
    }
    double joules = 0;
    for (const auto account :
         {&EnergyUse::transmitJ, &EnergyUse::receiveJ, &EnergyUse::idleJ, &EnergyUse::controlJ})
    {
        const double more = (m_reading.use.*account - since.use.*account) * times;
        m_reading.use.*account += more;
        joules += more;
    }
    m_reading.radiatedJ += (m_reading.radiatedJ - since.radiatedJ) * times;
    for (const auto span : {&MeterReading::running, &MeterReading::awake, &MeterReading::sending})
    {
        m_reading.*span += Time((m_reading.*span - since.*span).GetDouble() * times);
    }
    NS_ASSERT_MSG(joules <= battery->GetRemainingEnergy(), "a death must be simulated");
    battery->Take(joules);
    Review();
}

/// Brings the accounts and the source up to now, which must precede any change of the current.
void
EnergyMeter::Settle()
{
    if (m_isOn && m_settled != Simulator::Now())
    {
        m_reading = Read();
        m_settled = Simulator::Now();
        m_source->UpdateEnergySource();
    }
}

/// Drops the loads that have ended, and makes sure of another look before the source is empty.
void
EnergyMeter::Review()
{
    Settle();
    // Asking a stock source may make it find itself empty, which switches this meter off.
    const double leftJ = m_isOn ? m_source->GetRemainingEnergy() : 0;
    if (!m_isOn)
    {
        return;
    }
    const auto hasEnded = [this](const Load& load) { return load.end <= m_settled; };
    m_loads.erase(std::remove_if(m_loads.begin(), m_loads.end(), hasEnded), m_loads.end());
    if (m_onAlarm && leftJ <= m_alarmJ && m_loads.empty())
    {
        // Not from within a frame's trace, since the callback may send.
        Simulator::ScheduleNow(&EnergyMeter::RingAlarm, Ptr<EnergyMeter>(this));
    }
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
EnergyMeter::RingAlarm()
{
    if (m_isOn && m_onAlarm && m_source->GetRemainingEnergy() <= m_alarmJ)
    {
        m_alarmJ = 0;
        std::exchange(m_onAlarm, nullptr)();
    }
}

void
EnergyMeter::RunOut()
{
    NS_LOG_INFO("node " << m_node << " has run out of energy");
    const auto account = m_loads.empty() ? &EnergyUse::idleJ : m_loads.front().account;
    SwitchOff();
    if (const auto battery = DynamicCast<Battery>(m_source))
    {
        m_reading.use.*account += battery->Take(HUGE_VAL);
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
    m_resumption.Cancel();
}

void
EnergyMeter::SuspendFor(Time span)
{
    if (m_isOn)
    {
        SwitchOff();
        m_resumption = Simulator::Schedule(span, &EnergyMeter::Resume, Ptr<EnergyMeter>(this));
    }
}

void
EnergyMeter::Resume()
{
    // The source must close its account of the pause while the current is still zero.
    m_source->UpdateEnergySource();
    m_isOn = true;
    m_settled = Simulator::Now();
    Simulator::ScheduleWithContext(m_node, Time(), &EnergyMeter::Review, Ptr<EnergyMeter>(this));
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
        m_reading = Read();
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
