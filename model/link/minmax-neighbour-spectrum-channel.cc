// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-neighbour-spectrum-channel.h"

#include "ns3/minmax-lr-wpan-access.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(NeighbourSpectrumChannel);

TypeId
NeighbourSpectrumChannel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::minmax::NeighbourSpectrumChannel")
                                  .SetParent<SingleModelSpectrumChannel>()
                                  .SetGroupName("MinMaxTree")
                                  .AddConstructor<NeighbourSpectrumChannel>();
    return tid;
}

void
NeighbourSpectrumChannel::DoDispose()
{
    m_lists.clear();
    m_positions.Clear();
    // The base class's DoDispose is private. Its list of PHYs goes with the channel, since each
    // PHY lets go of the channel when it is disposed of.
    m_phys.clear();
    SpectrumChannel::DoDispose(); // NOLINT(bugprone-parent-virtual-call)
}

void
NeighbourSpectrumChannel::AddRx(Ptr<SpectrumPhy> phy)
{
    SingleModelSpectrumChannel::AddRx(phy);
    if (GetNDevices() > m_phys.size())
    {
        m_phys.push_back(phy);
    }
}

bool
NeighbourSpectrumChannel::UpdateLists()
{
    while (m_positions.GetModels().size() < m_phys.size())
    {
        const auto phy =
            DynamicCast<compat::lrwpan::LrWpanPhy>(m_phys[m_positions.GetModels().size()]);
        if (!phy || !phy->GetMobility() || !phy->GetDevice() || GetPhyAntenna(*phy))
        {
            return false;
        }
        m_positions.Add(phy->GetMobility());
    }
    if (m_epoch != m_positions.GetEpoch())
    {
        m_epoch = m_positions.GetEpoch();
        m_lists.clear();
    }
    return !m_positions.IsMobile() && GetNDevices() == m_phys.size() && m_propagationLoss &&
           !m_spectrumPropagationLoss;
}

const std::vector<NeighbourSpectrumChannel::Neighbour>&
NeighbourSpectrumChannel::GetNeighbours(const Ptr<SpectrumPhy>& sender)
{
    const auto [list, isNew] = m_lists.try_emplace(PeekPointer(sender));
    if (isNew)
    {
        const Ptr<MobilityModel> here = sender->GetMobility();
        for (std::size_t i = 0; i < m_phys.size(); ++i)
        {
            const Ptr<MobilityModel>& there = m_positions.GetModels()[i];
            const double gainDb = m_propagationLoss->CalcRxPower(0, here, there);
            if (there != here && -gainDb <= m_maxLossDb)
            {
                list->second.push_back(
                    {PeekPointer(m_phys[i]),
                     m_phys[i]->GetDevice()->GetNode()->GetId(),
                     std::pow(10.0, gainDb / 10.0),
                     m_propagationDelay ? m_propagationDelay->GetDelay(here, there) : Time()});
            }
        }
    }
    return list->second;
}

void
NeighbourSpectrumChannel::StartTx(Ptr<SpectrumSignalParameters> signal)
{
    if (signal->txAntenna || !signal->txPhy->GetMobility() || !UpdateLists())
    {
        SingleModelSpectrumChannel::StartTx(signal);
        return;
    }
    m_txSigParamsTrace(signal->Copy());
    for (const Neighbour& neighbour : GetNeighbours(signal->txPhy))
    {
        const Ptr<SpectrumSignalParameters> received = signal->Copy();
        *received->psd *= neighbour.gain;
        Simulator::ScheduleWithContext(neighbour.node,
                                       neighbour.delay,
                                       &SpectrumPhy::StartRx,
                                       neighbour.phy,
                                       received);
    }
}

} // namespace ns3::minmax
