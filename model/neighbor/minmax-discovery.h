// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_DISCOVERY_H
#define MINMAX_DISCOVERY_H

#include "ns3/minmax-link-estimate.h"
#include "ns3/minmax-link-reporter.h"

#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * Finds a node's links, at its start and whenever a stranger or another signal turns up. It sends
 * hellos only while someone's estimate needs them, and is silent otherwise. A beacon is any
 * numbered broadcast by which neighbours measure an arc: a hello or a link report.
 */
class Discovery
{
  public:
    /// Called when nothing is left to do for now, with the tails that never answered.
    using IdleCallback = std::function<void(const std::vector<NodeId>&)>;

    Discovery(const NodeContext& context,
              NeighbourTable& neighbours,
              TransmitQueue& queue,
              IdleCallback onIdle);

    /// \param freshStart the roll call with which all nodes forget their links; 0 at the boot
    void Start(uint32_t freshStart);

    /// Ends all that is going on.
    void Stop();

    /// Takes the frames of a neighbour that measure its arc.
    void OnHello(Neighbour& tail, const Hello& hello, const Signal& signal);
    void OnReport(Neighbour& tail,
                  const LinkReport& report,
                  const Signal& signal,
                  bool isBroadcast);
    void OnKeepAlive(Neighbour& tail, const KeepAlive& keepAlive, const Signal& signal);

    /// Takes any other frame that was broadcast at full power.
    void OnOverheard(Neighbour& tail, const Signal& signal, const Identity* identity);

    /// Takes a link down, and lets the neighbour know if it can still hear this node.
    void Lose(Neighbour& neighbour);

    /// \return the serial and the lists of the next keep-alive
    KeepAlive MakeKeepAlive();

    /// \return a hello that measures nothing, and only asks one neighbour for a sign of life
    Hello MakeProbe() const;

    bool IsIdle() const;

    /// \return whether the signal of some link varies from frame to frame
    bool IsFading() const;

    /// \return the share of the neighbours' hellos that were lost
    double GetLossRate() const;

  private:
    /// For a node that hears nobody, and for a user's weight, which may need an arc's quality.
    static constexpr uint32_t THOROUGH_BEACONS = 24;

    /// A poor link is judged again once it is heard this often in a row, which it never is by luck.
    static constexpr uint8_t CONVINCING_STREAK = 12;

    /// An arc that has yet to be judged.
    struct Candidate
    {
        LinkEstimate estimate;
        std::optional<Identity> identity;
        bool isInRange{false}; ///< Whether any of its frames was.
        uint32_t asks{0};      ///< Since it was last heard.
        Time nextAsk;
    };

    /// Adds a frame to the estimate of its arc. \param serial nothing for a frame without a number
    void OnSample(Neighbour& tail,
                  std::optional<uint16_t> serial,
                  const Signal& signal,
                  const Identity* identity,
                  bool isKeepAlive = false);
    bool NeedsJudging(Neighbour& tail, const Signal& signal, bool isKeepAlive) const;
    void Judge(Neighbour& tail, const Candidate& candidate);
    /// Weighs an arc of enough quality, and accepts it unless it is out of range or has no weight.
    void Conclude(Neighbour& tail,
                  const Signal& mean,
                  const Identity& identity,
                  const LinkEstimate* estimate);
    void Reject(Neighbour& tail);
    void OnLostList(Neighbour& neighbour, const ShortNodeList& lost);
    /// Sends the next hello or report, or reports that discovery is idle.
    void Tick();
    ShortNodeList ChooseWhomToAsk();
    ShortNodeList TakeLost();
    void SendHello(const ShortNodeList& asked);
    uint32_t GetLeastBeacons() const;
    void KeepTicking();

    const NodeContext& m_context;
    NeighbourTable& m_neighbours;
    TransmitQueue& m_queue;
    LinkReporter m_reporter;
    IdleCallback m_onIdle;
    const Time m_bootTime;
    Time m_lastHello;
    uint32_t m_freshStart{0};
    uint16_t m_serial{0};
    uint32_t m_beacons{0};     ///< The hellos and reports since the start.
    uint32_t m_owedBeacons{0}; ///< What neighbours have asked for.
    uint32_t m_heard{0};       ///< The beacons that arrived from neighbours in range.
    uint32_t m_missed{0};      ///< Those that did not.
    bool m_owesHello{false};
    bool m_hasJustAsked{false};
    bool m_isFirstSearch{false}; ///< It has not been idle since the start.
    bool m_isFading{false};
    std::map<NodeId, Candidate> m_candidates;
    std::map<NodeId, uint32_t> m_lost; ///< With how many more frames are to name each.
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_DISCOVERY_H
