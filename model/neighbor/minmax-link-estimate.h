// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_ESTIMATE_H
#define MINMAX_LINK_ESTIMATE_H

#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-transceiver.h"

namespace ns3::minmax
{

/**
 * What the head of an arc has measured so far, on a medium that loses frames. It is a sequential
 * test: a good link is accepted after two frames, and only a doubtful one takes many.
 */
class LinkEstimate
{
  public:
    enum class Verdict : uint8_t
    {
        UNDECIDED,
        ACCEPTED,
        REJECTED,
    };

    /// What an arc must meet.
    struct Terms
    {
        double leastQuality{0};  ///< The least share of frames that must arrive.
        uint32_t leastFrames{2}; ///< How many the tail must have sent.
        bool isContended{false}; ///< Whether collisions explain a few losses on any link.
    };

    /// No arc stays undecided for more frames than this.
    static constexpr uint32_t MOST_FRAMES = 96;

    /**
     * Counts a frame that has arrived.
     * \param missedBefore how many the tail has sent since the last that arrived
     * \param signal what was measured
     * \param isMoving whether either end moves, which explains a change of signal
     */
    void Add(uint32_t missedBefore, const Signal& signal, bool isMoving);

    Verdict Judge(const Terms& terms) const;

    uint32_t CountHeard() const;
    uint32_t CountSent() const;
    double GetQuality() const;

    /// \return whether the signal varies from frame to frame
    bool IsFading() const;

    /**
     * \param greatestLossDb the loss beyond which a frame is not heard
     * \return the latest signal of a steady link. Under fading it has the loss of the mean power,
     *         with the frames that were too faint counted in: those that arrive are the lucky ones.
     */
    Signal GetMean(double greatestLossDb) const;

    /// \return the dB above the mean at which nine in ten frames arrive; 0 on a steady link
    double GetFadingMarginDb() const;

  private:
    Signal m_latest;
    uint32_t m_heard{0};
    uint32_t m_sent{0};
    bool m_isFading{false};
    double m_gains{0}; ///< Their sum, in linear terms.
    double m_lossesDb{0};
    double m_squaredLossesDb{0};
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_ESTIMATE_H
