// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WIFI_SETTINGS_H
#define MINMAX_WIFI_SETTINGS_H

#include "ns3/error-rate-model.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-tx-vector.h"

#include <tuple>

namespace ns3::minmax
{

/// What the settings of a stock Wi-Fi device imply. Each call reads them anew, so a script may
/// change them at any time.
class WifiSettings
{
  public:
    explicit WifiSettings(const Ptr<WifiNetDevice>& device);

    /// \return how long a broadcast of this payload is on the air
    Time GetBroadcastAirtime(uint32_t bytes) const;

    /// \return the power of the default level, or less if the PHY's PowerDensityLimit says so
    double GetDefaultPowerDbm() const;

    /// \return the greatest transmit power that PowerDensityLimit lets pass
    double GetPowerLimitDbm() const;

    /**
     * \return the least received power, after the antenna's gain, at which a broadcast is above
     *         RxSensitivity, has its preamble detected, and is then lost once in 1,000 at most
     */
    double GetSensitivityDbm() const;

  private:
    WifiTxVector GetBroadcastVector() const;

    /// \return the least signal-to-noise ratio for such a frame, by the PHY's own error model
    double GetNeededSnrDb(const WifiTxVector& vector) const;

    /// \return the least power at which the PHY detects a preamble in a band of this width
    double GetDetectionDbm(double widthMhz) const;

    WifiNetDevice* m_device; ///< It owns the transceiver that owns this.
    /// What m_neededSnrDb was worked out for: error model, mode, width and antennas.
    mutable std::tuple<Ptr<ErrorRateModel>, uint32_t, double, uint8_t> m_snrCase;
    mutable double m_neededSnrDb{0};
    mutable double m_detectionDbm{0};
};

} // namespace ns3::minmax

#endif // MINMAX_WIFI_SETTINGS_H
