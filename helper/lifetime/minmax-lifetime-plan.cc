// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lifetime-plan.h"

#include "ns3/minmax-baselines.h"
#include "ns3/minmax-beams.h"
#include "ns3/minmax-engine-plan.h"
#include "ns3/minmax-node-access.h"
#include "ns3/minmax-power-units.h"
#include "ns3/minmax-remaining-energy.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// Puts all power into one sector of the plane, evenly.
class SectorAntenna : public AntennaModel
{
  public:
    explicit SectorAntenna(const Beam& beam)
        : m_beam(beam)
    {
    }

    double GetGainDb(Angles angles) override
    {
        constexpr double EDGE_DEGREES = 1e-6; // Children lie exactly on the edges.
        constexpr double NO_GAIN_DB = -300;
        const double off =
            std::remainder(RadiansToDegrees(angles.GetAzimuth()) - m_beam.direction, 360);
        const bool isUpright = std::isnan(off) || std::sin(angles.GetInclination()) < 1e-12;
        return isUpright || std::abs(off) <= m_beam.width / 2 + EDGE_DEGREES ? GetBeamGainDb()
                                                                             : NO_GAIN_DB;
    }

    double GetBeamGainDb() const
    {
        return 10 * std::log10(360 / m_beam.width);
    }

  private:
    Beam m_beam;
};

NodeAccess&
GetAccessTo(Vertex node)
{
    return MinMaxApplication::Of(NodeList::GetNode(node))->GetAccess();
}

/// \return an arc as its tail knows it
Branch
FindBranch(const Arc& arc)
{
    const std::vector<Branch> known = GetAccessTo(arc.tail).ListArcsOut();
    return *std::find_if(known.begin(), known.end(), [&](const Branch& branch) {
        return branch.child == arc.head;
    });
}

/// A radio needs its least power even where nothing is lost on the way.
double
GetLeastPowerDbm(Vertex node)
{
    return MinMaxApplication::Of(NodeList::GetNode(node))
        ->GetTransceiver()
        ->GetNeededPowerDbm(-HUGE_VAL);
}

std::optional<double>
ToLifetime(double weight)
{
    return weight > 0 ? std::optional(1 / weight) : std::nullopt;
}

} // namespace

LifetimePlanner::LifetimePlanner(Agents agents, Vertex source, const LifetimeOptions& options)
    : m_agents(std::move(agents)),
      m_source(source),
      m_kind(options.tree),
      m_weighsLifetime(options.baselineWeight == "lifetime"),
      m_beamwidth(options.beamwidth),
      m_isByEngine(AdoptEngine(m_agents, source, options))
{
    const std::vector<std::string> baselines = GetBaselineNames();
    const bool isBaseline = std::count(baselines.begin(), baselines.end(), m_kind) > 0;
    if (!isBaseline && m_kind != "min-max" && !IsFlood() && !m_isByEngine)
    {
        throw std::invalid_argument(
            "unknown tree '" + m_kind +
            "'; the trees are min-max, mip, mst, spt, steiner, flood, smf, mpl and odmrp");
    }
    if (!m_weighsLifetime && options.baselineWeight != "power")
    {
        throw std::invalid_argument("a baseline's weight is power or lifetime");
    }
    if (IsFlood() && (m_beamwidth || !options.rebuild.IsZero()))
    {
        throw std::invalid_argument("a flood has no tree to rebuild and no beam to aim");
    }
    const Ptr<Transceiver> radio =
        MinMaxApplication::Of(NodeList::GetNode(source))->GetTransceiver();
    if ((isBaseline || m_beamwidth) && !radio->GetFullPowerDbm())
    {
        throw std::invalid_argument((isBaseline ? "the tree " + m_kind : "a beam") +
                                    " needs a transmit power, so positions or gains in dB");
    }
    if (!m_beamwidth)
    {
        return;
    }
    constexpr double NARROWEST_DEGREES = 0.001;
    if (std::isnan(*m_beamwidth) || *m_beamwidth < NARROWEST_DEGREES || *m_beamwidth > 360)
    {
        throw std::invalid_argument("a beamwidth is from 0.001 to 360 degrees");
    }
    // Only a trial tells whether the link takes an antenna.
    try
    {
        radio->SetAntenna(CreateObject<SectorAntenna>(Beam{}));
        radio->SetAntenna(nullptr);
    }
    catch (const std::invalid_argument&)
    {
        throw std::invalid_argument("a beam needs positions, and the link ideal or lr-wpan");
    }
    if (!radio->GetMedium().isBroadcast)
    {
        throw std::invalid_argument("a beam needs a link with broadcast: ideal or lr-wpan");
    }
}

