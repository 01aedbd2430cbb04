// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-wifi-power-traces.h"

#include "ns3/minmax-private-member.h"
#include "ns3/simulator.h"
#include "ns3/wifi-psdu.h"

#include <iterator>

namespace ns3::minmax
{

template <int Number>
using PowerTraceKey = MemberKey<WifiPowerTraces, Number>;

auto GetMember(PowerTraceKey<0> key);
auto GetMember(PowerTraceKey<1> key);
auto GetMember(PowerTraceKey<2> key);
auto GetMember(PowerTraceKey<3> key);

template struct PrivateMember<PowerTraceKey<0>, &WifiPhy::m_phyTxBeginTrace>;
template struct PrivateMember<PowerTraceKey<1>,
                              &TracedCallback<Ptr<const Packet>, double>::m_callbackList>;
template struct PrivateMember<PowerTraceKey<2>, &WifiPhy::m_phyTxPsduBeginTrace>;
template struct PrivateMember<
    PowerTraceKey<3>,
    &TracedCallback<WifiConstPsduMap, WifiTxVector, double>::m_callbackList>;

namespace
{

/// Moves all sinks but the first aside. A loop that is at the first then ends, and stays valid.
template <typename Sinks>
void
HoldSinks(Sinks& sinks, Sinks& held)
{
    held.splice(held.end(), sinks, std::next(sinks.begin()), sinks.end());
}

} // namespace

WifiPowerTraces::WifiPowerTraces(WifiPhy& phy, Chooser choose)
    : m_choose(std::move(choose)),
      m_frameSinks(phy.*GetMember(PowerTraceKey<0>()).*GetMember(PowerTraceKey<1>())),
      m_psduSinks(phy.*GetMember(PowerTraceKey<2>()).*GetMember(PowerTraceKey<3>()))
{
    m_frameSinks.push_front(MakeCallback(&WifiPowerTraces::BeginFrame, this));
    m_psduSinks.push_front(MakeCallback(&WifiPowerTraces::BeginPsdus, this));
}

void
// NOLINTNEXTLINE(performance-unnecessary-value-param): the trace source fixes the signature.
WifiPowerTraces::BeginFrame(Ptr<const Packet> /* frame */, double /* watts */)
{
    HoldSinks(m_frameSinks, m_heldFrameSinks);
}

void
// NOLINTNEXTLINE(performance-unnecessary-value-param): the trace source fixes the signature.
WifiPowerTraces::BeginPsdus(WifiConstPsduMap psdus, WifiTxVector vector, double watts)
{
    watts = m_choose(psdus, vector, watts);
    m_frameSinks.splice(std::next(m_frameSinks.begin()), m_heldFrameSinks);
    for (const auto& [station, psdu] : psdus)
    {
        for (const auto& mpdu : *psdu)
        {
            for (auto sink = std::next(m_frameSinks.begin()); sink != m_frameSinks.end(); ++sink)
            {
                (*sink)(mpdu->GetProtocolDataUnit(), watts);
            }
        }
    }
    if (m_psduSinks.size() > 1)
    {
        // The PHY is still in its loop over these, so they go back in an event of their own.
        HoldSinks(m_psduSinks, m_heldPsduSinks);
        Simulator::ScheduleNow(&WifiPowerTraces::ReleasePsduSinks, this);
        for (const auto& sink : m_heldPsduSinks)
        {
            sink(psdus, vector, watts);
        }
    }
}

void
WifiPowerTraces::ReleasePsduSinks()
{
    m_psduSinks.splice(std::next(m_psduSinks.begin()), m_heldPsduSinks);
}

} // namespace ns3::minmax
