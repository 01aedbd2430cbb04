// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-lr-wpan-access.h"

namespace ns3::minmax
{

namespace
{

using compat::lrwpan::LrWpanMac;
using compat::lrwpan::LrWpanPhy;

// A subclass could not serve devices that a user has already installed. An explicit instantiation
// may name a private member ([temp.spec]), and a release that renames one fails to compile here.
template <int Key>
struct MemberKey
{
};

auto GetMember(MemberKey<0> key);
auto GetMember(MemberKey<1> key);
auto GetMember(MemberKey<2> key);
auto GetMember(MemberKey<3> key);

template <int Key, auto Member>
struct MemberAccess
{
    friend auto GetMember(MemberKey<Key> /* key */)
    {
        return Member;
    }
};

template struct MemberAccess<0, &LrWpanPhy::m_txPsd>;
template struct MemberAccess<1, &LrWpanPhy::m_antenna>;
template struct MemberAccess<2, &LrWpanPhy::m_currentRxPacket>;
template struct MemberAccess<3, &LrWpanMac::m_macDsn>;

} // namespace

Ptr<SpectrumValue>
GetTransmitPsd(const LrWpanPhy& phy)
{
    return phy.*GetMember(MemberKey<0>());
}

Ptr<AntennaModel>
GetPhyAntenna(const LrWpanPhy& phy)
{
    return phy.*GetMember(MemberKey<1>());
}

Ptr<SpectrumSignalParameters>
GetLockedSignal(const LrWpanPhy& phy)
{
    return (phy.*GetMember(MemberKey<2>())).first;
}

void
SetSequenceNumber(LrWpanMac& mac, uint8_t number)
{
    mac.*GetMember(MemberKey<3>()) = SequenceNumber8(number);
}

} // namespace ns3::minmax
