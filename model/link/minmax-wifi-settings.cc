// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-wifi-settings.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/interference-helper.h"
#include "ns3/minmax-compat.h"
#include "ns3/minmax-private-member.h"
#include "ns3/preamble-detection-model.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/threshold-preamble-detection-model.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/wifi-utils.h"

#include <algorithm>
#include <cmath>

namespace ns3::minmax
{

// The attribute RxNoiseFigure can only be written, and nothing leads to the error model.
using InterferenceKey = MemberKey<WifiSettings, 0>;
using NoiseFactorKey = MemberKey<WifiSettings, 1>;
// These two are attributes, but a search by name for each frame would be slow.
using PreambleModelKey = MemberKey<WifiSettings, 2>;
using DensityLimitKey = MemberKey<WifiSettings, 3>;

auto GetMember(InterferenceKey key);
auto GetMember(NoiseFactorKey key);
auto GetMember(PreambleModelKey key);
auto GetMember(DensityLimitKey key);

template struct PrivateMember<InterferenceKey, &WifiPhy::m_interference>;
template struct PrivateMember<NoiseFactorKey, &InterferenceHelper::m_noiseFigure>;
template struct PrivateMember<PreambleModelKey, &WifiPhy::m_preambleDetectionModel>;
template struct PrivateMember<DensityLimitKey, &WifiPhy::m_powerDensityLimit>;

namespace
{

constexpr double PRIMARY_MHZ = 20;
constexpr double SEARCH_STEP_DB = 1.0 / (1U << 24U);

const InterferenceHelper&
GetInterference(const WifiPhy& phy)
{
    return compat::Dereference<InterferenceHelper>(phy.*GetMember(InterferenceKey()));
}

/// \return the noise in a band, as it counts against a signal that several antennas combine
double
GetWifiNoiseDbm(const WifiPhy& phy, double widthMhz)
{
    constexpr double THERMAL_W_PER_MHZ = 1.3803e-23 * 290 * 1e6; // kT, in ns-3's figures.
    const InterferenceHelper& interference = GetInterference(phy);
    const double diversity =
        interference.GetErrorRateModel()->IsAwgn() ? phy.GetNumberOfAntennas() : 1;
    return WToDbm(interference.*GetMember(NoiseFactorKey()) * THERMAL_W_PER_MHZ * widthMhz /
                  diversity);
}

/// \return a power in the unit that this release's preamble detection models take
double
ToDetectionUnit(double dbm)
{
    static const bool takesDbm = compat::DoesDetectionTakeDbm(
        *CreateObjectWithAttributes<ThresholdPreambleDetectionModel>("MinimumRssi",
                                                                     DoubleValue(-82),
                                                                     "Threshold",
                                                                     DoubleValue(4)));
    return takesDbm ? dbm : DbmToW(dbm);
}

/// \return the least number of dB from -250 to 250 that passes a test which more dB never fail
template <typename Test>
double
FindLeastDb(const Test& passes)
{
    double low = -250;
    double high = 250;
    while (high - low > SEARCH_STEP_DB / 4)
    {
        const double middle = (low + high) / 2;
        (passes(middle) ? high : low) = middle;
    }
    // So that a threshold such as -82 comes out as it was given.
    return std::round(high / SEARCH_STEP_DB) * SEARCH_STEP_DB;
}

/**
 * \return how much less of a signal lies in one band of a PHY than in its whole channel, where we
 *         measure the loss. A Yans PHY has no bands.
 */
double
GetBandLossDb(const WifiPhy& phy, double signalMhz, double bandMhz)
{
    constexpr double SKIRTS_DB = 0.1; // What a transmit mask lets out of a signal's own band.
    const bool hasBands = dynamic_cast<const SpectrumWifiPhy*>(&phy) != nullptr;
    return hasBands && phy.GetChannelWidth() >= 2 * bandMhz
               ? RatioToDb(signalMhz / bandMhz) + SKIRTS_DB
               : 0;
}

} // namespace

WifiSettings::WifiSettings(const Ptr<WifiNetDevice>& device)
    : m_device(PeekPointer(device))
{
}

WifiTxVector
WifiSettings::GetBroadcastVector() const
{
    WifiMacHeader header(WIFI_MAC_DATA);
    header.SetAddr1(Mac48Address::GetBroadcast());
    return compat::GetDataTxVector(*m_device->GetRemoteStationManager(),
                                   header,
                                   m_device->GetPhy()->GetChannelWidth());
}

Time
WifiSettings::GetBroadcastAirtime(uint32_t bytes) const
{
    constexpr uint32_t LLC_AND_MAC_BYTES = 8 + 24 + 4;
    constexpr uint32_t QOS_BYTES = 2;
    BooleanValue hasQos;
    m_device->GetMac()->GetAttribute("QosSupported", hasQos);
    return WifiPhy::CalculateTxDuration(bytes + LLC_AND_MAC_BYTES + (hasQos.Get() ? QOS_BYTES : 0),
                                        GetBroadcastVector(),
                                        m_device->GetPhy()->GetPhyBand());
}

double
WifiSettings::GetDefaultPowerDbm() const
{
    const uint8_t level = m_device->GetRemoteStationManager()->GetDefaultTxPowerLevel();
    return std::min(compat::GetPowerDbm(*m_device->GetPhy(), level), GetPowerLimitDbm());
}

double
WifiSettings::GetPowerLimitDbm() const
{
    const WifiPhy& phy = *m_device->GetPhy();
    return phy.*GetMember(DensityLimitKey()) +
           RatioToDb(std::min<double>(phy.GetChannelWidth(), PRIMARY_MHZ)) - phy.GetTxGain();
}

double
WifiSettings::GetNeededSnrDb(const WifiTxVector& vector) const
{
    const WifiPhy& phy = *m_device->GetPhy();
    const Ptr<ErrorRateModel> model = GetInterference(phy).GetErrorRateModel();
    const uint8_t antennas = phy.GetNumberOfAntennas();
    const decltype(m_snrCase) wanted{model,
                                     vector.GetMode().GetUid(),
                                     vector.GetChannelWidth(),
                                     antennas};
    if (m_snrCase != wanted)
    {
        m_snrCase = wanted;
        const auto arrives = [&](double snrDb, uint64_t bytes) {
            return model->GetChunkSuccessRate(vector.GetMode(),
                                              vector,
                                              DbToRatio(snrDb),
                                              8 * bytes,
                                              antennas) >= 0.999;
        };
        // ns-3's default model has one table for frames below 400 bytes, and one for the others.
        m_neededSnrDb =
            FindLeastDb([&](double snrDb) { return arrives(snrDb, 399) && arrives(snrDb, 1536); });
    }
    return m_neededSnrDb;
}

double
WifiSettings::GetDetectionDbm(double widthMhz) const
{
    const WifiPhy& phy = *m_device->GetPhy();
    const Ptr<PreambleDetectionModel>& model = phy.*GetMember(PreambleModelKey());
    if (!model)
    {
        return -HUGE_VAL;
    }
    const double noiseDbm = GetWifiNoiseDbm(phy, widthMhz);
    const auto isDetected = [&](double dbm) {
        return model->IsPreambleDetected(ToDetectionUnit(dbm), DbToRatio(dbm - noiseDbm), widthMhz);
    };
    // Two trials show whether the last answer still holds.
    if (isDetected(m_detectionDbm - SEARCH_STEP_DB) || !isDetected(m_detectionDbm + SEARCH_STEP_DB))
    {
        m_detectionDbm = FindLeastDb(isDetected);
    }
    return m_detectionDbm;
}

double
WifiSettings::GetSensitivityDbm() const
{
    const WifiPhy& phy = *m_device->GetPhy();
    const WifiTxVector vector = GetBroadcastVector();
    const double signalMhz = vector.GetChannelWidth();
    const double ownMhz = phy.GetChannelWidth();
    // DSSS, which is 22 MHz wide, is received in 20 unless the channel is as wide as it.
    const bool isDsss = signalMhz > PRIMARY_MHZ && signalMhz < 2 * PRIMARY_MHZ;
    const double payloadMhz = std::min(ownMhz, isDsss ? PRIMARY_MHZ : signalMhz);
    const double preambleMhz = vector.GetModulationClass() >= WIFI_MOD_CLASS_HE
                                   ? std::min(payloadMhz, PRIMARY_MHZ)
                                   : payloadMhz;

    const double noticedDbm =
        phy.GetRxSensitivity() + RatioToDb(std::max(1.0, signalMhz / PRIMARY_MHZ));
    const double detectedDbm =
        GetDetectionDbm(preambleMhz) + GetBandLossDb(phy, signalMhz, preambleMhz);
    const double decodedDbm = GetWifiNoiseDbm(phy, payloadMhz) + GetNeededSnrDb(vector) +
                              GetBandLossDb(phy, signalMhz, payloadMhz);
    // The PHY's thresholds are sharp, so rounding must not take a frame below them.
    constexpr double MARGIN_DB = 1e-6;
    return std::max({noticedDbm, detectedDbm, decodedDbm}) + MARGIN_DB;
}

} // namespace ns3::minmax
