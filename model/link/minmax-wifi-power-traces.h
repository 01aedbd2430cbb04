// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WIFI_POWER_TRACES_H
#define MINMAX_WIFI_POWER_TRACES_H

#include "ns3/wifi-phy.h"
#include "ns3/wifi-ppdu.h"

#include <functional>
#include <list>

namespace ns3::minmax
{

/**
 * Lets a function choose the power of each transmission of a stock Wi-Fi PHY, and has the PHY's
 * trace sources PhyTxBegin and PhyTxPsduBegin report that power.
 *
 * The PHY works out a power, fires those two, and works it out again for the channel. Nothing
 * earlier tells which frame goes next, so the choice falls between the two reckonings. A script's
 * sinks are therefore held back while the PHY reports the old power, and then told the new one.
 */
class WifiPowerTraces
{
  public:
    /// Gets a transmission with its radiated watts, sets the PHY, and returns the watts now.
    using Chooser = std::function<double(const WifiConstPsduMap&, const WifiTxVector&, double)>;

    /// This object must live for as long as the PHY sends.
    WifiPowerTraces(WifiPhy& phy, Chooser choose);

    WifiPowerTraces(const WifiPowerTraces&) = delete;
    WifiPowerTraces& operator=(const WifiPowerTraces&) = delete;

  private:
    using FrameSinks = std::list<Callback<void, Ptr<const Packet>, double>>;
    using PsduSinks = std::list<Callback<void, WifiConstPsduMap, WifiTxVector, double>>;

    void BeginFrame(Ptr<const Packet> frame, double watts);
    void BeginPsdus(WifiConstPsduMap psdus, WifiTxVector vector, double watts);
    void ReleasePsduSinks();

    Chooser m_choose;
    FrameSinks& m_frameSinks; ///< The PHY's own, with ours first.
    PsduSinks& m_psduSinks;   ///< The same.
    FrameSinks m_heldFrameSinks;
    PsduSinks m_heldPsduSinks;
};

} // namespace ns3::minmax

#endif // MINMAX_WIFI_POWER_TRACES_H