bool
LifetimePlanner::IsByProtocol() const
{
    return m_kind == "min-max" && !m_beamwidth && !m_isByEngine;
}

bool
LifetimePlanner::IsByEngine() const
{
    return m_isByEngine;
}

bool
LifetimePlanner::IsFlood() const
{
    return m_kind == "flood";
}

/// \return the arcs among the living; each weighs the watts that it needs, or else the share of its
/// tail's battery that radiating the stream over it takes each second
std::vector<Arc>
LifetimePlanner::ListPowerArcs(bool weighsLifetime) const
{
    std::vector<Arc> arcs;
    for (const auto& agent : m_agents)
    {
        const double scale = weighsLifetime ? agent->GetStreamDuty() /
                                                  GetRemainingEnergyJ(agent->GetNode()).value_or(0)
                                            : 1;
        const NodeAccess& tail = agent->GetAccess();
        for (const Branch& arc : tail.ListArcsOut())
        {
            if (std::isfinite(scale) && GetAccessTo(arc.child).IsRunning())
            {
                const double watts =
                    PowerDraw{}.GetTransmitW(tail.GetDataPowerDbm(arc.neededPowerDbm));
                arcs.push_back({agent->GetNode()->GetId(), arc.child, watts * scale});
            }
        }
    }
    return arcs;
}

std::vector<Arc>
LifetimePlanner::WeighByLifetime(std::vector<Arc> powerArcs) const
{
    for (Arc& arc : powerArcs)
    {
        if (GetAccessTo(arc.tail).GetSettings().reweigh)
        {
            arc.weight = FindBranch(arc).weight;
            continue;
        }
        const Ptr<Node> tail = NodeList::GetNode(arc.tail);
        const double duty = MinMaxApplication::Of(tail)->GetStreamDuty();
        arc.weight =
            EnergyMeter::Find(tail)->GetRestingDraw().GetRelayW({ToDbm(arc.weight)}, duty) /
            GetRemainingEnergyJ(tail).value_or(0);
    }
    return powerArcs;
}

std::vector<Point>
LifetimePlanner::ListPoints() const
{
    std::vector<Point> points(NodeList::GetNNodes());
    for (const auto& agent : m_agents)
    {
        const auto mobility = agent->GetNode()->GetObject<MobilityModel>();
        if (!mobility)
        {
            throw std::invalid_argument("a beam needs the position of every node");
        }
        const Vector position = mobility->GetPosition();
        points[agent->GetNode()->GetId()] = {position.x, position.y, position.z};
    }
    return points;
}

LifetimePlan
LifetimePlanner::Install(const Session& session, uint32_t number) const
{
    LifetimePlan plan;
    plan.isCentral = !IsFlood();
    plan.started = Simulator::Now();
    const Vertex n = NodeList::GetNNodes();
    const std::vector<Vertex>& members = session.GetDestinations();
    std::vector<Arc> arcs = ListPowerArcs(m_kind == "min-max");
    if (IsFlood())
    {
        std::for_each(arcs.begin(), arcs.end(), [](Arc& arc) { arc.weight = 1; });
        plan.tree = BuildBaseline(n, arcs, m_source, members, "spt");
        GetAccessTo(m_source).InstallTree(session.GetId(), FLOOD_TREE, std::nullopt, {});
    }
    else
    {
        plan.tree = m_kind == "min-max"
                        ? BuildBeamTree(ListPoints(), arcs, m_source, members, m_beamwidth.value())
                        : BuildBaseline(n,
                                        m_weighsLifetime ? WeighByLifetime(arcs) : arcs,
                                        m_source,
                                        members,
                                        m_kind);
        InstallBranches(plan.tree, session.GetId(), number);
    }

    // Whatever chose the tree, it is shown with the agents' weights, so that trees can be compared.
    const auto reweigh = [](Arc& arc) { arc.weight = FindBranch(arc).weight; };
    std::for_each(plan.tree.arcs.begin(), plan.tree.arcs.end(), reweigh);
    std::for_each(arcs.begin(), arcs.end(), reweigh);
    plan.tree.objective = GetAccessTo(m_source).GetSettings().objective;
    plan.arcs = std::move(arcs);
    return plan;
}

