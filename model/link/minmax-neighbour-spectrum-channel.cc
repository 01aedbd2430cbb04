// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-neighbour-spectrum-channel.h"

#include "ns3/minmax-lr-wpan-access.h"
#include "ns3/minmax-prefetch.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/packet-burst.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::minmax
{

namespace
{

/// A reception reads fields from all over the PHY.
constexpr std::size_t PHY_CACHE_LINES = sizeof(compat::lrwpan::LrWpanPhy) / CACHE_LINE_BYTES + 1;

/// \return a power that is too low for the PHY to lock on to, even with no other signal in the air
double
GetFaintPowerW(SpectrumPhy& phy)
{
    if (!compat::LR_WPAN_LOCKS_AT_ONCE)
    {
        return 0;
    }
    // The PHY asks for -5 dB over noise and interference. The rest is a margin for rounding.
    constexpr double FAINT_DB = -5.01;
    const auto noise = static_cast<compat::lrwpan::LrWpanPhy&>(phy).GetNoisePowerSpectralDensity();
    return Integral(*noise) * std::pow(10.0, FAINT_DB / 10.0);
}

} // namespace

/// One receiver's view of a signal. Allocation is a large part of a reception's cost, so it borrows
/// its spectrum from a stack.
template <typename Signal>
class NeighbourSpectrumChannel::PooledSignal : public Signal
{
  public:
    PooledSignal(const SpectrumSignalParameters& sent,
                 double gain,
                 std::shared_ptr<SparePsds> spare)
        : m_spare(std::move(spare))
    {
        this->duration = sent.duration;
        this->txPhy = sent.txPhy;
        if (m_spare->empty())
        {
            this->psd = sent.psd->Copy();
        }
        else
        {
            this->psd = m_spare->back();
            m_spare->pop_back();
            *this->psd = *sent.psd;
        }
        *this->psd *= gain;
    }

    PooledSignal(const PooledSignal&) = delete;
    PooledSignal& operator=(const PooledSignal&) = delete;

    ~PooledSignal() override
    {
        if (this->psd->GetReferenceCount() == 1)
        {
            m_spare->push_back(this->psd);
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
                const double gain = std::pow(10.0, gainDb / 10.0);
                list->second.push_back(
                    {PeekPointer(m_phys[i]),
                     m_phys[i]->GetDevice()->GetNode()->GetId(),
                     gain,
                     GetFaintPowerW(*m_phys[i]) / gain,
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
    const double powerW = Integral(*signal->psd);
    for (const Neighbour& neighbour : GetNeighbours(signal->txPhy))
    {
        PrefetchStart(neighbour.phy, PHY_CACHE_LINES);
        Simulator::ScheduleWithContext(neighbour.node,
                                       neighbour.delay,
                                       powerW < neighbour.faintBelowW
                                           ? &NeighbourSpectrumChannel::Interfere
                                           : &NeighbourSpectrumChannel::Arrive,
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
    const auto received =
        Create<PooledSignal<compat::lrwpan::LrWpanSpectrumSignalParameters>>(*frame,
                                                                             gain,
                                                                             m_sparePsds);
    received->packetBurst = frame->packetBurst;
    phy->StartRx(received);
    // UpdateLists has seen that all are 802.15.4 PHYs. They share the frame, but one that has
    // locked on changes it.
    if (GetLockedSignal(static_cast<const compat::lrwpan::LrWpanPhy&>(*phy)) == received)
    {
        received->packetBurst = frame->packetBurst->Copy();
    }
}

void
NeighbourSpectrumChannel::Interfere(SpectrumPhy* phy,
                                    double gain,
                                    const Ptr<SpectrumSignalParameters>& sent)
{
    phy->StartRx(Create<PooledSignal<SpectrumSignalParameters>>(*sent, gain, m_sparePsds));
}

} // namespace ns3::minmax
