// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LR_WPAN_ACCESS_H
#define MINMAX_LR_WPAN_ACCESS_H

#include "ns3/antenna-model.h"
#include "ns3/lr-wpan-mac.h"
#include "ns3/lr-wpan-phy.h"
#include "ns3/lr-wpan-spectrum-signal-parameters.h"
#include "ns3/minmax-compat.h"
#include "ns3/spectrum-value.h"

// What ns-3's 802.15.4 classes hold, but do not offer in every supported release.

namespace ns3::minmax
{

/// \return the power spectral density that the PHY sends with
Ptr<SpectrumValue> GetTransmitPsd(const compat::lrwpan::LrWpanPhy& phy);

/// \return the PHY's antenna, or null
Ptr<AntennaModel> GetPhyAntenna(const compat::lrwpan::LrWpanPhy& phy);

/// \return the signal that the PHY has locked on to, after every loss model; or null
Ptr<SpectrumSignalParameters> GetLockedSignal(const compat::lrwpan::LrWpanPhy& phy);

/// Replaces the first sequence number, which the MAC drew from a stream that cannot be assigned.
void SetSequenceNumber(compat::lrwpan::LrWpanMac& mac, uint8_t number);

/// \return the frame that the MAC is trying to send, or null
Ptr<const Packet> GetFrameInProgress(const compat::lrwpan::LrWpanMac& mac);

/// \return the MAC's one callback for MCPS-DATA.indication
compat::lrwpan::McpsDataIndicationCallback& GetIndicationCallback(compat::lrwpan::LrWpanMac& mac);

/// \return the MAC's one callback for MCPS-DATA.confirm
compat::lrwpan::McpsDataConfirmCallback& GetConfirmCallback(compat::lrwpan::LrWpanMac& mac);

} // namespace ns3::minmax

#endif // MINMAX_LR_WPAN_ACCESS_H
