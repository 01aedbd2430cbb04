// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-discovery.h"

#include "ns3/minmax-path-loss.h"
#include "ns3/minmax-power-units.h"
#include "ns3/minmax-remaining-energy.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::minmax
{

namespace
{

constexpr double UNKNOWN_VALUE = std::numeric_limits<double>::quiet_NaN();

/// At 30 % loss, fewer than a quarter of this many hellos arrive on one arc in a million.
constexpr uint32_t LOSSY_HELLOS = 24;
/// An arc of the least default quality lets one of this many reports through 99 times in 100.
constexpr uint32_t LOSSY_REPORTS = 16;

/// A running mean stays exact while the samples are equal, so a steady link has one weight
/// however many hellos were lost, and the same one in both directions.
void
AddSample(std::optional<double>& mean, const std::optional<double>& sample, uint32_t count)
{
    if (sample && sample != mean)
    {
        mean = mean ? *mean + (*sample - *mean) / count : *sample;
    }
}

float
RoundUpToFloat(double value)
{
    const auto rounded = static_cast<float>(value);
    return rounded < value ? std::nextafter(rounded, std::numeric_limits<float>::max()) : rounded;
}

} // namespace

uint32_t
Discovery::GetHelloCount(const Medium& medium)
{
    return medium.isLossy ? LOSSY_HELLOS : 1;
}

Discovery::Discovery(const NodeContext& station,
                     Neighbours& neighbours,
                     Outbox& outbox,
                     Listener listener)
    : m_station(station),
      m_neighbours(neighbours),
      m_outbox(outbox),
      m_listener(std::move(listener)),
      m_alarm([this] { Tick(); })
{
}

void
Discovery::Start()
{
    m_alarm.Set(m_station.medium.isContended ? m_station.Draw(m_station.GetPace(0), 0, 1) : Time());
}

bool
Discovery::IsIdle() const
{
    return !m_alarm.IsSet();
}

void
Discovery::KeepTicking()
{
    if (!m_alarm.IsSet())
    {
        const Time pace = m_station.GetPace(m_neighbours.GetCount());
        m_alarm.Set(m_station.medium.isContended ? m_station.Draw(pace, 0.5, 1.5) : pace);
    }
}

void
Discovery::Tick()
{
    if (m_hellosSent < GetHelloCount(m_station.medium))
    {
        SendHello();
        KeepTicking();
        return;
    }
    for (auto next = m_series.begin(); next != m_series.end();)
    {
        const auto& [tail, series] = *next++;
        if (series.end <= Simulator::Now())
        {
            EndSeries(tail);
        }
    }
    SendReports(Review());
    if (m_series.empty() && m_reporting == 0 && m_toConfirm.empty())
    {
        m_listener.onIdle(std::exchange(m_silent, {}));
    }
    else
    {
        KeepTicking();
    }
}

void
Discovery::SendHello()
{
    Hello hello{};
    hello.index = static_cast<uint8_t>(m_hellosSent++);
    hello.paceSeconds = static_cast<float>(m_station.GetPace(m_neighbours.GetCount()).GetSeconds());
    hello.bootSeconds = m_station.bootTime.GetSeconds();
    hello.fullPowerDbm = m_station.transceiver->GetFullPowerDbm().value_or(UNKNOWN_VALUE);
    hello.energyJ = GetRemainingEnergyJ(m_station.node).value_or(UNKNOWN_VALUE);
    Frame frame;
    frame.message = Pack(0, hello);
    m_outbox.SendFirst(std::move(frame));
}

void
Discovery::OnHello(NodeId from, const Address& address, const Hello& hello, const Signal& signal)
{
    Neighbour& tail = m_neighbours.FindOrAdd(from);
    if (tail.in)
    {
        return;
    }
    tail.address = address;
    tail.pace = Seconds(hello.paceSeconds);
    tail.lastHeard = Simulator::Now();
    ++tail.hellos;

    KeepTicking();
    if (!m_station.medium.isLossy)
    {
        Measure(tail, signal, hello);
        return;
    }
    Series& series = m_series[from];
    series.latest = hello;
    AddSample(series.mean.lossDb, signal.lossDb, tail.hellos);
    AddSample(series.mean.distance, signal.distance, tail.hellos);
    AddSample(series.mean.metric, signal.metric, tail.hellos);
    const int64_t toCome = int64_t{LOSSY_HELLOS} - 1 - hello.index;
    series.end = tail.lastHeard + tail.pace * (toCome * 3) / 2;
    if (toCome <= 0)
    {
        EndSeries(from);
    }
}

void
Discovery::EndSeries(NodeId tail)
{
    if (const auto ended = m_series.extract(tail))
    {
        Measure(*m_neighbours.Find(tail), ended.mapped().mean, ended.mapped().latest);
    }
}

void
Discovery::Measure(Neighbour& tail, const Signal& mean, const Hello& hello)
{
    ArcMeasurement arc;
    arc.tail = tail.id;
    arc.head = m_station.id;
    arc.quality = static_cast<double>(tail.hellos) / GetHelloCount(m_station.medium);
    arc.lossDb = mean.lossDb;
    arc.distance = mean.distance;
    arc.metric = mean.metric;
    if (!std::isnan(hello.energyJ))
    {
        arc.tailEnergyJ = hello.energyJ;
    }
    double neededDbm = UNKNOWN_VALUE;
    if (arc.lossDb)
    {
        neededDbm = m_station.transceiver->GetNeededPowerDbm(*arc.lossDb);
        arc.neededPowerW = ToWatts(neededDbm);
        if (!arc.distance)
        {
            arc.distance = PathLoss{m_station.settings.pathLossExponent}.GetDistance(*arc.lossDb);
        }
    }
    // A radio also hears some frames from beyond its range, but cannot rely on them.
    const bool isOutOfRange = m_station.medium.isContended && neededDbm > hello.fullPowerDbm;
    if (isOutOfRange || arc.quality < m_station.settings.minLinkQuality)
    {
        return;
    }
    const double weight = m_station.settings.weight(arc);
    if (std::isfinite(weight))
    {
        tail.in = weight;
        tail.inPowerDbm = RoundUpToFloat(neededDbm);
        tail.isReporting = true;
        ++m_reporting;
    }
}

Time
Discovery::GetPatience(const Neighbour& tail) const
{
    return Max(m_station.GetPace(m_neighbours.GetCount()), tail.pace) * 2;
}

/// Ends the reporting that has succeeded or is hopeless. \return who is due, the least tried first
std::vector<Neighbour*>
Discovery::Review()
{
    const Time now = Simulator::Now();
    const bool isLossy = m_station.medium.isLossy;
    std::vector<Neighbour*> due;
    for (Neighbour* tail : m_neighbours.GetAll())
    {
        if (!tail->isReporting)
        {
            continue;
        }
        const bool isDue = tail->nextReport <= now;
        // Without loss one report is enough, but the answer may come late in a long run of them.
        const bool isHopeless =
            isDue && (isLossy ? tail->reports == LOSSY_REPORTS
                              : tail->reports > 0 && now >= m_lastReportHeard + GetPatience(*tail));
        if (isHopeless || (tail->isConfirmed && tail->out))
        {
            tail->isReporting = false;
            --m_reporting;
            if (!tail->out)
            {
                m_silent.push_back(tail->id);
            }
        }
        else if (isDue && !tail->isConfirmed)
        {
            due.push_back(tail);
        }
        else if (isDue && isLossy)
        {
            ++tail->reports; // It has our weight; only its own is still to come.
            tail->nextReport = now + GetPatience(*tail);
        }
    }
    if (isLossy)
    {
        std::stable_sort(due.begin(), due.end(), [](const Neighbour* a, const Neighbour* b) {
            return a->reports < b->reports;
        });
    }
    return due;
}

void
Discovery::SendReports(const std::vector<Neighbour*>& due)
{
    const auto attempt = [this](Neighbour& tail) {
        ++tail.reports;
        tail.isConfirmed = !m_station.medium.isLossy;
        tail.nextReport = Simulator::Now() + GetPatience(tail);
        return ArcValue{tail.id, *tail.in, tail.inPowerDbm};
    };
    if (!m_station.medium.isBroadcast)
    {
        for (Neighbour* tail : due)
        {
            SendReport({{attempt(*tail)}, {}}, tail->id);
        }
        for (const NodeId node : std::exchange(m_toConfirm, {}))
        {
            SendReport({{}, {node}}, node);
        }
        return;
    }
    auto next = due.begin();
    while (next != due.end() || !m_toConfirm.empty())
    {
        const std::size_t countBytes = 2;
        std::size_t room = Message::CAPACITY - 1 - countBytes;
        LinkReport report;
        // Confirmations go first, since each one spares the neighbourhood a longer repeat.
        for (; !m_toConfirm.empty() && room >= sizeof(NodeId); room -= sizeof(NodeId))
        {
            report.confirmed.push_back(m_toConfirm.back());
            m_toConfirm.pop_back();
        }
        for (; next != due.end() && room >= ArcValue::BYTES; room -= ArcValue::BYTES)
        {
            report.arcs.push_back(attempt(**next++));
        }
        SendReport(report, std::nullopt);
        if (m_station.medium.isContended)
        {
            break; // One frame a pace is this node's share of the channel.
        }
    }
}

void
Discovery::SendReport(const LinkReport& report, std::optional<NodeId> receiver)
{
    Frame frame;
    frame.receiver = receiver;
    frame.message = Pack(0, report);
    m_outbox.SendFirst(std::move(frame));
}

void
Discovery::OnReport(NodeId from, const LinkReport& report)
{
    const NodeId self = m_station.id;
    m_lastReportHeard = Simulator::Now();
    EndSeries(from);
    const auto ours = std::find_if(report.arcs.begin(),
                                   report.arcs.end(),
                                   [self](const ArcValue& arc) { return arc.tail == self; });
    const bool hasOurs = ours != report.arcs.end() && std::isfinite(ours->weight);
    const bool confirmsUs = std::count(report.confirmed.begin(), report.confirmed.end(), self) > 0;
    Neighbour* head = hasOurs || confirmsUs ? m_neighbours.Find(from) : nullptr;
    if (!head || !head->in)
    {
        return;
    }
    head->isConfirmed |= confirmsUs;
    if (!hasOurs)
    {
        return;
    }
    if (m_station.medium.isLossy && std::count(m_toConfirm.begin(), m_toConfirm.end(), from) == 0)
    {
        m_toConfirm.push_back(from);
        KeepTicking();
    }
    if (!head->out)
    {
        head->out = ours->weight;
        head->outPowerDbm = ours->neededPowerDbm;
        m_listener.onLinked();
    }
}

} // namespace ns3::minmax
