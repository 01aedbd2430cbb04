// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-transceiver.h"

#include "ns3/antenna-model.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/node.h"
#include "ns3/trace-source-accessor.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::minmax
{

Ptr<ErrorModel>
MakeDropAllModel()
{
    const auto model = CreateObject<RateErrorModel>();
    model->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    model->SetRate(1);
    return model;
}

NS_OBJECT_ENSURE_REGISTERED(Transceiver);

TypeId
Transceiver::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::Transceiver")
            .SetParent<Object>()
            .SetGroupName("MinMaxTree")
            .AddTraceSource("Transmit",
                            "A frame goes on the air.",
                            MakeTraceSourceAccessor(&Transceiver::m_transmitTrace),
                            "ns3::minmax::Transceiver::TransmitTracedCallback")
            .AddTraceSource("Receive",
                            "The device has listened to a frame.",
                            MakeTraceSourceAccessor(&Transceiver::m_receiveTrace),
                            "ns3::minmax::Transceiver::ReceiveTracedCallback");
    return tid;
}

Ptr<Transceiver>
Transceiver::For(const NetDeviceContainer& devices)
{
    if (devices.GetN() == 0)
    {
        throw std::invalid_argument("a node needs a device to run minmax-tree");
    }
    const Ptr<NetDevice> device = devices.Get(0);
    const bool areWires = std::all_of(devices.Begin(), devices.End(), IsWire);
    const bool areLans = std::all_of(devices.Begin(), devices.End(), IsLan);
    if (devices.GetN() > 1 && !areWires && !areLans)
    {
        throw std::invalid_argument("node " + std::to_string(device->GetNode()->GetId()) +
                                    " has several devices; only point-to-point ones can be used "
                                    "together, or else CSMA and simple ones");
    }
    if (auto known = device->GetObject<Transceiver>())
    {
        return known;
    }
    Ptr<Transceiver> transceiver = areWires  ? MakeWireTransceiver(devices)
                                   : areLans ? MakeLanTransceiver(devices)
                                             : MakeWifiTransceiver(device);
    transceiver = transceiver ? transceiver : MakeLrWpanTransceiver(device);
    if (!transceiver)
    {
        throw std::invalid_argument("minmax-tree runs on ideal, Wi-Fi, 802.15.4, point-to-point, "
                                    "CSMA and simple devices, not on a " +
                                    device->GetInstanceTypeId().GetName());
    }
    device->AggregateObject(transceiver);
    return transceiver;
}

void
Transceiver::SetPowerLevels(std::vector<double> levelsDbm)
{
    const std::optional<double> fullDbm = GetFullPowerDbm();
    if (!fullDbm)
    {
        throw std::invalid_argument("a chip needs a transmit power, so positions or gains in dB");
    }
    if (std::none_of(levelsDbm.begin(), levelsDbm.end(), [&fullDbm](double levelDbm) {
            return std::abs(levelDbm - *fullDbm) <= LEVEL_TOLERANCE_DB;
        }))
    {
        throw std::invalid_argument("the full power of " + std::to_string(*fullDbm) +
                                    " dBm is none of the chip's levels; set NetworkOptions::radio, "
                                    "or the power of your own PHY");
    }
    std::sort(levelsDbm.begin(), levelsDbm.end());
    m_levelsDbm = std::move(levelsDbm);
}

double
Transceiver::GetAppliedPowerDbm(double wantedDbm) const
{
    const auto level =
        std::lower_bound(m_levelsDbm.begin(), m_levelsDbm.end(), wantedDbm - LEVEL_TOLERANCE_DB);
    return level == m_levelsDbm.end() ? wantedDbm : *level;
}

void
Transceiver::SendToSome(Ptr<Packet> frame,
                        const std::vector<Address>& /* concerned */,
                        std::optional<double> powerDbm)
{
    Send(frame, Address(), powerDbm);
}

void
Transceiver::SetAntenna(Ptr<AntennaModel> antenna)
{
    if (antenna)
    {
        throw std::invalid_argument("antennas need the link ideal, ideal-unicast or lr-wpan");
    }
}

} // namespace ns3::minmax
