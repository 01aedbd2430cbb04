// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_COMPAT_H
#define MINMAX_COMPAT_H

// Every difference between the supported ns-3 releases. It includes no ns-3 header, so any file
// may include it. It is installed only because public headers need it: nothing here is for scripts.

#include <cstdint>
#include <type_traits>
#include <utility>

// A source tree has no version macro, so a release is known by a header that came with it.
#if __has_include("ns3/lr-wpan-mac-base.h")
#define MINMAX_NS3_NESTED_NAMESPACES 1
#else
#define MINMAX_NS3_NESTED_NAMESPACES 0
#endif

#if MINMAX_NS3_NESTED_NAMESPACES
namespace ns3::energy
{
}

namespace ns3::lrwpan
{
}
#endif

namespace ns3
{
class WifiMacQueueItem;
class WifiMpdu;
} // namespace ns3

namespace ns3::minmax::compat
{

// The test is for the older header, since a system's ns-3 package may offer the newer one too.
#if __has_include("ns3/wifi-mac-queue-item.h")
using WifiMpdu = ns3::WifiMacQueueItem;    ///< What Wi-Fi's trace source DroppedMpdu reports.
constexpr unsigned LR_WPAN_MAC_BYTES = 13; ///< Header and trailer, with both PAN identifiers.
#else
using WifiMpdu = ns3::WifiMpdu;            ///< What Wi-Fi's trace source DroppedMpdu reports.
constexpr unsigned LR_WPAN_MAC_BYTES = 11; ///< Header and trailer, with one PAN identifier.
#endif

#if MINMAX_NS3_NESTED_NAMESPACES
namespace energy = ns3::energy; ///< Where EnergySource and its kin are.
namespace lrwpan = ns3::lrwpan; ///< Where the 802.15.4 classes are.
#else
namespace energy = ns3;                    ///< Where EnergySource and its kin are.
namespace lrwpan = ns3;                    ///< Where the 802.15.4 classes are.
#endif

/// Whether an 802.15.4 PHY locks on to a signal as it starts, and not at the end of its preamble.
constexpr bool LR_WPAN_LOCKS_AT_ONCE = MINMAX_NS3_NESTED_NAMESPACES == 0;

/// \return a member that one release holds by value and another by Ptr, such as m_interference
template <typename Wanted, typename Held>
const Wanted&
Dereference(const Held& held)
{
    if constexpr (std::is_same_v<Held, Wanted>)
    {
        return held;
    }
    else
    {
        return *held;
    }
}

/// \return how a Wi-Fi station manager sends a frame. Before 3.37 it took no channel width.
template <typename Manager, typename Header, typename Width>
auto
GetDataTxVector(Manager& manager, const Header& header, [[maybe_unused]] Width width)
{
    if constexpr (std::is_invocable_v<decltype(&Manager::GetDataTxVector), Manager&, Header, Width>)
    {
        return manager.GetDataTxVector(header, width);
    }
    else
    {
        return manager.GetDataTxVector(header);
    }
}

/// \return the power of one of a Wi-Fi PHY's levels, as the earlier releases name it
template <typename Phy>
auto
GetPowerDbm(const Phy& phy, std::uint8_t level) -> decltype(phy.GetPowerDbm(level))
{
    return phy.GetPowerDbm(level);
}

/// \return the same, as the later releases name it
template <typename Phy>
auto
GetPowerDbm(const Phy& phy, std::uint8_t level) -> decltype(phy.GetPower(level))
{
    return phy.GetPower(level);
}

/**
 * \return whether a preamble detection model takes a signal's power in dBm, as later releases do,
 *         or in watts. Both are doubles, so only a trial with ns-3's threshold model can tell.
 */
template <typename ThresholdModel>
bool
DoesDetectionTakeDbm(const ThresholdModel& model)
{
    constexpr double LOUD_AS_DBM_SILENT_AS_WATTS = 1e-30;
    return model.IsPreambleDetected(LOUD_AS_DBM_SILENT_AS_WATTS, 1e30, 20);
}

/// \return 802.11n and 802.11ax among Wi-Fi's standards; call it with 0
template <typename Standard>
auto
GetWifiStandardsNAndAx(int /* preferred */)
    -> decltype(std::pair(Standard::WIFI_STANDARD_80211n, Standard::WIFI_STANDARD_80211ax))
{
    return {Standard::WIFI_STANDARD_80211n, Standard::WIFI_STANDARD_80211ax};
}

/// \return the same in 3.35, where a standard names its band
template <typename Standard>
std::pair<Standard, Standard>
GetWifiStandardsNAndAx(double /* otherwise */)
{
    return {Standard::WIFI_STANDARD_80211n_2_4GHZ, Standard::WIFI_STANDARD_80211ax_5GHZ};
}

// Tests need nothing more: TestSuite::Type::UNIT, and AddTestCase without a duration, work in
// every release.

} // namespace ns3::minmax::compat

/// Follows the declaration of an application's AssignStreams, which only later releases inherit.
#if MINMAX_NS3_NESTED_NAMESPACES
#define MINMAX_ASSIGN_STREAMS_OVERRIDE override
#else
#define MINMAX_ASSIGN_STREAMS_OVERRIDE
#endif

#endif // MINMAX_COMPAT_H
