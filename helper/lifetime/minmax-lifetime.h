// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LIFETIME_H
#define MINMAX_LIFETIME_H

#include "ns3/minmax-energy-meter.h"
#include "ns3/minmax-helper.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// The first tree of a lifetime study, and what can be told from it. Vertices are ns-3 node ids.
struct LifetimePlan
{
    MulticastTree tree;    ///< For a flood, the paths of fewest hops.
    std::vector<Arc> arcs; ///< Those that had been discovered, ordered by tail and head.
    bool isCentral{false}; ///< Computed from all nodes' links, and installed at no cost.
    Time started;          ///< When building it began, on the simulator's clock.
    Time finished; ///< When it stood. The stream and all times of the report count from here.
    uint64_t arcsWithoutWayBack{0}; ///< Arcs that were heard then, but had no reverse path.
    uint32_t depth{0};              ///< Its longest path, in hops.
    uint64_t framesPerPacket{0};    ///< The frames that carry one packet to all members.
    double totalPowerW{0};          ///< The sum of those frames' transmit powers.
    /// When the stream alone empties the first battery: 1 / bottleneck, if arcs weigh lifetime and
    /// each relay sends one frame with no beam. Nothing if no battery drains.
    std::optional<double> predictedSeconds;
    /// With beams and transmit-only: no tree that is built once lasts longer.
    std::optional<double> beamBoundSeconds;
    /// Likewise the best such tree's lifetime, by brute force, on a network of up to 14 nodes,
    /// unless a radio's least power limits a beam.
    std::optional<double> beamOptimumSeconds;
    std::vector<Vertex> destinations{}; ///< The members when it stood.
    /// Another engine than the tree's carries the data. The tree is then the paths of fewest hops
    /// over the options' links, and frames and lifetime are foretold as for a flood.
    bool isByEngine{false};
};

/// What to study. The stream is that of the source's attributes PacketSize and PacketInterval.
struct LifetimeOptions
{
    /// min-max, which the agents build; mip, mst, spt or steiner, which are central; flood; or the
    /// engine smf, mpl or odmrp. If the agents have an engine of yours, leave it as it is.
    std::string tree{"min-max"};
    /// first-death; cut-off, when a living destination has lost its last path; or none-left. To
    /// get round a dead relay, the agents need a KeepAliveInterval or a rebuild.
    std::string stop{"first-death"};
    /// Stops then at the latest, counted from the first tree. With it, a study of moving nodes
    /// outlasts a time in which no destination has a path.
    std::optional<Time> until;
    /// The time between rebuilds; 0 for none. One that is due waits for the end of a packet
    /// interval, and for the tree before it.
    Time rebuild;
    /// Gives each relay one beam at least this many degrees wide. The tree is then central.
    std::optional<double> beamwidth;
    /// Called when the first tree stands.
    std::function<void(const LifetimePlan&)> onPlan;
    /// What mip, mst, spt and steiner minimise: power, or lifetime, as the agents' weight does.
    std::string baselineWeight{"power"};
    /// on scales every steady stretch in place of simulating it, and auto does so in a very long
    /// run. The simulator's clock then lags, so set your own events with LifetimeStudy::Schedule.
    std::string fastForward{"off"};
    /// Called with the time that has just been scaled.
    std::function<void(Time)> onFastForward{};
    /// Works out how long any schedule of trees could put off the first death.
    bool findsBound{false};
    /// Called whenever a tree stands, whoever has built it.
    std::function<void(const MulticastTree&)> onTree{};
    /// The true links, ordered by tail and head, for an engine that discovers none. Only the study
    /// sees them; without them it cannot tell when a destination is cut off.
    std::vector<Arc> links{};
};

/// One node's battery at the end of a study.
struct NodeEnergy
{
    uint32_t node{0};          ///< Its ns-3 id.
    double initialJ{0};        ///< What the battery held at first.
    double leftJ{0};           ///< What it holds at the end.
    EnergyUse use;             ///< What the radio spent it on.
    std::optional<Time> death; ///< Of any cause; 0 if it came before the first tree.
    double radiatedJ{0};       ///< By all its frames, whether the model charges for them or not.
    /// What your own models have drawn from the same source, less what has recharged it.
    double otherJ{0};
    /// Of its life from the first tree on; nothing if it had none.
    std::optional<double> radioOnShare{};
};