void
LifetimePlanner::InstallBranches(const MulticastTree& tree, uint32_t session, uint32_t number) const
{
    std::map<Vertex, std::vector<Branch>> branches{{m_source, {}}};
    std::map<Vertex, std::optional<NodeId>> parents;
    for (const Arc& arc : tree.arcs)
    {
        branches[arc.tail].push_back(FindBranch(arc));
        branches.try_emplace(arc.head);
        parents[arc.head] = arc.tail;
    }
    const std::vector<Point> points = m_beamwidth ? ListPoints() : std::vector<Point>();
    for (const auto& [node, own] : branches)
    {
        NodeAccess& access = GetAccessTo(node);
        Fanout fanout = access.Aim(own);
        if (m_beamwidth && !fanout.empty())
        {
            std::vector<Point> children;
            for (const Branch& branch : own)
            {
                children.push_back(points[branch.child]);
            }
            const auto antenna = CreateObject<SectorAntenna>(
                FindNarrowestBeam(points[node], children, *m_beamwidth));
            fanout.front().antenna = antenna;
            fanout.front().powerDbm =
                std::max(fanout.front().powerDbm.value() - antenna->GetBeamGainDb(),
                         GetLeastPowerDbm(node));
        }
        access.InstallTree(session, number, parents[node], std::move(fanout));
    }
}

bool
LifetimePlanner::CanBeamFallBelowLeastPower() const
{
    const std::vector<Arc> arcs = ListPowerArcs(false);
    return std::any_of(arcs.begin(), arcs.end(), [this](const Arc& arc) {
        return arc.weight * m_beamwidth.value() / 360 < ToWatts(GetLeastPowerDbm(arc.tail));
    });
}

void
LifetimePlanner::Assess(LifetimePlan& plan, const Session& session, uint32_t number) const
{
    plan.finished = Simulator::Now();
    plan.depth = GetDepth(plan.tree);
    const Vertex n = NodeList::GetNNodes();
    std::vector<bool> isReached(n);
    isReached[m_source] = true;
    std::vector<Arc> reaching = plan.tree.arcs;
    if (IsFlood())
    {
        std::vector<Vertex> everyone;
        for (const auto& agent : m_agents)
        {
            everyone.push_back(agent->GetNode()->GetId());
        }
        reaching = BuildBaseline(n, ListPowerArcs(false), m_source, everyone, "spt").arcs;
    }
    for (const Arc& arc : reaching)
    {
        isReached[arc.head] = true;
    }

    double worst = 0;
    for (const auto& agent : m_agents)
    {
        const Ptr<Node> node = agent->GetNode();
        if (!agent->GetAccess().IsRunning())
        {
            continue;
        }
        plan.arcsWithoutWayBack += agent->CountArcsWithoutWayBack();
        const PowerDraw draw = EnergyMeter::Find(node)->GetRestingDraw();
        double watts = draw.idleW;
        const auto fanout =
            agent->GetAccess().GetFanout(session.GetId(), IsFlood() ? FLOOD_TREE : number);
        if (fanout && isReached[node->GetId()])
        {
            std::vector<std::optional<double>> powersDbm;
            for (const Transmission& transmission : *fanout)
            {
                powersDbm.push_back(transmission.powerDbm);
                plan.totalPowerW += PowerDraw{}.GetTransmitW(transmission.powerDbm);
            }
            plan.framesPerPacket += fanout->size();
            watts = draw.GetRelayW(powersDbm, agent->GetStreamDuty());
        }
        worst = std::max(worst, watts / GetRemainingEnergyJ(node).value_or(0));
    }

    const Ptr<Node> source = NodeList::GetNode(m_source);
    const Ptr<MinMaxApplication> agent = MinMaxApplication::Of(source);
    StringValue weight;
    agent->GetAttribute("Weight", weight);
    const bool isWeightExact = weight.Get() == "lifetime" && !IsFlood() && !m_beamwidth &&
                               plan.tree.objective == Objective::MIN_MAX &&
                               agent->GetTransceiver()->GetMedium().isBroadcast;
    plan.predictedSeconds = ToLifetime(isWeightExact ? plan.tree.GetBottleneck() : worst);

    const PowerDraw draw = EnergyMeter::Find(source)->GetPowerDraw();
    const bool isRadiatedOnly = draw.perRadiatedWatt == 1 && draw.GetRelayW({std::nullopt}, 1) == 0;
    if (m_beamwidth && isRadiatedOnly)
    {
        const std::vector<Point> points = ListPoints();
        const std::vector<Arc> arcs = ListPowerArcs(true);
        const std::vector<Vertex>& members = session.GetDestinations();
        plan.beamBoundSeconds =
            ToLifetime(BoundBeamCost(points, arcs, m_source, members, *m_beamwidth));
        if (n <= MAX_EXACT_BEAM_VERTICES && !CanBeamFallBelowLeastPower())
        {
            const auto best = SolveBeamsExactly(points, arcs, m_source, members, *m_beamwidth);
            plan.beamOptimumSeconds = ToLifetime(GetBeamCost(points, best, *m_beamwidth));
        }
    }
}

} // namespace ns3::minmax
