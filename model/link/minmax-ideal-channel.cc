// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-ideal-channel.h"

#include "ns3/antenna-model.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/minmax-ideal-device.h"
#include "ns3/minmax-ideal-transceiver.h"
#include "ns3/minmax-position-watch.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

constexpr double ABSENT = std::numeric_limits<double>::quiet_NaN();

std::optional<double>
IfPresent(double value)
{
    return std::isnan(value) ? std::nullopt : std::optional(value);
}

} // namespace

/// All receptions of one frame. The event schedules itself again for each, so that each runs in
/// its node's context while the scheduler holds one entry a frame.
class IdealChannel::Delivery : public EventImpl
{
  public:
    Delivery(IdealChannel* channel,
             const Frame& frame,
             Time airtime,
             std::vector<Link> links,
             bool isOverheard)
        : m_channel(channel),
          m_frame{frame.packet,
                  frame.protocol,
                  IdealNetDevice::GetAddressOf(frame.sender),
                  !frame.receiver,
                  airtime,
                  isOverheard},
          m_sender(frame.sender),
          m_sentBy(Simulator::Now() + airtime),
          m_links(std::move(links))
    {
    }

  private:
    void PrefetchReceivers() const
    {
        const auto& stations = m_channel->m_stations;
        for (const Link& link : m_links)
        {
            stations[link.head].transceiver->Prefetch();
        }
        // The frames of other protocols go to the device instead.
        if (m_frame.protocol != Transceiver::ETHER_TYPE)
        {
            return;
        }
        for (const PrefetchStep step : {PrefetchStep::OWN_FIELDS, PrefetchStep::POINTED_TO})
        {
            for (const Link& link : m_links)
            {
                stations[link.head].transceiver->PrefetchReceiver(step);
            }
        }
    }

    void Notify() override
    {
        const auto& stations = m_channel->m_stations;
        if (m_next == 0 && stations[m_sender].transceiver->WasOffBefore(m_sentBy))
        {
            return;
        }
        if (m_next == 0)
        {
            PrefetchReceivers();
        }
        const Link& link = m_links[m_next++];
        if (m_next < m_links.size())
        {
            Ref();
            Simulator::ScheduleWithContext(m_links[m_next].node,
                                           Time(),
                                           static_cast<EventImpl*>(this));
        }
        stations[link.head].transceiver->Receive(
            m_frame,
            {IfPresent(link.lossDb), IfPresent(link.distance), IfPresent(link.metric)});
    }

    IdealChannel* m_channel;
    IdealTransceiver::Arrival m_frame;
    uint32_t m_sender;
    Time m_sentBy;
    std::vector<Link> m_links;
    std::size_t m_next{0};
};

NS_OBJECT_ENSURE_REGISTERED(IdealChannel);

TypeId
IdealChannel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::IdealChannel")
            .SetParent<Channel>()
            .SetGroupName("MinMaxTree")
            .AddConstructor<IdealChannel>()
            .AddAttribute("Broadcast",
                          "Whether one frame can reach all neighbours.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&IdealChannel::m_isBroadcast),
                          MakeBooleanChecker())
            .AddAttribute("Loss",
                          "The probability that a reception is lost.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&IdealChannel::m_loss),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("BitRate",
                          "Bits a second.",
                          UintegerValue(1000000),
                          MakeUintegerAccessor(&IdealChannel::m_bitRate),
                          MakeUintegerChecker<uint64_t>(1))
            .AddAttribute("MaxDelay",
                          "Each frame is delayed by a uniformly random time of up to this.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&IdealChannel::m_maxDelay),
                          MakeTimeChecker(Time(0)));
    return tid;
}

IdealChannel::IdealChannel()
    : m_positions(std::make_unique<PositionWatch>()),
      m_delayDraw(CreateObject<UniformRandomVariable>()),
      m_lossDraw(CreateObject<UniformRandomVariable>())
{
}

IdealChannel::~IdealChannel() = default;

void
IdealChannel::DoDispose()
{
    m_positions->Clear();
    m_stations.clear();
    Channel::DoDispose();
}

NetDeviceContainer
IdealChannel::Install(const NodeContainer& nodes)
{
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto index = static_cast<uint32_t>(m_stations.size());
        const auto device = CreateObject<IdealNetDevice>(this, index);
        const auto transceiver = CreateObject<IdealTransceiver>(this, PeekPointer(device), index);
        device->AggregateObject(transceiver);
        nodes.Get(i)->AddDevice(device);
        m_stations.push_back({transceiver, nodes.Get(i)->GetId(), {}});
        devices.Add(device);
        if (m_range)
        {
            m_positions->Add(GetMobility(index));
        }
    }
    return devices;
}

std::vector<IdealChannel::Link>&
IdealChannel::GetListedLinks(uint32_t tail, uint32_t head)
{
    if (m_range)
    {
        throw std::invalid_argument("the links of an ideal channel with a range follow positions");
    }
    if (tail == head || std::max(tail, head) >= m_stations.size())
    {
        throw std::invalid_argument("a link needs two different devices of its channel, not " +
                                    std::to_string(tail) + " and " + std::to_string(head));
    }
    return m_stations[tail].links;
}

std::vector<IdealChannel::Link>::const_iterator
IdealChannel::FindHead(const std::vector<Link>& links, uint32_t head)
{
    return std::partition_point(links.begin(), links.end(), [head](const Link& link) {
        return link.head < head;
    });
}

void
IdealChannel::AddLink(uint32_t tail, uint32_t head, const Signal& signal)
{
    RemoveLink(tail, head);
    auto& links = m_stations[tail].links;
    links.insert(FindHead(links, head),
                 {head,
                  m_stations[head].node,
                  signal.lossDb.value_or(ABSENT),
                  signal.distance.value_or(ABSENT),
                  signal.metric.value_or(ABSENT)});
}

