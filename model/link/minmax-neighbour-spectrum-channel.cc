// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-neighbour-spectrum-channel.h"

#include "ns3/minmax-lr-wpan-access.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/packet-burst.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::minmax
{

/// One receiver's view of a frame. Allocation is a large part of a reception's cost, so it borrows
/// its spectrum from a stack, and shares the frame itself until the PHY locks on to it.
class NeighbourSpectrumChannel::SharedSignal : public compat::lrwpan::LrWpanSpectrumSignalParameters
{
  public:
    SharedSignal(const LrWpanSpectrumSignalParameters& sent,
                 double gain,
                 std::shared_ptr<SparePsds> spare)
        : m_spare(std::move(spare))
    {
        duration = sent.duration;
        txPhy = sent.txPhy;
        packetBurst = sent.packetBurst;
        if (m_spare->empty())
        {
            psd = sent.psd->Copy();
        }
        else
        {
            psd = m_spare->back();
            m_spare->pop_back();
            *psd = *sent.psd;
        }
        *psd *= gain;
    }

    SharedSignal(const SharedSignal&) = delete;
    SharedSignal& operator=(const SharedSignal&) = delete;

    ~SharedSignal() override
    {
        if (psd->GetReferenceCount() == 1)
        {
            m_spare->push_back(psd);
        }
    }

  private:
    std::shared_ptr<SparePsds> m_spare;
};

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
        Simulator::ScheduleWithContext(neighbour.node,
                                       neighbour.delay,
                                       &NeighbourSpectrumChannel::Arrive,
                                       this,
                                       neighbour.phy,
                                       neighbour.gain,
                                       signal);
    }
}

void
NeighbourSpectrumChannel::Arrive(SpectrumPhy* phy,
                                 double gain,
                                 const Ptr<SpectrumSignalParameters>& sent)
{
    const auto* frame =
        dynamic_cast<const compat::lrwpan::LrWpanSpectrumSignalParameters*>(PeekPointer(sent));
    if (frame == nullptr || !compat::LR_WPAN_LOCKS_AT_ONCE)
    {
        const Ptr<SpectrumSignalParameters> received = sent->Copy();
        *received->psd *= gain;
        phy->StartRx(received);
        return;
    }
    const auto received = Create<SharedSignal>(*frame, gain, m_sparePsds);
    phy->StartRx(received);
    // UpdateLists has seen that all are 802.15.4 PHYs. One that has locked on changes the frame.
    if (GetLockedSignal(static_cast<const compat::lrwpan::LrWpanPhy&>(*phy)) == received)
    {
        received->packetBurst = frame->packetBurst->Copy();
    }
}

} // namespace ns3::minmax
