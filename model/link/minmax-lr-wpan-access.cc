// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lr-wpan-access.h"

#include "ns3/minmax-private-member.h"

namespace ns3::minmax
{

using compat::lrwpan::LrWpanMac;
using compat::lrwpan::LrWpanPhy;

template <int Number>
using LrWpanKey = MemberKey<LrWpanPhy, Number>;

auto GetMember(LrWpanKey<0> key);
auto GetMember(LrWpanKey<1> key);
auto GetMember(LrWpanKey<2> key);
auto GetMember(LrWpanKey<3> key);
auto GetMember(LrWpanKey<4> key);
auto GetMember(LrWpanKey<5> key);
auto GetMember(LrWpanKey<6> key);

template struct PrivateMember<LrWpanKey<0>, &LrWpanPhy::m_txPsd>;
template struct PrivateMember<LrWpanKey<1>, &LrWpanPhy::m_antenna>;
template struct PrivateMember<LrWpanKey<2>, &LrWpanPhy::m_currentRxPacket>;
template struct PrivateMember<LrWpanKey<3>, &LrWpanMac::m_macDsn>;
template struct PrivateMember<LrWpanKey<4>, &LrWpanMac::m_txPkt>;
template struct PrivateMember<LrWpanKey<5>, &LrWpanMac::m_mcpsDataIndicationCallback>;
template struct PrivateMember<LrWpanKey<6>, &LrWpanMac::m_mcpsDataConfirmCallback>;

Ptr<SpectrumValue>
GetTransmitPsd(const LrWpanPhy& phy)
{
    return phy.*GetMember(LrWpanKey<0>());
}

Ptr<AntennaModel>
GetPhyAntenna(const LrWpanPhy& phy)
{
    return phy.*GetMember(LrWpanKey<1>());
}

Ptr<SpectrumSignalParameters>
GetLockedSignal(const LrWpanPhy& phy)
{
    return (phy.*GetMember(LrWpanKey<2>())).first;
}

void
SetSequenceNumber(LrWpanMac& mac, uint8_t number)
{
    mac.*GetMember(LrWpanKey<3>()) = SequenceNumber8(number);
}

Ptr<const Packet>
GetFrameInProgress(const LrWpanMac& mac)
{
    return mac.*GetMember(LrWpanKey<4>());
}

compat::lrwpan::McpsDataIndicationCallback&
GetIndicationCallback(LrWpanMac& mac)
{
    return mac.*GetMember(LrWpanKey<5>());
}

compat::lrwpan::McpsDataConfirmCallback&
GetConfirmCallback(LrWpanMac& mac)
{
    return mac.*GetMember(LrWpanKey<6>());
}

} // namespace ns3::minmax