void
IdealChannel::RemoveLink(uint32_t tail, uint32_t head)
{
    auto& links = GetListedLinks(tail, head);
    if (const auto at = FindHead(links, head); at != links.end() && at->head == head)
    {
        links.erase(at);
    }
}

void
IdealChannel::SetRange(double metres, const PathLoss& pathLoss)
{
    if (!std::isfinite(metres) || metres < 0)
    {
        throw std::invalid_argument("a range must be a finite number of metres, not below 0");
    }
    m_positions->Clear();
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        m_positions->Add(GetMobility(i));
    }
    m_range = metres;
    m_pathLoss = pathLoss;
    SetGreatestLossDb(pathLoss.GetLossDb(metres));
}

void
IdealChannel::SetGreatestLossDb(double lossDb)
{
    m_fullPowerDbm = PowerBudget::IDEAL_SENSITIVITY_DBM + lossDb + POWER_TOLERANCE_DB;
}

int64_t
IdealChannel::AssignStreams(int64_t stream)
{
    m_delayDraw->SetStream(stream);
    m_lossDraw->SetStream(stream + 1);
    return 2;
}

std::size_t
IdealChannel::GetNDevices() const
{
    return m_stations.size();
}

Ptr<NetDevice>
IdealChannel::GetDevice(std::size_t i) const
{
    return m_stations.at(i).transceiver->GetDevice();
}

Medium
IdealChannel::GetMedium() const
{
    Medium medium;
    medium.isBroadcast = m_isBroadcast;
    // A frame for a neighbour that has just moved away is lost.
    medium.isLossy = m_loss > 0 || m_positions->IsMobile();
    medium.latency = GetAirtime(Transceiver::MTU) + m_maxDelay;
    return medium;
}

Time
IdealChannel::GetAirtime(uint32_t bytes) const
{
    return NanoSeconds(bytes * uint64_t{8000000000} / m_bitRate);
}

Ptr<MobilityModel>
IdealChannel::GetMobility(uint32_t device) const
{
    const Ptr<Node> node = GetDevice(device)->GetNode();
    auto mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        throw std::invalid_argument("a range or an antenna needs positions, and node " +
                                    std::to_string(node->GetId()) + " has no mobility model");
    }
    return mobility;
}

const std::vector<IdealChannel::Link>&
IdealChannel::GetLinks(uint32_t tail)
{
    Station& station = m_stations[tail];
    if (m_range && (m_positions->IsMobile() || station.epoch != m_positions->GetEpoch()))
    {
        const auto& models = m_positions->GetModels();
        const Vector here = models[tail]->GetPosition();
        station.links.clear();
        for (uint32_t head = 0; head < models.size(); ++head)
        {
            const double distance = CalculateDistance(here, models[head]->GetPosition());
            if (head != tail && distance <= *m_range)
            {
                station.links.push_back({head,
                                         m_stations[head].node,
                                         m_pathLoss.GetLossDb(distance),
                                         distance,
                                         ABSENT});
            }
        }
        station.epoch = m_positions->GetEpoch();
    }
    return station.links;
}

void
IdealChannel::Carry(const Frame& frame, Time airtime, const Ptr<AntennaModel>& antenna)
{
    const auto& links = GetLinks(frame.sender);
    auto first = links.begin();
    auto last = links.end();
    if (frame.receiver)
    {
        first = FindHead(links, *frame.receiver);
        last = first != last && first->head == *frame.receiver ? first + 1 : first;
    }

    const double bearableLossDb = frame.powerDbm.value_or(m_fullPowerDbm.value_or(ABSENT)) -
                                  PowerBudget::IDEAL_SENSITIVITY_DBM + POWER_TOLERANCE_DB;
    std::vector<Link> reached;
    std::vector<Link> overhearing;
    reached.reserve(frame.concerned.empty() ? last - first : frame.concerned.size());
    for (auto concerned = frame.concerned.begin(); first != last; ++first)
    {
        while (concerned != frame.concerned.end() && *concerned < first->head)
        {
            ++concerned;
        }
        const bool isConcerned = frame.concerned.empty() ||
                                 (concerned != frame.concerned.end() && *concerned == first->head);
        if (!isConcerned && !m_stations[first->head].transceiver->IsObserved())
        {
            continue;
        }
        Link link = *first;
        if (antenna && link.distance != 0)
        {
            link.lossDb -= antenna->GetGainDb(Angles(GetMobility(link.head)->GetPosition(),
                                                     GetMobility(frame.sender)->GetPosition()));
        }
        const bool isTooWeak = link.lossDb > bearableLossDb; // False if either is absent.
        if (!isTooWeak && (m_loss == 0 || m_lossDraw->GetValue() >= m_loss))
        {
            (isConcerned ? reached : overhearing).push_back(link);
        }
    }
    if (reached.empty() && frame.concerned.empty())
    {
        return;
    }

    const Time delay = TimeStep(static_cast<uint64_t>(
        m_delayDraw->GetValue(0, static_cast<double>(m_maxDelay.GetTimeStep()))));
    for (std::vector<Link>* receivers : {&reached, &overhearing})
    {
        if (!receivers->empty())
        {
            const uint32_t context = receivers->front().node;
            EventImpl* delivery = new Delivery(this,
                                               frame,
                                               airtime,
                                               std::move(*receivers),
                                               receivers == &overhearing);
            Simulator::ScheduleWithContext(context, airtime + delay, delivery);
        }
    }
}

} // namespace ns3::minmax