/// A stretch of a study that was not simulated. It repeats the window just before it.
struct ScaledStretch
{
    Time start;  ///< When it began.
    Time length; ///< How much time was skipped.
    Time window; ///< How long the measured window was.
};

/// How many nodes live from some time on.
struct LivingStep
{
    Time time;         ///< When the number changed.
    uint32_t nodes{0}; ///< How many live from then on.
};

/// What a study has found. Times count from the moment at which the first tree stood.
struct LifetimeReport
{
    std::optional<LifetimePlan> plan; ///< Nothing if no tree was ever finished.
    std::string failure;              ///< Why not, or the cause of the last failed rebuild.
    std::string endedBy;              ///< first-death, cut-off, none-left, until or failure.
    Time ended;                       ///< When the study ended.
    std::optional<Time> firstDeath; ///< When the first battery ran out; 0 if before the first tree.
    std::optional<uint32_t> firstDead; ///< That battery's node.
    uint32_t emptyBeforeStream{0};     ///< How many batteries ran out before the first tree.
    /// When a living destination first lost its last path. A death that causes it counts at once,
    /// and movement only when the nodes have noticed it.
    std::optional<Time> cutOff;
    std::optional<Time> noneLeft; ///< Likewise, when no living destination had a path.
    uint32_t trees{0};            ///< How many were finished.
    uint32_t failedRebuilds{0}; ///< Refused by the protocol, given up, or still failed at the end.
    uint64_t packets{0};        ///< How many the source sent, in the time that was simulated.
    /// Arrivals over packets times living destinations, without the packets that could still be
    /// under way at the end: the last, and those younger than the longest delay.
    std::optional<double> deliveryRatio;
    std::optional<Time> meanDelay;       ///< From the source to a member.
    std::optional<Time> longestDelay;    ///< Likewise.
    std::vector<LivingStep> living;      ///< The living nodes over time.
    std::vector<NodeEnergy> energy;      ///< Each node's battery.
    std::vector<ScaledStretch> scaled{}; ///< Times, energies and the delivery ratio include them.
    uint64_t scaledPackets{0};           ///< How many more packets they stand for.
    /// If asked for: no schedule of trees on the discovered arcs that delivers every packet puts
    /// off the first death for longer. Nothing if no battery need ever run out.
    std::optional<double> boundSeconds{};
    double boundGap{0}; ///< The share of it by which the linear program's optimum may be lower.
};

/**
 * Builds a tree, sends a stream over it, and stops the simulation when the batteries say so. Each
 * packet leaves in the middle of its interval. Keep the study until Simulator::Run has returned.
 */
class LifetimeStudy
{
  public:
    /**
     * \param minmax has installed the agents, which need their batteries from a BatteryHelper
     * \param source sends the stream
     * \param destinations receive it
     * \param options what to study
     * \throws std::invalid_argument for options that do not suit each other or the nodes
     */
    LifetimeStudy(MinMaxHelper& minmax,
                  Ptr<Node> source,
                  const NodeContainer& destinations,
                  LifetimeOptions options = {});
    LifetimeStudy(const LifetimeStudy&) = delete;
    LifetimeStudy& operator=(const LifetimeStudy&) = delete;
    ~LifetimeStudy();

    /// \return the session, which follows the trees only where the agents build them
    Ptr<Session> GetSession() const;

    /**
     * Does something, such as a join, at a time that counts what has been fast-forwarded too.
     * \param time from the start of the simulation
     * \param action is not done if the study has ended by then
     */
    void Schedule(Time time, std::function<void()> action);

    /// \return the time since the first tree stood, with what has been fast-forwarded
    Time GetElapsed() const;

    /// \return what has been found; if you stop the run yourself, ask before Simulator::Destroy
    LifetimeReport GetReport() const;

  private:
    class Run;

    std::unique_ptr<Run> m_run;
};

} // namespace ns3::minmax

#endif // MINMAX_LIFETIME_H
