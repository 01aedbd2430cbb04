// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_STOCK_TRANSCEIVERS_H
#define MINMAX_STOCK_TRANSCEIVERS_H

#include "ns3/error-model.h"
#include "ns3/mac16-address.h"
#include "ns3/minmax-transceiver.h"

// The transceivers of ns-3's own devices. Each class stays in its source file, with the heavy
// headers that it needs.

namespace ns3::minmax
{

/// \return an error model that corrupts every frame, which makes a stock device deaf
Ptr<ErrorModel> MakeDropAllModel();

/// \return whether it is a point-to-point device
bool IsWire(const Ptr<NetDevice>& device);

/// \pre every device IsWire
Ptr<Transceiver> MakeWireTransceiver(const NetDeviceContainer& devices);

/// \return whether it is a CSMA device or a SimpleNetDevice
bool IsLan(const Ptr<NetDevice>& device);

/// \pre every device IsLan
Ptr<Transceiver> MakeLanTransceiver(const NetDeviceContainer& devices);

/// \return null for another kind of device
Ptr<Transceiver> MakeWifiTransceiver(const Ptr<NetDevice>& device);

/// \return null for another kind of device
Ptr<Transceiver> MakeLrWpanTransceiver(const Ptr<NetDevice>& device);

/// The 802.15.4 short addresses from 0x8000 up name groups.
constexpr uint16_t LAST_SHORT_ADDRESS = 0x7FFF;

Mac16Address MakeShortAddress(uint16_t number);

} // namespace ns3::minmax

#endif // MINMAX_STOCK_TRANSCEIVERS_H
