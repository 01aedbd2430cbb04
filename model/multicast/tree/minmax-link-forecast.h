// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINK_FORECAST_H
#define MINMAX_LINK_FORECAST_H

#include "ns3/minmax-node-context.h"
#include "ns3/minmax-refresh-messages.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/**
 * Measures the arcs into a node by the refresh waves that cross them, and works out how long each
 * will be by the next wave. A margin in dB would be nothing on a short link, so it is in metres.
 */
class LinkForecast
{
  public:
    /// An arc as it will be at the end of a wave's time.
    struct Outlook
    {
        double weight;   ///< As the user's function gives it.
        double metres;   ///< Its length by then.
        double range;    ///< The metres that its tail's full power reaches.
        double powerDbm; ///< What crosses it with a margin; NaN on a link without power.
        bool isRisky;    ///< Whether it may outgrow the range.
    };

    explicit LinkForecast(const NodeContext& context);

    /// \return nothing for an arc that cannot be used
    std::optional<Outlook> Measure(NodeId tail, const Signal& signal, const refresh::Wave& wave);

    /// \return the fastest that an arc into this node has lately changed its length
    double GetSpeed() const;

    /// \return the metres that full power reaches, by the latest frame; 0 before the first
    double GetRange() const;

    /// \return the level of an arc that is a little shorter than the one which gave this level
    refresh::Level Lower(const refresh::Level& level) const;

    /// \return the arcs that were measured at or after a time
    std::vector<Arc> ListArcs(const Time& since) const;

  private:
    struct Track
    {
        Time time; ///< Of the sample that the growth is measured from.
        double metres{0};
        double speeds{0};             ///< The sum of what both ends then said of themselves.
        std::optional<double> growth; ///< Metres a second.
        Time weighedAt;
        std::optional<double> weight;
    };

    /// \return the signal of the same arc at another length
    Signal Stretch(Signal signal, double from, double to) const;
    /// Updates an arc's growth with a new sample of its length.
    void Follow(Track& track, double metres, double speeds);

    const NodeContext& m_context;
    std::map<NodeId, Track> m_tracks; ///< By tail.
    double m_erraticShare{0}; ///< Of the changes that no movement explains, which shows fading.
    Signal m_lastSignal;
    double m_lastMetres{0};
    double m_range{0};
    Time m_horizon;
};

} // namespace ns3::minmax

#endif // MINMAX_LINK_FORECAST_H
