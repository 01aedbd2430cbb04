// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TRICKLE_H
#define MINMAX_TRICKLE_H

#include "ns3/minmax-alarm.h"

#include <functional>

namespace ns3::minmax
{

/**
 * The Trickle timer of RFC 6206, which stops after some intervals as RFC 7731 asks.
 *
 * ns-3's TrickleTimer does not serve: it reports no interval in which it kept silent, so those
 * cannot be counted, and each instance takes a random stream, while MPL has one for every packet.
 */
class Trickle
{
  public:
    struct Parameters
    {
        Time shortest;           ///< Imin.
        Time longest;            ///< Imax, as a time.
        uint32_t redundancy{0};  ///< k; 0 stands for infinity, which suppresses nothing.
        uint32_t expirations{0}; ///< It stops after so many intervals; with 0 it never starts.
    };

    /// Gives a time drawn uniformly from 0 to its argument.
    using Draw = std::function<Time(const Time&)>;

    Trickle(Parameters parameters, Draw draw, std::function<void()> transmit);

    /// Starts the timer or returns it to the shortest interval, and counts expirations anew.
    void Reset();

    /// Counts a neighbour's transmission that makes this node's own redundant.
    void HearConsistent();

    bool IsRunning() const;

  private:
    void BeginInterval(const Time& length);
    void Ring();

    Parameters m_parameters;
    Draw m_draw;
    std::function<void()> m_transmit;
    Time m_interval;
    Time m_end;
    bool m_hasDecided{false}; ///< The moment to transmit in this interval has passed.
    uint32_t m_heard{0};
    uint32_t m_expirations{0};
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_TRICKLE_H
