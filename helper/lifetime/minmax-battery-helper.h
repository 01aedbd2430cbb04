// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_BATTERY_HELPER_H
#define MINMAX_BATTERY_HELPER_H

#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <string>

namespace ns3::minmax
{

class EnergyMeter;
struct Topology;

/**
 * Makes nodes pay for their frames, and die when they no longer can. Use it after
 * MinMaxHelper::Install. Each Install throws std::invalid_argument for a node that has no agent or
 * has a meter already, for a radio that ns-3's WifiRadioEnergyModel charges too, and for a model
 * that does not suit the link.
 */
class BatteryHelper
{
  public:
    /**
     * \param model transmit-only, first-order or radio; or one of the chips cc2420, cc1000,
     *        nrf52840 and at86rf231; or a chip's figures, such as
     *        "receive:18.8mA,sleep:20uA,-25dBm:8.5mA,0dBm:17.4mA". A radio then sends only at the
     *        chip's levels, of which its full power must be one: see NetworkOptions::radio.
     */
    explicit BatteryHelper(std::string model = "transmit-only");

    /// Sets an attribute of EnergyMeter, for those that are installed after it.
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /// Gives each node a Battery of so many joules.
    void Install(const NodeContainer& nodes, double joules) const;

    /// Gives each node a Battery such as "2500mAh@3V", "7.5Wh" or "27kJ".
    void Install(const NodeContainer& nodes, const std::string& capacity) const;

    /**
     * Gives each node, in vertex order, a Battery with the topology's energy. Where nobody chose
     * that, it is 0.5 to 1.5 times what a relay at full power spends in 500 packet intervals,
     * or more on a link where starting the network would take over a fifth of that.
     */
    void Install(const NodeContainer& nodes, const Topology& topology) const;

    /// Draws from the one EnergySource that you have put on each node.
    void Install(const NodeContainer& nodes) const;

  private:
    Ptr<EnergyMeter> MakeMeter(Ptr<Node> node) const;

    std::string m_model;
    ObjectFactory m_factory;
};

} // namespace ns3::minmax

#endif // MINMAX_BATTERY_HELPER_H
